#pragma once

#include "rules/frame/context.hpp"

namespace clippy::rules {

/// What the conditions before an instruction say of which lanes of a wave reach it.
class ActiveLanes {
public:
    ActiveLanes(const Instance& instance, Index index);

    /// Each aligned run of that many lanes is wholly active or wholly not.
    bool comeInRunsOf(std::int64_t lanes) const;
    /// Every lane below an active one is active.
    bool areTheLowest() const;
    /// They are picked by their place in the group, and by no data of their own.
    bool dependOnIndexAlone() const;
    /// The condition is false in every lane that is missing.
    bool areThoseWhere(Value condition) const;
    /// They are picked by comparing the value itself with constants, which filters what a reduction takes in.
    bool areThoseInRange(Value value) const;
    /// Or helper lanes, since leaving those out is the documented way to use wave operations in a pixel
    /// shader.
    bool lackOnlyThoseThatReturned() const;

    /// The rest of the kernel stands under a test of the thread's id against the host's bound.
    bool lackOnlyThoseOutOfBounds() const;
    /// The lane that each active one names is active too, at each expected width.
    bool include(Value lane) const;

private:
    /// A form that is negative exactly where the condition holds.
    std::optional<analysis::Affine> asBound(const analysis::Condition& condition) const;
    template <class Test>
    bool all(Test test) const {
        return !dividers_.empty() && std::ranges::all_of(dividers_, test);
    }

    const Instance& instance_;
    const Body& body_;
    Index index_;
    /// The conditions that vary within a wave.
    std::vector<analysis::Condition> dividers_;
};

} // namespace clippy::rules
