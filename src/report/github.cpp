#include "report/formats.hpp"

#include <fmt/core.h>

namespace clippy::report {
namespace {

/// A workflow command percent-encodes the characters that would end the part that they stand in.
std::string escape(std::string_view text, std::string_view reserved) {
    std::string escaped;
    for (const char c : text) {
        if (reserved.find(c) != std::string_view::npos)
            escaped += fmt::format("%{:02X}", static_cast<int>(c));
        else
            escaped += c;
    }
    return printable(escaped);
}

} // namespace

std::string githubAnnotations(const lint::RunResult& result) {
    constexpr std::string_view inMessage = "%\r\n";
    constexpr std::string_view inProperty = "%\r\n:,";
    std::string out;
    for (const Finding& finding : result.findings) {
        const Place& place = finding.place;
        out += fmt::format("::{} file={},line={},col={},title={}::{} [{}]\n",
                           finding.level == Level::Note ? "notice" : nameOf(finding.level),
                           escape(result.pathInRepository(place), inProperty), place.start.line,
                           place.start.column, escape(finding.rule, inProperty),
                           escape(finding.message, inMessage), finding.rule);
        // The log shows only an annotation's message, and GitHub keeps ten of a level.
        out += fmt::format("  at {}:{}:{}\n", printable(result.pathInRepository(place)), place.start.line,
                           place.start.column);
        for (const Note& note : finding.notes)
            out += fmt::format("  note: {}:{}: {}\n", printable(result.pathInRepository(note.place)),
                               note.place.start.line, printable(note.message));
        if (!finding.help.empty())
            out += fmt::format("  help: {}\n", printable(finding.help));
    }
    return out;
}

} // namespace clippy::report
