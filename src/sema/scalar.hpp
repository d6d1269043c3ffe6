#pragma once

#include "preprocess/words.hpp"

#include <bit>
#include <cstdint>
#include <optional>
#include <string>

namespace clippy::sema {

inline bool isFloat(ScalarKind kind) {
    return kind >= ScalarKind::LiteralFloat;
}
inline bool isInteger(ScalarKind kind) {
    return kind != ScalarKind::Bool && !isFloat(kind);
}
inline bool isLiteral(ScalarKind kind) {
    return kind == ScalarKind::LiteralInt || kind == ScalarKind::LiteralFloat;
}
inline bool isUnsigned(ScalarKind kind) {
    return kind == ScalarKind::Uint || kind == ScalarKind::Uint16 || kind == ScalarKind::MinUint ||
           kind == ScalarKind::Uint64;
}

/// The size in memory.
std::uint32_t bytesOf(ScalarKind kind);

/// The kind that an arithmetic operator computes in.
ScalarKind commonKind(ScalarKind a, ScalarKind b);

/// `int` or `float` for a literal's kind; any other unchanged.
ScalarKind concreteKind(ScalarKind kind);

std::string_view kindName(ScalarKind kind);

enum class Operator : std::uint8_t {
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitXor,
    BitOr,
    Less,
    Greater,
    LessEqual,
    GreaterEqual,
    Equal,
    NotEqual,
    And,
    Or,
    Negate,
    Not,
    BitNot,
    None,
};

inline bool isComparison(Operator op) {
    return op >= Operator::Less && op <= Operator::NotEqual;
}

/// The comparison that holds with the operands exchanged.
Operator swapped(Operator comparison);
/// The comparison that holds where this one does not, NaN aside.
Operator negated(Operator comparison);

/// One constant number. The folder, the lowering and the lane interpreter share this arithmetic.
class Scalar {
public:
    Scalar() = default;
    /// Wraps or rounds `value` to fit `kind`.
    static Scalar ofInteger(ScalarKind kind, std::int64_t value);
    static Scalar ofFloat(ScalarKind kind, double value);
    static Scalar ofBool(bool value) { return {ScalarKind::Bool, value ? 1 : 0}; }

    ScalarKind kind() const { return kind_; }
    std::int64_t integer() const { return isFloat(kind_) ? to(ScalarKind::Int64).bits_ : bits_; }
    double real() const;
    bool isTrue() const { return isFloat(kind_) ? real() != 0 : bits_ != 0; }
    Scalar to(ScalarKind kind) const;
    /// The same 32 bits as another kind, as `asuint` gives them.
    std::optional<Scalar> reinterpreted(ScalarKind kind) const;
    std::string text() const;
    bool operator==(const Scalar&) const = default;

private:
    Scalar(ScalarKind kind, std::int64_t bits) : bits_(bits), kind_(kind) {}

    std::int64_t bits_ = 0;
    ScalarKind kind_ = ScalarKind::Int;
};

/// Both operands are of one kind. Integer division by zero has no value.
std::optional<Scalar> apply(Operator op, Scalar a, Scalar b);
Scalar apply(Operator op, Scalar a);

/// Reads a literal such as `0x10u` or `1.5h`.
std::optional<Scalar> parseNumber(std::string_view spelling, bool native16BitTypes);

} // namespace clippy::sema
