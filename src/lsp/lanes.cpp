#include "lsp/lanes.hpp"

#include "report/lanes.hpp"
#include "source/paths.hpp"

namespace clippy::lsp {

Json showLanesAction(Translator& translator, const Document& document, const Finding& finding) {
    constexpr std::string_view title = "Show the lanes";
    if (!replay::isLaneFinding(finding))
        return {};
    const Json which = {
        {"uri", document.uri},
        {"range", translator.range(document.text, {finding.place.beginOffset, finding.place.endOffset})},
        {"rule", finding.rule}};
    return {
        {"title", title},
        {"kind", "quickfix"},
        {"diagnostics", Json::array({translator.diagnostic(finding)})},
        {"command",
         {{"title", title}, {"command", "shader-clippy.showLanes"}, {"arguments", Json::array({which})}}}};
}

Json replayFinding(Views& views, const Translator& translator, const Json& params) {
    Workspace& workspace = views.workspace();
    const std::string& rule = requireText(params, "rule");
    Document* document = workspace.find(requireText(params, "uri"));
    if (!document)
        return {};
    const Span span = translator.readRange(document->text, member(params, {"range"}));
    lint::RunOptions options = workspace.optionsFor(workspace.shadersFor(*document));
    // What one shader shows on its own may be a note of another's finding.
    options.foldsCauses = false;
    replay::Options wishes;
    wishes.wants = [&](std::size_t, const Finding& finding) {
        return finding.rule == rule && finding.place.beginOffset == span.begin &&
               finding.place.endOffset == span.end &&
               (finding.place.file == document->file || finding.place.file == document->path);
    };
    // The grid should hold no line that the editor greys.
    for (const Choice& choice : views.shaderOf(*document).second)
        wishes.preferredDefines.push_back(choice.define);
    replay::ReplayedRun run = replay::run(options, wishes);
    for (std::size_t index = 0; index < run.replays.size(); ++index) {
        if (const std::optional<replay::Replay>& replay = run.replays[index]) {
            run.lint.findings[index].place.path = paths::fileName(document->path);
            return {{"status", nameOf(replay->status)}, {"html", report::lanesPage(run, index)}};
        }
    }
    return {};
}

} // namespace clippy::lsp
