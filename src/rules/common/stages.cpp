#include "rules/common/stages.hpp"

#include "analysis/flow/paths.hpp"

namespace clippy::rules {

void reportWrongStage(Context& context, const std::function<bool(const Expr&)>& matches,
                      const std::string& help) {
    for (const sema::EntryPoint& entry : context.entryPoints()) {
        if (entry.stage == Stage::Unknown || entry.stage == Stage::Library)
            continue;
        Context::forEachIntrinsicCall(entry, [&](const sema::Function& function, const Expr& call) {
            if (call.intrinsic->isAllowedIn(entry.stage) || !matches(call))
                return;
            Report& report =
                context.report(call, fmt::format("`{}` can't be used in {}", call.intrinsic->name,
                                                 describeStage(entry.stage)));
            noteCalls(report, entry, function);
            noteStage(report, entry);
            report.help(help);
        });
    }
}

bool reportIfDivergent(Context& context, const Instance& instance, Index call, const std::string& help) {
    if (!instance.flow(call).variesWithin(Scope::Group))
        return false;
    const Expr& source = *instance.body[call].source;
    blameSplit(context.report(
                   source, fmt::format("`{}` needs the whole group, but some of its threads may not get here",
                                       source.intrinsic->name)),
               instance, call, Scope::Group)
        .help(help);
    return true;
}

std::optional<std::vector<std::uint8_t>> requireOneCall(Context& context, const Instance& instance,
                                                        Builtin id, const std::string& help) {
    const std::span<const Index> calls = instance.all(id);
    std::optional<std::vector<analysis::States>> counts = analysis::countCalls(instance, id);
    // Only DXIL forbids two call sites of which no path reaches both.
    const bool allowsBranches = context.target().spirv || context.target().isSlang();
    bool isSound = true;
    for (const Index call : calls) {
        const Instruction& first = instance.body[calls.front()];
        const std::string_view name = first.source->intrinsic->name;
        const bool followsCall = counts && ((*counts)[call] & ~analysis::never) != 0;
        if (reportIfDivergent(context, instance, call, help)) {
            isSound = false;
        } else if (call != calls.front() && (!allowsBranches || followsCall)) {
            context
                .report(
                    instance, call,
                    fmt::format("`{}` {}", name,
                                allowsBranches ? "may run more than once" : "may have only one call site"))
                .note(*first.source, "it is also called here")
                .help(help);
            isSound = false;
        } else if (const Index loop = instance.body.loopOf(call); loop != 0 && followsCall) {
            const std::uint32_t keyword = instance.body[loop].statement->range.first;
            context.report(instance, call, fmt::format("`{}` may run more than once", name))
                .note(TokenRange{keyword, keyword}, "this loop repeats it")
                .help(help);
            isSound = false;
        }
    }
    return isSound ? counts : std::nullopt;
}

bool holdsType(const sema::Type& type, bool (*matches)(const sema::Type&)) {
    std::unordered_set<const sema::Type*> seen;
    std::vector<const sema::Type*> structs;
    const auto visit = [&](const sema::Type& part) {
        if (part.is(sema::Type::Kind::Struct) && seen.insert(&part).second)
            structs.push_back(&part);
        return matches(part);
    };
    bool holds = visit(type.withoutArrays());
    for (std::size_t next = 0; next < structs.size() && !holds; ++next)
        holds = std::ranges::any_of(structs[next]->record->fields, [&](const sema::Variable* field) {
            return visit(field->type->withoutArrays());
        });
    return holds;
}

} // namespace clippy::rules
