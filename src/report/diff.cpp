#include "report/formats.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::report {
namespace {

using Lines = std::vector<std::string_view>;

struct DiffLine {
    char sign = ' ';
    std::string_view text;
};

Lines linesOf(std::string_view text) {
    Lines lines;
    while (!text.empty()) {
        lines.push_back(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
        text.remove_prefix(lines.back().size());
    }
    return lines;
}

/// Fixes are small and local, so after a difference the nearest pair of equal lines is where the texts meet
/// again.
std::pair<std::size_t, std::size_t> nearestMatch(std::span<const std::string_view> before,
                                                 std::span<const std::string_view> after) {
    constexpr std::size_t farthest = 200;
    for (std::size_t distance = 1; distance < farthest; ++distance)
        for (std::size_t removed = 0; removed <= distance; ++removed)
            if (const std::size_t added = distance - removed;
                removed < before.size() && added < after.size() && before[removed] == after[added])
                return {removed, added};
    return {std::min(before.size(), farthest), std::min(after.size(), farthest)};
}

std::vector<DiffLine> align(const Lines& before, const Lines& after) {
    std::vector<DiffLine> lines;
    for (std::size_t old = 0, fresh = 0; old < before.size() || fresh < after.size();) {
        if (old < before.size() && fresh < after.size() && before[old] == after[fresh]) {
            lines.push_back({' ', before[old++]});
            ++fresh;
            continue;
        }
        const auto [removed, added] =
            nearestMatch(std::span(before).subspan(old), std::span(after).subspan(fresh));
        for (std::size_t count = 0; count < removed; ++count)
            lines.push_back({'-', before[old++]});
        for (std::size_t count = 0; count < added; ++count)
            lines.push_back({'+', after[fresh++]});
    }
    return lines;
}

} // namespace

std::string unifiedDiff(std::string_view path, std::string_view before, std::string_view after) {
    constexpr std::size_t context = 3;
    const std::vector<DiffLine> lines = align(linesOf(before), linesOf(after));
    std::vector<bool> shown(lines.size());
    for (std::size_t at = 0; at < lines.size(); ++at)
        for (std::size_t near = at > context ? at - context : 0;
             lines[at].sign != ' ' && near <= at + context && near < lines.size(); ++near)
            shown[near] = true;

    const bool relative = !path.starts_with('/');
    std::string out = fmt::format("--- {}{}\n+++ {}{}\n", relative ? "a/" : "", printable(path),
                                  relative ? "b/" : "", printable(path));
    std::size_t oldLine = 1;
    std::size_t newLine = 1;
    for (std::size_t at = 0; at < lines.size(); ++at, ++oldLine, ++newLine) {
        const std::size_t oldStart = oldLine;
        const std::size_t newStart = newLine;
        std::string hunk;
        for (; at < lines.size() && shown[at]; ++at) {
            hunk.append(1, lines[at].sign)
                .append(lines[at].text)
                .append(lines[at].text.ends_with('\n') ? "" : "\n\\ No newline at end of file\n");
            oldLine += lines[at].sign != '+' ? 1U : 0U;
            newLine += lines[at].sign != '-' ? 1U : 0U;
        }
        if (!hunk.empty())
            out += fmt::format("@@ -{},{} +{},{} @@\n{}", oldStart, oldLine - oldStart, newStart,
                               newLine - newStart, hunk);
    }
    return out;
}

} // namespace clippy::report
