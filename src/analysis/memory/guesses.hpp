#pragma once

#include "analysis/values/slices.hpp"

#include <set>
#include <unordered_map>

namespace clippy::analysis {

/// Which way each of a series of walks takes the conditions that it can't work out. The choice never rests on
/// an instruction's index, which changes when code moves into a function.
class Guesses {
public:
    /// The outcome that leads to code which no walk has reached, if this walk aims for that.
    std::optional<bool> aimOf(Index condition);
    /// An unknown that is pinned to one number may have shut the way to the aim, so a second try pins none.
    bool avoidsPins() const { return round_ == Round::Aim && isSecondTry_; }
    /// Whether this walk takes the arm that does not keep the threads going.
    bool flips(Index condition);

    /// Moves to the next walk. False if no other would differ.
    bool advance(const Body& body, const std::set<Index>& unreached);

private:
    /// `FlipKnown` takes the other arms of the first walk, and goes on plainly inside them. `Aim` takes those
    /// that lead to what is still unreached, and comes again as long as there is more.
    enum class Round : std::uint8_t { Plain, FlipKnown, Aim, FlipAll, FlipEven, FlipOdd };
    struct Seen {
        std::size_t rank = 0;
        Round firstIn = Round::Plain;
    };

    bool takeAim(const Body& body, const std::set<Index>& unreached);

    std::unordered_map<Index, Seen> seen_;
    std::set<Index> asked_;
    std::unordered_map<Index, bool> aims_;
    /// How often a walk was first aimed at a target with that guard.
    std::unordered_map<std::uint32_t, std::uint32_t> tries_;
    bool isSecondTry_ = false;
    std::uint32_t aimedWalks_ = 0;
    Round round_ = Round::Plain;
    bool metNew_ = false;
};

} // namespace clippy::analysis
