#include "lint/coverage.hpp"

#include <algorithm>

namespace clippy::lint {
namespace {

bool isWhole(const sema::Function& function) {
    return function.isStandIn || std::ranges::none_of(function.expressions, [](const sema::Expr* expr) {
               return expr->is(sema::Expr::Kind::Unresolved) || expr->type->withoutArrays().isUnknown() ||
                      (expr->is(sema::Expr::Kind::Variable) &&
                       expr->variable->storage == sema::Storage::Undeclared);
           });
}

} // namespace

std::string_view nameOf(EntryCoverage::Status status) {
    constexpr std::string_view names[] = {"skipped", "partly", "analysed"};
    return names[static_cast<std::size_t>(status)];
}

std::vector<EntryCoverage> coverageOf(const sema::Unit& unit) {
    using Status = EntryCoverage::Status;
    std::vector<EntryCoverage> entries;
    std::vector<std::optional<bool>> wholeness(unit.program.functions.size());
    const auto isKnownWhole = [&](const sema::Function* function) {
        std::optional<bool>& known = wholeness[function->index];
        return known ? *known : known.emplace(isWhole(*function));
    };
    for (const sema::EntryPoint& entry : unit.program.entryPoints) {
        const FileRange at = unit.stream.shown(entry.function->token);
        if (at.file->isBuiltIn())
            continue;
        const bool lacksSize = entry.attribute("numthreads") && !entry.groupSize;
        const bool isPart =
            lacksSize || (!unit.problems.empty() && !std::ranges::all_of(entry.reached, isKnownWhole));
        entries.push_back({.place = Place::of(at),
                           .name = std::string(entry.function->name.text()),
                           .stage = entry.stage,
                           .status = isPart ? Status::Partly : Status::Analysed});
    }
    for (const sema::NamedEntry& entry : unit.missingEntries)
        entries.push_back(
            {.place = Place::of({unit.stream.mainFile, 0, 0}), .name = entry.name, .stage = entry.stage});
    return entries;
}

std::vector<EntryCoverage> mergeCoverage(std::vector<EntryCoverage> entries) {
    const auto key = [](const EntryCoverage& entry) {
        return std::tie(entry.place.file, entry.place.beginOffset, entry.name);
    };
    std::ranges::stable_sort(entries, [&](const EntryCoverage& a, const EntryCoverage& b) {
        return key(a) != key(b) ? key(a) < key(b) : a.status > b.status;
    });
    entries.erase(
        std::unique(entries.begin(), entries.end(),
                    [&](const EntryCoverage& a, const EntryCoverage& b) { return key(a) == key(b); }),
        entries.end());
    return entries;
}

} // namespace clippy::lint
