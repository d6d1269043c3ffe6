#pragma once

#include "support/name.hpp"

#include <algorithm>

namespace clippy {

/// A fixed set of names in a fraction of the room of a `NameMap`, for those that a run keeps to its end.
class NameSet {
public:
    class Builder {
    public:
        void add(Name name) {
            if (!std::exchange(has_[name], true))
                names_.push_back(name);
        }

    private:
        friend NameSet;
        NameMap<bool> has_;
        std::vector<Name> names_;
    };

    NameSet() = default;
    explicit NameSet(const Builder& builder) : names_(builder.names_) {
        std::ranges::sort(names_, {}, &Name::identity);
    }

    bool contains(Name name) const {
        return std::ranges::binary_search(names_, name.identity(), {}, &Name::identity);
    }

private:
    std::vector<Name> names_;
};

} // namespace clippy
