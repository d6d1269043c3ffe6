#pragma once

#include "dialects/plan.hpp"
#include "preprocess/tested_macros.hpp"

namespace clippy::lint {

/// Finds the fewest defines that change which way a conditional of one unit goes.
class BranchSolver {
public:
    /// The defines that `fixed` names stay as they are.
    BranchSolver(const TokenStream& stream, SourceCache& cache, std::span<const std::string> fixed)
        : history_(stream, cache), names_(cache.names), fixed_(fixed) {}

    /// Nothing if the source itself rules that out, or if only another compiler or platform would do it.
    std::optional<Choices> toTake(const Branch& branch) const { return solve(branch, true); }
    std::optional<Choices> toAvoid(const Branch& branch) const { return solve(branch, false); }
    /// Whether any name decides it, which none does for `#if 0`.
    bool hasNames(const Branch& branch) const { return !history_.testedBy(branch).empty(); }

private:
    std::optional<Choices> solve(const Branch& branch, bool isWanted) const;

    MacroHistory history_;
    NameTable& names_;
    std::span<const std::string> fixed_;
};

/// `choices`, with `more` in place of any that set the same macros.
Choices joinChoices(Choices choices, const Choices& more);
/// "`A`, `B=2`, no `C`"
std::string describeChoices(const Choices& choices);

} // namespace clippy::lint
