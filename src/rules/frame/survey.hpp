#pragma once

#include "rules/frame/report.hpp"
#include "rules/frame/surroundings.hpp"

#include <map>

namespace clippy::host {
class Code;
}

namespace clippy::rules {

/// What is left of a unit once it is freed.
struct SurveyedUnit {
    const SourceFile* file = nullptr;
    std::span<const SourceFile* const> included;
    const UnityProgram* unity = nullptr;
    /// The defines that tell it from its file's plain unit, as in "`FOG`"; or empty.
    std::string variant;
    /// It has entry points and no syntax error, so all that runs in it was seen.
    bool isWhole = false;
    std::span<const KeptFact> facts;
};

/// How the user wants a unit's buffers paired with the host's structs.
struct HostChoices {
    bool searches = true;
    const std::map<std::string, std::string, std::less<>>* pairs = nullptr;
};

/// What a rule's `conclude` sees: all the units of a run, in a fixed order, and the project round them.
class Survey {
public:
    virtual std::span<const SurveyedUnit> units() const = 0;

    /// Calls `visit(unit, fact)` for each fact of one type that was kept.
    template <class Fact, class Visit>
    void forEach(Visit visit) const {
        for (const SurveyedUnit& unit : units())
            for (const KeptFact& kept : unit.facts)
                if (const auto* fact = std::any_cast<Fact>(kept.get()))
                    visit(unit, *fact);
    }

    /// The unit's settings and suppression comments apply to it.
    virtual Report& report(const SurveyedUnit& unit, FileRange at, std::string message) = 0;
    virtual std::int64_t option(const SurveyedUnit& unit, std::string_view name) const = 0;

    virtual const LexedFile& lexed(const SourceFile& file) = 0;
    virtual HostChoices hostChoices(const SurveyedUnit& unit) const = 0;
    /// The C, C++ and C# of the unit's project, which are searched at the first call.
    virtual host::Code& hostCode(const SurveyedUnit& unit) = 0;

protected:
    ~Survey() = default;
};

} // namespace clippy::rules
