#include "requests.hpp"

#include "lsp/hover.hpp"
#include "lsp/uri.hpp"
#include "report/formats.hpp"
#include "report/lanes.hpp"
#include "settings/compiler_arguments.hpp"
#include "source/paths.hpp"
#include "support/limits.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace clippy::playground {
namespace {

using Json = nlohmann::json;

constexpr std::string_view folder = "/playground";
/// The page stays quick with this many.
constexpr std::size_t mostFindings = 200;

std::string pathOf(const Json& request) {
    return paths::resolve(folder, request.at("file").get<std::string>());
}

ShaderSettings settingsOf(const Json& request) {
    ShaderSettings settings =
        parseCompilerLine(splitCommand(request.at("flags").get<std::string>()), folder).settings;
    if (const auto width = request.at("waveWidth").get<std::uint32_t>(); width != 0)
        settings.minWaveSize = width;
    return settings;
}

lint::RunOptions optionsOf(const Json& request, std::string source) {
    lint::RunOptions options;
    options.workingDirectory = folder;
    options.paths = {request.at("file")};
    // Spaces keep the offsets as they are.
    if (source.starts_with(lsp::byteOrderMark))
        std::fill_n(source.begin(), lsp::byteOrderMark.size(), ' ');
    options.overlays[pathOf(request)].text = std::move(source);
    options.shader = settingsOf(request);
    options.threads = 1;
    if (request.at("pedantic"))
        options.levels.levels.set("pedantic", Level::Warning);
    return options;
}

Json findings(const Json& request, std::string source) {
    lint::RunResult result = lint::run(optionsOf(request, std::move(source)));
    if (!result.errors.empty())
        throw UsageError(result.errors.front());
    const std::size_t total = result.findings.size();
    result.findings.resize(std::min(total, mostFindings));
    Json replayable = Json::array();
    for (std::size_t index = 0; index < result.findings.size(); ++index)
        if (replay::isLaneFinding(result.findings[index]))
            replayable.push_back(index);
    return {{"findings", Json::parse(report::json(result))}, {"total", total}, {"replayable", replayable}};
}

Json lanes(const Json& request, std::string source) {
    const auto wanted = request.at("finding").get<std::size_t>();
    const replay::ReplayedRun run =
        replay::run(optionsOf(request, std::move(source)),
                    {.waveSize = request.at("waveWidth").get<std::uint32_t>(),
                     .wants = [&](std::size_t index, const Finding&) { return index == wanted; }});
    if (wanted < run.replays.size())
        if (const std::optional<replay::Replay>& replay = run.replays[wanted])
            return {{"status", nameOf(replay->status)}, {"html", report::lanesPage(run, wanted)}};
    throw UsageError("there is no such lane finding");
}

Json hover(const Json& request, std::string source) {
    const std::string uri = lsp::uriOfPath(pathOf(request));
    lsp::Workspace workspace;
    workspace.setSettings(settingsOf(request));
    workspace.open(uri, std::move(source), 0);
    const std::optional<lsp::Hover> found =
        lsp::hoverAt(workspace, *workspace.find(uri), request.at("offset"));
    if (!found)
        return {};
    return {{"begin", found->span.begin}, {"end", found->span.end}, {"markdown", found->markdown}};
}

Json resultOf(const Json& request, std::string source) {
    // The disk would refuse such a file, and the linter puts no bound on an overlay.
    if (source.size() > limits::fileBytes)
        throw UsageError(fmt::format("the text is larger than {} MiB", limits::fileBytes >> 20U));
    const std::string method = request.at("method");
    if (method == "lint")
        return findings(request, std::move(source));
    if (method == "hover")
        return hover(request, std::move(source));
    if (method == "replay")
        return lanes(request, std::move(source));
    if (method == "explain")
        return report::explain(request.at("rule").get<std::string>()).value_or("");
    throw UsageError(fmt::format("unknown method `{}`", method));
}

} // namespace

std::string answer(std::string_view request, std::string source) {
    Json reply;
    try {
        reply = {{"result", resultOf(Json::parse(request), std::move(source))}};
    } catch (const std::exception& error) {
        reply = {{"error", error.what()}};
    }
    return reply.dump(-1, ' ', false, Json::error_handler_t::replace);
}

} // namespace clippy::playground
