#include "report/formats.hpp"

#include <fmt/core.h>

namespace clippy::report {
namespace {

std::string line(const Place& place, std::string_view kind, std::string_view message) {
    return fmt::format("{}({},{}): {}: {}\n", printablePath(place.path), place.start.line, place.start.column,
                       kind, printable(message));
}

} // namespace

std::string msvc(const lint::RunResult& result) {
    std::string out;
    for (const Finding& finding : result.findings) {
        // MSBuild ends a code at its first colon.
        std::string code = finding.rule;
        if (const std::size_t colons = code.find("::"); colons != std::string::npos)
            code.replace(colons, 2, "-");
        out += line(finding.place, fmt::format("{} {}", nameOf(finding.level), code),
                    code == finding.rule ? finding.message
                                         : fmt::format("{} [{}]", finding.message, finding.rule));
        for (const Note& note : finding.notes)
            out += line(note.place, "note", note.message);
    }
    return out;
}

} // namespace clippy::report
