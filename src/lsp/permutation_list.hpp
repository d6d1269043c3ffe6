#pragma once

#include "lsp/unit_index.hpp"

namespace clippy::lsp {

struct Permutation {
    std::string label;
    std::size_t plan = 0;
    Choices choices;
};

/// A different one for each, which an edit of the code leaves as it is.
std::vector<std::string> labelsOf(std::span<const Plan> plans);
std::string labelOf(const std::string& plan, const Choices& choices);

/// Each plan, and what lies one step from the shown permutation: a keyword, a stage, or the defines that lead
/// into an inactive branch of the file in focus. Steps add up, so any combination can be reached.
std::vector<Permutation> listPermutations(std::span<const Plan> plans, std::size_t shown,
                                          const Choices& choices, const UnitIndex& index, SourceCache& cache);

bool isTriedByLint(const Plan& plan, const Choice& choice);

} // namespace clippy::lsp
