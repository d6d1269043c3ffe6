#include "analysis/values/slices.hpp"

#include <algorithm>
#include <numeric>

namespace clippy::analysis {
namespace {

constexpr std::size_t longestWalk = 4096;
constexpr std::size_t mostGuards = 64;

/// A set of non-zero keys for one walk. Most walks are short, so it starts small.
class Visited {
public:
    bool add(std::uint32_t key) {
        if (2 * ++size_ > keys_.size()) {
            for (const std::uint32_t old : std::exchange(keys_, std::vector<std::uint32_t>(4 * keys_.size())))
                if (old != 0)
                    find(old) = old;
        }
        const bool isNew = std::exchange(find(key), key) == 0;
        size_ -= isNew ? 0 : 1;
        return isNew;
    }
    bool isFull() const { return size_ >= longestWalk; }

private:
    std::uint32_t& find(std::uint32_t key) {
        std::size_t at = (key * 0x9E3779B1U) >> 16U;
        while (keys_[at &= keys_.size() - 1] != 0 && keys_[at] != key)
            ++at;
        return keys_[at];
    }

    std::vector<std::uint32_t> keys_ = std::vector<std::uint32_t>(64);
    std::size_t size_ = 0;
};

bool hasEffect(const Instruction& instruction) {
    if (!instruction.is(Op::Intrinsic))
        return instruction.is(Op::Store) || instruction.is(Op::Atomic) ||
               (instruction.op >= Op::Discard && instruction.op <= Op::Jump);
    return instruction.hasRole(Role::Effect) || instruction.hasRole(Role::Barrier) ||
           instruction.is(Builtin::WriteFeedback);
}

} // namespace

std::optional<Value> walkBack(const Body& body, Values values, const std::function<Walk(Value)>& visit) {
    Visited visited;
    std::vector<Value> pending(values.begin(), values.end());
    for (std::size_t next = 0; next < pending.size() && !visited.isFull(); ++next) {
        const Value value = pending[next];
        if (!value.isDefined() || !visited.add(value.bits()))
            continue;
        const Walk walk = visit(value);
        if (walk == Walk::Stop)
            return value;
        const Values operands = body.operands(body[value]);
        if (walk == Walk::Continue)
            pending.insert(pending.end(), operands.begin(), operands.end());
    }
    return std::nullopt;
}

Index findSource(const Body& body, Values values, const std::function<bool(const Instruction&)>& matches) {
    return walkBack(body, values,
                    [&](Value value) { return matches(body[value]) ? Walk::Stop : Walk::Continue; })
        .value_or(Value())
        .index();
}

bool isComputedFrom(const Body& body, Values values, Index source) {
    // What comes before the source can depend on it only by way of a loop round both.
    Index first = source;
    while (body.loopOf(first) != 0)
        first = body.loopOf(first);
    return walkBack(body, values,
                    [&](Value value) {
                        return value.index() == source ? Walk::Stop
                               : value.index() < first ? Walk::Prune
                                                       : Walk::Continue;
                    })
        .has_value();
}

void splitCondition(const Body& body, Condition condition, std::vector<Condition>& out) {
    constexpr std::size_t mostParts = 64;
    std::vector<Condition> pending = {condition};
    for (std::size_t step = 0; !pending.empty() && step < mostParts; ++step) {
        Condition part = pending.back();
        pending.pop_back();
        part.value = body.resolve(part.value);
        const Instruction& instruction = body[part.value];
        const Values operands = body.operands(instruction);
        const auto contradicts = [&](Value value) {
            return body.constant(value) && body.integer(value) != static_cast<int>(part.holds);
        };
        if (instruction.is(Op::Unary) && instruction.operation == Operator::Not) {
            pending.push_back({operands[0], !part.holds, part.branch});
        } else if (instruction.isBinary(part.holds ? Operator::And : Operator::Or) ||
                   (instruction.kind == ScalarKind::Bool &&
                    instruction.isBinary(part.holds ? Operator::BitAnd : Operator::BitOr))) {
            for (const Value operand : operands)
                pending.push_back({operand, part.holds, part.branch});
        } else if (instruction.is(Op::Phi) && operands.size() == 2 &&
                   (contradicts(operands[0]) || contradicts(operands[1]))) {
            // Control came by the other edge, so what was known on that edge holds too.
            const std::uint32_t edge = contradicts(operands[0]) ? 1 : 0;
            pending.push_back({operands[edge], part.holds, part.branch});
            const std::uint32_t outer = body.guards[instruction.guard].depth;
            for (std::uint32_t guard = body[body.edgeInto(instruction, edge)].guard;
                 body.guards[guard].depth > outer; guard = body.guards[guard].parent)
                pending.push_back({body.guards[guard].condition, body.guards[guard].holds, part.branch});
        } else if (!instruction.is(Op::Constant)) {
            out.push_back(part);
        }
    }
}

std::vector<Condition> conditionsOf(const Body& body, std::uint32_t guard) {
    std::vector<Condition> conditions;
    for (; guard != 0 && conditions.size() < mostGuards; guard = body.guards[guard].parent)
        splitCondition(body,
                       {body.guards[guard].condition, body.guards[guard].holds, body.guards[guard].branch},
                       conditions);
    return conditions;
}

std::vector<Value> testsOf(const Body& body, std::uint32_t guard) {
    std::vector<Value> tests;
    for (; guard != 0 && tests.size() < mostGuards; guard = body.guards[guard].parent)
        tests.push_back(body.guards[guard].condition);
    return tests;
}

Uses::Uses(const Body& body) : live_(body.size()), first_(std::size_t{body.size()} + 1) {
    // Users follow their operands, so one pass backwards finds all but what only a loop hands back.
    std::vector<Index> passed;
    for (Index index = body.size(); --index > 0;) {
        if (live_[index] == 0 && !hasEffect(body[index]))
            continue;
        live_[index] = 1;
        for (Index user = index;; user = passed.back(), passed.pop_back()) {
            for (const Value operand : body.operands(body[user])) {
                ++first_[operand.index()];
                if (std::exchange(live_[operand.index()], 1) == 0 && operand.index() > index)
                    passed.push_back(operand.index());
            }
            if (passed.empty())
                break;
        }
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    uses_.resize(first_.back());
    for (Index user = body.size(); --user > 0;) {
        const Values operands = live_[user] != 0 ? body.operands(body[user]) : Values();
        for (auto operand = static_cast<std::uint32_t>(operands.size()); operand-- > 0;)
            uses_[--first_[operands[operand].index()]] = {user, operand};
    }
}

bool Uses::walkForward(Index start, const std::function<Walk(Use)>& visit) const {
    Visited visited;
    visited.add(start);
    std::vector<Index> pending = {start};
    for (std::size_t next = 0; next < pending.size() && !visited.isFull(); ++next) {
        for (const Use use : of(pending[next])) {
            const Walk walk = visit(use);
            if (walk == Walk::Stop)
                return true;
            if (walk == Walk::Continue && visited.add(use.user))
                pending.push_back(use.user);
        }
    }
    return false;
}

} // namespace clippy::analysis
