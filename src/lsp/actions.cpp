#include "lsp/actions.hpp"

#include "lint/fixer.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::lsp {
namespace {

TextEdit insertion(const Finding& finding, std::size_t offset, std::string text) {
    return {finding.place.file, {offset, offset}, std::move(text)};
}

TextEdit allowOnLine(const Finding& finding, const Text& text) {
    constexpr std::string_view marker = "shader-clippy: allow(";
    constexpr std::size_t npos = std::string_view::npos;
    const Span span = text.lineAt(finding.place.beginOffset);
    const std::string_view line = text.slice(span);
    if (const std::size_t at = line.find(marker); at != npos)
        return insertion(finding, span.begin + at + marker.size(), finding.rule + ", ");
    // A comment at the end would break a continued line, or fall inside another comment.
    const std::size_t comment = line.rfind("/*");
    if (line.ends_with('\\') || line.find("shader-clippy:") != npos ||
        (comment != npos && line.find("*/", comment) == npos))
        return insertion(finding, finding.place.beginOffset,
                         fmt::format("/* {}{}) */ ", marker, finding.rule));
    return insertion(finding, span.end, fmt::format(" // {}{})", marker, finding.rule));
}

TextEdit allowInFile(const Finding& finding, const Text& text) {
    return insertion(finding, text.content().starts_with(byteOrderMark) ? byteOrderMark.size() : 0,
                     fmt::format("// shader-clippy: allow-file({}){}", finding.rule, text.lineEnding()));
}

/// One edit that spans all the differences, and splits no character or line end.
TextEdit difference(const std::string& file, std::string_view before, std::string_view after) {
    const auto isInsideCharacter = [&](std::size_t at) {
        return at > 0 && at < before.size() &&
               (isContinuationByte(before[at]) || before.substr(at - 1, 2) == "\r\n");
    };
    const std::size_t shorter = std::min(before.size(), after.size());
    std::size_t head = 0;
    while (head < shorter && before[head] == after[head])
        ++head;
    while (isInsideCharacter(head))
        --head;
    std::size_t tail = 0;
    while (head + tail < shorter && before[before.size() - 1 - tail] == after[after.size() - 1 - tail])
        ++tail;
    while (isInsideCharacter(before.size() - tail))
        --tail;
    return {file, {head, before.size() - tail}, std::string(after.substr(head, after.size() - tail - head))};
}

} // namespace

std::vector<Action> actionsFor(const Finding& finding, const Text& text) {
    std::vector<Action> actions;
    if (finding.fix) {
        const Fix& fix = *finding.fix;
        Action& action = actions.emplace_back();
        action.title = (fix.isSafe ? "Fix: " : "Suggestion: ") + fix.description;
        action.isPreferred = fix.isSafe;
        for (const Edit& edit : fix.edits)
            action.edits.push_back(
                {edit.place.file, {edit.place.beginOffset, edit.place.endOffset}, edit.text});
    }
    if (rules::findRule(finding.rule)) {
        actions.push_back({fmt::format("Allow {} on this line", finding.rule), {allowOnLine(finding, text)}});
        actions.push_back({fmt::format("Allow {} in this file", finding.rule), {allowInFile(finding, text)}});
    }
    return actions;
}

std::optional<Action> fixAll(Workspace& workspace, Document& document) {
    if (std::ranges::none_of(workspace.findingsIn(document),
                             [](const Finding& finding) { return finding.fix && finding.fix->isSafe; }))
        return std::nullopt;
    const lint::FixPlan plan = lint::planFixes(workspace.optionsFor(workspace.shadersFor(document)), false);
    for (const lint::FixedFile& fixed : plan.files)
        if (fixed.file == document.file)
            return Action{"Apply all safe shader-clippy fixes",
                          {difference(fixed.file, fixed.before.text, fixed.after)}};
    return std::nullopt;
}

} // namespace clippy::lsp
