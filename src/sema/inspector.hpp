#pragma once

#include "sema/observer.hpp"
#include "sema/unit.hpp"

#include <functional>
#include <unordered_map>
#include <unordered_set>

namespace clippy::syntax {
class Parser;
}

namespace clippy::sema {

class Checker;

/// Checks the parts of a unit that an editor asks about, and keeps what each name in them means. It reads
/// what it can of a statement with a syntax error, and checks a template that nothing instantiates.
class Inspector final : Observer {
public:
    /// A name in the code. With no declaration, it is built in or a template's parameter.
    struct Use {
        std::uint32_t token = 0;
        /// The token that declares it; 0 if there is none.
        std::uint32_t declaration = 0;
        const Intrinsic* intrinsic = nullptr;
        bool isSwizzle = false;
        bool isWrite = false;
    };

    /// A name in a scope. In Slang, one that nothing has looked up has a declaration and no symbol.
    struct Entry {
        Name name;
        const NameScope* scope = nullptr;
        const Symbol* symbol = nullptr;
        const syntax::Decl* deferred = nullptr;
    };

    struct LocalDeclaration {
        const syntax::Decl* declaration = nullptr;
        /// The name of the function around it.
        std::uint32_t function = 0;
    };

    /// `unit` has only been preprocessed. A limit ends the work early, and leaves what is known by then.
    Inspector(Unit& unit, NameTable& names, std::function<bool(TokenRange)> wants);
    ~Inspector();
    Inspector(const Inspector&) = delete;
    Inspector& operator=(const Inspector&) = delete;

    const syntax::Tree& tree() const { return tree_; }
    std::span<const LocalDeclaration> localDeclarations() const { return locals_; }
    /// A token has several where it means several things, as in a template.
    std::vector<Use> uses() const;
    /// The names of methods, each with that of one in a base or an interface that it stands for.
    std::span<const std::pair<std::uint32_t, std::uint32_t>> overrides() const { return overrides_; }
    std::uint32_t declaringToken(Name name, const Symbol& symbol) const;
    /// The tokens that declare the name where its scope has it already, or gets it again.
    std::vector<std::uint32_t> redeclarationsOf(Name name) const;
    /// Of the variable that this token declares; null if the checker has not met it.
    const Entry* variableAt(std::uint32_t token) const;
    /// Of what stands before this `.`; null if that was not checked.
    const Type* typeBefore(std::uint32_t dot) const;

    // These may throw `LimitExceeded`.
    const Symbol* lookUp(Name name, std::uint32_t position);
    const Symbol* lookUpIn(const NameScope& scope, Name name);
    /// The nearest first.
    std::vector<Entry> visibleAt(std::uint32_t position);
    std::vector<Entry> entriesOf(const NameScope& scope);
    /// Null for a type that can have none.
    const NameScope* membersOf(const Type& type);
    /// Of a namespace or a type.
    const NameScope* membersOf(const Symbol& symbol);
    /// Of a variable, or of a function's result.
    const Type* typeOf(const Symbol& symbol);
    const Type* elementOf(const Type& type);

private:
    struct CheckedBody {
        const LazyFunction* function = nullptr;
        const NameScope* scope = nullptr;
    };

    void declared(Name name, const Symbol& symbol) override;
    void deferred(Name name, const NameScope& scope, const syntax::Decl& decl) override;
    void found(const syntax::NamePart& name, const Symbol& symbol) override;
    void accessed(const syntax::NamePart& member, const Type& owner) override;
    void made(const Expr& expr) override;
    void entered(const syntax::Stmt& stmt) override;

    void noteOwner(std::uint32_t dot, const Type& owner);
    void checkWanted();
    void checkExtensions();
    void checkTemplate(Template& pattern);
    void checkFunction(LazyFunction& function);
    void resolveMembers();
    void findOverrides();
    /// Null for a position outside the bodies that were checked. It may move the position into one.
    const CheckedBody* bodyAt(std::uint32_t& position) const;
    std::vector<const NameScope*> scopesBehind(const NameScope& scope);

    // inspector_salvage.cpp
    class Salvager;
    void salvage(TokenRange statement);

    const TokenStream& stream_;
    std::function<bool(TokenRange)> wants_;
    std::unique_ptr<syntax::Parser> parser_;
    std::unique_ptr<Checker> checker_;
    syntax::Tree tree_;
    std::vector<Entry> entries_;
    std::vector<LocalDeclaration> locals_;
    /// By the first token.
    std::map<std::uint32_t, CheckedBody> bodies_;
    std::vector<const Expr*> expressions_;
    /// What lookup gave for each token, which the typed tree overrules.
    std::unordered_map<std::uint32_t, const Symbol*> found_;
    std::vector<std::pair<syntax::NamePart, const Type*>> accesses_;
    std::unordered_map<std::uint32_t, const Type*> owners_;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> overrides_;
    std::unordered_set<const LazyFunction*> checked_;
};

} // namespace clippy::sema
