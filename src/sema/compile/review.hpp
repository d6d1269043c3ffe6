#pragma once

#include "sema/compile/certainty.hpp"

/// Finds the errors that every compiler would give, whatever the build supplies. The checker takes ill-typed
/// code, so that the rules still run; this reads its result afterwards.
namespace clippy::sema::compile {

struct Error {
    struct Note {
        TokenRange range;
        std::string message;
    };

    TokenRange range;
    std::string message;
    std::string help = {};
    std::vector<Note> notes = {};
    /// The name that was most likely meant in place of `range`; or empty.
    std::string_view meant = {};
    /// The token of the miss that it explains; or 0.
    std::uint32_t miss = 0;
};

/// What the parts of the search share.
struct Review {
    Review(SourceCache& cache, const Unit& checked, const IncludeSearch& includes);

    Error& add(TokenRange range, std::string message);
    /// It has no syntax error or `#error`, after which little is certain.
    bool isReadable() const;
    /// Whether a compiler saw the function as the checker did.
    bool isFaithful(const Function* function);
    /// Whether no header that was missed, or that a stand-in replaced, can have another overload.
    bool knowsAllOverloads() const;
    /// FXC or DXC, which refuse some things that Slang and glslang take in HLSL.
    bool isForMicrosoftCompiler() const;

    /// ReShade widens a vector that is assigned or passed, and takes one as a condition.
    bool mayBeForReShade() const;

    const Unit& unit;
    const TokenStream& stream;
    Certainty certainty;
    std::vector<Error> errors;
    /// An include was not found, or unknown names show that the build adds code of its own.
    bool lacksCode = false;
    /// It may be meant to follow other code, which could hold more overloads.
    bool isLoneHeader = false;
    /// An engine declares names that its stand-ins may lack.
    bool hasStandIns = false;
};

/// Adds to `review.errors`, in the order of the tokens.
void findErrors(Review& review);

/// Whether no compiler converts between the two without a cast.
bool isRefused(Review& review, const Type& from, const Type& to);

// The parts, each in a file of its own. The first also settles `lacksCode`.
void findUnknownNames(Review& review);
void findBadUses(Review& review);
void findTypeErrors(Review& review);
void findFlowErrors(Review& review);
void findRedefinitions(Review& review);

/// Whether one letter added, dropped, changed or swapped with the next turns one name into the other. Names
/// that differ in a digit are siblings, and no slip.
bool isOneEditApart(std::string_view a, std::string_view b);

/// Whether it is spelt as a define would be.
bool isInCapitals(std::string_view name);

} // namespace clippy::sema::compile
