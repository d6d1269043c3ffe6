#include "rules/common/rays.hpp"

#include "analysis/flow/paths.hpp"
#include "sema/constants.hpp"

namespace clippy::rules {
namespace {

std::uint32_t bitsAlwaysSet(const Body& body, Value value, int depth) {
    value = body.withoutCasts(value);
    if (const std::optional<std::int64_t> constant = body.integer(value))
        return static_cast<std::uint32_t>(*constant);
    const Instruction& source = body[value];
    const bool unites = source.isBinary(Operator::BitOr);
    if (depth == 0 || source.operandCount > 4 ||
        !(unites || source.isBinary(Operator::BitAnd) || source.is(Op::Phi) || source.is(Op::Select)))
        return 0;
    std::uint32_t bits = unites ? 0 : UINT32_MAX;
    for (const Value operand : body.operands(source).subspan(source.is(Op::Select) ? 1 : 0)) {
        const std::uint32_t part = bitsAlwaysSet(body, operand, depth - 1);
        bits = unites ? bits | part : bits & part;
    }
    return bits;
}

} // namespace

std::uint32_t flagNamed(std::string_view name) {
    return sema::findBuiltInConstant(name).value_or(0);
}

std::vector<Trace> findTraces(Context& context) {
    constexpr int deepest = 6;
    std::vector<Trace> traces;
    for (const Builtin id : {Builtin::TraceRay, Builtin::TraceRayInline, Builtin::HitObjectTraceRay}) {
        context.forEach(id, [&](const Instance& instance, Index index, const Instruction& instruction) {
            Trace& trace = traces.emplace_back(Trace{instance, index, *instruction.source});
            const std::int64_t fixed = trace.isInline() ? trace.call.operands[0]->type->arguments[0] : 0;
            const Values given = trace.valuesOf(1);
            trace.flags = (given.empty() ? 0 : bitsAlwaysSet(instance.body, given[0], deepest)) |
                          static_cast<std::uint32_t>(std::max<std::int64_t>(fixed, 0));
            trace.areFlagsKnown = fixed >= 0 && !given.empty() && instance.body.integer(given[0]);
        });
    }
    return traces;
}

std::vector<Index> usesOfQuery(Context& context, const Trace& trace) {
    const Body& body = trace.instance.body;
    // The caller goes on to follow the query through the whole body.
    context.countSteps(2 * trace.instance.all(Op::Intrinsic).size() + body.size() / 8, trace.call);
    std::vector<Index> uses;
    for (const Index index : trace.instance.all(Op::Intrinsic)) {
        const Instruction& use = body[index];
        if (use.source->operands.empty() || !use.source->operands[0]->type->is(sema::Family::RayQuery) ||
            use.is(Builtin::TraceRayInline))
            continue;
        const std::vector<Index> origins =
            analysis::originsOf(body, body.operand(use, 0),
                                [](const Instruction& source) { return source.is(Builtin::TraceRayInline); });
        if (std::ranges::count(origins, trace.index) != 0)
            uses.push_back(index);
    }
    return uses;
}

std::optional<PipelineConfig> findPipelineConfig(const sema::Program& program) {
    std::optional<PipelineConfig> found;
    for (const sema::Variable* global : program.globals) {
        const sema::Record* record = global->type->record;
        if (!record || !record->name.text().starts_with("RaytracingPipelineConfig"))
            continue;
        std::vector<sema::Scalar> fields;
        if (found || !global->initializer || !sema::fold(*global->initializer, fields) || fields.empty())
            return std::nullopt;
        found = {global, fields[0].integer(), fields.size() > 1 ? fields[1].integer() : 0};
    }
    return found;
}

} // namespace clippy::rules
