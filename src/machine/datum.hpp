#pragma once

#include "ir/body.hpp"

#include <algorithm>

namespace clippy::ir {

/// One scalar or object in one lane.
struct Datum {
    /// A result is in the last of these states that any of its operands is in.
    enum class State : std::uint8_t {
        Known,
        /// A GPU may give anything here. The number is one thing that it may give.
        Undefined,
        /// It comes of code that the interpreter can't run, so no branch or address may rest on it.
        Unknown,
        /// The contents of a long local array, by their number in `LongArrays`.
        Array,
    };

    Scalar number;
    State state = State::Known;

    static Datum undefined(ScalarKind kind) { return {Scalar::ofInteger(kind, 0), State::Undefined}; }
    static Datum unknown() { return {Scalar(), State::Unknown}; }

    bool isKnown() const { return state == State::Known; }
    bool isUndefined() const { return state == State::Undefined; }
    bool hasNumber() const { return state <= State::Undefined; }
    /// As the result of an operation that also had an operand in state `other`.
    Datum with(State other) const { return {number, std::max(state, std::min(other, State::Unknown))}; }
    bool operator==(const Datum&) const = default;
};

/// One memory cell: a component of a variable or of a resource's element.
struct Cell {
    const sema::Variable* root = nullptr;
    /// That of the resource, or else of the variable.
    const sema::Type* type = nullptr;
    /// Which resource of an array or a heap.
    std::int64_t descriptor = 0;
    /// A texel's last coordinate is its level or sample. A raw buffer has a byte address.
    std::array<std::int64_t, 4> coordinates{};
    /// In components.
    std::int64_t offset = 0;

    bool operator==(const Cell&) const = default;
};

/// Spreads the bits of `value` through `hash`.
inline std::uint64_t mixed(std::uint64_t hash, std::uint64_t value) {
    hash = ((hash * 0xFF51AFD7ED558CCDULL + 0x632BE59BD9B4E019ULL) ^ value) * 0x9E3779B97F4A7C15ULL;
    hash = (hash ^ hash >> 32U) * 0xD6E8FEB86659FD93ULL;
    return hash ^ hash >> 29U;
}

/// The same in every run, since it leaves the variable out.
inline std::uint64_t hashOfPosition(const Cell& cell) {
    auto sum = static_cast<std::uint64_t>(cell.descriptor);
    for (const std::int64_t coordinate : cell.coordinates)
        sum = sum * 0x100000001B3ULL + static_cast<std::uint64_t>(coordinate);
    return mixed(sum * 0x100000001B3ULL, static_cast<std::uint64_t>(cell.offset));
}

struct CellHash {
    std::size_t operator()(const Cell& cell) const {
        return static_cast<std::size_t>(hashOfPosition(cell)) ^ std::hash<const void*>()(cell.root);
    }
};

} // namespace clippy::ir
