#include "report/formats.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <unordered_map>

namespace clippy::report {
namespace {

std::size_t columnsOf(char32_t c) {
    if (c == '\t')
        return tabWidth;
    if (c >= 0x300 && c < 0x370)
        return 0;
    const bool wide = (c >= 0x1100 && c < 0x1160) || (c >= 0x2E80 && c < 0xA4D0) ||
                      (c >= 0xAC00 && c < 0xD7A4) || (c >= 0xF900 && c < 0xFB00) ||
                      (c >= 0xFF00 && c < 0xFF61) || c >= 0x1F300;
    return wide ? 2 : 1;
}

class Printer {
public:
    explicit Printer(bool color) : color_(color) {}

    void finding(const Finding& finding, std::span<const Finding* const> copies, const std::string& more) {
        gutter_ = std::to_string(finding.place.start.line).size();
        for (const Note& note : finding.notes)
            gutter_ = std::max(gutter_, std::to_string(note.place.start.line).size());
        const std::string_view style = finding.level == Level::Error     ? "1;31"
                                       : finding.level == Level::Warning ? "1;33"
                                                                         : noteStyle;
        out += heading(finding.place, nameOf(finding.level), style) + paint("1", printable(finding.message)) +
               fmt::format(" [{}]\n", finding.rule);
        snippet(finding.place, style);
        for (const Note& note : finding.notes) {
            out += "  " + heading(note.place, "note", noteStyle) + printable(note.message) + "\n";
            if (!note.isFinding)
                snippet(note.place, noteStyle);
        }
        if (!copies.empty())
            out += fmt::format(
                "  {} the same line is in {} more places, such as {}:{}; `--format=msvc` lists them all\n",
                paint(noteStyle, "note:"), copies.size(), printablePath(copies[0]->place.path),
                copies[0]->place.start.line);
        if (!finding.help.empty())
            out += "  " + paint("1;32", "help:") + " " + printable(finding.help) + "\n";
        out += more + "\n";
    }

    std::string out;

private:
    static constexpr std::string_view noteStyle = "1;36";

    std::string paint(std::string_view style, const std::string& text) const {
        return color_ ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : text;
    }

    std::string heading(const Place& place, std::string_view label, std::string_view style) const {
        return fmt::format("{}:{}:{}: {} ", printablePath(place.path), place.start.line, place.start.column,
                           paint(style, std::string(label) + ":"));
    }

    void snippet(const Place& place, std::string_view style) {
        if (place.lineText.empty())
            return;
        std::size_t indent = 0;
        std::size_t carets = 0;
        std::string_view rest = place.lineText;
        for (std::uint32_t column = place.lineTextSkips + 1; !rest.empty(); ++column) {
            const std::size_t width = columnsOf(takeCharacter(rest));
            if (column < place.start.column)
                indent += width;
            else if (place.end.line > place.start.line || column < place.end.column)
                carets += width;
        }
        out += fmt::format("{} {}\n", paint("34", fmt::format("    {:>{}} |", place.start.line, gutter_)),
                           printable(place.lineText));
        out += fmt::format("{} {}{}\n", paint("34", fmt::format("    {:>{}} |", "", gutter_)),
                           std::string(indent, ' '),
                           paint(style, std::string(std::max<std::size_t>(carets, 1), '^')));
    }

    bool color_;
    std::size_t gutter_ = 0;
};

std::string closingLine(const lint::RunResult& result) {
    std::vector<std::string> counts;
    for (const Level level : {Level::Error, Level::Warning, Level::Note}) {
        const auto count = std::count_if(result.findings.begin(), result.findings.end(),
                                         [&](const Finding& finding) { return finding.level == level; });
        if (count != 0)
            counts.push_back(counted(static_cast<std::size_t>(count), nameOf(level)));
    }
    const auto fixable = std::ranges::count_if(
        result.findings, [](const Finding& finding) { return finding.fix && finding.fix->isSafe; });
    std::string line = fmt::format("{} in {}; {}", counts.empty() ? "no findings" : join(counts, ", "),
                                   counted(result.files, "file"), coverageSummary(result));
    if (result.baselined != 0)
        line += fmt::format("; {} in the baseline", result.baselined);
    if (fixable != 0)
        line += fmt::format("; {} fixable with `shader-clippy fix`", fixable);
    std::size_t foreign = 0;
    std::vector<std::string> globs;
    for (const auto& [folder, count] : result.thirdParty) {
        foreign += count;
        globs.push_back(fmt::format("\"{}**\"", printable(folder)));
    }
    if (foreign != 0)
        line += fmt::format("; {} in third-party code, which `excludes = [{}]` in the config leaves out",
                            foreign, join(globs, ", "));
    return line + "\n";
}

} // namespace

std::string human(const lint::RunResult& result, bool color) {
    return human(result, color, [](std::size_t) { return std::string(); });
}

std::string human(const lint::RunResult& result, bool color,
                  const std::function<std::string(std::size_t)>& linesUnder) {
    Printer printer(color);
    constexpr std::size_t fewestFiles = 3;
    const auto keyOf = [](const Finding& finding) {
        return fmt::format("{} {} {}", finding.rule, nameOf(finding.level), trim(finding.place.lineText));
    };
    std::unordered_map<std::string, std::vector<const Finding*>> alike;
    std::unordered_map<std::string, std::set<std::string_view>> files;
    for (const Finding& finding : result.findings) {
        if (findDiagnostic(finding.rule))
            continue;
        alike[keyOf(finding)].push_back(&finding);
        files[keyOf(finding)].insert(finding.place.file);
    }
    for (const Finding& finding : result.findings) {
        const std::string key = keyOf(finding);
        const auto index = static_cast<std::size_t>(&finding - result.findings.data());
        if (files[key].size() < fewestFiles)
            printer.finding(finding, {}, linesUnder(index));
        else if (alike[key].front() == &finding)
            printer.finding(finding, std::span(alike[key]).subspan(1), linesUnder(index));
    }
    return result.files == 0 && result.findings.empty() && !result.errors.empty()
               ? ""
               : printer.out + closingLine(result);
}

} // namespace clippy::report
