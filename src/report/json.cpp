#include "report/formats.hpp"
#include "report/json_text.hpp"

namespace clippy::report {
namespace {

Json describe(const Place& place) {
    return {{"file", place.path},         {"line", place.start.line},       {"column", place.start.column},
            {"end_line", place.end.line}, {"end_column", place.end.column}, {"byte_offset", place.beginByte},
            {"byte_end", place.endByte}};
}

Json describe(const Fix& fix) {
    Json edits = Json::array();
    for (const Edit& edit : fix.edits) {
        edits.push_back(describe(edit.place));
        edits.back()["replacement"] = edit.text;
    }
    return {{"description", fix.description}, {"safe", fix.isSafe}, {"edits", std::move(edits)}};
}

Json describe(const Finding& finding) {
    Json object = describe(finding.place);
    object["severity"] = nameOf(finding.level);
    object["rule"] = finding.rule;
    object["message"] = finding.message;
    Json notes = Json::array();
    for (const Note& note : finding.notes) {
        notes.push_back(describe(note.place));
        notes.back()["message"] = note.message;
    }
    object["notes"] = std::move(notes);
    object["defines"] = finding.defines;
    object["help"] = finding.help.empty() ? Json() : Json(finding.help);
    object["machine_applicable_fix"] = finding.fix && finding.fix->isSafe;
    object["fix"] = finding.fix ? describe(*finding.fix) : Json();
    return object;
}

} // namespace

Json findingsAsJson(std::span<const Finding> findings) {
    Json list = Json::array();
    for (const Finding& finding : findings)
        list.push_back(describe(finding));
    return list;
}

std::string json(const lint::RunResult& result) {
    return toText(findingsAsJson(result.findings));
}

std::string ruleListJson() {
    Json list = Json::array();
    for (const rules::Rule* rule : rules::allRules())
        list.push_back({{"id", rule->id},
                        {"category", rule->category},
                        {"group", nameOf(rule->group)},
                        {"level", nameOf(rule->defaultLevel())},
                        {"fix", nameOf(rule->fix)},
                        {"summary", rule->summary}});
    return toText(list);
}

} // namespace clippy::report
