#include "lsp/protocol.hpp"

#include "lsp/uri.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace clippy::lsp {
namespace {

/// Hands each string of a setting to `take`, which may throw `UsageError`.
template <class Take>
void readSetting(const Json& section, const char* key, Settings& settings, Take take) {
    const Json& value = member(section, {key});
    // A lone value iterates as a list of one.
    for (const Json& item : value) {
        try {
            if (!item.is_string() || value.is_object())
                throw UsageError("each value must be a string");
            if (const std::string_view text = trim(item.get_ref<const std::string&>()); !text.empty())
                take(text);
        } catch (const UsageError& error) {
            settings.complaints.push_back(fmt::format("shaderClippy.{}: {}", key, error.what()));
        }
    }
}

} // namespace

const Json& member(const Json& object, std::initializer_list<const char*> path) {
    static const Json none;
    const Json* current = &object;
    for (const char* key : path) {
        const auto found = current->find(key);
        if (found == current->end())
            return none;
        current = &*found;
    }
    return *current;
}

const std::string& requireText(const Json& object, const char* key) {
    const Json& value = member(object, {key});
    if (!value.is_string())
        throw ProtocolError(ErrorCode::InvalidParams, fmt::format("`{}` must be a string", key));
    return value.get_ref<const std::string&>();
}

Position requirePosition(const Json& object, const char* key) {
    const Json& line = member(object, {key, "line"});
    const Json& character = member(object, {key, "character"});
    if (!line.is_number_unsigned() || !character.is_number_unsigned())
        throw ProtocolError(ErrorCode::InvalidParams,
                            fmt::format("`{}` must have a line and a character", key));
    return {line.get<std::size_t>(), character.get<std::size_t>()};
}

Settings readSettings(const Json& given) {
    const Json& section = given.contains("shaderClippy") ? member(given, {"shaderClippy"}) : given;
    Settings settings;
    ShaderSettings& shader = settings.shader;
    readSetting(section, "includeDirectories", settings, [&](std::string_view text) {
        constexpr std::string_view folder = "${workspaceFolder}";
        shader.includeDirectories.push_back(
            text.starts_with(folder) ? "." + std::string(text.substr(folder.size())) : std::string(text));
    });
    readSetting(section, "defines", settings,
                [&](std::string_view text) { shader.defines.push_back(requireDefine(text)); });
    readSetting(section, "targetProfile", settings,
                [&](std::string_view text) { shader.profile = requireProfile(text); });
    settings.inlayHints = member(section, {"inlayHints"}) != false;
    return settings;
}

bool holdsSettings(const Json& given) {
    return std::ranges::any_of(
        std::array{"shaderClippy", "includeDirectories", "defines", "targetProfile", "inlayHints"},
        [&](const char* key) { return given.contains(key); });
}

Json markup(std::string_view markdown, bool isUnderstood) {
    if (isUnderstood)
        return {{"kind", "markdown"}, {"value", markdown}};
    std::string plain;
    while (!markdown.empty()) {
        std::string line(markdown.substr(0, markdown.find('\n')));
        markdown.remove_prefix(std::min(line.size() + 1, markdown.size()));
        // A link has a line to itself.
        if (const std::size_t target = line.find("]("); line.starts_with('[') && target != std::string::npos)
            line = fmt::format("{}: {}", line.substr(1, target - 1),
                               line.substr(target + 2, line.size() - target - 3));
        if (!line.starts_with("```"))
            plain.append(line).append("\n");
    }
    return {{"kind", "plaintext"}, {"value", trim(plain)}};
}

Span Translator::readRange(const Text& text, const Json& range) const {
    const std::size_t start = text.offsetOf(requirePosition(range, "start"), unit);
    const std::size_t end = text.offsetOf(requirePosition(range, "end"), unit);
    return {std::min(start, end), std::max(start, end)};
}

Json Translator::position(const Text& text, std::size_t offset) const {
    const Position at = text.positionOf(offset, unit);
    return {{"line", at.line}, {"character", at.character}};
}

Json Translator::range(const Text& text, Span span) const {
    return {{"start", position(text, span.begin)}, {"end", position(text, span.end)}};
}

Json Translator::range(const Place& place) {
    return range(workspace_.textOf(place.file), {place.beginOffset, place.endOffset});
}

std::string Translator::uri(const std::string& file) const {
    const Document* document = workspace_.findFile(file);
    return document ? document->uri : uriOfPath(file);
}

Json Translator::diagnostic(const Finding& finding) {
    const bool stopsCompiler = finding.rule == diagnostics::compile && finding.level == Level::Warning;
    const int severity = finding.level == Level::Error || stopsCompiler ? 1
                         : finding.level == Level::Warning              ? 2
                                                                        : 3;
    Json result = {
        {"range", range(finding.place)},
        {"severity", severity},
        {"source", "shader-clippy"},
        {"code", finding.rule},
        {"message", finding.help.empty() ? finding.message : finding.message + "\nhelp: " + finding.help}};
    if (const std::string& page = pages.uriOf(finding.rule); !page.empty())
        result["codeDescription"]["href"] = page;
    for (const Note& note : finding.notes) {
        // A note in the linter's own declarations has no file to open.
        const Place& place = note.place.file.starts_with('<') ? finding.place : note.place;
        result["relatedInformation"].push_back(
            {{"location", {{"uri", uri(place.file)}, {"range", range(place)}}}, {"message", note.message}});
    }
    return result;
}

Json Translator::workspaceEdit(std::span<const TextEdit> edits) {
    std::map<std::string, Json> editsByFile;
    for (const TextEdit& edit : edits)
        editsByFile[edit.file].push_back(
            {{"range", range(workspace_.textOf(edit.file), edit.span)}, {"newText", edit.text}});
    Json result = Json::object();
    for (auto& [file, changes] : editsByFile) {
        const Document* document = workspace_.findFile(file);
        if (versionsEdits)
            result["documentChanges"].push_back(
                {{"textDocument",
                  {{"uri", uri(file)}, {"version", document ? Json(document->version) : Json()}}},
                 {"edits", std::move(changes)}});
        else
            result["changes"][uri(file)] = std::move(changes);
    }
    return result;
}

Json Translator::codeAction(const Action& action, std::string_view kind) {
    Json result = {{"title", action.title},
                   {"kind", kind},
                   {"isPreferred", action.isPreferred},
                   {"edit", workspaceEdit(action.edits)}};
    // This makes it a command. The rest stays for a client that reads it without saying so.
    if (!takesActionLiterals)
        result.update({{"command", applyEditCommand}, {"arguments", Json::array({result["edit"]})}});
    return result;
}

} // namespace clippy::lsp
