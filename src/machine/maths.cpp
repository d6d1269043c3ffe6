// The intrinsics that work on each component alone.
#include "machine/maths.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace clippy::ir {
namespace {

constexpr double notANumber = std::numeric_limits<double>::quiet_NaN();

double valueOfHalf(std::uint64_t bits) {
    const auto exponent = static_cast<int>(bits >> 10U & 31U);
    const auto fraction = static_cast<double>(bits & 1023U);
    const double size = exponent == 31  ? (fraction == 0 ? HUGE_VAL : notANumber)
                        : exponent == 0 ? std::ldexp(fraction, -24)
                                        : std::ldexp(1024 + fraction, exponent - 25);
    return (bits & 0x8000U) != 0 ? -size : size;
}

/// Rounds toward zero, as Direct3D does when it narrows a float.
std::int64_t bitsOfHalf(double value) {
    const std::int64_t sign = std::signbit(value) ? 0x8000 : 0;
    if (!std::isfinite(value))
        return std::isnan(value) ? 0x7E00 : sign | 0x7C00;
    const double size = std::min(std::abs(value), 65504.0);
    const int exponent = size < 0x1p-14 ? -14 : std::ilogb(size);
    return sign |
           (std::int64_t{exponent + 14} * 1024 + static_cast<std::int64_t>(std::ldexp(size, 10 - exponent)));
}

std::uint64_t bitsOf(Scalar value) {
    const std::uint32_t bytes = sema::bytesOf(value.kind());
    if (!sema::isFloat(value.kind()))
        return static_cast<std::uint64_t>(value.integer()) & ~std::uint64_t{0} >> (64 - 8 * bytes);
    if (bytes == 4)
        return std::bit_cast<std::uint32_t>(static_cast<float>(value.to(ScalarKind::Float).real()));
    return bytes == 2 ? static_cast<std::uint64_t>(bitsOfHalf(value.real()))
                      : std::bit_cast<std::uint64_t>(value.real());
}

Scalar ofBits(std::uint64_t bits, ScalarKind kind) {
    if (!sema::isFloat(kind))
        return Scalar::ofInteger(kind, static_cast<std::int64_t>(bits));
    const std::uint32_t bytes = sema::bytesOf(kind);
    return Scalar::ofFloat(kind, bytes == 2   ? valueOfHalf(bits)
                                 : bytes == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                                              : std::bit_cast<double>(bits));
}

std::optional<Scalar> componentByName(std::string_view name, ScalarKind kind, Scalar a, Scalar b) {
    if (name == "f16tof32")
        return Scalar::ofFloat(kind, valueOfHalf(bitsOf(a)));
    if (name == "f32tof16")
        return Scalar::ofInteger(kind, bitsOfHalf(a.real()));
    if (name == "cosh" || name == "sinh")
        return Scalar::ofFloat(kind, name == "cosh" ? std::cosh(a.real()) : std::sinh(a.real()));
    if (name == "ldexp")
        return Scalar::ofFloat(kind, a.real() * std::exp2(b.real()));
    if (name == "isnormal")
        return Scalar::ofBool(std::isfinite(a.real()) &&
                              std::abs(a.real()) >= (a.kind() == ScalarKind::Float16 ? 0x1p-14 : 0x1p-126));
    if (name == "asdouble")
        return ofBits(bitsOf(a) | bitsOf(b) << 32U, kind);
    if (name != "reversebits")
        return std::nullopt;
    std::uint64_t reversed = 0;
    for (std::uint32_t bit = 0; bit < 8 * sema::bytesOf(kind); ++bit)
        reversed = reversed << 1U | (bitsOf(a) >> bit & 1U);
    return ofBits(reversed, kind);
}

} // namespace

Scalar converted(Scalar value, ScalarKind kind) {
    if (value.kind() == kind)
        return value;
    if (!sema::isFloat(value.kind()) || !sema::isInteger(kind))
        return value.to(kind);
    const double span = std::ldexp(1, static_cast<int>(8 * sema::bytesOf(kind)));
    const double lowest = sema::isUnsigned(kind) ? 0 : -span / 2;
    return Scalar::ofFloat(kind, std::clamp(value.real(), lowest, lowest + span - 1));
}

std::optional<Scalar> withSameBits(Scalar value, ScalarKind kind) {
    if (sema::bytesOf(value.kind()) != sema::bytesOf(kind))
        return std::nullopt;
    return ofBits(bitsOf(value), kind);
}

std::optional<Scalar> componentOf(const Instruction& math, std::span<const Scalar> arguments) {
    const ScalarKind kind = math.kind;
    const Scalar first = arguments.front();
    const double x = first.real();
    switch (math.builtin()) {
    case Builtin::Other: return componentByName(math.source->intrinsic->name, kind, first, arguments.back());
    case Builtin::Reinterpret:
        return withSameBits(sema::bytesOf(kind) == 4 && sema::bytesOf(first.kind()) == 2
                                ? first.to(sema::isFloat(first.kind()) ? ScalarKind::Float : ScalarKind::Int)
                                : first,
                            kind);
    case Builtin::IsFinite: return Scalar::ofBool(std::isfinite(x));
    case Builtin::IsInf: return Scalar::ofBool(std::isinf(x));
    case Builtin::IsNan: return Scalar::ofBool(std::isnan(x));
    case Builtin::Tanh: return Scalar::ofFloat(kind, std::tanh(x));
    case Builtin::CountBits: return Scalar::ofInteger(kind, std::popcount(bitsOf(first)));
    case Builtin::FirstBitLow: return Scalar::ofInteger(kind, x == 0 ? -1 : std::countr_zero(bitsOf(first)));
    case Builtin::FirstBitHigh:
        return Scalar::ofInteger(kind, 63 - std::countl_zero(static_cast<std::uint64_t>(
                                                x < 0 ? ~first.integer() : first.integer())));
    // A GPU takes the base's logarithm.
    case Builtin::Pow: return Scalar::ofFloat(kind, x < 0 ? notANumber : std::pow(x, arguments[1].real()));
    case Builtin::SmoothStep: {
        const double above = arguments[2].real() - x;
        const double width = arguments[1].real() - x;
        const double ratio = width == 0 ? (above > 0 ? 1 : 0) : above / width;
        const double t = ratio > 0 ? std::min(ratio, 1.0) : 0;
        return Scalar::ofFloat(kind, t * t * (3 - 2 * t));
    }
    default: return sema::foldIntrinsic(math.builtin(), kind, arguments);
    }
}

} // namespace clippy::ir
