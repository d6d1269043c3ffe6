#include "lint/baseline.hpp"
#include "report/formats.hpp"
#include "report/json_text.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

namespace clippy::report {
namespace {

Json artifactOf(const Place& place) {
    const bool isAbsolute = paths::isAbsolute(place.path);
    std::string uri = !isAbsolute ? "" : place.path.starts_with('/') ? "file://" : "file:///";
    for (const char c : place.path) {
        const bool isPlain = isLower(c) || isUpper(c) || isDigit(c) ||
                             std::string_view("/-._~").find(c) != std::string_view::npos ||
                             (c == ':' && isAbsolute);
        uri += isPlain ? std::string{c} : fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
    return {{"uri", uri}};
}

Json regionOf(const Place& place) {
    return {{"startLine", place.start.line},
            {"startColumn", place.start.column},
            {"endLine", place.end.line},
            {"endColumn", place.end.column}};
}

Json textOf(std::string_view text) {
    return {{"text", text}};
}

/// A brace in a message would start a placeholder.
Json messageOf(std::string_view text) {
    std::string doubled;
    for (const char c : text)
        doubled.append(c == '{' || c == '}' ? 2 : 1, c);
    return textOf(doubled);
}

Json locationOf(const Place& place, std::string_view message = {}) {
    Json location = {
        {"physicalLocation", {{"artifactLocation", artifactOf(place)}, {"region", regionOf(place)}}}};
    if (!message.empty())
        location["message"] = messageOf(message);
    return location;
}

std::string_view levelOf(Level level) {
    return level == Level::Off ? "none" : nameOf(level);
}

Json describeRule(std::string_view id) {
    if (const Diagnostic* diagnostic = findDiagnostic(id))
        return {{"id", id},
                {"shortDescription", textOf(diagnostic->meaning)},
                {"fullDescription", textOf(diagnostic->meaning)},
                {"help", textOf(diagnostic->meaning)},
                {"defaultConfiguration", {{"level", levelOf(diagnostic->level)}}}};
    const rules::Rule& rule = *rules::findRule(id);
    return {{"id", id},
            {"shortDescription", textOf(rule.summary)},
            {"fullDescription", textOf(fmt::format("Finds {}.", rule.summary))},
            {"help", {{"text", rules::pageOf(id)}, {"markdown", rules::pageOf(id)}}},
            {"defaultConfiguration", {{"level", levelOf(rule.defaultLevel())}}},
            {"properties", {{"tags", Json::array({rule.category, nameOf(rule.group)})}}}};
}

/// The notes lead from the finding back to its cause, and a flow goes the other way.
Json flowOf(const Finding& finding) {
    Json steps = Json::array();
    for (auto note = finding.notes.rbegin(); note != finding.notes.rend(); ++note)
        if (!note->isFinding)
            steps.push_back({{"location", locationOf(note->place, note->message)}});
    steps.push_back({{"location", locationOf(finding.place, finding.message)}});
    return {{"threadFlows", Json::array({{{"locations", std::move(steps)}}})}};
}

Json describeFix(const Fix& fix) {
    std::map<std::string, Json> changes;
    for (const Edit& edit : fix.edits) {
        Json& change = changes[edit.place.path];
        change["artifactLocation"] = artifactOf(edit.place);
        change["replacements"].push_back(
            {{"deletedRegion", regionOf(edit.place)}, {"insertedContent", textOf(edit.text)}});
    }
    Json list = Json::array();
    for (auto& change : changes)
        list.push_back(std::move(change.second));
    return {{"description", messageOf(fix.description)},
            {"artifactChanges", std::move(list)},
            {"properties", {{"safe", fix.isSafe}}}};
}

} // namespace

std::string sarif(const lint::RunResult& result) {
    Json ruleList = Json::array();
    Json results = Json::array();
    std::map<std::string, std::size_t> ruleIndex;
    std::map<std::string, int> repeats;
    for (Finding finding : result.findings) {
        finding.forEachPlace([&](Place& place) { place.path = result.pathInRepository(place); });
        const auto [index, isNew] = ruleIndex.try_emplace(finding.rule, ruleList.size());
        if (isNew)
            ruleList.push_back(describeRule(finding.rule));
        const std::string fingerprint = lint::fingerprintOf(finding);
        const int repeat = ++repeats[finding.place.path + finding.rule + fingerprint];
        Json& entry = results.emplace_back(Json{
            {"ruleId", finding.rule},
            {"ruleIndex", index->second},
            {"level", levelOf(finding.level)},
            {"message", messageOf(finding.message)},
            {"locations", Json::array({locationOf(finding.place)})},
            {"partialFingerprints", {{"shaderClippyLine/v1", fmt::format("{}:{}", fingerprint, repeat)}}}});
        if (!finding.notes.empty())
            entry["codeFlows"] = Json::array({flowOf(finding)});
        for (const Note& note : finding.notes)
            if (note.isFinding)
                entry["relatedLocations"].push_back(locationOf(note.place, note.message));
        if (finding.fix && !finding.fix->edits.empty())
            entry["fixes"] = Json::array({describeFix(*finding.fix)});
    }
    Json failures = Json::array();
    for (const std::string& error : result.errors)
        failures.push_back({{"level", "error"}, {"message", messageOf(error)}});
    const Json run = {
        {"tool",
         {{"driver",
           {{"name", "shader-clippy"}, {"version", SHADER_CLIPPY_VERSION}, {"rules", std::move(ruleList)}}}}},
        {"invocations", Json::array({{{"executionSuccessful", result.errors.empty()},
                                      {"toolExecutionNotifications", std::move(failures)}}})},
        {"columnKind", "unicodeCodePoints"},
        {"results", std::move(results)}};
    return toText(
        {{"$schema",
          "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"},
         {"version", "2.1.0"},
         {"runs", Json::array({run})}});
}

} // namespace clippy::report
