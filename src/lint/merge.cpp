#include "lint/merge.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <unordered_map>

namespace clippy::lint {
namespace {

struct Merged {
    Finding finding;
    /// The units that found it, in order.
    std::vector<const UnitResult*> units;
};

/// For each file, the units that read it.
using Readers = std::unordered_map<std::string_view, std::vector<const UnitResult*>>;

Readers findReaders(std::span<UnitResult* const> units) {
    Readers readers;
    for (const UnitResult* unit : units) {
        for (const FileRange& function : unit->checked) {
            std::vector<const UnitResult*>& list = readers[function.file->identity()];
            if (list.empty() || list.back() != unit)
                list.push_back(unit);
        }
    }
    return readers;
}

bool sawPlace(const UnitResult& unit, const Place& place) {
    const auto holds = [&](const FileRange& range) { return place.startsIn(range); };
    return std::any_of(unit.checked.begin(), unit.checked.end(), holds) &&
           std::none_of(unit.inactive.begin(), unit.inactive.end(), holds);
}

/// The end of each edit of a fix, by its file and start.
using EditedSpans = std::map<std::pair<std::string, std::uint32_t>, std::uint32_t>;

/// Edits that touch are left to a later pass.
void absorbEdits(Fix& fix, EditedSpans& spans, const Fix& other) {
    const auto remember = [&](const Edit& edit) {
        std::uint32_t& end = spans[{edit.place.file, edit.place.beginOffset}];
        end = std::max(end, edit.place.endOffset);
    };
    // The edits of one fix don't overlap, so only the last that starts in time can reach this one.
    const auto touchesAnother = [&](const Edit& edit) {
        auto before = spans.upper_bound({edit.place.file, edit.place.endOffset});
        return before != spans.begin() && (--before)->first.first == edit.place.file &&
               before->second >= edit.place.beginOffset;
    };
    if (spans.empty())
        std::ranges::for_each(fix.edits, remember);
    if (std::ranges::any_of(other.edits, touchesAnother))
        return;
    std::ranges::for_each(other.edits, remember);
    fix.edits.insert(fix.edits.end(), other.edits.begin(), other.edits.end());
}

} // namespace

void mergeGaps(Gap& gap, const Gap& other) {
    for (const std::string& subject : other.subjects)
        if (std::ranges::count(gap.subjects, subject) == 0)
            gap.subjects.push_back(subject);
    gap.files.insert(other.files.begin(), other.files.end());
    gap.isInNamedFile = gap.isInNamedFile || other.isInNamedFile;
}

std::string identityOf(const Finding& finding) {
    if (finding.rule == diagnostics::include)
        return finding.message;
    if (finding.gap && finding.gap->isSummary)
        return *finding.gap->files.begin();
    const std::string key =
        finding.place.file + '\n' + std::to_string(finding.place.beginOffset) + '\n' + finding.rule + '\n';
    return key + (findDiagnostic(finding.rule) ? finding.message : std::to_string(finding.place.endOffset));
}

std::vector<Finding> mergeFindings(std::span<UnitResult* const> units) {
    std::vector<Merged> merged;
    std::unordered_map<std::string, std::size_t> indexOf;
    for (UnitResult* unit : units) {
        for (Finding& finding : unit->findings) {
            const auto [known, isNew] = indexOf.try_emplace(identityOf(finding), merged.size());
            if (isNew) {
                merged.push_back({std::move(finding), {unit}});
                continue;
            }
            Merged& first = merged[known->second];
            if (first.finding.gap && finding.gap)
                mergeGaps(*first.finding.gap, *finding.gap);
            const bool agree = first.finding.fix && finding.fix && finding.fix->isSafe &&
                               first.finding.fix->isSafe && first.finding.fix->hasSameEdits(*finding.fix);
            if (finding.level > first.finding.level)
                first.finding = std::move(finding);
            if (first.finding.fix && !agree)
                first.finding.fix->isSafe = false;
            if (first.units.back() != unit)
                first.units.push_back(unit);
        }
    }

    std::optional<Readers> readers;
    std::vector<Finding> findings;
    for (Merged& entry : merged) {
        if (std::optional<Fix>& fix = entry.finding.fix; fix && fix->isSafe) {
            if (!readers)
                readers = findReaders(units);
            for (const UnitResult* unit : (*readers)[entry.finding.place.file])
                if (std::find(entry.units.begin(), entry.units.end(), unit) == entry.units.end() &&
                    sawPlace(*unit, entry.finding.place))
                    fix->isSafe = false;
        }
        findings.push_back(std::move(entry.finding));
    }
    return findings;
}

void foldByCause(std::vector<Finding>& findings) {
    std::unordered_map<std::string, Finding*> leaders;
    std::unordered_map<const Finding*, EditedSpans> edited;
    for (Finding& finding : findings)
        if (Finding*& leader = leaders[finding.rule + finding.cause];
            !leader || finding.level > leader->level)
            leader = &finding;
    for (Finding& finding : findings) {
        Finding& leader = *leaders[finding.rule + finding.cause];
        if (finding.cause.empty() || &leader == &finding)
            continue;
        leader.notes.push_back(
            {.place = finding.place, .message = "for the same cause: " + finding.message, .isFinding = true});
        if (leader.fix && finding.fix && leader.fix->isSafe && finding.fix->isSafe)
            absorbEdits(*leader.fix, edited[&leader], *finding.fix);
        finding.level = Level::Off;
    }
    std::erase_if(findings, [](const Finding& finding) { return finding.level == Level::Off; });
}

void sortFindings(std::vector<Finding>& findings) {
    const auto key = [](const Finding& finding) {
        return std::tie(finding.place.path, finding.place.beginOffset, finding.rule, finding.place.endOffset,
                        finding.message);
    };
    std::stable_sort(findings.begin(), findings.end(),
                     [&](const Finding& a, const Finding& b) { return key(a) < key(b); });
}

} // namespace clippy::lint
