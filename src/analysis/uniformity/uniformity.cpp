// Everything starts out uniform, and one pass in program order narrows it; a loop is passed over again until
// nothing in it changes. Take this loop, where `v` varies:
//
//     for (i = 0; i < 8; ++i) { A; if (v) break; B; }
//     use(i);
//
// The first pass finds a jump out of the loop under a varying condition, and records it as an exit that
// narrows `B`. The second starts with that exit, and so narrows `A` too. Inside, `i` agrees among the
// threads that are still running. The `Phi` that takes it out of the loop varies, since they left at
// different times.

#include "analysis/uniformity/uniformity.hpp"

#include "analysis/uniformity/lane_exchanges.hpp"
#include "analysis/uniformity/value_scopes.hpp"
#include "support/limits.hpp"
#include "support/scoped.hpp"

#include <fmt/core.h>

#include <map>

namespace clippy::analysis {
namespace {

/// Narrows `flow` to `other`, and says whether it changed.
bool narrow(Flow& flow, const Flow& other) {
    const bool changes = other.scope < flow.scope || (other.isUnknown && !flow.isUnknown);
    if (other.scope < flow.scope)
        flow = {.scope = other.scope,
                .isUnknown = flow.isUnknown,
                .isReachable = flow.isReachable,
                .branch = other.branch,
                .exit = other.exit};
    flow.isUnknown = flow.isUnknown || other.isUnknown;
    return changes;
}

/// Threads that have jumped to the end of `target`, as seen from a construct that is still open.
struct Exit {
    Index target = 0;
    Index jump = 0;
    /// How that divides those who go on, and how it divides those who meet at the target.
    Flow flow;
    Flow join;
};

bool addExit(std::vector<Exit>& exits, const Exit& exit) {
    const auto known = std::ranges::find(exits, exit.target, &Exit::target);
    if (known == exits.end()) {
        exits.push_back(exit);
        return exit.join.scope < Scope::Dispatch || exit.join.isUnknown;
    }
    // A jump that all the rest take is the one to blame for a split further out.
    if (exit.flow.branch == 0)
        known->jump = exit.jump;
    const bool narrowsFlow = narrow(known->flow, exit.flow);
    return narrow(known->join, exit.join) || narrowsFlow;
}

/// The contexts of one module.
struct Contexts {
    const ir::Module& module;
    const sema::EntryPoint& entry;
    const AnalysisOptions& options;
    std::deque<BodyQueries>& queries;
    std::deque<Instance>& instances;
    std::map<std::vector<std::uint32_t>, Instance*> known;
    int depth = 0;
    Budget steps{limits::analysisSteps};

    void spend(std::size_t count) {
        if (!steps.spend(count))
            throw ir::TooComplex(fmt::format("it takes more than {} steps", steps.limit()));
    }

    /// Null for a call that recurses.
    Instance* analyze(std::uint32_t body, std::vector<Fact> arguments, Flow flow);
};

class Pass {
public:
    Pass(Contexts& contexts, Instance& instance, std::vector<Fact> arguments)
        : contexts_(contexts), instance_(instance), body_(instance.body), arguments_(std::move(arguments)),
          scopes_(instance, contexts.module.bodies.size() > 1) {}

    void run(Flow entering) {
        instance_.facts.resize(body_.size());
        instance_.flowOf.resize(body_.size());
        frames_.push_back({.outside = entering});
        enterFlow(true);
        for (Index index = 1; index < body_.size(); ++index) {
            const Instruction& instruction = body_[index];
            instance_.flowOf[index] = flow_;
            if (instruction.isControl())
                index = control(index, instruction);
            else if (!instruction.is(Op::Constant))
                update(index, transfer(index, instruction));
        }
    }

private:
    struct Frame {
        Index start = 0;
        /// The flow on entering it, and within an `If` how its condition divides that.
        Flow outside;
        Flow condition;
        /// In an arm whose condition shows that no lane of the wave is missing.
        bool hasWholeWave = false;
        std::vector<Exit> exits;
        /// Those of the first arm, while the second is read.
        std::vector<Exit> earlierExits;
        /// The counters as a loop's pass began.
        std::size_t changes = 0;
        std::size_t lateReads = 0;
    };

    void update(Index index, const Fact& found) {
        Fact& fact = instance_.facts[index];
        if (found.scope >= fact.scope && (fact.isUnknown || !found.isUnknown) &&
            fact.outcome == found.outcome)
            return;
        const bool isUnknown = fact.isUnknown || found.isUnknown;
        if (found.scope < fact.scope)
            fact = found;
        fact.isUnknown = isUnknown;
        fact.outcome = found.outcome;
        ++changes_;
    }

    Fact transfer(Index index, const Instruction& instruction) {
        switch (instruction.op) {
        case Op::Phi: return join(instruction);
        case Op::Parameter:
            return {.scope = arguments_[instruction.position()].scope,
                    .isUnknown = arguments_[instruction.position()].isUnknown};
        case Op::Call: call(index, instruction); return {};
        case Op::Result: {
            const Instance* callee = instance_.callees[body_.operand(instruction, 0).index()];
            if (!callee)
                return {.isUnknown = true};
            const Fact& result =
                callee->fact(callee->body.operand(callee->body.instructions.back(), instruction.position()));
            return {.scope = result.scope, .isUnknown = result.isUnknown};
        }
        default:
            countsLanes_ = countsLanes_ || instruction.is(Builtin::WaveCountBits);
            return scopes_.of(index, instruction);
        }
    }

    void call(Index index, const Instruction& instruction) {
        std::vector<Fact> arguments;
        for (const Value operand : body_.operands(instruction))
            arguments.push_back(instance_.fact(operand));
        const Flow& here = instance_.flows[flow_];
        instance_.callees[index] = contexts_.analyze(instruction.callee(), std::move(arguments),
                                                     {.scope = here.scope, .isUnknown = here.isUnknown});
    }

    Fact join(const Instruction& phi) {
        Fact fact{.scope = Scope::Dispatch};
        Value only;
        bool differs = false;
        bool leavesLoop = false;
        for (std::uint32_t edge = 0; edge < phi.operandCount; ++edge) {
            const Value value = body_.operand(phi, edge);
            const Index from = body_.edgeInto(phi, edge);
            if (!value.isDefined() || !instance_.flow(from).isReachable)
                continue;
            absorb(fact, instance_, value);
            differs = differs || (only.isDefined() && value != only);
            only = value;
            if (const Index loop = body_.loopOf(from);
                loop >= phi.construct() && value.index() > phi.construct() && !body_.constant(value))
                leavesLoop = true;
        }
        if (!(leavesLoop ? contexts_.options.narrowsAtLoopExits
                         : differs && contexts_.options.narrowsAtJoins))
            return fact;
        fact.isUnknown = fact.isUnknown || closed_.isUnknown;
        if (closed_.scope < fact.scope)
            fact = {.scope = closed_.scope,
                    .isUnknown = fact.isUnknown,
                    .reason = leavesLoop ? Fact::Reason::LoopExit : Fact::Reason::Join,
                    .cause = closed_.branch};
        return fact;
    }

    /// Works out the flow from here on in the innermost construct.
    void enterFlow(bool isReachable) {
        const Frame& frame = frames_.back();
        Flow flow = frame.outside;
        if (frame.hasWholeWave)
            flow.scope = std::max(flow.scope, Scope::Wave);
        if (!isFlattened(frame))
            narrow(flow, frame.condition);
        for (const Exit& exit : frame.exits)
            narrow(flow, exit.flow);
        flow.isReachable = isReachable;
        if (const Flow* last = instance_.flows.empty() ? nullptr : &instance_.flows[flow_];
            last && last->scope == flow.scope && last->branch == flow.branch && last->exit == flow.exit &&
            last->isUnknown == flow.isUnknown && last->isReachable == isReachable)
            return;
        flow_ = static_cast<std::uint32_t>(instance_.flows.size());
        instance_.flows.push_back(flow);
    }

    bool isFlattened(const Frame& frame) const {
        return body_[frame.start].is(Op::If) && body_[frame.start].hint() == ir::BranchHint::Flatten;
    }

    bool canEnterArm(const Frame& frame, bool first) const {
        return frame.outside.isReachable &&
               instance_.fact(body_.operand(body_[frame.start], 0)).outcome != !first;
    }

    void enterArm(bool first) {
        Frame& frame = frames_.back();
        frame.hasWholeWave =
            countsLanes_ && showsWholeWave(body_, {body_.operand(body_[frame.start], 0), first, frame.start});
        enterFlow(canEnterArm(frame, first));
    }

    Index control(Index index, const Instruction& instruction) {
        const Flow here = instance_.flows[flow_];
        switch (instruction.op) {
        case Op::If: {
            const Fact& condition = instance_.fact(body_.operand(instruction, 0));
            frames_.push_back(
                {.start = index,
                 .outside = here,
                 .condition = {.scope = condition.scope, .isUnknown = condition.isUnknown, .branch = index}});
            enterArm(true);
            break;
        }
        case Op::Block: frames_.push_back({.start = index, .outside = here}); break;
        case Op::Loop:
            frames_.push_back({.start = index,
                               .outside = here,
                               .exits = loopExits_[index],
                               .changes = changes_,
                               .lateReads = scopes_.lateReads()});
            enterFlow(here.isReachable);
            break;
        case Op::Jump: jump(index, instruction, here); break;
        case Op::Else:
            leaveArm(instruction);
            frames_.back().earlierExits = std::exchange(frames_.back().exits, {});
            enterArm(false);
            break;
        case Op::EndIf:
            leaveArm(instruction);
            for (const Exit& exit : frames_.back().earlierExits)
                addExit(frames_.back().exits, exit);
            close(frames_.back().condition,
                  arrives(index) || arrives(body_[instruction.construct()].elseAt()));
            break;
        case Op::EndLoop:
            if (repeatsLoop(index))
                return instruction.construct();
            [[fallthrough]];
        default: {
            const std::vector<Exit>& exits = frames_.back().exits;
            const auto own = std::ranges::find(exits, instruction.construct(), &Exit::target);
            close(own == exits.end() ? Flow() : own->join,
                  own != exits.end() || (instruction.is(Op::EndBlock) && arrives(index)));
        }
        }
        return index;
    }

    bool arrives(Index boundary) const {
        return body_[boundary].isFallenInto && instance_.flow(boundary).isReachable;
    }

    /// Threads that wait at the end of an inner construct miss a later jump past it, and go on when it ends.
    void passOut(Exit exit) {
        for (const Exit& earlier : frames_.back().exits) {
            if (earlier.target <= exit.target)
                continue;
            narrow(exit.flow, earlier.flow);
            narrow(exit.join, earlier.join);
        }
        addExit(frames_.back().exits, exit);
    }

    void jump(Index index, const Instruction& instruction, const Flow& here) {
        if (!here.isReachable)
            return;
        passOut({.target = instruction.target(), .jump = index});
        enterFlow(false);
    }

    /// Those who jumped out of an arm are now told apart from the rest by its condition too.
    void leaveArm(const Instruction& boundary) {
        Frame& frame = frames_.back();
        // If all that enter leave for one place, what divided them inside no longer matters.
        const bool allLeaveTogether = !boundary.isFallenInto && frame.exits.size() == 1;
        for (Exit& exit : frame.exits) {
            Flow condition = frame.condition;
            condition.exit = exit.jump;
            if (allLeaveTogether)
                exit.flow = {};
            if (!isFlattened(frame))
                narrow(exit.flow, condition);
            narrow(exit.join, condition);
        }
    }

    bool repeatsLoop(Index end) {
        Frame& frame = frames_.back();
        contexts_.spend(end - frame.start);
        const bool readStaleFacts = changes_ != frame.changes && scopes_.lateReads() != frame.lateReads;
        const std::size_t before = changes_;
        for (Index carry = frame.start + 1; body_[carry].is(Op::Carry); ++carry)
            update(carry, scopes_.of(carry, body_[carry]));
        bool repeats = readStaleFacts || changes_ != before;
        // Where no second iteration follows, those who left are missed by nothing before their exit.
        const bool runsOnce =
            std::ranges::any_of(frame.exits,
                                [](const Exit& exit) { return exit.flow.scope < Scope::Group; }) &&
            instance_.queries.runsAtMostOnce(frame.start);
        for (const Exit& exit : runsOnce ? std::span<const Exit>() : frame.exits)
            repeats = addExit(loopExits_[frame.start], exit) || repeats;
        if (!repeats || !body_[end].isFallenInto) {
            if (runsOnce)
                blurCondition(frame.start);
            return false;
        }
        if (runsOnce)
            frame.exits.clear();
        frame.changes = changes_;
        frame.lateReads = scopes_.lateReads();
        enterFlow(frame.outside.isReachable);
        return true;
    }

    /// A loop's condition is tested once more than its body runs, and then by fewer threads.
    void blurCondition(Index loop) {
        Index head = loop + 1;
        while (!body_[head].is(Op::If))
            ++head;
        const auto blurred = static_cast<std::uint32_t>(instance_.flows.size());
        instance_.flows.push_back({.scope = frames_.back().outside.scope,
                                   .isUnknown = true,
                                   .branch = frames_.back().outside.branch,
                                   .exit = frames_.back().outside.exit});
        for (Index index = loop + 1; index <= head; ++index)
            if (instance_.flow(index).isReachable)
                instance_.flowOf[index] = blurred;
    }

    void close(const Flow& join, bool isReachable) {
        closed_ = join;
        Frame inner = std::move(frames_.back());
        frames_.pop_back();
        // Outermost first, so that these do not narrow each other a second time.
        std::ranges::sort(inner.exits, {}, &Exit::target);
        for (const Exit& exit : inner.exits)
            if (exit.target != inner.start)
                passOut(exit);
        enterFlow(isReachable);
    }

    Contexts& contexts_;
    Instance& instance_;
    const Body& body_;
    std::vector<Fact> arguments_;
    ValueScopes scopes_;
    std::vector<Frame> frames_;
    std::unordered_map<Index, std::vector<Exit>> loopExits_;
    /// What divides the threads that meet at the end just passed.
    Flow closed_;
    std::uint32_t flow_ = 0;
    std::size_t changes_ = 0;
    bool countsLanes_ = false;
};

Instance* Contexts::analyze(std::uint32_t body, std::vector<Fact> arguments, Flow flow) {
    constexpr int deepestCall = 500;
    const auto code = [](Scope scope, bool isUnknown) {
        return 2 * static_cast<std::uint32_t>(scope) + (isUnknown ? 1 : 0);
    };
    std::vector<std::uint32_t> key = {body, code(flow.scope, flow.isUnknown)};
    for (const Fact& argument : arguments)
        key.push_back(code(argument.scope, argument.isUnknown));
    const auto [found, isNew] = known.try_emplace(std::move(key));
    if (!isNew)
        return found->second;
    spend(depth == deepestCall ? steps.limit() + 1 : 8 * std::size_t{module.bodies[body].size()});
    const ScopedValue deeper(depth, depth + 1);
    Instance& instance = instances.emplace_back(module.bodies[body], entry, queries[body]);
    std::make_unique<Pass>(*this, instance, std::move(arguments))->run(flow);
    return found->second = &instance;
}

} // namespace

void analyzeUniformity(const ir::Module& module, const sema::EntryPoint& entry,
                       const AnalysisOptions& options, std::deque<BodyQueries>& queries,
                       std::deque<Instance>& instances) {
    Contexts{.module = module, .entry = entry, .options = options, .queries = queries, .instances = instances}
        .analyze(0, {}, {});
}

} // namespace clippy::analysis
