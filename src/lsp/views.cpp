#include "lsp/views.hpp"

#include "lint/branch_solver.hpp"
#include "lsp/borrowed_headers.hpp"
#include "lsp/inactive_arms.hpp"
#include "lsp/permutation_list.hpp"

#include <algorithm>

namespace clippy::lsp {
namespace {

bool holdsFile(const TokenStream& stream, const std::string& identity) {
    return std::ranges::any_of(stream.files,
                               [&](const LexedFile* file) { return file->source->identity() == identity; });
}

} // namespace

/// One document, read through its viewpoint. While only the shader itself is edited, its headers stay lexed.
class Views::View {
public:
    View(Workspace& workspace, const Document& document, std::string shaderPath)
        : file(document.file), shader(std::move(shaderPath)), sources(workspace.plainOptionsFor({shader})),
          revision_(workspace.revision()) {
        sources.readBuildFiles({});
        own_ = sources.load(document.path);
        // Text that passes for a binary file has no names.
        if (!own_)
            own_ = &sources.revise(document.path, {});
        replan(shader == document.path ? own_ : sources.load(shader));
    }

    /// False if it has to be made anew.
    bool follow(const Workspace& workspace, const Document& document) {
        constexpr std::size_t mostRevisions = 64;
        if (revision_ == workspace.revision())
            return true;
        if (shader != document.path || sources.revisions() == mostRevisions ||
            workspace.hasChanged(revision_, [&](const std::string& other) { return other != file; }))
            return false;
        revision_ = workspace.revision();
        own_ = &sources.revise(document.path, document.textToLint());
        replan(own_);
        return true;
    }

    void show(const std::string& label, Choices choices, const std::string& borrowed) {
        const auto named = std::ranges::find(labels, label);
        chosen = named == labels.end() ? 0 : static_cast<std::size_t>(named - labels.begin());
        if (choices == choices_ && borrowed == borrowed_)
            return;
        borrowed_ = borrowed;
        choices_ = std::move(choices);
        forgetUnits();
    }

    const Choices& choices() const { return choices_; }
    const LexedFile& lexed() { return sources.cache().lexed(*own_); }

    UnitIndex& indexOf(std::size_t plan) {
        std::unique_ptr<UnitIndex>& index = indexes_[plan];
        if (index)
            return *index;
        Job job = withChoices(plans[plan].job, choices_);
        if (!borrowed_.empty())
            job.options.engineHeaders.push_back(
                &sources.cache().files.builtIn("<borrowed headers>", borrowed_));
        index = std::make_unique<UnitIndex>(sources.cache(), std::move(job), std::span<const BranchId>(),
                                            Focus{file, {}});
        return *index;
    }

    /// The chosen one, and in ShaderLab one for each other program.
    std::vector<std::size_t> shownPlans() const {
        std::vector<std::size_t> shown(plans.empty() ? 0 : 1, chosen);
        const bool isOwn = !plans.empty() && plans[0].job.file == own_;
        for (std::size_t plan = 0; isOwn && plan < plans.size(); ++plan)
            if (std::ranges::none_of(shown, [&](std::size_t other) {
                    return plans[other].job.options.segments == plans[plan].job.options.segments;
                }))
                shown.push_back(plan);
        return shown;
    }

    UnitIndex* at(std::size_t offset) {
        const std::vector<std::size_t> shown = shownPlans();
        const auto holds = [&](std::size_t plan) {
            return plans[plan].job.file == own_ &&
                   std::ranges::any_of(plans[plan].job.options.segments, [&](TokenRange segment) {
                       return lexed().tokens[segment.first - 1].offset < offset &&
                              offset <= lexed().tokens[segment.last].offset;
                   });
        };
        if (const auto plan = std::ranges::find_if(shown, holds); plan != shown.end())
            return &activate(indexOf(*plan), offset);
        // Any program may declare the uniform of a property.
        for (const std::size_t plan : shown)
            if (shown.size() > 1 && !indexOf(plan).at(offset).empty())
                return &indexOf(plan);
        return shown.empty() ? nullptr : &activate(indexOf(chosen), offset);
    }

    const std::string file;
    const std::string shader;
    Sources sources;
    std::vector<Plan> plans;
    std::vector<std::string> labels;
    std::size_t chosen = 0;

private:
    void forgetUnits() {
        indexes_.clear();
        indexes_.resize(plans.size());
        forced_.reset();
    }

    void replan(const SourceFile* main) {
        plans = main ? sources.plansOf(*main) : std::vector<Plan>();
        labels = labelsOf(plans);
        forgetUnits();
    }

    UnitIndex& activate(UnitIndex& index, std::size_t offset) {
        if (index.files().empty())
            return index;
        const LexedFile& own = *index.files()[0];
        const auto holds = [&](const Branch& branch) {
            return branch.file == &own && bodyOf(branch).holds(offset);
        };
        const auto branch = std::ranges::find_if(index.stream().inactive, holds);
        if (branch == index.stream().inactive.end() || index.reads(own, offset))
            return index;
        ArmChoice arms;
        arms.add(*branch, tokenFrom(own, offset), lint::BranchSolver(index.stream(), sources.cache(), {}));
        if (!forced_ || arms.forced != forcedArms_)
            forced_ = std::make_unique<UnitIndex>(sources.cache(), withChoices(index.job, arms.choices),
                                                  arms.forced, Focus{file, {}});
        forcedArms_ = std::move(arms.forced);
        return *forced_;
    }

    std::uint64_t revision_;
    const SourceFile* own_ = nullptr;
    Choices choices_;
    std::string borrowed_;
    std::vector<std::unique_ptr<UnitIndex>> indexes_;
    std::unique_ptr<UnitIndex> forced_;
    std::vector<BranchId> forcedArms_;
};

Views::Views(Workspace& workspace) : workspace_(workspace) {}

Views::~Views() = default;

/// A header may be read only by some pass of its includer, or under some keyword.
void Views::pickViewpoint(Document& document, Viewpoint& viewpoint) {
    const std::string shader = workspace_.shaderToShow(document);
    viewpoint.pickedAt = workspace_.revision();
    if (viewpoint.isChosen && shader == viewpoint.shader)
        return;
    viewpoint = {.shader = document.path, .pickedAt = viewpoint.pickedAt};
    if (shader == document.path) {
        viewpoint.borrowed.reset();
        return;
    }
    view_ = std::make_unique<View>(workspace_, document, shader);
    constexpr std::size_t mostRounds = 4;
    for (std::size_t round = 0; round < mostRounds; ++round) {
        for (std::size_t at = 0; at < view_->plans.size(); ++at) {
            const Plan& plan = view_->plans[at];
            Choices keywords;
            for (const Choices& set : plan.keywordSets)
                if (round != 0 && round <= set.size())
                    keywords.push_back(set[round - 1]);
            Problems ignored;
            const Job job =
                withChoices(plan.job, lint::joinChoices(workspace_.inferredFor(shader), keywords));
            if ((round != 0 && keywords.empty()) ||
                !holdsFile(preprocessJob(view_->sources.cache(), job, {}, ignored), document.file))
                continue;
            viewpoint = {shader, view_->labels[at], std::move(keywords), false, viewpoint.pickedAt};
            return;
        }
    }
}

Views::View& Views::viewOf(Document& document) {
    Viewpoint& viewpoint = viewpoints_[document.file];
    const auto isOther = [&](const std::string& file) { return file != document.file; };
    if (!viewpoint.pickedAt || workspace_.hasChanged(*viewpoint.pickedAt, isOther))
        pickViewpoint(document, viewpoint);
    if (!view_ || view_->file != document.file || view_->shader != viewpoint.shader ||
        !view_->follow(workspace_, document)) {
        view_.reset();
        view_ = std::make_unique<View>(workspace_, document, viewpoint.shader);
    }
    view_->show(viewpoint.plan,
                lint::joinChoices(workspace_.inferredFor(viewpoint.shader), viewpoint.choices),
                viewpoint.borrowed.value_or(""));
    return *view_;
}

Views::View& Views::viewWithNames(Document& document) {
    View& view = viewOf(document);
    std::optional<std::string>& borrowed = viewpoints_[document.file].borrowed;
    if (borrowed || view.plans.empty())
        return view;
    borrowed = borrowHeaders(workspace_, view.sources.session.project, view.indexOf(view.chosen));
    return viewOf(document);
}

UnitIndex* Views::at(Document& document, std::size_t offset) {
    return viewWithNames(document).at(offset);
}

std::vector<UnitIndex*> Views::all(Document& document) {
    View& view = viewWithNames(document);
    std::vector<UnitIndex*> indexes;
    for (const std::size_t plan : view.shownPlans())
        if (UnitIndex& index = view.indexOf(plan); !index.files().empty())
            indexes.push_back(&index);
    return indexes;
}

const LexedFile& Views::lexed(Document& document) {
    return viewOf(document).lexed();
}

SourceCache& Views::cache(Document& document) {
    return viewOf(document).sources.cache();
}

std::pair<std::string, Choices> Views::shaderOf(Document& document) {
    const View& view = viewOf(document);
    return {view.shader, view.choices()};
}

const std::vector<Span>& Views::inactiveRegions(Document& document) {
    Viewpoint& viewpoint = viewpoints_[document.file];
    const auto matters = [&](const std::string& file) {
        return file == document.file || viewpoint.files.contains(file);
    };
    if (viewpoint.regionsAt && !workspace_.hasChanged(*viewpoint.regionsAt, matters))
        return viewpoint.regions;
    View& view = viewOf(document);
    viewpoint.regions.clear();
    viewpoint.files.clear();
    const LexedFile& own = view.lexed();
    const bool hasArms = std::ranges::any_of(
        own.directives, [](const Directive& directive) { return directive.kind < Directive::Kind::EndIf; });
    // An include block goes into several programs, and is shown as the first has it.
    std::vector<TokenRange> shown;
    for (const std::size_t plan : hasArms ? view.shownPlans() : std::vector<std::size_t>()) {
        Problems ignored;
        const Job job = withChoices(view.plans[plan].job, view.choices());
        const TokenStream stream = preprocessJob(view.sources.cache(), job, {}, ignored);
        for (const LexedFile* file : stream.files) {
            viewpoint.files.insert(file->source->identity());
            if (file->source->identity() != document.file)
                continue;
            for (const Span span : inactiveSpans(stream, *file))
                if (std::ranges::none_of(shown, [&](TokenRange segment) {
                        return span.touches(
                            {own.tokens[segment.first].offset, own.tokens[segment.last].offset});
                    }))
                    viewpoint.regions.push_back(span);
        }
        if (job.file == own.source)
            shown.insert(shown.end(), job.options.segments.begin(), job.options.segments.end());
    }
    std::ranges::sort(viewpoint.regions, {}, &Span::begin);
    viewpoint.regionsAt = workspace_.revision();
    return viewpoint.regions;
}

Permutations Views::permutations(Document& document) {
    View& view = viewOf(document);
    Permutations listed;
    if (view.plans.empty())
        return listed;
    const Choices& choices = viewpoints_[document.file].choices;
    listed.chosen = labelOf(view.labels[view.chosen], choices);
    for (Permutation& other :
         listPermutations(view.plans, view.chosen, choices, view.indexOf(view.chosen), view.sources.cache()))
        listed.labels.push_back(std::move(other.label));
    return listed;
}

bool Views::choose(Document& document, const std::string& label) {
    View& view = viewOf(document);
    Viewpoint& viewpoint = viewpoints_[document.file];
    if (view.plans.empty())
        return false;
    const std::vector<Permutation> offered = listPermutations(
        view.plans, view.chosen, viewpoint.choices, view.indexOf(view.chosen), view.sources.cache());
    const auto picked = std::ranges::find(offered, label, &Permutation::label);
    if (picked == offered.end())
        return false;
    viewpoint.plan = view.labels[picked->plan];
    viewpoint.choices = picked->choices;
    viewpoint.isChosen = true;
    viewpoint.regionsAt.reset();
    // A lint tries each keyword and stage by itself.
    std::vector<std::string> defines;
    for (const Choice& choice : picked->choices)
        if (!choice.define.empty() && !isTriedByLint(view.plans[picked->plan], choice))
            defines.push_back(choice.define);
    workspace_.addDefines(document, viewpoint.shader, std::move(defines));
    return true;
}

void Views::forgetClosed() {
    std::erase_if(viewpoints_, [&](const auto& entry) { return !workspace_.findFile(entry.first); });
    if (view_ && !workspace_.findFile(view_->file))
        view_.reset();
}

} // namespace clippy::lsp
