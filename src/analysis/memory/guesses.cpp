#include "analysis/memory/guesses.hpp"

#include <algorithm>

namespace clippy::analysis {

std::optional<bool> Guesses::aimOf(Index condition) {
    asked_.insert(condition);
    const auto found = aims_.find(condition);
    return found == aims_.end() ? std::nullopt : std::optional(found->second);
}

bool Guesses::flips(Index condition) {
    const Seen& seen =
        seen_.try_emplace(condition, Seen{.rank = seen_.size(), .firstIn = round_}).first->second;
    metNew_ = metNew_ || seen.firstIn == round_;
    switch (round_) {
    case Round::Plain:
    case Round::Aim: return false;
    case Round::FlipKnown: return seen.firstIn != round_;
    case Round::FlipAll: return true;
    default: return (seen.rank % 2 == 0) == (round_ == Round::FlipEven);
    }
}

/// Aims at the last target that is left, and at those that lie on its way or beside it.
bool Guesses::takeAim(const Body& body, const std::set<Index>& unreached) {
    constexpr std::uint32_t mostWalks = 8;
    const auto isGuessed = [&](const Condition& step) { return asked_.contains(step.value.index()); };
    // To pin an unknown to one number could shut the way to the first aim.
    const auto conflicts = [&](const Condition& step) {
        const auto found = aims_.find(step.value.index());
        return found != aims_.end()
                   ? found->second != step.holds
                   : isGuessed(step) &&
                         body[step.value].isBinary(step.holds ? Operator::Equal : Operator::NotEqual);
    };
    for (auto target = unreached.rbegin(); aimedWalks_ < mostWalks && target != unreached.rend(); ++target) {
        const std::vector<Condition> path = conditionsOf(body, body[*target].guard);
        if (std::ranges::none_of(path, isGuessed) ||
            (aims_.empty() ? tries_[body[*target].guard] == 2 : std::ranges::any_of(path, conflicts)))
            continue;
        if (aims_.empty())
            isSecondTry_ = ++tries_[body[*target].guard] == 2;
        for (const Condition& step : path)
            aims_.emplace(step.value.index(), step.holds);
    }
    aimedWalks_ += aims_.empty() ? 0U : 1U;
    return !aims_.empty();
}

bool Guesses::advance(const Body& body, const std::set<Index>& unreached) {
    aims_.clear();
    if (round_ == Round::Plain && !seen_.empty()) {
        round_ = Round::FlipKnown;
        metNew_ = false;
    } else if (round_ <= Round::Aim && takeAim(body, unreached)) {
        round_ = Round::Aim;
    } else if (seen_.size() <= 1 || round_ == Round::FlipOdd) {
        return false;
    } else {
        round_ = round_ == Round::FlipEven         ? Round::FlipOdd
                 : round_ <= Round::Aim && metNew_ ? Round::FlipAll
                                                   : Round::FlipEven;
    }
    return true;
}

} // namespace clippy::analysis
