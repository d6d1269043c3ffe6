#pragma once

#include "preprocess/words.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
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
inline std::uint32_t bytesOf(ScalarKind kind) {
    if (kind == ScalarKind::Int16 || kind == ScalarKind::Uint16 || kind == ScalarKind::Float16)
        return 2;
    return kind == ScalarKind::Int64 || kind == ScalarKind::Uint64 || kind == ScalarKind::Double ? 8 : 4;
}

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

inline Scalar Scalar::ofInteger(ScalarKind kind, std::int64_t value) {
    switch (kind) {
    case ScalarKind::Bool: return ofBool(value != 0);
    case ScalarKind::Int16: return {kind, static_cast<std::int16_t>(value)};
    case ScalarKind::Uint16: return {kind, static_cast<std::uint16_t>(value)};
    case ScalarKind::MinInt:
    case ScalarKind::Int: return {kind, static_cast<std::int32_t>(value)};
    case ScalarKind::MinUint:
    case ScalarKind::Uint: return {kind, static_cast<std::uint32_t>(value)};
    default: return isFloat(kind) ? ofFloat(kind, static_cast<double>(value)) : Scalar(kind, value);
    }
}

inline Scalar Scalar::ofFloat(ScalarKind kind, double value) {
    if (kind == ScalarKind::Bool)
        return ofBool(value != 0);
    if (!isFloat(kind)) {
        constexpr double largestExact = 9.0e18;
        return ofInteger(kind, std::isnan(value) ? 0
                                                 : static_cast<std::int64_t>(
                                                       std::clamp(value, -largestExact, largestExact)));
    }
    // 16-bit floats keep 32-bit precision here, since `min16float` may have it.
    if (kind != ScalarKind::Double && kind != ScalarKind::LiteralFloat) {
        constexpr double roundsToInfinity = 3.4028235677973366e38;
        constexpr double largest = std::numeric_limits<float>::max();
        value = std::abs(value) > largest
                    ? std::copysign(std::abs(value) >= roundsToInfinity ? HUGE_VAL : largest, value)
                    : static_cast<float>(value);
    }
    return {kind, std::bit_cast<std::int64_t>(value)};
}

inline double Scalar::real() const {
    if (isFloat(kind_))
        return std::bit_cast<double>(bits_);
    return kind_ == ScalarKind::Uint64 ? static_cast<double>(static_cast<std::uint64_t>(bits_))
                                       : static_cast<double>(bits_);
}

inline Scalar Scalar::to(ScalarKind kind) const {
    return isFloat(kind_) || isFloat(kind) ? ofFloat(kind, real()) : ofInteger(kind, bits_);
}

/// Both operands are of one kind. Integer division by zero has no value.
std::optional<Scalar> apply(Operator op, Scalar a, Scalar b);
Scalar apply(Operator op, Scalar a);

/// Reads a literal such as `0x10u` or `1.5h`.
std::optional<Scalar> parseNumber(std::string_view spelling, bool native16BitTypes);

} // namespace clippy::sema
