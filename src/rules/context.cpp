#include "rules/context.hpp"

namespace clippy::rules {

void Context::run(const Rule& rule) {
    rule_ = &rule;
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
    return reports_.emplace_back(unit_.stream, *rule_, at, std::move(message));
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
