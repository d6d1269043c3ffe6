#pragma once

#include "sema/program.hpp"

#include <unordered_map>

namespace clippy::rules {

/// Where functions read and write each variable. A function is indexed when it is first asked about.
class Mentions {
public:
    /// The names that are not just the target of `=`, in order.
    sema::List<sema::Expr> reads(const sema::Function& function, const sema::Variable& variable) {
        return of(function, variable).reads;
    }
    /// The assignments and calls that may write to it or to a part of it, in order.
    sema::List<sema::Expr> writes(const sema::Function& function, const sema::Variable& variable) {
        return of(function, variable).writes;
    }

    /// The first of these that stands after a token, or null.
    static const sema::Expr* firstAfter(sema::List<sema::Expr> mentions, std::uint32_t token);

private:
    struct Places {
        std::vector<const sema::Expr*> reads;
        std::vector<const sema::Expr*> writes;
    };
    using ByVariable = std::unordered_map<const sema::Variable*, Places>;

    const Places& of(const sema::Function& function, const sema::Variable& variable);

    std::unordered_map<const sema::Function*, ByVariable> functions_;
};

} // namespace clippy::rules
