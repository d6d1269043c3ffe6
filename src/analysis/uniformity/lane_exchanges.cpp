#include "analysis/uniformity/lane_exchanges.hpp"

#include <algorithm>
#include <map>

namespace clippy::analysis {
namespace {

bool ignoresOrder(const Instruction& step) {
    constexpr Flags<Operator> operators = {Operator::Add,   Operator::Multiply, Operator::BitAnd,
                                           Operator::BitOr, Operator::BitXor,   Operator::And,
                                           Operator::Or};
    return (step.is(Op::Binary) && operators.has(step.operation)) || step.is(Builtin::Min) ||
           step.is(Builtin::Max);
}

/// What a quad read does to the lane's place in its quad, as a mask to flip; 0 for anything else.
unsigned flipOf(const Instruction& read) {
    return read.is(Builtin::QuadReadAcrossX)          ? 1
           : read.is(Builtin::QuadReadAcrossY)        ? 2
           : read.is(Builtin::QuadReadAcrossDiagonal) ? 3
                                                      : 0;
}

} // namespace

bool combinesWholeQuad(const Instance& instance, Value value) {
    constexpr std::size_t mostTerms = 256;
    const Body& body = instance.body;
    const Instruction& top = body[value];
    const auto readsAcross = [&](Value operand) {
        return flipOf(body[operand]) != 0 ||
               (body[operand].is(Op::Convert) && flipOf(body[body.operand(body[operand], 0)]) != 0);
    };
    if (!ignoresOrder(top) || std::ranges::none_of(body.operands(top), readsAcross))
        return false;
    // How often each term is taken from each lane of the quad.
    std::map<Value, std::array<int, 4>> counts;
    std::vector<std::pair<Value, unsigned>> terms = {{value, 0}};
    for (std::size_t next = 0; next < terms.size(); ++next) {
        const auto [term, flip] = terms[next];
        const Instruction& step = body[term];
        if (next == mostTerms)
            return false;
        if (step.op == top.op && step.operation == top.operation && step.builtin() == top.builtin() &&
            step.kind == top.kind) {
            for (const Value operand : body.operands(step))
                terms.emplace_back(operand, flip);
        } else if (flipOf(step) != 0 && term.component() < step.operandCount) {
            terms.emplace_back(body.operand(step, term.component()), flip ^ flipOf(step));
        } else if (step.is(Op::Convert) &&
                   (top.kind == ScalarKind::Bool || step.operandKind() == ScalarKind::Bool)) {
            // A vote travels as a number.
            terms.emplace_back(body.operand(step, 0), flip);
        } else if (instance.fact(term).variesWithin(Scope::Quad)) {
            ++counts[term][flip];
        }
    }
    return std::ranges::all_of(
        counts, [](const auto& entry) { return std::ranges::count(entry.second, entry.second[0]) == 4; });
}

bool areAlikeInEveryWave(const Instance& instance, Values values) {
    constexpr std::size_t mostVisited = 64;
    const Body& body = instance.body;
    std::vector<Value> pending(values.begin(), values.end());
    for (std::size_t next = 0; next < pending.size(); ++next) {
        const Instruction& source = body[pending[next]];
        const Fact& fact = instance.fact(pending[next]);
        if (!fact.variesWithin(Scope::Group) || source.is(Builtin::WaveGetLaneIndex))
            continue;
        const bool isChoice = source.is(Op::Phi) && body[source.construct()].is(Op::If);
        const bool passesOn = (source.op >= Op::Unary && source.op <= Op::Math) ||
                              (source.is(Op::Load) && fact.reason == Fact::Reason::Operand);
        if (next >= mostVisited || !(isChoice || passesOn))
            return false;
        if (isChoice)
            pending.push_back(body.operand(body[source.construct()], 0));
        std::ranges::copy(body.operands(source), std::back_inserter(pending));
    }
    return true;
}

bool showsWholeWave(const Body& body, Condition condition) {
    std::vector<Condition> parts;
    splitCondition(body, condition, parts);
    return std::ranges::any_of(parts, [&](const Condition& part) {
        const Instruction& test = body[part.value];
        const auto side = [&](std::size_t at) -> const Instruction& {
            return body[body.withoutCasts(body.operand(test, at))];
        };
        return test.isBinary(part.holds ? Operator::Equal : Operator::NotEqual) &&
               ((countsActiveLanes(body, side(0)) && side(1).is(Builtin::WaveGetLaneCount)) ||
                (countsActiveLanes(body, side(1)) && side(0).is(Builtin::WaveGetLaneCount)));
    });
}

} // namespace clippy::analysis
