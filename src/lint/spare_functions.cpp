#include "lint/spare_functions.hpp"

#include <algorithm>
#include <unordered_set>

namespace clippy::lint {
namespace {

bool liesInAny(const Finding& finding, std::span<const FileRange> functions) {
    return std::ranges::any_of(functions,
                               [&](const FileRange& function) { return finding.place.startsIn(function); });
}

bool needsNoContext(const rules::Rule& rule) {
    return rule.category == "values" || rule.category == "slips" ||
           rule.id == "integer-division-in-float-context";
}

} // namespace

UnitResult lintSpareFunctions(Session& session, const Job& job, std::span<const FileRange> called) {
    const std::unique_ptr<sema::Unit> unit = sema::analyze(session.cache, *job.file, job.options);
    std::unordered_set<std::uint32_t> calledAt;
    for (const FileRange& function : called)
        calledAt.insert(function.begin);
    std::vector<FileRange> spare;
    std::vector<bool> isSpare(unit->program.functions.size());
    for (const sema::Function* function : unit->program.functions) {
        const FileRange text = unit->stream.shown(function->range);
        isSpare[function->index] = text.file == job.file && !calledAt.contains(text.begin);
        if (isSpare[function->index])
            spare.push_back(text);
    }
    UnitResult result;
    if (spare.empty())
        return result;
    const auto holdsSpare = [&](const sema::EntryPoint& root) {
        return std::ranges::any_of(root.reached,
                                   [&](const sema::Function* function) { return isSpare[function->index]; });
    };
    UnitResult whole = lintUnit(session, job, *unit, {.rules = needsNoContext, .uncalled = holdsSpare});
    std::erase_if(whole.findings, [&](const Finding& finding) {
        return (finding.rule != diagnostics::compile && !rules::findRule(finding.rule)) ||
               !liesInAny(finding, spare);
    });
    result.findings = std::move(whole.findings);
    result.usedMarkers = std::move(whole.usedMarkers);
    return result;
}

} // namespace clippy::lint
