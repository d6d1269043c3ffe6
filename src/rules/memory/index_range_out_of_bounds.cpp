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

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        if (instance->all(Op::Subscript).empty())
            continue;
        for (const auto& [index, extent] : context.memoryOf(*instance).extents) {
            const Instruction& subscript = instance->body[index];
            const bool isAbove = extent.highest >= subscript.arrayLength();
            if ((!isAbove && extent.lowest >= 0) || meshOutputOf(subscript) || !matters(*instance, index) ||
                !context.isFirstVisit(subscript.source))
                continue;
            const bool isPerThread =
                instance->fact(instance->body.operand(subscript, 0)).variesWithin(Scope::Group);
            Report& report = context.report(
                *instance, index,
                fmt::format("the index reaches {}{}, but `{}` has {}",
                            isAbove ? extent.highest : extent.lowest,
                            isPerThread ? fmt::format(" in thread {}",
                                                      isAbove ? extent.highestThread : extent.lowestThread)
                                        : "",
                            context.edit().excerpt(subscript.source->operands[0]->range),
                            counted(subscript.arrayLength(), "element")));
            if (const sema::Variable* array = subscript.source->rootVariable())
                report.note(*array, "it is declared here").causedBy(*array);
            report.help("guard the access, or size the array for the whole range");
        }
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
