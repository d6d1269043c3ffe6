#include "report/formats.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::report {

std::string statistics(const lint::RunResult& result) {
    std::map<std::string_view, std::size_t> counts;
    for (const Finding& finding : result.findings)
        ++counts[finding.rule];
    std::vector<std::pair<std::string_view, std::size_t>> rows(counts.begin(), counts.end());
    std::ranges::stable_sort(rows, [](const auto& a, const auto& b) { return a.second > b.second; });
    std::string text;
    for (const auto& [rule, count] : rows)
        text += fmt::format("{:>6}  {}\n", count, rule);
    return text;
}

} // namespace clippy::report
