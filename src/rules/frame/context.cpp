#include "rules/frame/context.hpp"

#include "support/limits.hpp"

namespace clippy::rules {

void Context::run(const Rule& rule) {
    rule_ = &rule;
    if (!visited_.empty())
        visited_ = {};
    rule.check(*this);
}

std::int64_t Context::option(std::string_view name) const {
    if (const std::optional<std::int64_t> configured =
            tuning_.option ? tuning_.option(*rule_, name) : std::nullopt)
        return *configured;
    for (const Option& option : rule_->options)
        if (option.name == name)
            return option.fallback;
    return 0;
}

Report& Context::report(Anchor at, std::string message) {
    if (reports_.size() == limits::findingsPerUnit)
        throw LimitExceeded(stream().shown(at.range),
                            fmt::format("it has more than {} findings", limits::findingsPerUnit));
    return reports_.emplace_back(unit_.stream, *rule_, at, std::move(message));
}

void Context::countSteps(std::size_t steps, Anchor at) {
    if (!steps_.spend(steps))
        throw LimitExceeded(stream().shown(at.range),
                            fmt::format("its rules take more than {} steps", limits::analysisSteps));
}

Report& Context::report(const Instance& instance, Index index, std::string message) {
    return report(*instance.body[index].source, std::move(message))
        .explain(analysis::explainCalls(instance, index));
}

std::span<const Instance* const> Context::instances() {
    if (instances_)
        return *instances_;
    std::vector<const Instance*>& all = instances_.emplace();
    const auto optionsFor = [&](const sema::EntryPoint& root) -> std::optional<analysis::AnalysisOptions> {
        if (root.stage == Stage::Library && tuning_.wantsUncalled && !tuning_.wantsUncalled(root))
            return std::nullopt;
        analysis::AnalysisOptions options;
        options.narrowestWave = minWaveSize();
        // FXC evaluates both sides of `?:`, `&&` and `||`, whatever the settings say.
        options.hlslVersion = isForFxc(root) ? 2016 : target().hlslVersion;
        return options;
    };
    if (std::optional<Problem> problem = analysis::analyzeRoots(unit_, summaries_, optionsFor, roots_))
        problems_.push_back(std::move(*problem));
    for (const analysis::Shader& root : roots_)
        all.insert(all.end(), root.instances().begin(), root.instances().end());
    return all;
}

const Instance* Context::isolated(const sema::Function& function) {
    const auto [known, isNew] = isolated_.try_emplace(&function);
    if (!isNew)
        return known->second;
    analysis::AnalysisOptions options;
    options.hlslVersion = target().hlslVersion;
    options.skipsCalls = true;
    try {
        return known->second =
                   isolatedShaders_.emplace_back(analysis::detachedEntry(function), summaries_, options)
                       .instances()[0];
    } catch (const ir::TooComplex&) {
        return nullptr;
    }
}

const analysis::MemoryFindings& Context::memoryOf(const Instance& instance) {
    const auto [known, isNew] = memory_.try_emplace(&instance);
    if (isNew)
        known->second = analysis::analyzeMemory(instance);
    return known->second;
}

bool Context::isForFxc(const sema::EntryPoint& entry) const {
    const ShaderModel model = entry.model != 0 ? entry.model : target().profile.model;
    if (target().compiler == Compiler::Dxc)
        return false;
    return model != 0 ? model < 600 : program().isEffect || target().compiler == Compiler::Fxc;
}

const std::vector<Context::Located>& Context::expressionsOf(Expr::Kind kind) {
    if (expressions_.empty()) {
        expressions_.resize(static_cast<std::size_t>(Expr::Kind::Intrinsic) + 1);
        for (const sema::Function* function : program().functions)
            for (const Expr* expr : function->expressions)
                expressions_[static_cast<std::size_t>(expr->kind)].emplace_back(function, expr);
    }
    return expressions_[static_cast<std::size_t>(kind)];
}

const Expr* writtenSource(const Body& body, const Instruction& instruction) {
    const Expr* source = instruction.source;
    for (std::uint32_t site = instruction.site; site != 0 && body.sites[site].function->isStandIn;
         site = body.sites[site].parent)
        source = body.sites[site].call;
    return source;
}

Report& blameSplit(Report& report, const Instance& instance, Index index, Scope needed) {
    if (const auto [owner, flow] = analysis::findSplit(instance, index); flow.branch != 0)
        report.causedBy(*writtenSource(owner->body, owner->body[flow.branch]));
    return report.explain(analysis::explainFlow(instance, index, needed));
}

void noteCalls(Report& report, const sema::EntryPoint& entry, const sema::Function& function) {
    const std::vector<const Expr*> path = sema::callPath(*entry.function, function);
    for (auto call = path.rbegin(); call != path.rend(); ++call)
        report.note(**call, fmt::format("`{}` is called here", (*call)->function->name.text()));
}

void noteStage(Report& report, const sema::EntryPoint& entry) {
    report.note(*entry.function,
                fmt::format("`{}` is {}", entry.function->name.text(), describeStage(entry.stage)));
}

std::string describeStage(Stage stage) {
    const std::string_view name = stageName(stage);
    return fmt::format("{} {} shader",
                       name.starts_with('a') || name.starts_with('i') || name.starts_with('u') ? "an" : "a",
                       name);
}

} // namespace clippy::rules
