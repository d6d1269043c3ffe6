#pragma once

#include "lint/unit_lint.hpp"

namespace clippy::lint {

void mergeGaps(Gap& gap, const Gap& other);

/// What makes two findings the same. A missing include stands once for its name.
std::string identityOf(const Finding& finding);

/// The findings of all units, each once however many units reach it. A fix stays safe only if every unit that
/// checked its code offers the same one.
std::vector<Finding> mergeFindings(std::span<UnitResult* const> units);

/// Of sorted findings with one rule and one cause, the first of the highest level stays, with the others as
/// notes.
void foldByCause(std::vector<Finding>& findings);

/// By file and position, so that the order does not depend on which unit finished first.
void sortFindings(std::vector<Finding>& findings);

} // namespace clippy::lint
