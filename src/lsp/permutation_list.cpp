#include "lsp/permutation_list.hpp"

#include "lint/branch_solver.hpp"
#include "lint/file_facts.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::lsp {
namespace {

/// The choices of each exclude each other.
std::vector<Choices> exclusiveSetsOf(const Plan& plan, const TokenStream& stream, NameTable& names) {
    std::vector<Choices> sets = plan.keywordSets;
    Choices stages;
    bool isTested = false;
    for (const StageMacro& macro : plan.stageMacros) {
        const Name name = names.intern(nameOfDefine(macro.define));
        stages.push_back({std::string(macro.define), std::string(name.text())});
        isTested = isTested || std::ranges::any_of(stream.files, [&](const LexedFile* file) {
                       return !file->source->isBuiltIn() &&
                              std::ranges::find(file->tokens, name, &Token::text) != file->tokens.end();
                   });
    }
    if (isTested)
        sets.push_back(std::move(stages));
    return sets;
}

} // namespace

std::vector<std::string> labelsOf(std::span<const Plan> plans) {
    std::vector<std::string> labels;
    std::size_t pass = 0;
    for (const Plan& plan : plans) {
        const sema::UnitOptions& options = plan.job.options;
        if (labels.empty() || options.segments != plans[labels.size() - 1].job.options.segments)
            ++pass;
        std::vector<std::string> parts;
        if (!plan.label.empty())
            parts.push_back(plan.label);
        if (!options.segments.empty())
            parts.push_back(fmt::format("pass {}", pass));
        const std::vector<sema::NamedEntry>& entries =
            options.entryPoints.empty() ? options.entryHints : options.entryPoints;
        if (!entries.empty() && plan.label.find(entries[0].name) == std::string::npos)
            parts.push_back(entries[0].name);
        if (plan.label.empty() && !plan.defines.empty())
            parts.push_back(join(plan.defines, " "));
        std::string label = parts.empty() ? "default" : join(parts, ", ");
        std::erase(label, '`');
        if (std::ranges::count(labels, label) != 0)
            label += fmt::format(" ({})", labels.size() + 1);
        labels.push_back(std::move(label));
    }
    return labels;
}

std::string labelOf(const std::string& plan, const Choices& choices) {
    std::vector<std::string> terms;
    for (const Choice& choice : choices)
        terms.push_back(choice.define.empty() ? "no " + choice.replaces : choice.define);
    std::ranges::sort(terms);
    if (terms.empty() || plan != "default")
        terms.insert(terms.begin(), plan);
    return join(terms, ", ");
}

std::vector<Permutation> listPermutations(std::span<const Plan> plans, std::size_t shown,
                                          const Choices& choices, const UnitIndex& index,
                                          SourceCache& cache) {
    constexpr std::size_t mostListed = 500;
    const std::vector<std::string> labels = labelsOf(plans);
    std::vector<Permutation> listed;
    const auto add = [&](std::size_t plan, const Choices& made) {
        std::string label = labelOf(labels[plan], made);
        if (listed.size() < mostListed && std::ranges::count(listed, label, &Permutation::label) == 0)
            listed.push_back({std::move(label), plan, made});
    };
    add(shown, choices);
    for (std::size_t plan = 0; plan < plans.size(); ++plan)
        add(plan, {});
    std::vector<std::string> fixed = index.job.givenDefines;
    for (const Choices& set : exclusiveSetsOf(plans[shown], index.stream(), cache.names)) {
        Choices others = choices;
        std::erase_if(others, [&](const Choice& choice) { return std::ranges::count(set, choice) != 0; });
        add(shown, others);
        for (const Choice& choice : set) {
            others.push_back(choice);
            add(shown, others);
            others.pop_back();
            fixed.emplace_back(nameOfDefine(choice.define));
            fixed.push_back(choice.replaces);
        }
    }
    const lint::BranchSolver solver(index.stream(), cache, fixed);
    for (const Branch& branch : index.stream().inactive) {
        if (listed.size() == mostListed || std::ranges::count(index.files(), branch.file) == 0 ||
            lint::isForeignCode(branch))
            continue;
        Choices step = solver.toTake(branch).value_or(Choices());
        for (Choice& choice : step)
            choice.isOpen = false;
        Choices joined = lint::joinChoices(choices, step);
        // Taking away a define that only an earlier step gave leads back to the plan's own.
        std::erase_if(joined, [&](const Choice& choice) {
            return choice.define.empty() &&
                   std::ranges::count(choices, choice.replaces, &Choice::replaces) != 0 &&
                   std::ranges::count(choices, choice) == 0;
        });
        add(shown, joined);
    }
    return listed;
}

bool isTriedByLint(const Plan& plan, const Choice& choice) {
    return std::ranges::count(plan.stageMacros, choice.define, &StageMacro::define) != 0 ||
           std::ranges::any_of(plan.keywordSets,
                               [&](const Choices& set) { return std::ranges::count(set, choice) != 0; });
}

} // namespace clippy::lsp
