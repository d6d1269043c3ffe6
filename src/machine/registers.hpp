#pragma once

#include "ir/body.hpp"

namespace clippy::ir {

/// Gives each value of a body a register for as long as it is needed, so that a lane holds few at a time.
class RegisterPlan {
public:
    static constexpr std::uint32_t none = UINT32_MAX;

    RegisterPlan(const Body& body, bool skipsUnused);

    const Body& body() const { return *body_; }
    std::uint32_t registerCount() const { return registerCount_; }
    bool runs(Index index) const { return runs_[index] != 0; }
    /// How many results it has, up to the last that is needed.
    std::uint32_t resultCount(Index index) const { return firstResult_[index + 1] - firstResult_[index]; }
    std::uint32_t registerOf(Value value) const {
        return value.component() < resultCount(value.index()) ? registers_[positionOf(value)] : none;
    }
    /// Whether `asfloat` is applied to that result.
    bool isReadAsFloat(Value value) const { return readAsFloat_[positionOf(value)]; }

private:
    std::uint32_t positionOf(Value value) const { return firstResult_[value.index()] + value.component(); }
    void findNeeded(bool skipsUnused);
    std::vector<Index> findLastUses();
    void allocate(const std::vector<Index>& lastUses);

    const Body* body_;
    std::vector<std::uint8_t> runs_;
    std::vector<std::uint32_t> firstResult_;
    std::vector<std::uint32_t> registers_;
    std::vector<bool> readAsFloat_;
    std::uint32_t registerCount_ = 0;
};

} // namespace clippy::ir
