#pragma once

#include "analysis/memory/thread_values.hpp"
#include "ir/body.hpp"

namespace clippy::analysis {

/// What the groupshared variables hold during a trial, so that an index that went through them is one that
/// the shader's own logic gives.
class SharedValues {
public:
    /// One access of the active threads.
    struct Places {
        const ir::Access& access;
        std::span<const std::uint32_t> threads;
        /// By position in `threads`, in components, and negative outside the array. Empty if not known.
        std::span<const std::int64_t> offsets;
        Premises premises;
    };

    explicit SharedValues(std::uint32_t groupSize) : groupSize_(groupSize) {}

    void store(const Places& places, std::uint32_t component, const ThreadValues& value);
    /// Each gives false if a cell holds what is not known.
    bool load(const Places& places, std::uint32_t component, ThreadValues& result);
    /// `expected` is for the atomics that compare first.
    bool update(const Places& places, sema::Builtin atomic, const ThreadValues* expected,
                const ThreadValues& operand, ThreadValues& old);
    void forget(const sema::Variable* variable);

private:
    struct Cell {
        /// A cell that nothing has written holds 0, as good as any other garbage.
        std::int64_t bits = 0;
        bool isKnown = true;
    };
    struct Contents {
        std::vector<Cell> cells;
        Premises premises;
    };

    Contents& contentsOf(const sema::Variable* variable);
    /// Null outside the array.
    static Cell* cellAt(Contents& contents, const Places& places, std::size_t position,
                        std::uint32_t component);

    std::uint32_t groupSize_;
    std::unordered_map<const sema::Variable*, Contents> variables_;
};

} // namespace clippy::analysis
