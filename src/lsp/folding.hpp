#pragma once

#include "preprocess/lexed_file.hpp"

namespace clippy::lsp {

struct Fold {
    /// Lines count from 0. The first stays in view, and the last is hidden.
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    /// "comment", "imports", "region" or empty.
    std::string_view kind;
};

/// Braces, the arms of conditionals, blocks of HLSL in ShaderLab, regions, comments and runs of includes, in
/// the order of their first lines.
std::vector<Fold> findFolds(const LexedFile& file);

} // namespace clippy::lsp
