#include "rules/frame/report.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::rules {

Report::Report(const TokenStream& stream, const Rule& reporter, Anchor anchor, std::string text)
    : rule(&reporter), at(stream.shown(anchor.range)), message(std::move(text)), stream_(&stream) {
    constexpr std::ptrdiff_t mostAtEachEnd = 4;
    std::vector<ExpansionStep> steps = stream.map.expansions(stream.tokens[anchor.token].location());
    if (std::ssize(steps) > 2 * mostAtEachEnd)
        steps.erase(steps.begin() + mostAtEachEnd, steps.end() - mostAtEachEnd);
    for (const ExpansionStep& step : steps)
        if (!step.written.file->isBuiltIn())
            notes.push_back(
                {step.written, fmt::format("this comes from macro `{}`, defined here", step.macro.text())});
}

Report::Report(const Rule& reporter, FileRange place, std::string text)
    : rule(&reporter), at(place), message(std::move(text)), stream_(nullptr) {}

Report& Report::note(Anchor anchor, std::string text) {
    return noteAt(stream_->shown(anchor.range), std::move(text));
}

Report& Report::noteAt(FileRange place, std::string text) {
    if (!place.file->isBuiltIn())
        notes.push_back({place, std::move(text)});
    return *this;
}

Report& Report::explain(const analysis::Causes& causes) {
    for (const analysis::CauseStep& step : causes) {
        if (step.isAssumption)
            atMost(Level::Warning);
        // What happens inside a stand-in stands at the call that the user wrote.
        if (at.file->isStandIn())
            at = stream_->shown(step.at);
        else
            note(step.at, step.message);
    }
    return *this;
}

Report& Report::help(std::string text) {
    advice = std::move(text);
    return *this;
}

Report& Report::safeFix(std::string description, const std::vector<MaybeEdit>& edits) {
    return offer(true, std::move(description), edits);
}

Report& Report::suggestion(std::string description, const std::vector<MaybeEdit>& edits) {
    return offer(false, std::move(description), edits);
}

Report& Report::offer(bool isSafe, std::string description, const std::vector<MaybeEdit>& edits) {
    if (advice.empty())
        advice = description;
    Fix offered{std::move(description), isSafe, {}};
    for (const MaybeEdit& edit : edits) {
        if (!edit)
            return *this;
        offered.edits.push_back(*edit);
    }
    if (!edits.empty())
        fix = std::move(offered);
    return *this;
}

Report& Report::causedBy(Anchor anchor) {
    cause = stream_->shown(anchor.range);
    return *this;
}

Report& Report::atMost(Level level) {
    ceiling = std::min(ceiling, level);
    return *this;
}

} // namespace clippy::rules
