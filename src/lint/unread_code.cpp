#include "lint/unread_code.hpp"

#include "lint/merge.hpp"
#include "lint/problem_findings.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>

namespace clippy::lint {
namespace {

/// Diagnostics of one cause. Each has a gap.
using Cause = std::vector<Finding>;

const Gap& gapIn(const Finding& finding) {
    static const Gap none;
    return finding.gap ? *finding.gap : none;
}

/// The first folder of an include's name, which is most often that of a library; or empty.
std::string libraryOf(const Finding& finding) {
    const Gap& gap = gapIn(finding);
    const std::string name = gap.kind == Gap::Kind::MissingHeader ? withForwardSlashes(gap.subjects[0]) : "";
    std::string_view rest = name;
    while (rest.starts_with("../") || rest.starts_with("./") || rest.starts_with('/'))
        paths::takePart(rest);
    std::string library(paths::takePart(rest));
    // These hold libraries, and are none themselves.
    if (library == "Packages" || library == "Plugin")
        library += '/' + std::string(paths::takePart(rest));
    return rest.empty() ? "" : library;
}

/// Diagnostics that share a key have one cause.
std::vector<std::string> keysOf(const Finding& finding, const std::map<std::string, std::size_t>& libraries) {
    constexpr std::size_t fewestInLibrary = 3;
    const Gap& gap = gapIn(finding);
    if (gap.isInNamedFile)
        return {};
    if (gap.kind == Gap::Kind::MissingHeader) {
        const std::string library = libraryOf(finding);
        return library.empty() || libraries.at(lowerCase(library)) < fewestInLibrary
                   ? std::vector<std::string>()
                   : std::vector{"library " + lowerCase(library)};
    }
    if (gap.kind != Gap::Kind::UnknownNames)
        return {fmt::format("{} {}", static_cast<int>(gap.kind),
                            gap.kind == Gap::Kind::EngineNames ? finding.help : "")};
    std::vector<std::string> keys(gap.files.begin(), gap.files.end());
    keys.insert(keys.end(), gap.subjects.begin(), gap.subjects.end());
    return keys;
}

std::vector<Cause> groupByCause(std::vector<Finding> findings) {
    std::map<std::string, std::size_t> libraries;
    for (const Finding& finding : findings)
        ++libraries[lowerCase(libraryOf(finding))];
    std::vector<std::size_t> leader(findings.size());
    std::iota(leader.begin(), leader.end(), std::size_t{0});
    const auto rootOf = [&](std::size_t at) {
        while (leader[at] != at)
            at = leader[at] = leader[leader[at]];
        return at;
    };
    std::map<std::string, std::size_t> firstWith;
    for (std::size_t at = 0; at < findings.size(); ++at) {
        for (const std::string& key : keysOf(findings[at], libraries)) {
            const std::size_t own = rootOf(at);
            const std::size_t other = rootOf(firstWith.try_emplace(key, at).first->second);
            leader[std::max(own, other)] = std::min(own, other);
        }
    }
    std::vector<Cause> causes(findings.size());
    for (std::size_t at = 0; at < findings.size(); ++at)
        causes[rootOf(at)].push_back(std::move(findings[at]));
    std::erase_if(causes, [](const Cause& cause) { return cause.empty(); });
    return causes;
}

/// Its subjects are ordered by how many diagnostics have them.
Gap unite(const Cause& cause) {
    Gap gap = gapIn(cause[0]);
    std::map<std::string, int> counts;
    for (const Finding& finding : cause) {
        mergeGaps(gap, gapIn(finding));
        for (const std::string& subject : gapIn(finding).subjects)
            ++counts[subject];
    }
    std::ranges::stable_sort(gap.subjects, std::greater(),
                             [&](const std::string& subject) { return counts[subject]; });
    std::erase(gap.subjects, "");
    return gap;
}

std::string wordCause(const Cause& cause, const Gap& gap) {
    const std::string files = counted(gap.files.size(), "file");
    const std::string names = gap.subjects.empty() ? "some macros" : listSubjects(gap.subjects);
    switch (gap.kind) {
    case Gap::Kind::MissingHeader:
        return fmt::format("{}{}; this leaves {} analysed only in part", cause[0].message,
                           cause.size() == 1 ? ""
                                             : fmt::format(", nor {} more under `{}`", cause.size() - 1,
                                                           libraryOf(cause[0])),
                           files);
    case Gap::Kind::EngineNames:
        return fmt::format("the engine's own headers were not found, which leaves {} unknown in {}", names,
                           files);
    case Gap::Kind::LoneHeader:
        return fmt::format("cannot find {} in {} that no shader includes, and with no entry point", names,
                           files);
    case Gap::Kind::Template:
        return fmt::format("{} were read only in part, since they are templates that a tool fills in", files);
    case Gap::Kind::Fragment:
        return fmt::format(
            "{} were not linted, since they are bodies of functions that are written elsewhere", files);
    case Gap::Kind::UnreadBranch:
        return fmt::format("{}; likewise {} more in {}", cause[0].message, cause.size() - 1, files);
    default: return fmt::format("cannot find {}, which leaves {} analysed only in part", names, files);
    }
}

Finding fold(Cause cause) {
    constexpr std::size_t mostShown = 2;
    const Gap gap = unite(cause);
    if (gap.isInNamedFile || (cause.size() == 1 && gap.kind != Gap::Kind::MissingHeader))
        return std::move(cause[0]);
    const std::string message = wordCause(cause, gap);
    // It stands where its commonest name does.
    if (const auto best = std::ranges::find_if(cause,
                                               [&](const Finding& finding) {
                                                   return !gap.subjects.empty() &&
                                                          !gapIn(finding).subjects.empty() &&
                                                          gapIn(finding).subjects[0] == gap.subjects[0];
                                               });
        best != cause.end())
        std::rotate(cause.begin(), best, best + 1);
    Finding folded = cause[0];
    folded.message = message;
    folded.notes.clear();
    folded.defines.clear();
    for (const Finding& other : std::span(cause).subspan(1)) {
        folded.level = std::max(folded.level, other.level);
        if (folded.notes.size() < mostShown && gap.kind != Gap::Kind::MissingHeader)
            folded.notes.push_back({other.place, gapIn(other).subjects.empty()
                                                     ? "here too"
                                                     : "cannot find " + listSubjects(gapIn(other).subjects)});
    }
    if (gap.kind == Gap::Kind::UnknownNames || gap.kind == Gap::Kind::LoneHeader)
        folded.help = helpWithUnknownNames;
    folded.gap = gap;
    return folded;
}

} // namespace

std::vector<Finding> takeCauses(std::vector<Finding>& findings) {
    const auto gaps = std::stable_partition(findings.begin(), findings.end(),
                                            [](const Finding& finding) { return !finding.gap; });
    std::vector<Finding> taken(std::make_move_iterator(gaps), std::make_move_iterator(findings.end()));
    findings.erase(gaps, findings.end());
    // The header's own diagnostic counts these files.
    std::erase_if(taken, [](const Finding& finding) {
        return gapIn(finding).kind == Gap::Kind::AfterMissingHeader && !gapIn(finding).isInNamedFile;
    });
    std::vector<Finding> folded;
    for (Cause& cause : groupByCause(std::move(taken)))
        folded.push_back(fold(std::move(cause)));
    return folded;
}

std::vector<Finding> shortenCauses(std::vector<Finding> causes) {
    constexpr std::ptrdiff_t mostApart = 2;
    const auto small = std::stable_partition(causes.begin(), causes.end(), [](const Finding& cause) {
        return gapIn(cause).kind != Gap::Kind::UnknownNames || gapIn(cause).isInNamedFile;
    });
    if (causes.end() - small <= mostApart + 1)
        return causes;
    std::ranges::stable_sort(small, causes.end(), std::greater(),
                             [](const Finding& cause) { return gapIn(cause).files.size(); });
    Finding rest = fold({small + mostApart, causes.end()});
    rest.message += "; `shader-clippy coverage` lists them by cause";
    causes.erase(small + mostApart, causes.end());
    causes.push_back(std::move(rest));
    return causes;
}

} // namespace clippy::lint
