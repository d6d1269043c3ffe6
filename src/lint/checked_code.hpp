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

    /// What linting a preprocessed unit would read.
    struct Text {
        /// Its files, macros, pragmas and named code.
        Words whole;
        /// The functions that nothing names, and that are new.
        std::vector<Words> unnamed;
    };

    /// Takes the file's own functions off the list of unnamed code, unless they have been linted as they are.
    Text describeText(SourceCache& cache, const sema::UnitOptions& options, const sema::Unit& unit,
                      std::vector<syntax::UnnamedDeclaration>& unnamed) const;
    bool hasText(const Text& text) const { return text.unnamed.empty() && texts_.contains(text.whole); }
    void addText(Text text);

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
    std::set<Words, BySizeThenBytes> unnamed_;
    std::set<Words, BySizeThenBytes> units_;
    std::set<Words, BySizeThenBytes> uncalled_;
};

} // namespace clippy::lint
