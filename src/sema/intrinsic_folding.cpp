#include "sema/intrinsics.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace clippy::sema {
namespace {

bool isLess(Scalar a, Scalar b) {
    return apply(Operator::Less, a, b).value_or(Scalar()).isTrue();
}

Scalar smaller(Scalar a, Scalar b) {
    return isLess(b, a) || std::isnan(a.real()) ? b : a;
}

Scalar larger(Scalar a, Scalar b) {
    return isLess(a, b) || std::isnan(a.real()) ? b : a;
}

std::optional<double> foldReal(Builtin id, double x, double y, double z) {
    switch (id) {
    case Builtin::Acos: return std::acos(x);
    case Builtin::Asin: return std::asin(x);
    case Builtin::Atan: return std::atan(x);
    case Builtin::Atan2: return std::atan2(x, y);
    case Builtin::Ceil: return std::ceil(x);
    case Builtin::Cos: return std::cos(x);
    case Builtin::Degrees: return x * 180 / std::numbers::pi;
    case Builtin::Exp: return std::exp(x);
    case Builtin::Exp2: return std::exp2(x);
    case Builtin::Floor: return std::floor(x);
    case Builtin::Fmod: return std::fmod(x, y);
    case Builtin::Frac: return x - std::floor(x);
    case Builtin::Lerp: return x + (y - x) * z;
    case Builtin::Log: return std::log(x);
    case Builtin::Log10: return std::log10(x);
    case Builtin::Log2: return std::log2(x);
    case Builtin::Pow: return std::pow(x, y);
    case Builtin::Radians: return x * std::numbers::pi / 180;
    case Builtin::Rcp: return x == 0 ? HUGE_VAL : 1 / x;
    case Builtin::Round: return std::nearbyint(x);
    case Builtin::Rsqrt: return x == 0 ? HUGE_VAL : 1 / std::sqrt(x);
    case Builtin::Saturate: return x > 0 ? std::min(x, 1.0) : 0;
    case Builtin::Sign: return x > 0 ? 1 : x < 0 ? -1 : 0;
    case Builtin::Sin: return std::sin(x);
    case Builtin::Sqrt: return std::sqrt(x);
    case Builtin::Step: return y >= x ? 1 : 0;
    case Builtin::Tan: return std::tan(x);
    case Builtin::Trunc: return std::trunc(x);
    default: return std::nullopt;
    }
}

} // namespace

std::optional<Scalar> foldIntrinsic(Builtin id, ScalarKind result, std::span<const Scalar> arguments) {
    if (arguments.empty())
        return std::nullopt;
    const Scalar a = arguments[0];
    const Scalar b = arguments[arguments.size() > 1 ? 1 : 0];
    const Scalar c = arguments.back();
    const auto word = static_cast<std::uint32_t>(a.integer());
    const bool isWord = bytesOf(a.kind()) == 4;
    switch (id) {
    case Builtin::Abs: return a.real() < 0 ? apply(Operator::Negate, a) : a;
    case Builtin::Min: return smaller(a, b);
    case Builtin::Max: return larger(a, b);
    case Builtin::Clamp: return smaller(larger(a, b), c);
    case Builtin::Mad: return apply(Operator::Add, apply(Operator::Multiply, a, b).value_or(a), c);
    case Builtin::And: return apply(Operator::And, a, b);
    case Builtin::Or: return apply(Operator::Or, a, b);
    case Builtin::Select: return a.isTrue() ? b : c;
    case Builtin::NonUniformResourceIndex: return a;
    case Builtin::Reinterpret: return a.reinterpreted(result);
    case Builtin::CountBits:
        return Scalar::ofInteger(result, isWord ? std::popcount(word)
                                                : std::popcount(static_cast<std::uint64_t>(a.integer())));
    case Builtin::FirstBitLow:
        return isWord ? std::optional(Scalar::ofInteger(result, word == 0 ? -1 : std::countr_zero(word)))
                      : std::nullopt;
    case Builtin::FirstBitHigh:
        return isWord ? std::optional(
                            Scalar::ofInteger(result, 31 - std::countl_zero(a.integer() < 0 ? ~word : word)))
                      : std::nullopt;
    default: break;
    }
    const std::optional<double> real = foldReal(id, a.real(), b.real(), c.real());
    return real ? std::optional(Scalar::ofFloat(result, *real)) : std::nullopt;
}

} // namespace clippy::sema
