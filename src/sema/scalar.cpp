#include "sema/scalar.hpp"

#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <utility>

namespace clippy::sema {
namespace {

template <class T>
std::optional<Scalar> compare(Operator op, T a, T b) {
    switch (op) {
    case Operator::Less: return Scalar::ofBool(a < b);
    case Operator::Greater: return Scalar::ofBool(a > b);
    case Operator::LessEqual: return Scalar::ofBool(a <= b);
    case Operator::GreaterEqual: return Scalar::ofBool(a >= b);
    case Operator::Equal: return Scalar::ofBool(a == b);
    case Operator::NotEqual: return Scalar::ofBool(a != b);
    default: return std::nullopt;
    }
}

std::optional<Scalar> applyToFloats(Operator op, ScalarKind kind, double a, double b) {
    switch (op) {
    case Operator::Multiply: return Scalar::ofFloat(kind, a * b);
    case Operator::Divide: return Scalar::ofFloat(kind, b == 0 ? a * std::copysign(HUGE_VAL, b) : a / b);
    case Operator::Remainder: return Scalar::ofFloat(kind, std::fmod(a, b));
    case Operator::Add: return Scalar::ofFloat(kind, a + b);
    case Operator::Subtract: return Scalar::ofFloat(kind, a - b);
    default: return compare(op, a, b);
    }
}

std::optional<Scalar> applyToIntegers(Operator op, ScalarKind kind, std::int64_t a, std::int64_t b) {
    const auto x = static_cast<std::uint64_t>(a);
    const auto y = static_cast<std::uint64_t>(b);
    const auto result = [&](std::uint64_t bits) {
        return Scalar::ofInteger(kind, static_cast<std::int64_t>(bits));
    };
    const std::uint64_t shift = y & (kind == ScalarKind::LiteralInt ? 63 : 8 * bytesOf(kind) - 1);
    switch (op) {
    case Operator::Multiply: return result(x * y);
    case Operator::Add: return result(x + y);
    case Operator::Subtract: return result(x - y);
    case Operator::ShiftLeft: return result(x << shift);
    case Operator::ShiftRight:
        return isUnsigned(kind) ? result(x >> shift) : Scalar::ofInteger(kind, a >> shift);
    case Operator::BitAnd: return result(x & y);
    case Operator::BitXor: return result(x ^ y);
    case Operator::BitOr: return result(x | y);
    case Operator::Divide:
    case Operator::Remainder:
        if (b == 0)
            return std::nullopt;
        if (isUnsigned(kind))
            return result(op == Operator::Divide ? x / y : x % y);
        if (b == -1)
            return result(op == Operator::Divide ? 0 - x : 0);
        return Scalar::ofInteger(kind, op == Operator::Divide ? a / b : a % b);
    default: return isUnsigned(kind) ? compare(op, x, y) : compare(op, a, b);
    }
}

/// `strtod` follows the locale, which a program that embeds the library may have changed; so no point is
/// passed to it.
double parseDecimal(std::string_view text, std::size_t& length) {
    std::string digits;
    long scale = 0;
    bool fraction = false;
    for (length = 0; length < text.size() && (isDigit(text[length]) || (text[length] == '.' && !fraction));
         ++length) {
        if (text[length] == '.') {
            fraction = true;
            continue;
        }
        digits += text[length];
        scale -= fraction ? 1 : 0;
    }
    if (length < text.size() && text[length] == 'e') {
        const std::string exponent(text.substr(length + 1));
        char* end = nullptr;
        scale += std::clamp(std::strtol(exponent.c_str(), &end, 10), -100000L, 100000L);
        if (end != exponent.c_str())
            length += static_cast<std::size_t>(end - exponent.c_str()) + 1;
    }
    // Where the digits and the power of ten are both exact, one division rounds as `strtod` would.
    constexpr int mostExactDigits = 15;
    if (digits.size() <= mostExactDigits && scale <= 0 && scale >= -mostExactDigits) {
        double whole = 0;
        for (const char digit : digits)
            whole = 10 * whole + (digit - '0');
        double divisor = 1;
        for (; scale < 0; ++scale)
            divisor *= 10;
        return whole / divisor;
    }
    return std::strtod((digits + "e" + std::to_string(scale)).c_str(), nullptr);
}

/// `0x1.8p-3`, which has an exponent in any case.
double parseHexadecimal(std::string_view text, std::size_t& length) {
    constexpr std::string_view digits = "0123456789abcdef";
    constexpr int farthest = 100'000;
    double value = 0;
    int scale = 0;
    bool isFraction = false;
    for (length = 2; text[length] != 'p'; ++length) {
        if (text[length] == '.' && !std::exchange(isFraction, true))
            continue;
        const std::size_t digit = digits.find(text[length]);
        if (digit == std::string_view::npos)
            return 0;
        value = 16 * value + static_cast<double>(digit);
        scale = std::max(scale - (isFraction ? 4 : 0), -farthest);
    }
    const std::string_view sign = text.substr(++length, 1);
    length += sign == "-" || sign == "+" ? 1U : 0U;
    int exponent = 0;
    for (; length < text.size() && isDigit(text[length]); ++length)
        exponent = std::min(10 * exponent + (text[length] - '0'), farthest);
    return std::ldexp(value, scale + (sign == "-" ? -exponent : exponent));
}

std::optional<Scalar> parseFloat(std::string_view text, bool native16BitTypes) {
    std::size_t length = 0;
    double value = text.starts_with("0x") ? parseHexadecimal(text, length) : parseDecimal(text, length);
    std::string_view suffix = text.substr(length);
    if (suffix.starts_with("#inf")) {
        value = HUGE_VAL;
        suffix.remove_prefix(4);
    }
    if (suffix.empty())
        return Scalar::ofFloat(ScalarKind::LiteralFloat, value);
    if (suffix == "f" || suffix == "f32")
        return Scalar::ofFloat(ScalarKind::Float, value);
    if (suffix == "h" || suffix == "f16")
        return Scalar::ofFloat(native16BitTypes ? ScalarKind::Float16 : ScalarKind::Half, value);
    if (suffix == "l" || suffix == "lf" || suffix == "f64")
        return Scalar::ofFloat(ScalarKind::Double, value);
    return std::nullopt;
}

} // namespace

ScalarKind commonKind(ScalarKind a, ScalarKind b) {
    const auto [low, high] = std::minmax(a, b);
    if (high == ScalarKind::LiteralFloat && !isLiteral(low))
        return ScalarKind::Float;
    return low == ScalarKind::Bool && high <= ScalarKind::LiteralInt ? ScalarKind::Int : high;
}

ScalarKind concreteKind(ScalarKind kind) {
    return kind == ScalarKind::LiteralInt     ? ScalarKind::Int
           : kind == ScalarKind::LiteralFloat ? ScalarKind::Float
                                              : kind;
}

std::string_view kindName(ScalarKind kind) {
    constexpr std::array<std::string_view, 16> names = {
        "bool",    "int",      "int16_t", "uint16_t",  "min16int",   "min16uint", "int",   "uint",
        "int64_t", "uint64_t", "float",   "float16_t", "min16float", "half",      "float", "double"};
    return names[static_cast<std::size_t>(kind)];
}

Operator swapped(Operator comparison) {
    switch (comparison) {
    case Operator::Less: return Operator::Greater;
    case Operator::Greater: return Operator::Less;
    case Operator::LessEqual: return Operator::GreaterEqual;
    case Operator::GreaterEqual: return Operator::LessEqual;
    default: return comparison;
    }
}

Operator negated(Operator comparison) {
    switch (comparison) {
    case Operator::Less: return Operator::GreaterEqual;
    case Operator::Greater: return Operator::LessEqual;
    case Operator::LessEqual: return Operator::Greater;
    case Operator::GreaterEqual: return Operator::Less;
    case Operator::Equal: return Operator::NotEqual;
    default: return Operator::Equal;
    }
}

std::optional<Scalar> Scalar::reinterpreted(ScalarKind kind) const {
    if (bytesOf(kind_) != 4 || bytesOf(kind) != 4)
        return std::nullopt;
    const std::uint32_t word =
        isFloat(kind_) ? std::bit_cast<std::uint32_t>(static_cast<float>(to(ScalarKind::Float).real()))
                       : static_cast<std::uint32_t>(bits_);
    return isFloat(kind) ? ofFloat(kind, std::bit_cast<float>(word)) : ofInteger(kind, word);
}

std::string Scalar::text() const {
    if (kind_ == ScalarKind::Bool)
        return isTrue() ? "true" : "false";
    return isFloat(kind_) ? fmt::format("{:g}", real()) : std::to_string(bits_);
}

std::optional<Scalar> apply(Operator op, Scalar a, Scalar b) {
    if (op == Operator::And)
        return Scalar::ofBool(a.isTrue() && b.isTrue());
    if (op == Operator::Or)
        return Scalar::ofBool(a.isTrue() || b.isTrue());
    return isFloat(a.kind()) ? applyToFloats(op, a.kind(), a.real(), b.real())
                             : applyToIntegers(op, a.kind(), a.integer(), b.integer());
}

Scalar apply(Operator op, Scalar a) {
    if (op == Operator::Not)
        return Scalar::ofBool(!a.isTrue());
    if (op == Operator::BitNot)
        return Scalar::ofInteger(a.kind(), ~a.integer());
    return isFloat(a.kind())
               ? Scalar::ofFloat(a.kind(), -a.real())
               : Scalar::ofInteger(a.kind(),
                                   static_cast<std::int64_t>(0 - static_cast<std::uint64_t>(a.integer())));
}

std::optional<Scalar> parseNumber(std::string_view spelling, bool native16BitTypes) {
    if (spelling.size() == 1)
        return Scalar::ofInteger(ScalarKind::LiteralInt, spelling[0] - '0');
    const std::string text = lowerCase(spelling);
    const bool binary = text.starts_with("0b");
    if (text.find_first_of(text.starts_with("0x") ? "p" : ".efh") != std::string::npos)
        return parseFloat(text, native16BitTypes);
    char* end = nullptr;
    const auto value =
        static_cast<std::int64_t>(std::strtoull(text.c_str() + (binary ? 2 : 0), &end, binary ? 2 : 0));
    const std::string_view suffix = end;
    if (suffix.find_first_not_of("ul") != std::string_view::npos)
        return std::nullopt;
    const bool wide = suffix.find("ll") != std::string_view::npos || value > UINT32_MAX || value < 0;
    if (suffix.empty())
        return Scalar::ofInteger(ScalarKind::LiteralInt, value);
    if (suffix.find('u') != std::string_view::npos)
        return Scalar::ofInteger(wide ? ScalarKind::Uint64 : ScalarKind::Uint, value);
    return Scalar::ofInteger(wide ? ScalarKind::Int64 : ScalarKind::Int, value);
}

} // namespace clippy::sema
