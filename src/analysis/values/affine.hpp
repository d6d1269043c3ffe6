#pragma once

#include "analysis/values/slices.hpp"

#include <unordered_map>

namespace clippy::analysis {

/// An integer that is not a sum of others.
struct Symbol {
    enum class Kind : std::uint8_t {
        Value,
        /// One axis of the thread's id within its group, of the group's id, or of the pixel's position.
        Thread,
        Group,
        Pixel,
        /// The sum of `value` over a loop's iterations so far; their number if there is no value.
        Iterations,
    };
    Kind kind = Kind::Value;
    /// The axis, or the start of the loop.
    std::uint32_t which = 0;
    Value value;

    auto operator<=>(const Symbol&) const = default;
};

struct Term {
    Symbol symbol;
    std::int64_t factor = 0;
    bool operator==(const Term&) const = default;
};

/// A constant plus multiples of symbols, modulo the size of the type.
struct Affine {
    std::int64_t constant = 0;
    /// Sorted by symbol.
    std::vector<Term> terms;

    std::int64_t factorOf(Symbol symbol) const;
    bool has(Symbol::Kind kind) const;
    /// The greatest common divisor of the factors; 0 for a constant.
    std::int64_t stride() const;
    /// `*this + scale * other`
    Affine plus(const Affine& other, std::int64_t scale) const;
    bool operator==(const Affine&) const = default;
};

/// Writes integer values as affine forms, in which thread ids cancel and strides show.
class AffineForms {
public:
    AffineForms(const Body& body, const sema::EntryPoint& entry) : body_(body), entry_(entry) {}

    const Affine& of(Value value) { return find(value, deepest); }

    /// The thread's flat index in its group. Empty if the group's size is not known.
    Affine flatIndex() const;

private:
    static constexpr int deepest = 16;

    const Affine& find(Value value, int depth);
    std::optional<Affine> compute(Value value, int depth);
    std::optional<Affine> ofBinary(const Instruction& instruction, int depth);
    std::optional<Affine> ofInput(const ir::Input& input) const;
    std::optional<Affine> ofCarry(Value value, int depth);
    Affine atom(Value value);

    const Body& body_;
    const sema::EntryPoint& entry_;
    std::unordered_map<std::uint32_t, Affine> known_;
    /// The atoms so far that another instruction could compute again.
    std::vector<Value> atoms_;
};

/// The axis, if the value is the x or y of a pixel shader's `SV_Position`.
std::optional<std::uint32_t> pixelAxis(const Body& body, const sema::EntryPoint& entry, Value value);

/// A power of two that divides the value.
std::int64_t alignmentOf(const Body& body, Value value, int depth = 4);

/// The constant that an instruction divides its first operand by, with `/` or `>>`.
std::optional<std::int64_t> constantDivisor(const Body& body, const Instruction& instruction);

/// The constant that an instruction takes the remainder by, with `%` or a mask.
std::optional<std::int64_t> constantModulus(const Body& body, const Instruction& instruction);

} // namespace clippy::analysis
