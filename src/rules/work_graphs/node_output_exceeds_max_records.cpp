#include "analysis/flow/paths.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::node_output_exceeds_max_records {
namespace {

/// The parameter whose `MaxRecords` the output draws on.
const sema::Variable* budgetOwner(const Context& context, const Instance& instance,
                                  const Instruction& request) {
    const Body& body = instance.body;
    const std::vector<Index> origins = analysis::originsOf(
        body, body.operand(request, 0), [](const Instruction& source) { return source.is(Op::Input); });
    const sema::Variable* output = origins.size() == 1 ? body.input(body[origins[0]]).element.root : nullptr;
    const sema::Attribute* shares =
        output ? sema::findAttribute(output->attributes, "MaxRecordsSharedWith") : nullptr;
    if (!shares)
        return output;
    const auto& parameters = instance.entry.function->parameters;
    const auto owner = std::ranges::find(parameters, context.stream().tokens[shares->range.last - 1].text,
                                         &sema::Variable::name);
    return owner == parameters.end() ? nullptr : *owner;
}

/// How many records the group is sure to request there, if it gets there.
double leastRequested(const Instance& instance, Index index) {
    const Instruction& request = instance.body[index];
    const Interval count = instance.queries.ranges.ofOperand(request, 1);
    const bool isPerThread =
        request.is(Builtin::GetThreadRecords) || request.is(Builtin::ThreadIncrementOutput);
    const bool allAsk =
        isPerThread && !instance.flow(index).variesWithin(Scope::Group) && !instance.flow(index).isUnknown;
    return count.isEmpty()
               ? 0
               : std::max(count.low, 0.0) *
                     (allAsk ? static_cast<double>(std::max<std::uint64_t>(instance.entry.threads(), 1)) : 1);
}

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        if (instance->entry.stage != Stage::Node)
            continue;
        std::unordered_map<const sema::Variable*, double> requested;
        for (const Index index : instance->all(Op::Intrinsic)) {
            const Instruction& request = instance->body[index];
            if (!request.is(Builtin::GetThreadRecords) && !request.is(Builtin::GetGroupRecords) &&
                !request.is(Builtin::ThreadIncrementOutput) && !request.is(Builtin::GroupIncrementOutput))
                continue;
            const sema::Variable* owner = budgetOwner(context, *instance, request);
            const sema::Attribute* limit =
                owner ? sema::findAttribute(owner->attributes, "MaxRecords") : nullptr;
            if (!limit)
                continue;
            const std::int64_t budget = limit->integer(0).value_or(INT64_MAX);
            const double total = requested[owner] + leastRequested(*instance, index);
            if (request.guard == 0)
                requested[owner] = total;
            if (total > static_cast<double>(budget) && context.isFirstVisit(limit))
                context
                    .report(*instance, index,
                            fmt::format("with this the group has requested {} records, but its budget is {}",
                                        total, budget))
                    .note(*limit, "this is the budget of the whole group")
                    .help("raise `MaxRecords`, or request fewer");
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "node-output-exceeds-max-records",
    .category = "work-graphs",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a node that requests more records than `MaxRecords`",
    .check = check,
};

} // namespace clippy::rules::node_output_exceeds_max_records
