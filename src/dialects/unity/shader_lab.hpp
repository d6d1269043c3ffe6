#pragma once

#include "preprocess/lexed_file.hpp"
#include "rules/frame/unity_program.hpp"
#include "source/problem.hpp"

namespace clippy::unity {

/// An `HLSLPROGRAM` or `CGPROGRAM` block.
struct ProgramBlock {
    /// What ShaderLab says of it. Its segments are the include blocks that apply to it, then its own code.
    rules::UnityProgram surroundings;
    /// The tag of its pass, or empty.
    std::string_view lightMode;
};

struct ShaderLab {
    std::vector<ProgramBlock> programs;
    /// The keyword of a block that is never closed.
    std::optional<FileRange> unclosed;
};

bool isShaderLab(const LexedText& file);
/// Throws `LimitExceeded`.
ShaderLab readShaderLab(const LexedFile& file);

} // namespace clippy::unity
