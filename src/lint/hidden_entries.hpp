#pragma once

#include "lint/unit_lint.hpp"

#include <map>

namespace clippy::lint {

/// Fills in `hidden` and `seenEntries`.
void noteHiddenEntries(Session& session, const Job& job, const sema::Unit& unit, UnitResult& result);

/// Lints the entry points that lie in a branch which no unit of the run has taken. A header's entry point is
/// thus read once through some includer, and not once through each.
class EntrySearch {
public:
    explicit EntrySearch(Session& session) : session_(session) {}

    /// Adds units to the lists of the files that it reads them through. It may be called again with more
    /// files.
    void run(std::span<std::vector<UnitResult>* const> files, unsigned threads);

    /// Those that stayed out of reach.
    std::vector<EntryCoverage> skipped() const;
    /// A note for each of these that some defines would make active, if they only compiled.
    std::vector<UnitResult> explainFailures() const;

private:
    struct Attempt {
        const Plan* plan = nullptr;
        std::vector<UnitResult>* file = nullptr;
        Choices choices;
        HiddenEntries goal;
        /// Lower is likelier to compile.
        int rank = 0;
        /// The user named a shader with entry points of its own, and this one is in a header.
        bool mayBelongToOthers = false;
        std::optional<UnitResult> result;
        std::string failure;
    };

    std::vector<Attempt> planRound(std::span<std::vector<UnitResult>* const> files);
    void make(Attempt& attempt) const;
    bool isSeen(const EntryId& entry) const { return seen_.contains(entry); }

    Session& session_;
    std::set<EntryId> seen_;
    std::set<EntryId> hidden_;
    std::map<BranchId, std::set<const Plan*>> tried_;
    std::map<const Plan*, std::size_t> attempts_;
    std::vector<Attempt> failures_;
};

} // namespace clippy::lint
