#pragma once

#include "ir/builder.hpp"
#include "ir/summaries.hpp"

namespace clippy::ir {

struct LowerOptions {
    int hlslVersion = 2021;
    /// Fills in `Body::trace`.
    bool tracesExpressions = false;
    /// Fills in `Body::blanks`: each unwritten slot gets an `Unknown` of its own in place of `Undefined`. The
    /// entry's `Output` then lists its result and every slot of its `out` parameters.
    bool namesBlanks = false;
    /// Leaves the functions that it calls out, so that nothing is known of their results.
    bool skipsCalls = false;
    /// The most nodes that an entry point may grow to with every call inlined. Past it, larger functions stay
    /// calls.
    std::uint64_t inlineBudget = 400'000;
    /// Past that budget, the most nodes that a function may have and still be inlined twice.
    std::uint64_t smallFunction = 200;
};

/// An entry whose stage is `Library` stands for a function with no known caller, whose arguments are unknown.
/// Throws `TooComplex`.
Module lower(const sema::EntryPoint& entry, Summaries& summaries, const LowerOptions& options);

} // namespace clippy::ir
