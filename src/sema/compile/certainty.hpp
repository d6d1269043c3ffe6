#pragma once

#include "sema/compile/unread.hpp"
#include "support/budget.hpp"

#include <map>

namespace clippy::sema::compile {

/// A name that is declared outside function bodies.
struct Declared {
    enum class Kind : std::uint8_t { Value, Function, Type };

    Kind kind = Kind::Value;
    Name name;
    std::uint32_t token = 0;
    /// It lies in no namespace or struct.
    bool isGlobal = false;
    const syntax::Decl* declaration = nullptr;
};

/// Tells what holds of a unit whatever defines and headers its real build has. Only code that looks wrong
/// leads here, so a sound unit pays for none of the tables.
class Certainty {
public:
    /// `Shape` lets a macro be `half3` in one build and `float3` in another, or any number.
    enum class Match : std::uint8_t { Shape, Exact };

    Certainty(SourceCache& cache, const Unit& unit, const IncludeSearch& includes)
        : cache_(cache), unit_(unit), stream_(unit.stream), includes_(includes) {}

    const Unread& unread() { return unread_ ? *unread_ : unread_.emplace(cache_, stream_, includes_); }
    std::span<const Declared> declared();
    /// The file's own tokens, before expansion; empty if they span files.
    std::span<const Token> written(TokenRange range);
    /// False once the unit has taken too much work. Nothing is certain from then on.
    bool spend(std::size_t steps) { return steps_.spend(steps); }

    /// Whether the text gives these same tokens in every build.
    bool isSteady(TokenRange range, Match match = Match::Shape);
    /// Whether some build reads `use`, but not `token`.
    bool isOptional(std::uint32_t token, std::uint32_t use);
    bool hasOptionalIncludes();

    /// Whether the expression's type is the same in every build: its shape, and with `andKind` whether it is
    /// floating. It takes the expression's own text to be steady.
    bool hasSureType(const Expr& expr, bool andKind = false);
    bool hasSureType(const Variable& variable, std::uint32_t use);
    bool hasSureSignature(const Function& function, std::uint32_t use);
    /// Whether the count of its components is.
    bool hasSureSize(const Type& type);
    /// How many functions have the name; a template counts as several.
    std::size_t overloadsOf(Name name);

private:
    bool isSteady(std::span<const Token> tokens, Match match, int depth);
    bool isSteadyMacro(Name name, const Unread::Macro& macro, Match match, int depth);
    bool namesSureType(TokenRange range, int depth = 0);
    bool hasSureResult(const Expr& call, bool andKind);
    bool haveSureTypes(List<Expr> expressions, bool andKind);
    void collect(List<syntax::Decl> declarations, bool isGlobal);

    SourceCache& cache_;
    const Unit& unit_;
    const TokenStream& stream_;
    const IncludeSearch& includes_;
    std::optional<Unread> unread_;
    std::vector<Declared> declared_;
    std::map<std::pair<std::uintptr_t, Match>, bool> steadyMacros_;
    Budget steps_{20'000'000};
};

} // namespace clippy::sema::compile
