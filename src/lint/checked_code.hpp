#pragma once

#include "sema/unit.hpp"

#include <map>
#include <set>

namespace clippy::lint {

/// Remembers the code that the permutations of one plan have had. Code is spelt out in full, with its places,
/// and compared word for word.
class CheckedCode {
public:
    using Words = std::vector<std::uint32_t>;

    /// All that linting a preprocessed unit would read: its files, macros, pragmas and named code.
    static Words describeText(const sema::Unit& unit, std::span<const syntax::UnnamedDeclaration> unnamed);
    bool hasText(const Words& text) const { return texts_.contains(text); }
    void addText(const Words& text) { texts_.insert(text); }

    /// False if an earlier unit had the same entry points and checked functions, with the same variables and
    /// types. The two then differ only in code that never runs.
    bool add(const sema::Unit& unit);
    /// Likewise for a function that nothing calls in the unit added last. `reached` is it and its callees.
    bool addUncalled(std::span<const sema::Function* const> reached);

private:
    struct BySizeThenBytes {
        bool operator()(const Words& a, const Words& b) const;
    };

    std::map<Words, std::uint32_t, BySizeThenBytes> functions_;
    /// The number in `functions_` of each function of the last unit.
    Words numbers_;
    std::set<Words, BySizeThenBytes> texts_;
    std::set<Words, BySizeThenBytes> units_;
    std::set<Words, BySizeThenBytes> uncalled_;
};

} // namespace clippy::lint
