#include "lsp/outline.hpp"

#include <algorithm>

namespace clippy::lsp {
namespace {

using DeclKind = syntax::Decl::Kind;

bool holdsMembers(const Declaration* parent) {
    return parent &&
           Flags<NameKind>{NameKind::Struct, NameKind::Interface, NameKind::Enum, NameKind::Extension}.has(
               parent->kind);
}

bool isComplete(const Declaration& declared) {
    if (const syntax::FunctionDecl* function = declared.function())
        return function->hasBody();
    return declared.syntax->kind != DeclKind::Record || declared.syntax->as<syntax::ScopeDecl>().hasBody;
}

bool takeSameTypes(const syntax::FunctionDecl& a, const syntax::FunctionDecl& b) {
    const auto typeOf = [](const syntax::Parameter& parameter) {
        return parameter.type.name.parts.empty() ? Name() : parameter.type.name.parts.back().name;
    };
    return std::ranges::equal(a.parameters, b.parameters, {}, typeOf, typeOf);
}

} // namespace

std::optional<FileRange> writtenPlace(const TokenStream& stream, std::uint32_t token) {
    const FileRange place = stream.map.written(stream.tokens[token].location());
    return stream.tokens[token].text == place.text() ? std::optional(place) : std::nullopt;
}

const syntax::FunctionDecl* Declaration::function() const {
    return kind >= NameKind::Function && kind <= NameKind::Property ? &syntax->as<syntax::FunctionDecl>()
                                                                    : nullptr;
}

Name Declaration::ownerIn(const TokenStream& stream) const {
    if (const syntax::FunctionDecl* decl = function(); decl && decl->name.parts.size() > 1)
        return decl->name.parts[decl->name.parts.size() - 2].name;
    if (token > 1 && stream.tokens[token - 1].is(TokenKind::ColonColon))
        return stream.tokens[token - 2].text;
    const Declaration* owner = parent && parent->kind == NameKind::Buffer ? parent->parent : parent;
    return owner ? owner->name : Name();
}

Declaration& Outline::make(NameKind kind, std::uint32_t token, const syntax::Decl& decl,
                           const Declaration* parent) {
    const std::optional<FileRange> place = writtenPlace(stream_, token);
    Declaration& made = all_.emplace_back(Declaration{.name = stream_.tokens[token].text,
                                                      .kind = kind,
                                                      .isBuilt = !place,
                                                      .at = place ? *place : stream_.shown(token),
                                                      .token = token,
                                                      .range = decl.range,
                                                      .parent = parent,
                                                      .syntax = &decl});
    if (kind == NameKind::Extension || !stream_.tokens[token].isName() || byToken_[token])
        return made;
    byToken_[token] = &made;
    if (!made.isLocal())
        made.namesake = std::exchange(byName_[made.name], &made);
    return made;
}

void Outline::add(const syntax::Decl& decl, const Declaration* parent) {
    switch (decl.kind) {
    case DeclKind::Variables:
    case DeclKind::Typedef: return addVariables(decl.as<syntax::VariablesDecl>(), parent);
    case DeclKind::Function: return addFunction(decl.as<syntax::FunctionDecl>(), parent);
    case DeclKind::Record:
    case DeclKind::Namespace:
    case DeclKind::ConstantBuffer: return addScope(decl.as<syntax::ScopeDecl>(), parent);
    case DeclKind::Enum: return addEnum(decl.as<syntax::EnumDecl>(), parent);
    case DeclKind::Using:
    case DeclKind::Technique: return;
    }
}

void Outline::addVariables(const syntax::VariablesDecl& decl, const Declaration* parent) {
    if (decl.type.definition)
        add(*decl.type.definition, parent);
    const NameKind kind = decl.kind == DeclKind::Typedef ? NameKind::Alias
                          : holdsMembers(parent)         ? NameKind::Field
                          : parent && parent->function() ? NameKind::Local
                                                         : NameKind::Global;
    for (const syntax::Declarator& declarator : decl.declarators) {
        // A template's body is parsed for each instance.
        if (!declarator.name || byToken_[declarator.token])
            continue;
        Declaration& variable = make(kind, declarator.token, decl, parent);
        variable.type = &decl.type;
        addTemplateParameters(variable);
        if (declarator.semantic)
            semantics_.push_back(declarator.semanticToken);
    }
}

void Outline::addFunction(const syntax::FunctionDecl& decl, const Declaration* parent) {
    const syntax::NamePart& name = decl.name.parts.back();
    const bool isAccessor = name.name.text().starts_with("get ") || name.name.text().starts_with("set ");
    const NameKind kind = isAccessor             ? NameKind::Property
                          : holdsMembers(parent) ? NameKind::Method
                                                 : NameKind::Function;
    Declaration& function = make(kind, name.token, decl, parent);
    if (!isAccessor)
        function.name = name.name;
    addTemplateParameters(function);
    if (decl.suffix.semantic)
        semantics_.push_back(decl.suffix.semanticToken);
    for (const syntax::Parameter& parameter : decl.parameters) {
        const syntax::Declarator& declarator = parameter.declarator;
        if (declarator.name && stream_.tokens[declarator.token].text == declarator.name)
            make(NameKind::Parameter, declarator.token, decl, &function).type = &parameter.type;
        if (declarator.semantic)
            semantics_.push_back(declarator.semanticToken);
    }
}

void Outline::addScope(const syntax::ScopeDecl& decl, const Declaration* parent) {
    const NameKind kind = decl.kind == DeclKind::Namespace        ? NameKind::Namespace
                          : decl.kind == DeclKind::ConstantBuffer ? NameKind::Buffer
                          : decl.isInterface                      ? NameKind::Interface
                                                                  : NameKind::Struct;
    const Declaration* outer = parent;
    if (decl.extended && !decl.extended->name.parts.empty())
        parent = &make(NameKind::Extension, decl.extended->name.parts.back().token, decl, parent);
    else if (kind == NameKind::Namespace)
        for (const syntax::NamePart& part : decl.name.parts)
            parent = &make(kind, part.token, decl, parent);
    else
        parent = &make(kind, decl.name.parts.empty() ? decl.range.first : decl.name.parts.back().token, decl,
                       parent);
    if (parent != outer)
        addTemplateParameters(*parent);
    for (const syntax::Decl* member : decl.members)
        add(*member, parent);
}

void Outline::addEnum(const syntax::EnumDecl& decl, const Declaration* parent) {
    std::uint32_t name = decl.range.first;
    while (decl.name && name < decl.range.last && stream_.tokens[name].text != decl.name)
        ++name;
    parent = &make(NameKind::Enum, name, decl, parent);
    for (const syntax::Declarator& enumerator : decl.enumerators)
        make(NameKind::Enumerator, enumerator.token, decl, parent).range = {
            enumerator.token, enumerator.initializer ? enumerator.initializer->range.last : enumerator.token};
}

/// The tree has their names alone. Slang lists them after the name that they belong to, and HLSL before it.
void Outline::addTemplateParameters(const Declaration& owner) {
    const std::vector<Token>& tokens = stream_.tokens;
    const bool follow = stream_.isSlang && tokens[owner.token + 1].is(TokenKind::Less);
    std::uint32_t at = follow ? owner.token + 1 : owner.range.first;
    for (const syntax::TemplateParameter& parameter : owner.syntax->templateParameters) {
        while (parameter.name && at < owner.range.last && tokens[at].text != parameter.name)
            ++at;
        if (parameter.name && at < owner.range.last)
            templateParameters_.push_back(&make(NameKind::TypeParameter, at, *owner.syntax, &owner));
    }
}

const Declaration* Outline::templateParameterFor(std::uint32_t token) const {
    for (auto inner = templateParameters_.rbegin(); inner != templateParameters_.rend(); ++inner)
        if ((*inner)->name == stream_.tokens[token].text && (*inner)->range.first <= token &&
            token <= (*inner)->range.last)
            return *inner;
    return nullptr;
}

const Declaration* Outline::findDefinition(const Declaration& declared) const {
    constexpr int mostNamesakes = 256;
    const syntax::FunctionDecl* function = declared.function();
    const Name owner = declared.ownerIn(stream_);
    const Declaration* best = nullptr;
    int tried = 0;
    for (const Declaration* other = named(declared.name); other && ++tried < mostNamesakes;
         other = other->namesake) {
        if (!isComplete(*other) || other->ownerIn(stream_) != owner)
            continue;
        if (function ? other->function() && takeSameTypes(*function, *other->function())
                     : other->kind == (declared.kind == NameKind::Global ? NameKind::Field : declared.kind))
            best = other;
    }
    return best == &declared ? nullptr : best;
}

void Outline::link() {
    for (Declaration& declared : all_) {
        if (declared.isLocal() || byToken_[declared.token] != &declared)
            continue;
        const bool definesMember =
            declared.kind == NameKind::Global && stream_.tokens[declared.token - 1].is(TokenKind::ColonColon);
        if (definesMember || declared.kind == NameKind::Namespace || !isComplete(declared))
            declared.definition = findDefinition(declared);
    }
}

} // namespace clippy::lsp
