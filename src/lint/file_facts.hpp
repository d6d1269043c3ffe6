#pragma once

#include "preprocess/token_stream.hpp"
#include "support/name_set.hpp"

namespace clippy::lint {

/// What a file's tokens show without any defines, in its inactive code too.
struct FileFacts {
    explicit FileFacts(const LexedFile& file);

    std::span<const std::uint32_t> entriesIn(const Branch& branch) const;

    /// The tokens that name a function with the attributes or semantics of an entry point, in order.
    std::vector<std::uint32_t> entries;
    NameSet mentions;
};

/// Whether the branch's words are those of C++ or GLSL more than of HLSL.
bool isForeignCode(const Branch& branch);

} // namespace clippy::lint
