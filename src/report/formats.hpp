#pragma once

#include "lint/run.hpp"
#include "report/safe_text.hpp"

#include <string>

/// Each format is a function from a run's result to text.
namespace clippy::report {

/// Each finding with its source lines, then a closing line of counts.
std::string human(const lint::RunResult& result, bool color);
/// Likewise, with more lines under each finding, which is named by its index.
std::string human(const lint::RunResult& result, bool color,
                  const std::function<std::string(std::size_t)>& linesUnder);
std::string json(const lint::RunResult& result);
std::string githubAnnotations(const lint::RunResult& result);
/// One line a finding or note, in the form that Visual Studio and MSBuild turn into links.
std::string msvc(const lint::RunResult& result);
std::string sarif(const lint::RunResult& result);
/// Each entry point, and each cause of unread code.
std::string coverage(const lint::RunResult& result);
std::string coverageJson(const lint::RunResult& result);
/// "12 entry points analysed (2 in part), 1 skipped"
std::string coverageSummary(const lint::RunResult& result);
/// The number of findings of each rule, the commonest first.
std::string statistics(const lint::RunResult& result);

/// A unified diff with three lines of context.
std::string unifiedDiff(std::string_view path, std::string_view before, std::string_view after);

std::string ruleList();
std::string ruleListJson();
/// The table of docs/rules.md.
std::string ruleIndexMarkdown();

/// The page of a rule, or what an id that has none means. Nothing if the id is unknown.
std::optional<std::string> explain(std::string_view id);

} // namespace clippy::report
