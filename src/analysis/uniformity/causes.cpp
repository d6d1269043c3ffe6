#include "analysis/uniformity/causes.hpp"

#include <fmt/core.h>

#include <set>

namespace clippy::analysis {
namespace {

using Reason = Fact::Reason;

std::string describeSource(const Instance& instance, const Instruction& instruction, Scope scope) {
    if (instruction.is(Op::Atomic))
        return "an atomic gives each thread a different old value";
    if (instruction.is(Op::Load))
        return "each group has its own copy of this";
    if (instruction.is(Op::Intrinsic)) {
        const std::string_view name = instruction.source->intrinsic->name;
        if (scope == Scope::Lane)
            return fmt::format("`{}` gives each lane its own result", name);
        return fmt::format("`{}` agrees only within a {}", name,
                           scope == Scope::Quad   ? "quad"
                           : scope == Scope::Wave ? "wave"
                                                  : "group");
    }
    const ir::Input& input = instance.body.input(instruction);
    const std::string name = describeInput(input);
    if (scope == Scope::Quad)
        return fmt::format("{} is the same across a primitive, but a wave can hold several primitives", name);
    if (scope == Scope::Group)
        return fmt::format("{} is different in each group", name);
    if (instance.entry.stage == Stage::Pixel)
        return fmt::format("{} can be different in each pixel", name);
    return fmt::format("{} {} different in each thread", name,
                       input.id == ir::ThreadId::None ? "can be" : "is");
}

/// Where `next` leads from `start` until it gives 0. `ends` remembers that for each instruction on the way.
template <class Next>
Index followToEnd(Index start, std::unordered_map<Index, Index>& ends, Next next) {
    std::vector<Index*> passed;
    Index end = start;
    for (Index index = start; index != 0; index = next(index)) {
        const auto [known, isNew] = ends.try_emplace(index, index);
        end = known->second;
        if (!isNew)
            break;
        passed.push_back(&known->second);
    }
    for (Index* entry : passed)
        *entry = end;
    return end;
}

Index nextCause(const Instance& instance, Index index) {
    const Fact& fact = instance.facts[index];
    if (fact.reason == Reason::Source || fact.reason == Reason::Race || fact.cause == 0)
        return 0;
    return fact.reason == Reason::Operand ? fact.cause
                                          : instance.body.operand(instance.body[fact.cause], 0).index();
}

bool isUndeclaredCall(const Instruction& instruction) {
    return instruction.is(Op::Unknown) && instruction.operandCount != 0 &&
           !(instruction.source->is(sema::Expr::Kind::Call) && instruction.source->function->isStandIn);
}

bool readsByOperand(const Instruction& instruction) {
    return instruction.is(Op::Load) || instruction.hasRole(Role::Fetch) ||
           instruction.hasRole(Role::ImplicitSample);
}

/// Passes over the arithmetic between a value and the next cause that may get a note.
Index nextNotableCause(const Instance& instance, Index start) {
    return followToEnd(start, instance.notableCauses, [&](Index index) {
        const Instruction& instruction = instance.body[index];
        const Fact& fact = instance.facts[index];
        const bool isPlain = fact.reason == Reason::Operand && !readsByOperand(instruction) &&
                             !instruction.is(Op::Insert) && !instruction.is(Op::Pick);
        return isPlain ? fact.cause : 0;
    });
}

/// Follows the causes of one value, across bodies too.
class ValueChain {
public:
    ValueChain(const Instance& instance, Index index, Scope needed)
        : instance_(&instance), index_(index), threads_(describeThreads(needed)) {}

    Causes run() {
        constexpr std::size_t mostHops = 3;
        std::set<std::pair<const Instance*, Index>> seen;
        // The first hops and the source tell the story; a long middle only hides it.
        while (index_ != 0 && seen.emplace(instance_, index_).second) {
            index_ = steps_.size() > mostHops ? originOf(*instance_, Value(index_))
                                              : nextNotableCause(*instance_, index_);
            step();
        }
        if (steps_.size() > mostHops + 1)
            steps_.erase(steps_.begin() + mostHops, steps_.end() - 1);
        return std::move(steps_);
    }

private:
    void add(TokenRange at, std::string message) {
        if (steps_.empty() || steps_.back().at != at)
            steps_.push_back({at, std::move(message)});
    }

    void step() {
        const Body& body = instance_->body;
        const Instruction& instruction = body[index_];
        const Fact& fact = instance_->facts[index_];
        index_ = fact.cause;
        switch (fact.reason) {
        case Reason::Source: return reachSource(instruction, fact);
        case Reason::Race:
            add(instruction.source->range, "threads can read different values here");
            add(body[fact.cause].source->range,
                "since another thread can be writing it here, with no barrier between");
            index_ = 0;
            return;
        case Reason::Join:
        case Reason::LoopExit:
            if (fact.cause == 0)
                return;
            add(body[fact.cause].source->range,
                fact.reason == Reason::Join ? "the value depends on which way this condition went"
                                            : "the value depends on when this condition ended the loop");
            index_ = body.operand(body[fact.cause], 0).index();
            return;
        case Reason::Operand:
            if (!instruction.source)
                return;
            if (readsByOperand(instruction))
                add(instruction.source->range, fmt::format("{} read this from different places", threads_));
            else if ((instruction.is(Op::Insert) || instruction.is(Op::Pick)) &&
                     fact.cause == body.operand(instruction, 0).index())
                add(instruction.source->range, fmt::format("{} pick different elements here", threads_));
        }
    }

    void reachSource(const Instruction& instruction, const Fact& fact) {
        const Body& body = instance_->body;
        if (instruction.is(Op::Result)) {
            const Index call = body.operand(instruction, 0).index();
            callers_.emplace_back(instance_, call);
            instance_ = instance_->callees.at(call);
            index_ = instance_ ? instance_->body
                                     .operand(instance_->body.instructions.back(), instruction.position())
                                     .index()
                               : 0;
        } else if (instruction.is(Op::Parameter)) {
            const auto [caller, call] =
                callers_.empty() ? std::pair(instance_->caller, instance_->call) : callers_.back();
            if (!callers_.empty())
                callers_.pop_back();
            instance_ = caller;
            index_ = caller ? caller->body.operand(caller->body[call], instruction.position()).index() : 0;
        } else if (instruction.is(Op::Input)) {
            const sema::Variable& variable = *body.input(instruction).element.variable;
            steps_.push_back({{variable.token, variable.semantic ? variable.semanticToken : variable.token},
                              describeSource(*instance_, instruction, fact.scope)});
        } else if (instruction.source && (instruction.is(Op::Intrinsic) || instruction.accessesMemory())) {
            steps_.push_back(
                {instruction.source->range, describeSource(*instance_, instruction, fact.scope)});
        }
    }

    const Instance* instance_;
    Index index_;
    std::string_view threads_;
    std::vector<std::pair<const Instance*, Index>> callers_;
    Causes steps_;
};

} // namespace

std::string_view describeThreads(Scope scope) {
    return scope <= Scope::Quad   ? "the lanes of a quad"
           : scope == Scope::Wave ? "the lanes of a wave"
                                  : "the threads of a group";
}

std::string describeInput(const ir::Input& input) {
    const sema::SignatureElement& element = input.element;
    const std::string_view name = element.variable->name.text();
    return element.semanticHolder ? fmt::format("`{} : {}`", name, element.semanticHolder->semantic.text())
                                  : fmt::format("`{}`", name);
}

Causes explainCalls(const Instance& instance, Index index) {
    constexpr std::size_t mostCalls = 24;
    Causes calls;
    const auto add = [&](const sema::Expr& call) {
        if (calls.size() == mostCalls)
            calls.pop_back();
        calls.push_back({call.range, fmt::format("`{}` is called here", call.function->name.text())});
    };
    for (const Instance* current = &instance; current; index = current->call, current = current->caller) {
        const Body& body = current->body;
        for (std::uint32_t site = body[index].site; site != 0; site = body.sites[site].parent)
            add(*body.sites[site].call);
        if (current->caller)
            add(*current->caller->body[current->call].source);
    }
    return calls;
}

Causes explainValue(const Instance& instance, Value value, Scope needed) {
    Causes causes = ValueChain(instance, value.index(), needed).run();
    const Instruction& assumed =
        instance.body[followToEnd(value.index(), instance.assumedCauses, [&](Index index) {
            return isUndeclaredCall(instance.body[index]) ? 0 : nextCause(instance, index);
        })];
    if (isUndeclaredCall(assumed))
        causes.insert(
            causes.end() - (causes.empty() ? 0 : 1),
            {.at = assumed.source->range,
             .message =
                 "this function's code was not found, so its result is taken to vary as its arguments do",
             .isAssumption = true});
    return causes;
}

Index originOf(const Instance& instance, Value value) {
    return followToEnd(value.index(), instance.origins,
                       [&](Index index) { return nextCause(instance, index); });
}

Split findSplit(const Instance& instance, Index index) {
    const Instance* current = &instance;
    for (; current->flow(index).branch == 0 && current->caller; current = current->caller)
        index = current->call;
    return {current, current->flow(index)};
}

Causes explainFlow(const Instance& instance, Index index, Scope needed) {
    Causes causes = explainCalls(instance, index);
    const auto [owner, flow] = findSplit(instance, index);
    if (flow.branch == 0)
        return causes;
    const Body& body = owner->body;
    const std::string_view threads = describeThreads(needed);
    const sema::Stmt* exit = flow.exit != 0 ? body[flow.exit].statement : nullptr;
    if (exit) {
        const std::string_view verb = exit->kind == sema::Stmt::Kind::Return ? "return"
                                      : exit->kind == sema::Stmt::Kind::Break
                                          ? "break out"
                                          : "skip the rest of the iteration";
        causes.push_back(
            {exit->range, fmt::format("some of {} {} here, and the others go on", threads, verb)});
    }
    const Index leaves = body[flow.branch].elseAt() + 1;
    const bool endsLoop = body[leaves].is(Op::Jump) && !body[leaves].statement;
    causes.push_back({body[flow.branch].source->range,
                      endsLoop ? fmt::format("{} can leave this loop in different iterations", threads)
                               : fmt::format("this condition can differ between {}", threads)});
    for (CauseStep& step : explainValue(*owner, body.operand(body[flow.branch], 0), needed))
        if (step.at != causes.back().at || step.isAssumption || step.message.starts_with('`'))
            causes.push_back(std::move(step));
    return causes;
}

} // namespace clippy::analysis
