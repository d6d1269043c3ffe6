#pragma once

#include "preprocess/lexed_file.hpp"
#include "source/problem.hpp"

namespace clippy::unity {

/// An `HLSLPROGRAM` or `CGPROGRAM` block.
struct ProgramBlock {
    /// The include blocks that apply to it, then its own code. Each ends before its `last` token.
    std::vector<TokenRange> segments;
    bool isCg = false;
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
