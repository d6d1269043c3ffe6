#pragma once

#include "sema/program.hpp"

namespace clippy::sema {

/// Sizes in bytes. Nothing is returned where a part of the type is unknown or unbounded.
struct Extent {
    std::uint64_t size = 0;
    std::uint32_t alignment = 1;
};

/// As in a structured buffer, groupshared memory or `sizeof`: each scalar aligned to its own size.
std::optional<Extent> packedExtent(const Type& type);

struct MemberPlacement {
    const Variable* member = nullptr;
    std::uint64_t offset = 0;
    std::uint64_t size = 0;
};

/// Places members by the 16-byte rows of a constant buffer.
std::optional<std::vector<MemberPlacement>> placeInRows(List<Variable> members, bool rowMajorByDefault);

} // namespace clippy::sema
