#pragma once

#include "sema/program.hpp"

namespace clippy::rules {

/// A group forms quads if it is a line whose length divides by 4, or is even in X and Y.
inline bool formsQuads(const std::array<std::uint32_t, 3>& size) {
    return (size[1] == 1 && size[2] == 1 && size[0] % 4 == 0) || (size[0] % 2 == 0 && size[1] % 2 == 0);
}

/// "8x8x1"
inline std::string describeGroup(const std::array<std::uint32_t, 3>& size) {
    return std::to_string(size[0]) + "x" + std::to_string(size[1]) + "x" + std::to_string(size[2]);
}

} // namespace clippy::rules
