#pragma once

#include "sema/unit.hpp"

#include <deque>

namespace clippy::sema::compile {

/// Whether some define decides that the branch is read. An include guard, `#if 0` and a test for C++ don't.
bool dependsOnDefines(const Branch& branch);

/// The code that other defines would bring into a unit: its inactive branches, and the headers that they
/// include.
class Unread {
public:
    /// What the unit, read or not, says of a macro.
    struct Macro {
        std::vector<const MacroDefinition*> definitions;
        bool isActive = false;
    };

    Unread(SourceCache& cache, const TokenStream& stream, const IncludeSearch& includes);

    bool mentions(Name name) const { return uses_.get(name).isMentioned; }
    bool declares(Name name) const { return uses_.get(name).isDeclared; }
    bool declaresInHeader(Name name) const { return uses_.get(name).isDeclaredInHeader; }
    /// Whether the body of any macro holds the name.
    bool macrosMention(Name name) const { return uses_.get(name).isInMacro; }
    /// Whether a condition asks if it is defined, as one does before it gives a default.
    bool isTested(Name name) const { return uses_.get(name).isTested; }
    const Macro* macro(Name name) const { return macroNamed_.get(name); }

private:
    struct Uses {
        bool isMentioned = false;
        bool isDeclared = false;
        bool isDeclaredInHeader = false;
        bool isInMacro = false;
        bool isTested = false;
    };

    Macro& add(const MacroDefinition& definition);
    void noteTests(const LexedFile& file);
    void noteNames(std::span<const Token> tokens, bool isHeader);
    void noteDirectives(const LexedFile& file, std::size_t first, std::size_t end);

    SourceCache& cache_;
    const IncludeSearch& includes_;
    /// The unit's own, then those that only unread code includes.
    std::vector<const LexedFile*> files_;
    NameMap<Uses> uses_;
    std::deque<Macro> macros_;
    NameMap<Macro*> macroNamed_;
};

} // namespace clippy::sema::compile
