#include "analysis/memory/stated_bounds.hpp"
#include "rules/common/races.hpp"
#include "rules/frame/context.hpp"
#include "support/text.hpp"

namespace clippy::rules::index_range_out_of_bounds {
namespace {

/// A read past the end is harmless if its value is then thrown away.
bool matters(const Instance& instance, Index subscript) {
    const Body& body = instance.body;
    const Instruction& marker = body[subscript];
    if (marker.guard != 0 && body.guards[marker.guard].branch == 0)
        return false;
    for (Index index = subscript + 1; index < body.size(); ++index) {
        const Instruction& user = body[index];
        const bool takesIndex =
            user.accessesMemory() || user.is(Op::Handle) || user.is(Op::Pick) || user.is(Op::Insert);
        if (!takesIndex ||
            std::ranges::find(body.operands(user), body.operand(marker, 0)) == body.operands(user).end())
            continue;
        return (!user.is(Op::Load) && !user.is(Op::Pick)) || analysis::isAlwaysUsed(instance, index);
    }
    return false;
}

/// An unrolled step for a level that the host asks for only if it has given the array room for it.
bool isBehindHostCount(const Instance& instance, const Instruction& subscript) {
    const Body& body = instance.body;
    return body.integer(body.operand(subscript, 0)) &&
           std::ranges::any_of(analysis::conditionsOf(body, subscript.guard),
                               [&](const analysis::Condition& condition) {
                                   const Instruction& test = body[condition.value];
                                   return test.is(Op::Binary) && sema::isComparison(test.operation) &&
                                          sema::isInteger(test.operandKind()) &&
                                          std::ranges::any_of(body.operands(test), [&](Value count) {
                                              return !body.constant(count) &&
                                                     instance.fact(count).agreesAcross(Scope::Dispatch) &&
                                                     instance.queries.ranges.of(count, subscript.guard).low >=
                                                         subscript.arrayLength();
                                          });
                               });
}

Report& reportIndex(Context& context, const Instance& instance, Index index, const std::string& reach) {
    const Instruction& subscript = instance.body[index];
    Report& report = context.report(instance, index,
                                    fmt::format("the index {}, but `{}` has {}", reach,
                                                context.edit().excerpt(subscript.source->operands[0]->range),
                                                counted(subscript.arrayLength(), "element")));
    if (const sema::Variable* array = subscript.source->rootVariable())
        report.note(*array, "it is declared here").causedBy(*array);
    return report.help("guard the access, or size the array for the whole range");
}

void checkWalked(Context& context, const Instance& instance) {
    for (const auto& [index, extent] : context.memoryOf(instance).extents) {
        const Instruction& subscript = instance.body[index];
        const bool isAbove = extent.highest >= subscript.arrayLength();
        if ((!isAbove && extent.lowest >= 0) || meshOutputOf(subscript) ||
            isBehindHostCount(instance, subscript) || !matters(instance, index) ||
            !context.isFirstVisit(subscript.source))
            continue;
        std::string reach = fmt::format("reaches {}", isAbove ? extent.highest : extent.lowest);
        if (instance.fact(instance.body.operand(subscript, 0)).variesWithin(Scope::Group))
            reach += fmt::format(" in thread {}", isAbove ? extent.highestThread : extent.lowestThread);
        noteWitness(reportIndex(context, instance, index, reach), instance, extent.witness);
    }
}

void checkStated(Context& context, const Instance& instance) {
    for (const Index index : instance.all(Op::Subscript)) {
        const Instruction& subscript = instance.body[index];
        const std::optional<analysis::StatedBound> bound =
            context.hasVisited(subscript.source) ? std::nullopt
                                                 : analysis::findStatedOverrun(instance, subscript);
        if (bound && matters(instance, index) && context.isFirstVisit(subscript.source))
            reportIndex(context, instance, index, fmt::format("can reach {}", bound->highest))
                .note(*instance.body[bound->at].source, "this is all that holds it back")
                .atMost(Level::Warning);
    }
}

/// A loop up to and including the count that `GetDimensions` gave.
void checkBufferLoops(Context& context, const Instance& instance) {
    const Body& body = instance.body;
    for (const Index index :
         instance.all(Op::Loop).empty() ? std::span<const Index>() : instance.all(Op::Load)) {
        const Instruction& load = body[index];
        const ir::Access& access = body.access(load);
        if (!access.resource || !access.root || access.stepCount != 1 ||
            access.resource->is(sema::Family::RawBuffer) ||
            !body[body.withoutCasts(body.indicesOf(load)[0])].is(Op::Carry))
            continue;
        const Index test =
            analysis::findInclusiveBound(body, body.indicesOf(load)[0], load.guard, [&](Value count) {
                return body[count].is(Op::Intrinsic) &&
                       body[count].source->intrinsic->name == "GetDimensions" && count.component() == 0 &&
                       body.same(body.operand(body[count], 0), body.handleOf(load));
            });
        if (test != 0 && instance.queries.uses().isLive(index) && context.isFirstVisit(load.source))
            context
                .report(instance, index,
                        fmt::format(
                            "the index reaches the number of elements of `{}`, which is one past the last",
                            access.root->name.text()))
                .note(*body[test].source, "this lets it equal the count")
                .help("compare with `<`")
                .atMost(Level::Warning);
    }
}

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        if (!instance->all(Op::Subscript).empty()) {
            checkWalked(context, *instance);
            checkStated(context, *instance);
        }
        checkBufferLoops(context, *instance);
    }
}

} // namespace

extern const Rule rule = {
    .id = "index-range-out-of-bounds",
    .category = "memory",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "an index that leaves its array in some thread",
    .check = check,
};

} // namespace clippy::rules::index_range_out_of_bounds
