// The intrinsics that work on whole vectors and matrices.
#include "machine/maths.hpp"

#include <algorithm>
#include <cmath>

namespace clippy::ir {
namespace {

using Reals = std::vector<double>;

double quotient(double a, double b) {
    return b == 0 ? a * HUGE_VAL : a / b;
}

double dotOf(const Reals& a, const Reals& b) {
    double sum = 0;
    for (std::size_t at = 0; at < a.size(); ++at)
        sum += a[at] * b[at];
    return sum;
}

Reals weighted(double p, Reals a, double q, const Reals& b) {
    for (std::size_t at = 0; at < a.size(); ++at)
        a[at] = p * a[at] + q * b[at];
    return a;
}

Reals scaled(double factor, Reals a) {
    for (double& component : a)
        component *= factor;
    return a;
}

double determinantOf(const Reals& matrix, std::size_t side) {
    if (side == 1)
        return matrix[0];
    double sum = 0;
    for (std::size_t column = 0; column < side; ++column) {
        Reals rest;
        for (std::size_t at = side; at < matrix.size(); ++at)
            if (at % side != column)
                rest.push_back(matrix[at]);
        sum += (column % 2 == 0 ? 1 : -1) * matrix[column] * determinantOf(rest, side - 1);
    }
    return sum;
}

class PureCall {
public:
    PureCall(const Expr& call, std::span<const Scalar> components)
        : call_(call), name_(call.intrinsic->name), kind_(call.type->scalar) {
        for (std::size_t at = 0; at < call.operands.size() && count_ < arguments_.size(); ++at) {
            if (call.writesOperand(at))
                continue;
            arguments_[count_++] = components.first(call.operands[at]->type->slots);
            components = components.subspan(call.operands[at]->type->slots);
        }
    }

    std::optional<Scalars> results() const {
        if (call_.is(Builtin::Mul) || call_.is(Builtin::Dot))
            return product();
        if (std::optional<Scalars> packed = call_.is(Builtin::Other) ? bitwise() : std::nullopt)
            return packed;
        const std::optional<Reals> reals = call_.is(Builtin::Other) ? byName() : geometry();
        if (!reals)
            return std::nullopt;
        Scalars scalars;
        for (const double real : *reals)
            scalars.push_back(Scalar::ofFloat(kind_, real));
        return scalars;
    }

private:
    Reals realsOf(std::size_t argument) const {
        Reals reals;
        for (const Scalar component : arguments_[argument])
            reals.push_back(component.real());
        return reals;
    }
    std::int64_t integerOf(std::size_t argument, std::size_t component = 0) const {
        return arguments_[argument][component].integer();
    }
    std::int64_t byteOf(std::size_t argument, std::size_t byte, bool isSigned) const {
        const std::int64_t bits = integerOf(argument, byte / 4) >> 8 * (byte % 4) & 0xFF;
        return isSigned && bits >= 128 ? bits - 256 : bits;
    }

    /// A vector on the left is a row, and on the right a column. Integers wrap as they should.
    Scalars product() const {
        const sema::Type& left = *call_.operands[0]->type;
        const sema::Type& right = *call_.operands[1]->type;
        const auto times = [&](std::size_t a, std::size_t b) {
            return sema::apply(Operator::Multiply, converted(arguments_[0][a], kind_),
                               converted(arguments_[1][b], kind_))
                .value_or(Scalar());
        };
        Scalars result;
        if (left.is(sema::Type::Kind::Scalar) || right.is(sema::Type::Kind::Scalar)) {
            for (std::size_t at = 0; at < call_.type->slots; ++at)
                result.push_back(times(at % left.slots, at % right.slots));
            return result;
        }
        const bool isColumn = right.is(sema::Type::Kind::Vector);
        const std::size_t columns = isColumn ? 1 : right.columns;
        const std::size_t terms = std::min(left.columns, isColumn ? right.columns : right.rows);
        for (std::size_t at = 0; at < left.rows * columns; ++at) {
            Scalar sum = Scalar::ofInteger(kind_, 0);
            for (std::size_t term = 0; term < terms; ++term)
                sum = sema::apply(Operator::Add, sum,
                                  times(at / columns * left.columns + term, term * columns + at % columns))
                          .value_or(sum);
            result.push_back(sum);
        }
        return result;
    }

    std::optional<Reals> geometry() const {
        const Reals a = realsOf(0);
        const Reals b = realsOf(1);
        switch (call_.intrinsic->id) {
        case Builtin::Length: return Reals{std::sqrt(dotOf(a, a))};
        case Builtin::Distance: {
            const Reals between = weighted(1, a, -1, b);
            return Reals{std::sqrt(dotOf(between, between))};
        }
        case Builtin::Normalize: return scaled(quotient(1, std::sqrt(dotOf(a, a))), a);
        case Builtin::Cross:
            return Reals{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
        case Builtin::Reflect: return weighted(1, a, -2 * dotOf(a, b), b);
        case Builtin::Refract: {
            const double ratio = arguments_[2][0].real();
            const double cosine = dotOf(a, b);
            const double square = 1 - ratio * ratio * (1 - cosine * cosine);
            return square < 0 ? Reals(a.size())
                              : weighted(ratio, a, -(ratio * cosine + std::sqrt(square)), b);
        }
        case Builtin::FaceForward: return scaled(dotOf(b, realsOf(2)) < 0 ? 1 : -1, a);
        default: return std::nullopt;
        }
    }

    std::optional<Reals> byName() const {
        Reals a = realsOf(0);
        const Reals b = realsOf(1);
        if (name_ == "determinant" && call_.operands[0]->type->rows == call_.operands[0]->type->columns)
            return Reals{determinantOf(a, call_.operands[0]->type->rows)};
        if (name_ == "dst" && a.size() == 4)
            return Reals{1, a[1] * b[1], a[2], b[3]};
        if (name_ == "lit")
            return Reals{1, std::max(a[0], 0.0), a[0] < 0 || b[0] < 0 ? 0 : std::pow(b[0], realsOf(2)[0]), 1};
        if (name_ == "dot2add")
            return Reals{dotOf(a, b) + realsOf(2)[0]};
        if (name_ == "D3DCOLORtoUBYTE4")
            return scaled(255.001953, {a[2], a[1], a[0], a[3]});
        if (name_ != "modf" && name_ != "frexp")
            return std::nullopt;
        const std::size_t size = a.size();
        a.resize(2 * size);
        for (std::size_t at = 0; at < size; ++at) {
            int exponent = 0;
            a[at] = name_ == "modf" ? std::modf(a[at], &a[size + at]) : std::frexp(a[at], &exponent);
            a[size + at] += exponent;
        }
        return a;
    }

    std::optional<Scalars> bitwise() const {
        Scalars result;
        const auto add = [&](std::int64_t value) { result.push_back(Scalar::ofInteger(kind_, value)); };
        if (name_.starts_with("unpack_")) {
            for (std::size_t byte = 0; byte < 4; ++byte)
                add(byteOf(0, byte, name_.starts_with("unpack_s")));
        } else if (name_.starts_with("pack_") && arguments_[0].size() == 4) {
            const std::int64_t lowest = name_.ends_with("s8") ? -128 : 0;
            std::int64_t word = 0;
            for (std::size_t byte = 4; byte-- > 0;)
                word = word << 8 | ((name_.starts_with("pack_clamp")
                                         ? std::clamp(integerOf(0, byte), lowest, lowest + 255)
                                         : integerOf(0, byte)) &
                                    0xFF);
            add(word);
        } else if (name_.starts_with("dot4add_")) {
            const bool isSigned = name_.starts_with("dot4add_i");
            std::int64_t sum = integerOf(2);
            for (std::size_t byte = 0; byte < 4; ++byte)
                sum += byteOf(0, byte, isSigned) * byteOf(1, byte, isSigned);
            add(sum);
        } else if (name_ == "msad4") {
            for (std::size_t shift = 0; shift < 4; ++shift) {
                std::int64_t sum = integerOf(2, shift);
                for (std::size_t byte = 0; byte < 4; ++byte)
                    if (const std::int64_t wanted = byteOf(0, byte, false); wanted != 0)
                        sum += std::abs(wanted - byteOf(1, byte + shift, false));
                add(sum);
            }
        } else if (name_ == "AddUint64") {
            for (std::size_t low = 0; low + 1 < arguments_[0].size(); low += 2) {
                const std::int64_t sum = integerOf(0, low) + integerOf(1, low);
                add(sum);
                add(integerOf(0, low + 1) + integerOf(1, low + 1) + (sum >> 32));
            }
        } else if (name_ == "asuint") {
            for (const unsigned shift : {0U, 32U})
                for (const Scalar component : arguments_[0])
                    result.push_back(Scalar::ofInteger(
                        ScalarKind::Uint, std::bit_cast<std::int64_t>(component.real()) >> shift));
        } else if (name_ == "CheckAccessFullyMapped") {
            add(integerOf(0));
        } else {
            return std::nullopt;
        }
        return result;
    }

    const Expr& call_;
    std::string_view name_;
    ScalarKind kind_;
    std::array<std::span<const Scalar>, 3> arguments_{};
    std::size_t count_ = 0;
};

} // namespace

std::optional<Scalars> resultsOf(const Expr& call, std::span<const Scalar> arguments) {
    const auto isNumeric = [](const Expr* operand) { return operand->type->isNumeric(); };
    if (call.operands.empty() || call.type->isUnknown() || !std::ranges::all_of(call.operands, isNumeric))
        return std::nullopt;
    return PureCall(call, arguments).results();
}

} // namespace clippy::ir
