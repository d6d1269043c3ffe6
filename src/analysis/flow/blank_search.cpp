#include "analysis/flow/blank_search.hpp"

#include <algorithm>

namespace clippy::analysis {
namespace {

// The routes through a body can be too many to try. Giving up loses findings, and makes none.
constexpr std::size_t mostStepsForBody = 60'000;
constexpr std::size_t mostStepsForBlank = 1500;
constexpr std::size_t mostJoins = 64;
constexpr int longestChain = 200;

bool isSink(const Instruction& user) {
    return user.is(Op::Store) || user.is(Op::Atomic) || user.is(Op::Output) || user.is(Op::Discard) ||
           user.hasRole(Role::Effect) || user.hasRole(Role::Update);
}

/// What happens to the value there is not known.
bool losesTrack(const Instruction& user) {
    return user.is(Op::Unknown) || user.is(Op::Mix) || user.is(Op::Opaque) || user.is(Op::Call);
}

/// The argument of an intrinsic that an operand belongs to, and its component there.
std::pair<const ir::Expr*, std::uint32_t> argumentAt(const Body& body, const Instruction& call,
                                                     std::uint32_t operand) {
    for (std::size_t at = 0; at < call.source->operands.size(); ++at) {
        const auto size = static_cast<std::uint32_t>(body.argument(call, at).size());
        if (operand < size)
            return {call.source->operands[at], operand};
        operand -= size;
    }
    return {call.source, 0};
}

/// Handles and ray queries need no value, and a 2D level lookup has no use for its `z`.
bool ignoresOperand(const Body& body, const Instruction& user, std::uint32_t operand) {
    if (user.accessesMemory() || user.is(Op::Handle))
        return operand == 0;
    if (!user.is(Op::Intrinsic))
        return false;
    const auto [argument, component] = argumentAt(body, user, operand);
    return argument->type->object || argument->type->isUnknown() ||
           (user.source->intrinsic->name.starts_with("tex2D") && component == 2);
}

/// Whether an operand of an instruction with several results has a part in one of them.
bool feedsResult(const Body& body, const Instruction& user, std::uint32_t operand, std::uint32_t result) {
    if (!user.is(Op::Intrinsic))
        return true;
    const auto [argument, component] = argumentAt(body, user, operand);
    const sema::Type& type = *argument->type;
    const sema::Type& made = *user.source->type;
    if (user.is(Builtin::Mul) && type.is(sema::Type::Kind::Matrix)) {
        const bool isLeft = argument == user.source->operands[0];
        const bool makesMatrix = made.is(sema::Type::Kind::Matrix);
        return isLeft ? component / type.columns == (makesMatrix ? result / made.columns : result)
                      : component % type.columns == result % made.columns;
    }
    const sema::Intrinsic& intrinsic = *user.source->intrinsic;
    const bool keepsComponents =
        intrinsic.isWaveOperation() || intrinsic.isQuadOperation() || user.hasRole(Role::Derivative);
    return !keepsComponents || &type != &made || component == result;
}

/// Whether at most one `if`, with one more inside it, is what skips the write. Past more, the tests nearly
/// always share the cases out among them.
bool isPlainPath(const Body& body, std::span<const Index> edges) {
    std::vector<Index> branches;
    for (const Index edge : edges)
        if (body[edge].is(Op::Else) || body[edge].is(Op::EndIf))
            branches.push_back(body[edge].region);
    return branches.size() < 2 || (branches.size() == 2 && body.contains(branches[1], branches[0]));
}

/// Whether the other operands leave this one with no say in the result.
bool isOverruled(const Body& body, const Instruction& user, std::uint32_t operand, Route& route) {

    if (user.isBinary(Operator::And) || user.isBinary(Operator::Or))
        return !route.assume(body.operand(user, 1 - operand), user.operation == Operator::And, false);
    // A float may be NaN, which a weight of zero does not remove.
    if (sema::isFloat(user.kind) || (!user.isBinary(Operator::Multiply) && !user.isBinary(Operator::BitAnd)))
        return false;
    const std::optional<ir::Scalar> other = route.evaluate(body.operand(user, 1 - operand));
    return other && !other->isTrue();
}

} // namespace

BlankSearch::BlankSearch(const Instance& instance, CopyFilter countsCopy)
    : instance_(instance), body_(instance.body), countsCopy_(std::move(countsCopy)),
      routes_(1, Route(instance)), stepsForBody_(mostStepsForBody) {}

bool BlankSearch::spend() {
    if (stepsForBody_ == 0 || stepsForBlank_ == 0)
        return false;
    --stepsForBody_;
    --stepsForBlank_;
    return true;
}

std::optional<BlankUse> BlankSearch::find(Index blank) {
    found_ = {};
    for (const Uses::Use use : instance_.queries.uses().of(blank)) {
        stepsForBlank_ = mostStepsForBlank;
        if (passBlank(use, routes_.front()))
            return found_;
    }
    return std::nullopt;
}

bool BlankSearch::followBlank(Index value, const Route& route) {
    return std::ranges::any_of(instance_.queries.uses().of(value),
                               [&](Uses::Use use) { return passBlank(use, route); });
}

bool BlankSearch::isWhollyBlank(Value value, const Route& route) const {
    value = route.chosen(value);
    if (body_[value].is(Op::Pick))
        return std::ranges::all_of(body_.operands(body_[value]).subspan(1),
                                   [&](Value element) { return isWhollyBlank(element, route); });
    return !value.isDefined() ||
           std::ranges::binary_search(body_.blanks, value.index(), {}, &ir::Blank::index);
}

const Route* BlankSearch::enter(const Route& route, const Instruction& join, std::uint32_t edge) {
    const auto [known, isNew] = entered_.try_emplace({&route, join.op, join.construct(), edge});
    if (!isNew)
        return known->second;
    Route next = route;
    if (join.is(Op::Carry))
        next.startLoop(join.construct());
    if (join.is(Op::Carry) || next.enter(join, edge, true))
        known->second = &routes_.emplace_back(std::move(next));
    return known->second;
}

bool BlankSearch::passBlank(Uses::Use use, const Route& route) {
    const Instruction& user = body_[use.user];
    if (losesTrack(user) || ignoresOperand(body_, user, use.operand) || found_.edges.size() >= mostJoins ||
        !spend())
        return false;
    const auto goOnFrom = [&](Index edge, const Route& next) {
        found_.edges.push_back(edge);
        if (followBlank(use.user, next))
            return true;
        found_.edges.pop_back();
        return false;
    };
    if (user.is(Op::Carry)) {
        const bool isWritten = body_.resolve(Value(use.user)).index() == use.user;
        return use.operand == 0 && goOnFrom(use.user, isWritten ? *enter(route, user, 0) : route);
    }
    if (user.is(Op::Phi)) {
        // A loop that writes the variable is taken to do so before it ends.
        const bool leavesWriter = std::ranges::any_of(found_.edges, [&](Index edge) {
            return body_[edge].is(Op::Carry) && body_.resolve(Value(edge)).index() == edge &&
                   !body_.contains(body_[edge].construct(), use.user);
        });
        const Route* next = leavesWriter ? nullptr : enter(route, user, use.operand);
        return next && goOnFrom(body_.edgeInto(user, use.operand), *next);
    }
    if (user.is(Op::Select) && use.operand != 0) {
        Route next = route;
        return next.reach(use.user) && next.assume(body_.operand(user, 0), use.operand == 1, true) &&
               goOnFrom(use.user, routes_.emplace_back(std::move(next)));
    }
    // Which elements a run-time index has filled is not known, so only an array with none counts.
    if (user.is(Op::Pick) && use.operand != 0)
        return use.operand == 1 && isWhollyBlank(Value(use.user), route) && goOnFrom(use.user, route);
    if (user.is(Op::Insert) && use.operand != 0)
        return false;
    if (user.is(Op::Convert) && sema::isFloat(user.kind) && sema::isFloat(user.operandKind()))
        return goOnFrom(use.user, route);
    // The lane that is read may be one that took the other way.
    if ((user.hasRole(Role::WaveRead) || user.hasRole(Role::QuadRead)) && route.hasDecision())
        return false;
    if (route.missesEveryCase() || !isPlainPath(body_, found_.edges))
        return false;

    found_.use = use;
    found_.isCopy = user.is(Op::Store) ? use.operand > body_.access(user).stepCount
                                       : user.is(Op::Output) || user.hasRole(Role::Effect);
    visited_.clear();
    return (!found_.isCopy || countsCopy_(use)) && hasEffect(use, route, 0);
}

/// A branch matters if its arms do something, or if a value that it picks does.
bool BlankSearch::decidesEffect(Index branch, const Route& route, int depth) {
    const Index end = body_.endOf(branch);
    for (Index index = branch + 1; index < end; ++index)
        if (isSink(body_[index]) || (body_[index].is(Op::Jump) && body_[index].target() < branch))
            return !route.mayBeDiscarded();
    for (Index phi = end + 1; body_[phi].is(Op::Phi); ++phi)
        for (const Uses::Use next : instance_.queries.uses().of(phi))
            if (hasEffect(next, route, depth + 1))
                return true;
    return false;
}

bool BlankSearch::hasEffect(Uses::Use use, Route route, int depth) {
    const Instruction& user = body_[use.user];
    if (losesTrack(user) || visited_.contains(use.user) || depth == longestChain || !spend())
        return false;
    if (user.is(Op::Carry)) {
        if (use.operand == 1)
            route.repeatLoop(user.construct());
    } else if (user.is(Op::Phi) ? !route.enter(user, use.operand, false) : !route.reach(use.user)) {
        return false;
    }
    if (user.is(Op::Select) && use.operand != 0 &&
        !route.assume(body_.operand(user, 0), use.operand == 1, false))
        return false;
    if (isOverruled(body_, user, use.operand, route))
        return false;
    if (isSink(user))
        return !route.mayBeDiscarded();
    visited_.insert(use.user);
    if (user.is(Op::If))
        return decidesEffect(use.user, route, depth);
    return std::ranges::any_of(instance_.queries.uses().of(use.user), [&](Uses::Use next) {
        return feedsResult(body_, user, use.operand,
                           body_.operand(body_[next.user], next.operand).component()) &&
               hasEffect(next, route, depth + 1);
    });
}

} // namespace clippy::analysis
