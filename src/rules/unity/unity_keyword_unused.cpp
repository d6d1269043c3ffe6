#include "rules/common/unity_keywords.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

namespace clippy::rules::unity_keyword_unused {
namespace {

constexpr Option options[] = {{.name = "strict", .isSwitch = true}};

/// Whether one slip of the hand turns one name into the other. Names that differ in a number, or in a letter
/// that stands alone, are members of a family.
bool isMisspelling(std::string_view a, std::string_view b) {
    constexpr std::size_t shortest = 5;
    if (a.size() < b.size())
        std::swap(a, b);
    if (b.size() < shortest || a.size() > b.size() + 1 || a == b)
        return false;
    if (equalsIgnoringCase(a, b))
        return true;
    const auto at = static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
    const bool standsAlone = (at == 0 || a[at - 1] == '_') && (at + 1 == a.size() || a[at + 1] == '_');
    if (isDigit(a[at]) || (standsAlone && a[at] != '_'))
        return false;
    if (a.size() != b.size())
        return a.substr(at + 1) == b.substr(at);
    const bool isSwap =
        at + 1 < a.size() && a[at] == b[at + 1] && a[at + 1] == b[at] && a.substr(at + 2) == b.substr(at + 2);
    return isSwap || (a.substr(at + 1) == b.substr(at + 1) && !isDigit(b[at]));
}

bool declares(const UnityProgram& program, Name name) {
    return std::ranges::any_of(program.keywordLines, [&](const KeywordLine& line) {
        return std::ranges::count(line.keywords, name, &WrittenName::name) != 0;
    });
}

/// Reports the keyword if the code tests a name that is nearly its own, and that nothing can define.
bool reportMisspelling(Survey& survey, KeywordUses& uses, const SurveyedProgram& program,
                       const WrittenName& keyword) {
    const UnityProgram& unity = *program.unit->unity;
    for (const WrittenName& tested : uses.testedBy(program)) {
        if (!isMisspelling(keyword.name.text(), tested.name.text()) || declares(unity, tested.name) ||
            uses.defines(program, tested.name))
            continue;
        Report& report =
            survey
                .report(*program.unit, keyword.at,
                        fmt::format(
                            "nothing tests the keyword `{}`, and nothing declares the `{}` that is tested",
                            keyword.name.text(), tested.name.text()))
                .noteAt(tested.at, fmt::format("`{}` is tested here", tested.name.text()));
        // What the material switches on is the name that was meant.
        if (unity.material && std::ranges::count(unity.material->attributeWords, keyword.name) != 0)
            report.help(fmt::format("a property sets `{}`, so test that", keyword.name.text()));
        else
            report.suggestion(fmt::format("declare `{}`", tested.name.text()),
                              {Edit{keyword.at, std::string(tested.name.text())}});
        return true;
    }
    return false;
}

void conclude(Survey& survey) {
    KeywordUses uses(survey);
    for (const SurveyedProgram& program : programsWithKeywords(survey)) {
        const UnityProgram& unity = *program.unit->unity;
        const bool reportsAll =
            survey.option(*program.unit, "strict") != 0 && !unity.lacksHeaders && !unity.isSurface;
        for (const KeywordLine& line : unity.keywordLines) {
            std::vector<WrittenName> untested =
                line.plainInclude.file ? std::vector<WrittenName>() : line.keywords;
            std::erase_if(untested, [&](const WrittenName& keyword) {
                return isEngineKeyword(keyword.name.text()) || uses.mentions(program, keyword.name);
            });
            // One keyword of a line may be what `#else` stands for.
            bool isElseFree = !line.mayBeOff;
            for (const WrittenName& keyword : untested)
                if (!reportMisspelling(survey, uses, program, keyword) && reportsAll &&
                    !std::exchange(isElseFree, false))
                    survey
                        .report(*program.unit, keyword.at,
                                fmt::format("nothing in this program tests the keyword `{}`",
                                            keyword.name.text()))
                        .help("remove it; its variants are compiled, and equal those without it");
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "unity-keyword-unused",
    .category = "unity",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a keyword that is declared under one spelling and tested under another",
    .check = keepKeywords,
    .options = options,
    .conclude = conclude,
};

} // namespace clippy::rules::unity_keyword_unused
