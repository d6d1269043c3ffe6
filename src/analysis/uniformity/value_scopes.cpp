#include "analysis/uniformity/value_scopes.hpp"

#include "analysis/uniformity/lane_exchanges.hpp"

#include <bit>

namespace clippy::analysis {
namespace {

using Reason = Fact::Reason;

constexpr Fact unknown{.isUnknown = true};

Fact decided(bool outcome) {
    return {.outcome = outcome};
}

/// Whether lanes that all hold one value get that same value, or one that depends on it alone.
bool passesValuesOn(const Instruction& instruction) {
    switch (instruction.builtin()) {
    case Builtin::WaveMin:
    case Builtin::WaveMax:
    case Builtin::WaveBitAnd:
    case Builtin::WaveBitOr: return true;
    default:
        return Flags<Role>{Role::WaveVote, Role::WaveRead, Role::QuadRead, Role::QuadVote, Role::Derivative}
            .has(instruction.source->intrinsic->role());
    }
}

} // namespace

Scope scopeOfInput(const ir::Input& input, const sema::EntryPoint& entry) {
    const sema::SignatureElement& element = input.element;
    const sema::Type& type = *element.root->type;
    if (input.id == ir::ThreadId::Group || element.hasSemantic("SV_GroupID"))
        return Scope::Group;
    if (input.id == ir::ThreadId::Dispatch && entry.groupSize && (*entry.groupSize)[input.component] == 1)
        return Scope::Group;
    if (type.is(sema::Family::NodeInput))
        return type.object->has(sema::ObjectInfo::Trait::PerThread) ? Scope::Lane : Scope::Group;
    if (type.object && !type.is(sema::Family::Patch))
        return Scope::Dispatch;
    for (const std::string_view name : {"SV_ViewID", "SV_StartVertexLocation", "SV_StartInstanceLocation"})
        if (element.hasSemantic(name))
            return Scope::Dispatch;
    if (entry.stage != Stage::Pixel && entry.stage != Stage::Unknown)
        return Scope::Lane;
    for (const std::string_view name :
         {"SV_PrimitiveID", "SV_IsFrontFace", "VFACE", "SV_RenderTargetArrayIndex", "SV_ViewportArrayIndex",
          "SV_ShadingRate", "SV_SampleIndex", "SV_InstanceID"})
        if (element.hasSemantic(name))
            return Scope::Quad;
    // The compiler makes an integer flat. The coverage mask is the one that the rasteriser gives each pixel.
    const bool isInteger = entry.stage == Stage::Pixel && element.variable->type->isNumeric() &&
                           !element.variable->type->isFloating() && !element.hasSemantic("SV_Coverage") &&
                           !element.hasSemantic("SV_InnerCoverage") && !element.hasSemantic("SV_Position") &&
                           !element.hasSemantic("VPOS");
    return isInteger || element.modifiers.has(Modifier::NoInterpolation) ? Scope::Quad : Scope::Lane;
}

Fact ValueScopes::ofOperands(Values operands) const {
    Fact fact{.scope = Scope::Dispatch};
    for (const Value operand : operands)
        absorb(fact, instance_, operand);
    return fact;
}

/// In a group of one thread, or of one wave, what agrees that far agrees across the group.
Fact ValueScopes::ofSource(Scope scope, std::uint32_t guard) const {
    const std::uint64_t threads = instance_.entry.threads();
    const bool spansGroup =
        threads == 1 || (scope == Scope::Wave && threads != 0 &&
                         static_cast<double>(threads) <= instance_.queries.ranges.waveWidthsUnder(guard).low);
    return {.scope = spansGroup ? std::max(scope, Scope::Group) : scope};
}

Fact ValueScopes::of(Index index, const Instruction& instruction) {
    switch (instruction.op) {
    case Op::Unknown: {
        Fact fact = instruction.operandCount == 0 ? unknown : ofOperands(body_.operands(instruction));
        fact.isUnknown = true;
        return fact;
    }
    case Op::Opaque: return unknown;
    case Op::Input: {
        const ir::Input& input = body_.input(instruction);
        // Without the group's size, an axis may well be flat.
        const bool hasUnknownAxis =
            (input.id == ir::ThreadId::Dispatch || input.id == ir::ThreadId::InGroup) &&
            !instance_.entry.groupSize && input.component == 2;
        return hasUnknownAxis ? unknown : ofSource(scopeOfInput(input, instance_.entry));
    }
    case Op::Atomic: return ofSource(Scope::Lane);
    case Op::Intrinsic:
        readsAcrossQuads_ = readsAcrossQuads_ || instruction.hasRole(Role::QuadRead);
        return ofIntrinsic(instruction);
    case Op::Load: return ofLoad(index, instruction);
    case Op::Select:
        if (const std::optional<bool> outcome = instance_.fact(body_.operand(instruction, 0)).outcome)
            return ofOperands(body_.operands(instruction).subspan(*outcome ? 1 : 2, 1));
        return ofOperands(
            std::array{body_.operand(instruction, 0),
                       chosenIf(body_.operand(instruction, 1), body_.operand(instruction, 0), true),
                       chosenIf(body_.operand(instruction, 2), body_.operand(instruction, 0), false)});
    case Op::Unary:
    case Op::Binary:
        if (instruction.operation >= Operator::And)
            return widenByExchange(index, ofLogic(instruction));
        break;
    default: break;
    }
    Fact plain{.scope = Scope::Dispatch};
    for (const Value operand : body_.operands(instruction))
        absorb(plain, instance_,
               instruction.is(Op::Carry) ? operand : chosenUnder(operand, instruction.guard));
    return widenByExchange(index, plain.scope < Scope::Group && IdArithmetic::appliesTo(instruction)
                                      ? ids_.refine(index, instruction, plain)
                                      : plain);
}

/// Sums of floats in different orders may differ in their last bits.
Fact ValueScopes::widenByExchange(Index index, Fact fact) const {
    if (fact.scope == Scope::Lane && readsAcrossQuads_ && combinesWholeQuad(instance_, Value(index))) {
        fact.scope = Scope::Quad;
        fact.isUnknown = fact.isUnknown || sema::isFloat(body_[index].kind) ||
                         instance_.flow(index).variesWithin(Scope::Quad);
    }
    return fact;
}

/// What a join holds, given how a second test of its branch's condition came out.
Value ValueScopes::chosenIf(Value value, Value condition, bool holds) const {
    const Instruction& phi = body_[value];
    if (!phi.is(Op::Phi) || phi.operandCount != 2 || !body_[phi.construct()].is(Op::If))
        return value;
    const Value tested = body_.operand(body_[phi.construct()], 0);
    return instance_.fact(tested).agreesAcross(Scope::Group) && body_.same(tested, condition, 4)
               ? body_.operand(phi, holds ? 0 : 1)
               : value;
}

Value ValueScopes::chosenUnder(Value value, std::uint32_t guard) const {
    constexpr int mostGuards = 4;
    for (int count = 0; guard != 0 && count < mostGuards && body_[value].is(Op::Phi);
         ++count, guard = body_.guards[guard].parent)
        value = chosenIf(value, body_.guards[guard].condition, body_.guards[guard].holds);
    return value;
}

Fact ValueScopes::ofLogic(const Instruction& instruction) const {
    const std::optional<bool> first = instance_.fact(body_.operand(instruction, 0)).outcome;
    if (instruction.operation == Operator::Not && first)
        return decided(!*first);
    if (instruction.is(Op::Binary)) {
        const std::optional<bool> second = instance_.fact(body_.operand(instruction, 1)).outcome;
        const bool decisive = instruction.operation == Operator::Or;
        if (first == decisive || second == decisive)
            return decided(decisive);
        if (first && second)
            return decided(!decisive);
    }
    return ofOperands(body_.operands(instruction));
}

Fact ValueScopes::ofIntrinsic(const Instruction& instruction) const {
    const Scope result = instruction.source->intrinsic->behaviour.result;
    if (result == Scope::Constant)
        return ofOperands(body_.operands(instruction));
    // With every thread active, full waves that put in the same get the same out.
    const std::uint64_t threads = instance_.entry.threads();
    const bool combines = instruction.hasRole(Role::WaveReduction) || instruction.hasRole(Role::WaveBallot) ||
                          instruction.hasRole(Role::WaveVote);
    const bool isAlike =
        countsActiveLanes(body_, instruction) ||
        (combines && threads != 0 &&
         instance_.fact(instance_.narrowest(body_.operands(instruction))).variesWithin(Scope::Wave) &&
         areAlikeInEveryWave(instance_, body_.operands(instruction)));
    if (isAlike && (std::has_single_bit(threads) || (threads != 0 && threads % 128 == 0)) &&
        std::ranges::none_of(conditionsOf(body_, instruction.guard), [&](const Condition& condition) {
            return instance_.fact(condition.value).variesWithin(Scope::Group);
        }))
        return {.scope = Scope::Group, .isUnknown = true};
    Fact fact = ofSource(result, instruction.guard);
    if (!passesValuesOn(instruction))
        return fact;
    if (const Values lane = body_.argument(instruction, 1); !lane.empty())
        absorb(fact, instance_, lane[0]);
    const Fact operand = ofOperands(body_.argument(instruction, 0));
    if (operand.scope >= result)
        return operand.scope >= fact.scope ? operand : fact;
    return fact;
}

Fact ValueScopes::ofLoad(Index index, const Instruction& instruction) {
    const ir::Access& access = body_.access(instruction);
    Fact fact = ofOperands(body_.operands(instruction));
    if (access.space == ir::Space::Undeclared)
        fact.isUnknown = true;
    if ((access.space == ir::Space::GroupShared || access.space == ir::Space::Payload) &&
        fact.scope > Scope::Group)
        fact = {.scope = Scope::Group, .isUnknown = fact.isUnknown};
    if ((access.space != ir::Space::GroupShared && access.space != ir::Space::Uav) ||
        fact.scope == Scope::Lane || instance_.entry.threads() == 1)
        return fact;

    fact.isUnknown = fact.isUnknown || hasOtherBodies_ || !access.root;
    if (!writesByRoot_) {
        writesByRoot_.emplace();
        for (Index other = 1; other < body_.size(); ++other)
            if (body_[other].is(Op::Store) || body_[other].is(Op::Atomic))
                (*writesByRoot_)[body_.access(body_[other]).root].push_back(other);
    }
    // The nearest stores are the ones that matter, and this keeps the work in proportion.
    constexpr std::ptrdiff_t mostCompared = 64;
    const std::vector<Index>& writes = (*writesByRoot_)[access.root];
    const auto after = std::ranges::lower_bound(writes, index);
    fact.isUnknown = fact.isUnknown || std::ssize(writes) > mostCompared;
    for (const Index write : std::span(after - std::min(after - writes.begin(), mostCompared),
                                       after + std::min(writes.end() - after, mostCompared))) {
        const Instruction& store = body_[write];
        const std::optional<bool> overlaps = mayOverlap(std::min(index, write), std::max(index, write));
        const std::optional<bool> collides = overlaps == false ? false : touchSameCell(instruction, store);
        if (collides == false || instance_.areExclusive(index, write))
            continue;
        // Threads that each store one value and then read it back agree, in practice.
        const bool readsOwnStore = store.is(Op::Store) && write < index &&
                                   !instance_.flow(write).variesWithin(Scope::Group) &&
                                   instance_.agreeAcross(body_.operands(store), Scope::Group);
        // A scratch array that is reused too early is the race rule's to report, once, and not at every
        // barrier after it.
        const bool isReuse = access.space == ir::Space::GroupShared && access.stepCount != 0 && write > index;
        if (overlaps && collides && access.root && hasThreadGroups(instance_.entry.stage) && !readsOwnStore &&
            !isReuse)
            return {
                .scope = Scope::Lane, .isUnknown = fact.isUnknown, .reason = Reason::Race, .cause = write};
        fact.isUnknown = true;
    }
    return fact;
}

std::optional<bool> ValueScopes::mayOverlap(Index first, Index second) const {
    Phases& phases = instance_.queries.phases();
    const Index loop = body_.loopOf(second);
    if (phases.reaches(first, second) ||
        (phases.reaches(second, first) &&
         (loop == 0 || body_.loopOf(loop) != 0 || !instance_.queries.runsAtMostOnce(loop))))
        return true;
    std::optional<bool> overlaps = false;
    for (Index region = body_[first].region; region != 0; region = body_[region].region) {
        if (!body_[region].is(Op::If))
            continue;
        const Fact& condition = instance_.fact(body_.operand(body_[region], 0));
        if (condition.agreesAcross(Scope::Group) || !phases.reaches(region, first) ||
            !phases.reaches(region, second))
            continue;
        if (condition.variesWithin(Scope::Group))
            return true;
        overlaps.reset();
    }
    return overlaps;
}

std::optional<bool> ValueScopes::touchSameCell(const Instruction& load, const Instruction& store) const {
    const ir::Access& read = body_.access(load);
    const ir::Access& written = body_.access(store);
    if (!std::ranges::equal(body_.stepsOf(read), body_.stepsOf(written), {}, &ir::Step::stride,
                            &ir::Step::stride))
        return std::nullopt;
    bool overlaps = false;
    for (std::uint32_t a = 0; a < std::min(read.type->components, 16U); ++a)
        for (std::uint32_t b = 0; b < std::min(written.type->components, 16U); ++b)
            overlaps = overlaps || read.offsetOf(a) == written.offsetOf(b);
    if (!overlaps)
        return std::max(read.type->components, written.type->components) > 16 ? std::nullopt
                                                                              : std::optional(false);

    bool isCertain = body_.same(body_.handleOf(load), body_.handleOf(store));
    for (std::size_t step = 0; step < read.stepCount; ++step) {
        const Value mine = body_.indicesOf(load)[step];
        const Value theirs = body_.indicesOf(store)[step];
        if (body_.same(mine, theirs))
            continue;
        const Interval wanted = instance_.queries.ranges.of(mine, load.guard);
        const Interval covered = instance_.queries.ranges.of(theirs, store.guard);
        if (wanted.intersect(covered).isEmpty())
            return false;
        // An index that is the thread's id takes every value in its range.
        const Affine& form = instance_.queries.forms.of(theirs);
        isCertain = isCertain && wanted.isPoint() && form.stride() == 1 &&
                    std::ranges::all_of(form.terms, [](const Term& term) {
                        return term.symbol.kind == Symbol::Kind::Thread;
                    });
    }
    return isCertain ? std::optional(true) : std::nullopt;
}

} // namespace clippy::analysis
