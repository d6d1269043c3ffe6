#include "analysis/memory/stated_bounds.hpp"
#include "rules/common/races.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::output_count_overrun {
namespace {

/// The operand of `SetMeshOutputCounts` that counts this array.
std::size_t countOperand(const sema::Variable& array) {
    return array.has(Modifier::Vertices) ? 0 : 1;
}

void checkCounts(Context& context, const Instance& instance, Index index) {
    const Instruction& call = instance.body[index];
    for (const sema::Variable* array : instance.entry.function->parameters) {
        if (!array->modifiers.hasAny({Modifier::Vertices, Modifier::Indices, Modifier::Primitives}) ||
            array->type->length == 0)
            continue;
        const Interval count = instance.queries.ranges.ofOperand(call, countOperand(*array));
        if (!count.isEmpty() && count.low > array->type->length)
            context
                .report(*call.source->operands[countOperand(*array)],
                        fmt::format("the count is at least {}, but `{}` holds {}", count.low,
                                    array->name.text(), array->type->length))
                .note(*array, "it is declared here");
    }
}

void checkWrites(Context& context, const Instance& instance) {
    const std::span<const Index> calls = instance.all(Builtin::SetMeshOutputCounts);
    for (const auto& [index, extent] : context.memoryOf(instance).extents) {
        const Instruction& subscript = instance.body[index];
        const sema::Variable* array = meshOutputOf(subscript);
        if (!array)
            continue;
        const std::optional<std::int64_t> count =
            calls.size() == 1
                ? instance.body.integer(instance.body.operand(instance.body[calls[0]], countOperand(*array)))
                : std::nullopt;
        const std::int64_t end = std::min<std::int64_t>(count.value_or(INT64_MAX), subscript.arrayLength());
        if (extent.highest < end || !context.isFirstVisit(subscript.source))
            continue;
        Report& report =
            context.report(instance, index,
                           fmt::format("thread {} writes element {} of `{}`, which ends at {}",
                                       extent.highestThread, extent.highest, array->name.text(), end));
        if (end == subscript.arrayLength())
            report.note(*array, "it is declared here");
        else
            report.note(*instance.body[calls[0]].source, "the count is set here");
        noteWitness(report, instance, extent.witness).help("write only where the index is below the count");
    }
}

void checkGuards(Context& context, const Instance& instance, const Instruction& call) {
    const Body& body = instance.body;
    for (const Index index : instance.all(Op::Subscript)) {
        const Instruction& subscript = body[index];
        const sema::Variable* array = meshOutputOf(subscript);
        const Index test =
            !array ? 0
                   : analysis::findInclusiveBound(
                         body, body.operand(subscript, 0), subscript.guard, [&](Value count) {
                             return !body.constant(count) &&
                                    body.same(count,
                                              body.withoutCasts(body.operand(call, countOperand(*array))));
                         });
        if (test != 0 && context.isFirstVisit(subscript.source))
            context
                .report(instance, index,
                        fmt::format("this writes one element of `{}` past its count", array->name.text()))
                .note(*body[test].source, "this lets the index equal the count")
                .note(*call.source, "the count is set here")
                .causedBy(*body[test].source)
                .help("write only where the index is below the count");
    }
}

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        if (instance->entry.stage != Stage::Mesh)
            continue;
        checkWrites(context, *instance);
        for (const Index call : instance->all(Builtin::SetMeshOutputCounts)) {
            checkCounts(context, *instance, call);
            checkGuards(context, *instance, instance->body[call]);
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "output-count-overrun",
    .category = "mesh",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a mesh output written or counted past its end",
    .check = check,
};

} // namespace clippy::rules::output_count_overrun
