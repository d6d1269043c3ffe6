#include "rules/common/races.hpp"
#include "rules/frame/context.hpp"
#include "sema/layout.hpp"

namespace clippy::rules::groupshared_too_large {
namespace {

constexpr Option options[] = {{"max-bytes", 0}};

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        const sema::EntryPoint& entry = instance->entry;
        if (instance->caller || !hasThreadGroups(entry.stage))
            continue;
        std::int64_t limit = entry.stage == Stage::Mesh ? 28672 : 32768;
        if (const sema::Attribute* raised = entry.attribute("GroupSharedLimit"))
            limit = raised->integer(0).value_or(INT64_MAX);
        const std::int64_t allowed = limit;
        if (const std::int64_t budget = context.option("max-bytes"); budget != 0)
            limit = std::min(limit, budget);

        std::vector<std::pair<std::int64_t, const sema::Variable*>> sizes;
        std::int64_t total = 0;
        // The compiler drops what nothing reads.
        std::unordered_set<const sema::Variable*> read;
        for (const Instance* part : instance->family)
            for (const Op op : {Op::Load, Op::Atomic})
                for (const Index index : part->all(op))
                    read.insert(accessAt(*part, index).root);
        for (const auto& [variable, access] : groupSharedVariables(*instance))
            if (read.contains(variable))
                total += sizes
                             .emplace_back(sema::packedExtent(*variable->type).value_or(sema::Extent()).size,
                                           variable)
                             .first;
        if (total <= limit)
            continue;
        std::ranges::stable_sort(sizes, std::greater(),
                                 [](const auto& entrySize) { return entrySize.first; });
        Report& report = context.report(
            *sizes[0].second, fmt::format("`{}` uses {} bytes of groupshared memory, and the limit is {}",
                                          entry.function->name.text(), total, limit));
        for (const auto& [size, variable] : std::span(sizes).first(std::min<std::size_t>(sizes.size(), 4)))
            report.note(*variable, fmt::format("`{}` takes {} bytes", variable->name.text(), size));
        report.atMost(total > allowed ? Level::Error : Level::Warning)
            .help("use smaller tiles or narrower types, or reuse one array across the phases");
    }
}

} // namespace

extern const Rule rule = {
    .id = "groupshared-too-large",
    .category = "workgroup",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "more groupshared memory than a group may have",
    .check = check,
    .options = options,
};

} // namespace clippy::rules::groupshared_too_large
