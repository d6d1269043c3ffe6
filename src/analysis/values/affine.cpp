#include "analysis/values/affine.hpp"

#include <algorithm>
#include <numeric>

namespace clippy::analysis {
namespace {

// Keeps products of two factors within 64 bits, and forms short.
constexpr std::int64_t largestFactor = std::int64_t{1} << 31U;
constexpr std::size_t mostTerms = 12;

bool isTame(const Affine& form) {
    return form.terms.size() <= mostTerms && std::abs(form.constant) <= largestFactor &&
           std::ranges::all_of(form.terms,
                               [](const Term& term) { return std::abs(term.factor) <= largestFactor; });
}

Affine single(Symbol symbol) {
    return {0, {{symbol, 1}}};
}

} // namespace

std::int64_t Affine::factorOf(Symbol symbol) const {
    const auto found = std::ranges::find(terms, symbol, &Term::symbol);
    return found == terms.end() ? 0 : found->factor;
}

bool Affine::has(Symbol::Kind kind) const {
    return std::ranges::any_of(terms, [&](const Term& term) { return term.symbol.kind == kind; });
}

std::int64_t Affine::stride() const {
    return std::accumulate(
        terms.begin(), terms.end(), std::int64_t{0},
        [](std::int64_t divisor, const Term& term) { return std::gcd(divisor, term.factor); });
}

Affine Affine::plus(const Affine& other, std::int64_t scale) const {
    Affine sum{constant + scale * other.constant, terms};
    for (const Term& term : other.terms) {
        auto at = std::ranges::lower_bound(sum.terms, term.symbol, {}, &Term::symbol);
        if (at == sum.terms.end() || at->symbol != term.symbol)
            at = sum.terms.insert(at, {term.symbol, 0});
        at->factor += scale * term.factor;
        if (at->factor == 0)
            sum.terms.erase(at);
    }
    return sum;
}

Affine AffineForms::flatIndex() const {
    Affine form;
    std::int64_t stride = 1;
    for (std::uint32_t axis = 0; entry_.groupSize && axis < 3; stride *= (*entry_.groupSize)[axis++])
        if ((*entry_.groupSize)[axis] > 1)
            form.terms.push_back({{.kind = Symbol::Kind::Thread, .which = axis}, stride});
    return form;
}

const Affine& AffineForms::find(Value value, int depth) {
    value = body_.resolve(value);
    if (const auto known = known_.find(value.bits()); known != known_.end())
        return known->second;
    std::optional<Affine> form =
        depth > 0 || body_[value].op <= Op::Input ? compute(value, depth - 1) : std::nullopt;
    return known_[value.bits()] = form && isTame(*form) ? std::move(*form) : atom(value);
}

Affine AffineForms::atom(Value value) {
    constexpr std::size_t mostCompared = 32;
    const auto recent = std::span(atoms_).last(std::min(atoms_.size(), mostCompared));
    const auto twin = std::ranges::find_if(recent, [&](Value other) { return body_.same(value, other, 4); });
    // An earlier twin may stand in a branch or a loop that this value is outside of.
    if (twin != recent.end() && twin->index() < value.index() &&
        (body_[*twin].region == 0 || body_.contains(body_[*twin].region, value.index())))
        return single({.kind = Symbol::Kind::Value, .value = *twin});
    if (body_[value].op < Op::Phi)
        atoms_.push_back(value);
    return single({.kind = Symbol::Kind::Value, .value = value});
}

std::optional<Affine> AffineForms::compute(Value value, int depth) {
    const Instruction& instruction = body_[value];
    if (instruction.op != Op::Load && !sema::isInteger(instruction.kind))
        return std::nullopt;
    // Sums of 16 bits do overflow.
    if (instruction.op > Op::Input && sema::bytesOf(instruction.kind) == 2)
        return std::nullopt;
    switch (instruction.op) {
    case Op::Constant: {
        const std::int64_t constant = body_.integer(value).value_or(0);
        return Affine{sema::bytesOf(instruction.kind) == 4
                          ? static_cast<std::int32_t>(constant)
                          : std::clamp(constant, -2 * largestFactor, 2 * largestFactor),
                      {}};
    }
    case Op::Input: return ofInput(body_.input(instruction));
    case Op::Unary:
        return instruction.operation == Operator::Negate
                   ? std::optional(Affine().plus(find(body_.operand(instruction, 0), depth), -1))
                   : std::nullopt;
    case Op::Binary: return ofBinary(instruction, depth);
    case Op::Convert: {
        const Value from = body_.resolve(body_.operand(instruction, 0));
        if (sema::isInteger(instruction.operandKind())) {
            // What has wrapped round stays so in a wider type.
            const bool resizes =
                sema::bytesOf(instruction.kind) != sema::bytesOf(instruction.operandKind()) &&
                !sema::isLiteral(instruction.operandKind());
            return resizes && !body_[from].is(Op::Input) ? std::nullopt : std::optional(find(from, depth));
        }
        const std::optional<std::uint32_t> axis =
            pixelAxis(body_, entry_, body_[from].is(Builtin::Floor) ? body_.operand(body_[from], 0) : from);
        return axis ? std::optional(single({.kind = Symbol::Kind::Pixel, .which = *axis})) : std::nullopt;
    }
    case Op::Math: {
        if (instruction.is(Builtin::NonUniformResourceIndex))
            return find(body_.operand(instruction, 0), depth);
        const std::optional<std::int64_t> scale =
            instruction.is(Builtin::Mad) ? body_.integer(body_.operand(instruction, 1)) : std::nullopt;
        if (!scale || std::abs(*scale) > largestFactor)
            return std::nullopt;
        return find(body_.operand(instruction, 2), depth)
            .plus(find(body_.operand(instruction, 0), depth), *scale);
    }
    case Op::Carry: return ofCarry(value, depth);
    default: return std::nullopt;
    }
}

std::optional<Affine> AffineForms::ofBinary(const Instruction& instruction, int depth) {
    const Operator op = instruction.operation;
    if (op != Operator::Add && op != Operator::Subtract && op != Operator::Multiply &&
        op != Operator::ShiftLeft)
        return std::nullopt;
    const Affine left = find(body_.operand(instruction, 0), depth);
    const Affine& right = find(body_.operand(instruction, 1), depth);
    if (op == Operator::Add || op == Operator::Subtract)
        return left.plus(right, op == Operator::Add ? 1 : -1);
    if (op == Operator::ShiftLeft)
        return right.terms.empty() && right.constant >= 0 && right.constant < 31
                   ? std::optional(Affine().plus(left, std::int64_t{1} << right.constant))
                   : std::nullopt;
    if (right.terms.empty())
        return Affine().plus(left, right.constant);
    return left.terms.empty() ? std::optional(Affine().plus(right, left.constant)) : std::nullopt;
}

std::optional<Affine> AffineForms::ofInput(const ir::Input& input) const {
    if (input.id == ir::ThreadId::None || !entry_.groupSize || entry_.threads() == 0)
        return std::nullopt;
    const std::uint32_t size = (*entry_.groupSize)[input.component];
    const Affine thread =
        size > 1 ? single({.kind = Symbol::Kind::Thread, .which = input.component}) : Affine();
    const Affine group = single({.kind = Symbol::Kind::Group, .which = input.component});
    switch (input.id) {
    case ir::ThreadId::Dispatch: return thread.plus(group, size);
    case ir::ThreadId::InGroup: return thread;
    case ir::ThreadId::Group: return group;
    default: return flatIndex();
    }
}

/// A counter that gains the same kind of step each time is its start plus the steps so far.
std::optional<Affine> AffineForms::ofCarry(Value value, int depth) {
    const Instruction& carry = body_[value];
    // The update is read here and not through `find`, which would remember forms that hold the counter as an
    // atom.
    Affine step;
    Value next = body_.withoutCasts(body_.operand(carry, 1));
    for (int links = 0; next != value; ++links) {
        const Instruction& update = body_[next];
        const bool adds = update.isBinary(Operator::Add);
        if (links == 4 || next.index() < value.index() || (!adds && !update.isBinary(Operator::Subtract)))
            return std::nullopt;
        const std::size_t own = adds && body_.withoutCasts(body_.operand(update, 1)) == value ? 1 : 0;
        const Value amount = body_.operand(update, 1 - own);
        if (findSource(body_, {&amount, 1}, [&](const Instruction& source) {
                return source.is(Op::Carry) && source.construct() == carry.construct();
            }) != 0)
            return std::nullopt;
        step = step.plus(find(amount, depth), adds ? 1 : -1);
        next = body_.withoutCasts(body_.operand(update, own));
    }
    Affine form =
        find(body_.operand(carry, 0), depth)
            .plus(single({.kind = Symbol::Kind::Iterations, .which = carry.construct()}), step.constant);
    for (const Term& term : step.terms) {
        if (term.symbol.kind != Symbol::Kind::Value)
            return std::nullopt;
        form = form.plus(
            single(
                {.kind = Symbol::Kind::Iterations, .which = carry.construct(), .value = term.symbol.value}),
            term.factor);
    }
    return form;
}

std::optional<std::uint32_t> pixelAxis(const Body& body, const sema::EntryPoint& entry, Value value) {
    const Instruction& instruction = body[body.resolve(value)];
    if (entry.stage != Stage::Pixel || !instruction.is(Op::Input))
        return std::nullopt;
    const ir::Input& input = body.input(instruction);
    return input.component < 2 && input.element.hasSemantic("SV_Position") ? std::optional(input.component)
                                                                           : std::nullopt;
}

std::int64_t alignmentOf(const Body& body, Value value, int depth) {
    constexpr std::int64_t largest = 1 << 20;
    value = body.withoutCasts(value);
    const Instruction& source = body[value];
    if (!sema::isInteger(source.kind) || depth == 0)
        return 1;
    if (const std::optional<std::int64_t> constant = body.integer(value))
        return std::gcd(*constant % largest, largest);
    const auto of = [&](std::size_t operand) {
        return alignmentOf(body, body.operand(source, operand), depth - 1);
    };
    if (source.isBinary(Operator::BitAnd))
        return std::max(of(0), of(1));
    if (source.isBinary(Operator::Multiply))
        return std::min(of(0) * of(1), largest);
    return source.is(Builtin::Min) || source.is(Builtin::Max) || source.isBinary(Operator::Add)
               ? std::min(of(0), of(1))
               : 1;
}

std::optional<std::int64_t> constantDivisor(const Body& body, const Instruction& instruction) {
    if (!instruction.is(Op::Binary) || !sema::isInteger(instruction.kind))
        return std::nullopt;
    const std::optional<std::int64_t> right = body.integer(body.operand(instruction, 1));
    if (!right || *right <= 0 || *right > largestFactor)
        return std::nullopt;
    if (instruction.operation == Operator::Divide)
        return right;
    return instruction.operation == Operator::ShiftRight && *right < 31
               ? std::optional(std::int64_t{1} << *right)
               : std::nullopt;
}

std::optional<std::int64_t> constantModulus(const Body& body, const Instruction& instruction) {
    if (!instruction.is(Op::Binary) || !sema::isInteger(instruction.kind))
        return std::nullopt;
    const std::optional<std::int64_t> right = body.integer(body.operand(instruction, 1));
    if (!right || *right <= 0 || *right > largestFactor)
        return std::nullopt;
    if (instruction.operation == Operator::Remainder)
        return right;
    return instruction.operation == Operator::BitAnd && (*right & (*right + 1)) == 0
               ? std::optional(*right + 1)
               : std::nullopt;
}

} // namespace clippy::analysis
