#pragma once

#include "ir/body.hpp"

#include <unordered_map>

namespace clippy::analysis {

/// Which way each of a series of walks takes the conditions that it can't work out. The choice never rests on
/// an instruction's index, which changes when code moves into a function.
class Guesses {
public:
    /// Whether this walk takes the arm that does not keep the threads going.
    bool flips(ir::Index condition) {
        const Seen& seen = seen_.try_emplace(condition, Seen{seen_.size(), round_}).first->second;
        metNew_ = metNew_ || seen.firstIn == round_;
        switch (round_) {
        case Round::Plain: return false;
        case Round::FlipKnown: return seen.firstIn != round_;
        case Round::FlipAll: return true;
        default: return (seen.rank % 2 == 0) == (round_ == Round::FlipEven);
        }
    }

    /// Moves to the next walk. False if no other would differ.
    bool advance() {
        if (seen_.empty() || round_ == Round::FlipOdd || (round_ == Round::FlipKnown && seen_.size() == 1))
            return false;
        const bool flippedAll = round_ == Round::FlipKnown && !metNew_;
        round_ = flippedAll ? Round::FlipEven : static_cast<Round>(static_cast<int>(round_) + 1);
        metNew_ = false;
        return true;
    }

private:
    /// `FlipKnown` takes the other arms of the first walk, and goes on plainly inside them.
    enum class Round : std::uint8_t { Plain, FlipKnown, FlipAll, FlipEven, FlipOdd };
    struct Seen {
        std::size_t rank = 0;
        Round firstIn = Round::Plain;
    };

    std::unordered_map<ir::Index, Seen> seen_;
    Round round_ = Round::Plain;
    bool metNew_ = false;
};

} // namespace clippy::analysis
