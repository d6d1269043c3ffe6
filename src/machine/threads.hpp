#pragma once

#include "ir/body.hpp"

/// What the interpreter and the analyses must agree on.
namespace clippy::ir {

/// The threads of a group in the order that they fill lanes: by 2x2 quads where the group is even in X and Y.
std::vector<std::uint32_t> laneOrder(const std::array<std::uint32_t, 3>& groupSize);

/// One step of a wave's reduction or running sum, or what an atomic makes of a cell. Nothing for any other.
std::optional<Scalar> combine(Builtin id, Scalar a, Scalar b);

/// The value of a thread id's component in the thread with that flat index.
std::uint32_t threadIdValue(const Input& input, const std::array<std::uint32_t, 3>& groupSize,
                            const std::array<std::uint32_t, 3>& groupId, std::uint32_t thread);

} // namespace clippy::ir
