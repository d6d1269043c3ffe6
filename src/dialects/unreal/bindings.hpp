#pragma once

#include "dialects/plan.hpp"
#include "project/project.hpp"

/// What the C++ of an Unreal plugin or project says of its shaders.
namespace clippy::unreal {

/// A class of shader, as `IMPLEMENT_GLOBAL_SHADER` and its kin bind it to a file.
struct Binding {
    std::string className;
    /// The virtual path.
    std::string path;
    sema::NamedEntry entry;
    Choices defines;
    /// Each permutation dimension's values, the default first.
    std::vector<Choices> dimensions;
};

struct Bindings {
    std::vector<Binding> shaders;
    /// HLSL for the uniform buffers, which the engine declares in every shader that names one.
    std::string uniformBuffers;
};

/// Reads the C++ files under `folder`.
Bindings readBindings(Project& project, const std::string& folder);

} // namespace clippy::unreal
