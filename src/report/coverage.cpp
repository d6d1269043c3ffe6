#include "report/formats.hpp"
#include "report/json_text.hpp"
#include "report/safe_text.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::report {
namespace {

std::string_view kindOfCause(const Finding& cause) {
    constexpr std::string_view names[] = {"missing-header", "after-missing-header", "engine-names",
                                          "unknown-names",  "lone-header",          "template",
                                          "fragment",       "unread-branch"};
    return cause.gap ? names[static_cast<std::size_t>(cause.gap->kind)]
                     : std::string_view(cause.rule).substr(cause.rule.rfind(':') + 1);
}

/// Syntax errors and limits leave code unread too.
std::vector<const Finding*> allCauses(const lint::RunResult& result) {
    std::vector<const Finding*> causes;
    for (const Finding& cause : result.causes)
        causes.push_back(&cause);
    for (const Finding& finding : result.findings)
        if (!finding.gap && findDiagnostic(finding.rule) &&
            finding.rule != diagnostics::malformedSuppression &&
            finding.rule != diagnostics::unusedSuppression)
            causes.push_back(&finding);
    return causes;
}

} // namespace

std::string coverageSummary(const lint::RunResult& result) {
    using Status = lint::EntryCoverage::Status;
    const auto count = [&](Status status) {
        return static_cast<std::size_t>(
            std::ranges::count(result.entryPoints, status, &lint::EntryCoverage::status));
    };
    std::string text =
        counted(result.entryPoints.size() - count(Status::Skipped), "entry point") + " analysed";
    if (count(Status::Partly) != 0)
        text += fmt::format(" ({} in part)", count(Status::Partly));
    return count(Status::Skipped) == 0 ? text : fmt::format("{}, {} skipped", text, count(Status::Skipped));
}

std::string coverage(const lint::RunResult& result) {
    std::string text;
    for (const lint::EntryCoverage& entry : result.entryPoints)
        text +=
            fmt::format("{:<9} {}:{}: {}{}\n", nameOf(entry.status), printablePath(entry.place.path),
                        entry.place.start.line, printable(entry.name),
                        entry.stage == Stage::Unknown ? "" : fmt::format(" ({})", stageName(entry.stage)));
    for (const Finding* cause : allCauses(result)) {
        text += fmt::format("\n{}:{}: {}\n", printablePath(cause->place.path), cause->place.start.line,
                            printable(cause->message));
        if (cause->gap)
            for (const std::string& file : cause->gap->files)
                text += fmt::format("  in {}\n", printablePath(file));
        if (!cause->help.empty())
            text += fmt::format("  help: {}\n", printable(cause->help));
    }

    return fmt::format("{}\n{} in {}\n", text, coverageSummary(result), counted(result.files, "file"));
}

std::string coverageJson(const lint::RunResult& result) {
    Json entries = Json::array();
    for (const lint::EntryCoverage& entry : result.entryPoints)
        entries.push_back({{"file", entry.place.path},
                           {"line", entry.place.start.line},
                           {"name", entry.name},
                           {"stage", stageName(entry.stage)},
                           {"status", nameOf(entry.status)}});
    Json causes = Json::array();
    for (const Finding* cause : allCauses(result)) {
        const Gap gap = cause->gap.value_or(Gap{.files = {cause->place.path}});
        causes.push_back({{"kind", kindOfCause(*cause)},
                          {"rule", cause->rule},
                          {"file", cause->place.path},
                          {"line", cause->place.start.line},
                          {"message", cause->message},
                          {"names", gap.subjects},
                          {"files", gap.files},
                          {"help", cause->help}});
    }
    return toText({{"entry_points", std::move(entries)}, {"causes", std::move(causes)}});
}

} // namespace clippy::report
