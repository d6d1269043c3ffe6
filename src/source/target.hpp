#pragma once

#include "support/flags.hpp"

#include <cstdint>
#include <optional>
#include <string_view>

namespace clippy {

/// In the order of DXC's `__SHADER_STAGE_*` numbers.
enum class Stage : std::uint8_t {
    Pixel,
    Vertex,
    Geometry,
    Hull,
    Domain,
    Compute,
    Library,
    RayGeneration,
    Intersection,
    AnyHit,
    ClosestHit,
    Miss,
    Callable,
    Mesh,
    Amplification,
    Node,
    Unknown,
};

using Stages = Flags<Stage>;

/// For messages: "pixel", "ray generation".
std::string_view stageName(Stage stage);

/// Reads the argument of `[shader("...")]`.
Stage stageFromAttribute(std::string_view name);

inline bool hasThreadGroups(Stage stage) {
    return Stages{Stage::Compute, Stage::Mesh, Stage::Amplification, Stage::Node}.has(stage);
}

/// Major times 100 plus minor, so that 6.10 follows 6.9. Zero when not stated.
using ShaderModel = int;

struct Profile {
    Stage stage = Stage::Unknown;
    ShaderModel model = 0;

    /// Reads `ps_6_7`, `lib_6_x`, `sm_6_8`, `vs_4_0_level_9_1` and the like.
    static std::optional<Profile> parse(std::string_view text);
    bool operator==(const Profile&) const = default;
};

enum class Compiler : std::uint8_t { Unknown, Dxc, Fxc, Slang };

/// What a compiler would be told about a shader.
struct Target {
    Profile profile;
    int hlslVersion = 2021;
    bool native16BitTypes = false;
    bool spirv = false;
    bool rowMajor = false;
    bool ieeeStrict = false;
    /// An argument is expanded before it is pasted, as in FXC.
    bool legacyMacros = false;
    /// The effect makes its own textures, which have one level unless they say otherwise.
    bool declaresTextures = false;
    /// It matters where no profile tells.
    Compiler compiler = Compiler::Unknown;

    bool isSlang() const { return compiler == Compiler::Slang; }
};

/// Reads `2016` to `2021`, or `202x`.
std::optional<int> parseHlslVersion(std::string_view text);

} // namespace clippy
