#pragma once

#include "analysis/uniformity/instance.hpp"

/// Where the values that a kernel works on come from.
namespace clippy::analysis {

/// Whether it reads memory, a texture or a stage input that is no thread id, or is not understood.
bool bringsValueIn(const Body& body, const Instruction& instruction);

/// Likewise, but for the constants that the host sets for a whole dispatch.
bool bringsDataIn(const Body& body, const Instruction& instruction);

inline bool holdsGroupId(const Body& body, const Instruction& source) {
    return source.is(Op::Input) &&
           (body.input(source).id == ir::ThreadId::Dispatch || body.input(source).id == ir::ThreadId::Group);
}

inline bool isLoopCounter(const Instruction& source) {
    return source.is(Op::Carry);
}

inline bool isWavePrefix(const Instruction& source) {
    return source.is(Builtin::WavePrefixSum) || source.is(Builtin::WavePrefixCountBits);
}

/// The limit, if the instruction clamps from above, to a constant, an integer that the group agrees on.
std::optional<std::int64_t> clampedTo(const Instance& instance, Index index);

/// Whether the resource is an element of a descriptor heap, and so has no declaration of its own.
inline bool isFromHeap(const ir::Access& access) {
    return access.root->type->withoutArrays().object != access.resource->object;
}

inline bool haveSameIndices(const Body& body, const Instruction& a, const Instruction& b) {
    return std::ranges::equal(body.indicesOf(a), body.indicesOf(b),
                              [&](Value x, Value y) { return body.same(x, y); });
}

/// What the shader calls the memory of an access. An element of a heap goes by the variable that holds it.
std::string_view nameOfMemory(const Body& body, const Instruction& access);

/// The stores and atomics of each groupshared variable.
using SharedWrites = std::unordered_map<const sema::Variable*, std::vector<Index>>;
SharedWrites sharedWritesOf(const Instance& instance);

/// Marks all that `values` are computed from, through groupshared memory too. The address of a load is no
/// part of what it gives.
std::vector<bool> sliceBehind(const Instance& instance, const SharedWrites& writes,
                              std::vector<Value> values);

} // namespace clippy::analysis
