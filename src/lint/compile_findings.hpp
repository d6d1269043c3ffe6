#pragma once

#include "lint/problem_findings.hpp"
#include "rules/frame/context.hpp"
#include "sema/compile/review.hpp"

namespace clippy::lint {

/// A unit's `clippy::compile` diagnostics.
class CompileFindings {
public:
    CompileFindings(SourceCache& cache, const sema::Unit& unit, const Job& job);

    /// Takes the place of the notes on unresolved names that the errors explain.
    void addTo(std::vector<ProblemFinding>& problems);

    /// Gradients in a stage that has none. A compiler minds only those that it can't drop as dead
    /// code, so this needs the lowered entry points.
    std::vector<ProblemFinding> inWrongStage(rules::Context& context);

private:
    ProblemFinding describe(const sema::compile::Error& error) const;
    std::optional<sema::compile::Error> judge(const rules::Instance& instance, rules::Index index);

    sema::compile::Review review_;
    bool isInFolder_;
};

} // namespace clippy::lint
