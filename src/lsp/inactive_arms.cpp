#include "lsp/inactive_arms.hpp"

#include "lsp/raw_tokens.hpp"

#include <algorithm>

namespace clippy::lsp {

bool ArmChoice::add(const Branch& branch, std::uint32_t token, const lint::BranchSolver& solver) {
    std::vector<BranchId> arms = armsAround(*branch.file, token);
    // An empty arm holds no token.
    if (std::ranges::count(arms, branch.id()) == 0)
        arms = {branch.id()};
    const auto areRivals = [](const BranchId& a, const BranchId& b) {
        return a.first == b.first && a.second != b.second &&
               a.first->directives[a.second].conditional == b.first->directives[b.second].conditional;
    };
    if (std::ranges::find_first_of(arms, forced, areRivals) != arms.end())
        return false;
    for (const BranchId& arm : arms) {
        const Directive& start = arm.first->directives[arm.second];
        const bool isIncludeGuard = start.hash == 0 && start.kind == Directive::Kind::IfNotDefined &&
                                    start.next + 1 == arm.first->directives.size();
        if (!isIncludeGuard && std::ranges::count(forced, arm) == 0)
            forced.push_back(arm);
    }
    Choices more = solver.toTake(branch).value_or(Choices());
    for (Choice& choice : more)
        choice.isOpen = false;
    choices = lint::joinChoices(std::move(choices), more);
    return true;
}

} // namespace clippy::lsp
