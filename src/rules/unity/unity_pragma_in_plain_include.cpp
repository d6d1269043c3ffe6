#include "rules/common/unity_keywords.hpp"

#include <fmt/core.h>

namespace clippy::rules::unity_pragma_in_plain_include {
namespace {

bool isDeclared(const UnityProgram& program, Name name) {
    return std::ranges::any_of(program.keywordLines, [&](const KeywordLine& line) {
        return !line.plainInclude.file && std::ranges::count(line.keywords, name, &WrittenName::name) != 0;
    });
}

void conclude(Survey& survey) {
    KeywordUses uses(survey);
    for (const SurveyedProgram& program : programsWithKeywords(survey)) {
        const UnityProgram& unity = *program.unit->unity;
        const auto isSettled = [&](const WrittenName& keyword) {
            return isDeclared(unity, keyword.name) || uses.defines(program, keyword.name);
        };
        for (const KeywordLine& line : unity.keywordLines) {
            // A pass that declares or defines one of the keywords itself has made its own choice.
            if (!line.plainInclude.file || std::ranges::any_of(line.keywords, isSettled))
                continue;
            const auto lost = std::ranges::find_if(line.keywords, [&](const WrittenName& keyword) {
                return uses.mentions(program, keyword.name);
            });
            if (lost == line.keywords.end())
                continue;
            survey
                .report(*program.unit, line.plainInclude,
                        fmt::format(
                            "Unity ignores the pragmas behind a plain `#include`, so `{}` is never defined",
                            lost->name.text()))
                .noteAt(line.at, "this pragma has no effect")
                .suggestion("use `#include_with_pragmas`, or move the pragma into the shader",
                            {Edit{line.plainInclude, "include_with_pragmas"}});
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "unity-pragma-in-plain-include",
    .category = "unity",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a keyword pragma that Unity ignores, since a plain `#include` leads to it",
    .check = keepKeywords,
    .conclude = conclude,
};

} // namespace clippy::rules::unity_pragma_in_plain_include
