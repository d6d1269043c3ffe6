#include "rules/common/races.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::groupshared_stride_32_bank_conflict {
namespace {

constexpr Option options[] = {{"min-conflicts", 8}};

bool isAffineInThreadId(const Instance& instance, Value index) {
    return std::ranges::all_of(instance.queries.forms.of(index).terms, [&](const analysis::Term& term) {
        return !instance.fact(term.symbol.value).variesWithin(Scope::Wave);
    });
}

void check(Context& context) {
    const std::int64_t threshold = std::max<std::int64_t>(context.option("min-conflicts"), 2);
    for (const Instance* instance : context.instances()) {
        if (!hasThreadGroups(instance->entry.stage))
            continue;
        for (const auto& [index, words] : context.memoryOf(*instance).bankLoads) {
            const Instruction& access = instance->body[index];
            const sema::Variable& variable = *instance->body.access(access).root;
            if (words < threshold ||
                !std::ranges::all_of(instance->body.indicesOf(access),
                                     [&](Value value) { return isAffineInThreadId(*instance, value); }) ||
                !context.isFirstVisit(&variable))
                continue;
            context
                .report(*instance, index,
                        fmt::format("{0} of 32 neighbouring threads use one bank of `{1}`, so this access "
                                    "takes {0} turns",
                                    words, variable.name.text()))
                .help("make the stride odd, as by padding each row with one element, or let neighbouring "
                      "threads take neighbouring elements");
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "groupshared-stride-32-bank-conflict",
    .category = "workgroup",
    .group = Group::Perf,
    .fix = FixKind::None,
    .summary = "neighbouring threads whose groupshared words share a bank",
    .check = check,
    .options = options,
};

} // namespace clippy::rules::groupshared_stride_32_bank_conflict
