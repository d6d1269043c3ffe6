#pragma once

#include "preprocess/token_stream.hpp"
#include "syntax/tree.hpp"

#include <deque>

namespace clippy::lsp {

enum class NameKind : std::uint8_t {
    Namespace,
    Struct,
    Interface,
    Enum,
    Alias,
    Extension,
    Buffer,
    Function,
    Method,
    Property,
    Field,
    Global,
    Enumerator,
    Macro,
    // Those that only the code around them can name.
    TypeParameter,
    Parameter,
    Local,
    MacroParameter,
};

struct Declaration {
    Name name;
    NameKind kind = NameKind::Global;
    /// A macro pastes its name together, so `at` is the use of that macro.
    bool isBuilt = false;
    /// Where its name is written.
    FileRange at;
    /// Its name, and the whole of it, among the unit's tokens. A macro has neither.
    std::uint32_t token = 0;
    TokenRange range;
    const Declaration* parent = nullptr;
    const syntax::Decl* syntax = nullptr;
    /// Of a variable.
    const syntax::TypeSpec* type = nullptr;
    /// Null for a macro that a pragma declares as a keyword.
    const MacroDefinition* macro = nullptr;
    /// For a prototype and the like, the declaration that completes it.
    const Declaration* definition = nullptr;
    /// An earlier one of its name. Local names have none.
    Declaration* namesake = nullptr;

    const Declaration& defined() const { return definition ? *definition : *this; }
    bool isLocal() const { return kind >= NameKind::TypeParameter; }
    bool isMember() const { return kind >= NameKind::Method && kind <= NameKind::Field; }
    const syntax::FunctionDecl* function() const;
    /// The struct or namespace that it belongs to, even if it is written outside that.
    Name ownerIn(const TokenStream& stream) const;
};

/// The declarations in a syntax tree.
class Outline {
public:
    explicit Outline(const TokenStream& stream) : stream_(stream), byToken_(stream.tokens.size()) {}

    void add(const syntax::Decl& decl, const Declaration* parent);
    /// Gives each prototype its definition.
    void link();

    const std::deque<Declaration>& all() const { return all_; }
    const Declaration* at(std::uint32_t token) const { return byToken_[token]; }
    /// The last of that name, from which `namesake` leads to the others.
    const Declaration* named(Name name) const { return byName_.get(name); }
    /// The parameter of a template around the token that the token names; or null.
    const Declaration* templateParameterFor(std::uint32_t token) const;
    /// The tokens that are semantics.
    std::span<const std::uint32_t> semantics() const { return semantics_; }

private:
    Declaration& make(NameKind kind, std::uint32_t token, const syntax::Decl& decl,
                      const Declaration* parent);
    void addVariables(const syntax::VariablesDecl& decl, const Declaration* parent);
    void addFunction(const syntax::FunctionDecl& decl, const Declaration* parent);
    void addScope(const syntax::ScopeDecl& decl, const Declaration* parent);
    void addEnum(const syntax::EnumDecl& decl, const Declaration* parent);
    void addTemplateParameters(const Declaration& owner);
    const Declaration* findDefinition(const Declaration& declared) const;

    const TokenStream& stream_;
    std::deque<Declaration> all_;
    std::vector<const Declaration*> byToken_;
    NameMap<Declaration*> byName_;
    std::vector<const Declaration*> templateParameters_;
    std::vector<std::uint32_t> semantics_;
};

/// Where the token's text is written; nothing if a macro pastes it together.
std::optional<FileRange> writtenPlace(const TokenStream& stream, std::uint32_t token);

} // namespace clippy::lsp
