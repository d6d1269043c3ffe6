#pragma once

#include "dialects/dialects.hpp"
#include "lint/coverage.hpp"
#include "lint/file_facts.hpp"
#include "lint/suppression.hpp"
#include "rules/frame/report.hpp"
#include "rules/frame/surroundings.hpp"

#include <deque>
#include <functional>

namespace clippy::lint {

/// Which inactive branches are linted too.
enum class Exploration : std::uint8_t { None, EntryPoints, All };

/// What the units of one run share. Safe to use from several threads.
class Session {
public:
    Session(std::string configFile, LevelFlags flags)
        : configs(cache.files, std::move(configFile)), levelFlags(std::move(flags)) {}

    const FileMarkers& markersOf(const LexedFile& file) {
        return markers_.get(&file, [&] { return readMarkers(file); });
    }

    const FileFacts& factsOf(const LexedFile& file) {
        return facts_.get(&file, [&] { return FileFacts(file); });
    }
    /// The level of a rule or diagnostic in the file at `path`.
    Level levelOf(std::string_view id, Level fallback, const Config& config, std::string_view path) const;

    SourceCache cache;
    Project project = openProject(cache);
    ConfigFinder configs;
    LevelFlags levelFlags;
    Exploration exploration = Exploration::EntryPoints;
    std::function<void(const sema::Unit&)> onUnit;
    std::function<void(const Job&, std::span<const Finding>)> onLinted;
    rules::FactPool factPool;

private:
    OnceMap<const LexedFile*, FileMarkers> markers_;
    OnceMap<const LexedFile*, FileFacts> facts_;
};

/// A file, and the token there that names an entry point.
using EntryId = std::pair<const LexedFile*, std::uint32_t>;

/// An inactive branch that holds entry points.
struct HiddenEntries {
    BranchId branch;
    std::vector<EntryId> entries;
    /// What would make it active; nothing if no define can.
    std::optional<Choices> choices;
};

struct UnitResult {
    const Plan* plan = nullptr;
    /// How its defines differ from those of the plan.
    Choices choices;
    std::vector<Finding> findings;
    /// The other files that it read.
    std::vector<const SourceFile*> included;
    /// The functions that it checked, less `inactive`. A fix there is safe only if this unit offers it too.
    std::vector<FileRange> checked;
    std::vector<FileRange> inactive;
    /// The markers in its own active code whose rules ran, and the markers anywhere that hid something.
    std::vector<const Marker*> markers;
    std::vector<const Marker*> usedMarkers;
    std::vector<EntryCoverage> entryPoints;
    /// The names of those that the user asked for, and no function has.
    std::vector<std::string> missingEntries;
    std::vector<HiddenEntries> hidden;
    /// The entry points in its active code, whether or not they are this unit's.
    std::vector<EntryId> seenEntries;
    /// What rules kept, to judge across units.
    std::vector<rules::KeptFact> facts;
    bool hasProblems = false;
    bool hasSyntaxError = false;
    bool isPastLimit = false;
};

/// What to lint of a unit. An empty test picks all.
struct Selection {
    /// Among those that are on.
    std::function<bool(const rules::Rule&)> rules;
    /// Among the functions that nothing calls, to analyse on their own.
    std::function<bool(const sema::EntryPoint&)> uncalled;
};

UnitResult lintUnit(Session& session, const Job& job, const sema::Unit& unit,
                    const Selection& selection = {});

/// Gives reports that were made after the job's unit was freed their levels, and adds them to `result`.
void admitReports(Session& session, const Job& job, const std::deque<rules::Report>& reports,
                  UnitResult& result);

} // namespace clippy::lint
