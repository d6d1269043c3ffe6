#include "lsp/shader_search.hpp"

#include "lint/inference.hpp"
#include "lsp/inactive_arms.hpp"

#include <algorithm>

namespace clippy::lsp {
namespace {

class ShaderSearcher {
public:
    ShaderSearcher(const SearchScope& scope, ShaderSearch& search) : scope_(scope), search_(search) {}

    void run() {
        std::vector<std::vector<TokenRange>> programs;
        for (const Plan& plan : scope_.sources.plansOf(*search_.shader)) {
            // The stages and variants of a program differ in their defines alone.
            if (std::ranges::count(programs, plan.job.options.segments) != 0)
                continue;
            if (!programs.empty() && !scope_.isThorough && !hasWorkLeft())
                return;
            programs.push_back(plan.job.options.segments);
            readPlan(plan, programs.size());
        }
    }

private:
    bool isOpen(const LexedFile& file, std::uint32_t token) const {
        const Site site(file.source->identity(), file.tokens[token].offset);
        return scope_.concerns(file, token) && !search_.sites.knows(site) && !scope_.known.knows(site);
    }

    const std::vector<std::uint32_t>& sitesIn(const LexedFile& file) {
        const auto [known, isNew] = sites_.try_emplace(&file);
        if (isNew && search_.owns(file))
            known->second = tokensNamed(file, scope_.name);
        return known->second;
    }

    bool hasOpenSite(const LexedFile& file) {
        return std::ranges::any_of(sitesIn(file), [&](std::uint32_t token) { return isOpen(file, token); });
    }

    bool leadsToUnreadSites(const Inclusion& inclusion) {
        if (!scope_.graph)
            return false;
        const auto [known, isNew] = filesBehind_.try_emplace(inclusion.key);
        for (const std::size_t node : isNew ? scope_.graph->reachedFrom(scope_.graph->named(inclusion.key))
                                            : std::vector<std::size_t>())
            if (const LexedFile* file = scope_.graph->nodes()[node].file; !sitesIn(*file).empty())
                known->second.push_back(file);
        return std::ranges::any_of(known->second, [&](const LexedFile* file) {
            return !read_.contains(file->source->identity()) && hasOpenSite(*file);
        });
    }

    const std::vector<Inclusion>& inclusionsIn(const LexedFile& file) {
        const auto [known, isNew] = inclusions_.try_emplace(&file);
        if (isNew)
            known->second = inclusionsOf(file);
        return known->second;
    }

    bool hasWorkLeft() {
        const LexedFile& main = scope_.sources.cache().lexed(*search_.shader);
        return hasOpenSite(main) || std::ranges::any_of(inclusionsIn(main), [&](const Inclusion& inclusion) {
                   return leadsToUnreadSites(inclusion);
               });
    }

    /// The macros whose uses may give a site in their bodies a meaning.
    std::vector<Name> carriersIn(const UnitIndex& index) {
        std::vector<Name> carriers;
        for (const LexedFile* file : index.files()) {
            for (const std::uint32_t token :
                 scope_.isThorough ? tokensNamed(*file, scope_.name) : sitesIn(*file)) {
                const Directive* directive = directiveOf(*file, token);
                if (!directive || directive->kind != Directive::Kind::Define)
                    continue;
                const MacroDefinition& macro = file->macros[directive->macro];
                if (macro.name != scope_.name && (scope_.isThorough || isOpen(*file, token)) &&
                    std::ranges::count(parametersOf(macro), scope_.name, &Token::text) == 0 &&
                    std::ranges::count(carriers, macro.name) == 0)
                    carriers.push_back(macro.name);
            }
        }
        // One macro may use another.
        constexpr std::size_t mostCarriers = 64;
        for (std::size_t next = 0; next < std::min(carriers.size(), mostCarriers); ++next)
            for (const LexedFile* file : index.stream().files)
                for (const MacroDefinition& macro : file->macros)
                    if (std::ranges::count(macro.body, carriers[next], &Token::text) != 0 &&
                        std::ranges::count(carriers, macro.name) == 0)
                        carriers.push_back(macro.name);
        return carriers;
    }

    /// The tokens of an inactive branch that are worth reading.
    std::vector<std::uint32_t> goalsIn(const Branch& branch, std::span<const Name> carriers) {
        const LexedFile& file = *branch.file;
        const std::uint32_t first = branch.start().end;
        const auto end = static_cast<std::uint32_t>(first + branch.tokens().size());
        std::vector<std::uint32_t> goals;
        const std::vector<std::uint32_t>& sites = sitesIn(file);
        for (auto site = std::ranges::lower_bound(sites, first); site != sites.end() && *site < end; ++site)
            if (isOpen(file, *site))
                goals.push_back(*site);
        for (std::uint32_t token = first; token < end && !carriers.empty() && search_.owns(file); ++token)
            if (std::ranges::count(carriers, file.tokens[token].text) != 0 && !directiveOf(file, token) &&
                scope_.concerns(file, token))
                goals.push_back(token);
        for (const Inclusion& inclusion :
             scope_.graph ? std::span(inclusionsIn(file)) : std::span<const Inclusion>())
            if (first <= inclusion.tokens.first && inclusion.tokens.first < end &&
                leadsToUnreadSites(inclusion))
                goals.push_back(inclusion.tokens.first);
        std::erase_if(goals, [&](std::uint32_t token) { return !tried_.emplace(&file, token).second; });
        return goals.empty() || lint::isForeignCode(branch) ? std::vector<std::uint32_t>() : goals;
    }

    /// As few readings as can be take all the arms, each on top of the reading that met them.
    void queueArms(const UnitIndex& index, const ArmChoice& current) {
        constexpr std::size_t mostAtOnce = 32;
        const std::vector<Name> carriers = carriersIn(index);
        std::optional<lint::BranchSolver> solver;
        std::vector<ArmChoice> batches;
        for (const Branch& branch : index.stream().inactive) {
            for (const std::uint32_t goal : goalsIn(branch, carriers)) {
                if (!solver)
                    solver.emplace(index.stream(), scope_.sources.cache(), std::span<const std::string>());
                const auto takes = [&](ArmChoice& batch) { return batch.add(branch, goal, *solver); };
                if (std::ranges::none_of(batches, takes) && batches.size() < mostAtOnce)
                    takes(batches.emplace_back(ArmChoice{{}, current.choices}));
            }
        }
        for (ArmChoice& batch : batches) {
            batch.forced.insert(batch.forced.end(), current.forced.begin(), current.forced.end());
            pending_.push_back(std::move(batch));
        }
    }

    /// Whether active code has a site that did not resolve, which a missing define may explain.
    bool lacksNames(const UnitIndex& index) {
        return !index.unit().problems.empty() &&
               std::ranges::any_of(index.files(), [&](const LexedFile* file) {
                   return std::ranges::any_of(sitesIn(*file), [&](std::uint32_t token) {
                       return isOpen(*file, token) && !directiveOf(*file, token) &&
                              index.reads(*file, file->tokens[token].offset);
                   });
               });
    }

    void readPlan(const Plan& plan, std::size_t family) {
        constexpr std::size_t mostReadings = 48;
        pending_ = {{{}, search_.choices}};
        for (std::size_t next = 0; next < std::min(pending_.size(), mostReadings); ++next) {
            const ArmChoice arms = pending_[next];
            UnitIndex index(scope_.sources.cache(), withChoices(plan.job, arms.choices), arms.forced,
                            {{}, scope_.name});
            search_.sites.add(index, scope_.name, family);
            for (const LexedFile* file : index.stream().files)
                if (search_.files.insert(file).second)
                    read_.insert(file->source->identity());
            if (next == 0 && !plan.statesAllDefines && lacksNames(index)) {
                Choices inferred = lint::readInferring(scope_.sources.session, plan, arms.choices).choices;
                if (inferred != arms.choices)
                    pending_.push_back({{}, std::move(inferred)});
            }
            queueArms(index, arms);
        }
    }

    const SearchScope& scope_;
    ShaderSearch& search_;
    std::vector<ArmChoice> pending_;
    std::set<std::string_view> read_;
    std::set<std::pair<const LexedFile*, std::uint32_t>> tried_;
    std::map<const LexedFile*, std::vector<std::uint32_t>> sites_;
    std::map<const LexedFile*, std::vector<Inclusion>> inclusions_;
    std::map<std::string, std::vector<const LexedFile*>> filesBehind_;
};

} // namespace

std::vector<std::uint32_t> tokensNamed(const LexedFile& file, Name name) {
    std::vector<std::uint32_t> named;
    for (std::uint32_t at = 0; at < file.tokens.size(); ++at)
        if (file.tokens[at].text == name)
            named.push_back(at);
    return named;
}

void searchShader(const SearchScope& scope, ShaderSearch& search) {
    ShaderSearcher(scope, search).run();
}

} // namespace clippy::lsp
