#pragma once

#include "analysis/uniformity/instance.hpp"

#include <unordered_map>

namespace clippy::rules {

/// Finds the expressions of which something holds in every context that lowers them. Advice to change code
/// needs that, whereas a fault counts if it shows in any one.
class Consensus {
public:
    struct Witness {
        const analysis::Instance* instance = nullptr;
        ir::Index index = 0;
        bool holds = true;

        const ir::Instruction& instruction() const { return instance->body[index]; }
    };

    void vote(const analysis::Instance& instance, ir::Index index, bool holds) {
        const auto [known, isNew] = indexOf_.try_emplace(instance.body[index].source, witnesses_.size());
        if (isNew)
            witnesses_.push_back({&instance, index, holds});
        else if (!holds)
            witnesses_[known->second].holds = false;
    }

    /// The first context of each.
    std::vector<Witness> unanimous() const {
        std::vector<Witness> agreed = witnesses_;
        std::erase_if(agreed, [](const Witness& witness) { return !witness.holds; });
        return agreed;
    }

private:
    std::unordered_map<const sema::Expr*, std::size_t> indexOf_;
    std::vector<Witness> witnesses_;
};

} // namespace clippy::rules
