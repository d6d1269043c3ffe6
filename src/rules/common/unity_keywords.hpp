#pragma once

#include "rules/frame/survey.hpp"
#include "rules/frame/unity_program.hpp"
#include "support/name_set.hpp"

namespace clippy::rules {

/// Whether Unity or one of its pipelines tests the keyword, in code that the linter may not see.
bool isEngineKeyword(std::string_view name);

/// A pass or a compute shader, with the files that any of its stages and variants read.
struct SurveyedProgram {
    const SurveyedUnit* unit = nullptr;
    std::vector<const SourceFile*> headers;
};

/// The fact that `keepKeywords` keeps of a unit whose program declares some.
struct HasKeywords {};

void keepKeywords(Context& context);
std::vector<SurveyedProgram> programsWithKeywords(const Survey& survey);

/// The names that programs use, in their inactive code too. Pragmas don't count.
class KeywordUses {
public:
    explicit KeywordUses(Survey& survey) : survey_(survey) {}

    bool mentions(const SurveyedProgram& program, Name name);
    bool defines(const SurveyedProgram& program, Name name);
    /// The names in its `#if` lines and their kin.
    std::vector<WrittenName> testedBy(const SurveyedProgram& program);

private:
    struct Uses {
        NameSet mentioned;
        NameMap<bool> defined;
        std::vector<WrittenName> tested;
    };

    std::vector<const Uses*> usesOf(const SurveyedProgram& program);
    const Uses& usesIn(const SourceFile& source, std::optional<TokenRange> segment);

    Survey& survey_;
    std::map<std::pair<const SourceFile*, std::uint32_t>, Uses> uses_;
};

} // namespace clippy::rules
