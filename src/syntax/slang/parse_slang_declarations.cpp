// Slang's declarations become HLSL's where they can: `let` is `const auto`, and an accessor is a method.
#include "support/scoped.hpp"
#include "support/text.hpp"
#include "syntax/parser.hpp"

namespace clippy::syntax {
namespace {

/// The preprocessor has read the modules that these name, and the rest tell a linter nothing.
constexpr std::string_view skippedDeclarations[] = {
    "import",       "__import",         "module", "implementing",
    "__include",    "attribute_syntax", "syntax", "__require_capability",
    "__constraint", "__associatedfunc"};

} // namespace

const Decl* Parser::parseSlangDeclaration() {
    Decl header;
    header.range.first = at_;
    Modifiers modifiers = parseSlangModifiers(&header.attributes);
    while (peek(1) == TokenKind::Less && takeWord("__generic")) {
        parseGenericParameters(header);
        parseWhereClauses(header);
        modifiers.add(parseSlangModifiers(&header.attributes));
    }
    switch (peek()) {
    case TokenKind::Semicolon: ++at_; return nullptr;
    case TokenKind::CBuffer:
    case TokenKind::TBuffer:
        // With a name after it, it is a struct and a variable.
        if (const std::uint32_t close = peek(2) == TokenKind::LeftBrace ? matching(at_ + 2) : end_;
            token(close + 1).isName() && kindAt(close + 2) == TokenKind::Semicolon)
            return parseSlangTypeDefinition(header, modifiers);
        [[fallthrough]];
    case TokenKind::Namespace: return parseNamedScope(header);
    case TokenKind::Using: return parseSlangUsing(header);
    case TokenKind::Struct:
    case TokenKind::Class:
        if (!token(at_ + 2).isName() || token(at_ + 2).text == "where")
            return parseSlangTypeDefinition(header, modifiers);
        break;
    case TokenKind::Enum: return parseSlangTypeDefinition(header, modifiers);
    case TokenKind::Typedef:
        ++at_;
        if (peek() == TokenKind::Struct &&
            (peek(1) == TokenKind::LeftBrace || peek(2) == TokenKind::LeftBrace))
            return parseSlangVariables(
                header, {.definition = parseSlangRecord({}), .range = rangeFrom(header.range.first)},
                Decl::Kind::Typedef);
        return parseSlangVariables(header, parseSlangType(nullptr), Decl::Kind::Typedef);
    case TokenKind::Identifier:
        if (const std::optional<const Decl*> decl = parseKeywordDeclaration(header, modifiers))
            return *decl;
        break;
    default: break;
    }
    const std::uint32_t typeStart = at_;
    TypeSpec type = parseSlangType(nullptr);
    // A modifier may also follow the type.
    while (peek() == TokenKind::Modifier && token(at_ + 1).isName())
        modifiers.add(modifierNamed(tokens_[at_++].text.text()).value_or(Modifier::Const));
    type.modifiers.add(modifiers);
    while (type.range.first > header.range.first && kindAt(type.range.first - 1) == TokenKind::Modifier)
        --type.range.first;
    if (peek() == TokenKind::LeftBrace && modifiers.has(Modifier::Uniform)) {
        // GLSL's block, `uniform Name { ... } name;`
        at_ = typeStart - 1;
        return parseSlangTypeDefinition(header, modifiers);
    }
    const bool isGenericValue =
        peek(1) == TokenKind::Less && kindAt(scanTemplateArguments(at_ + 1)) == TokenKind::Assign;
    if (peek() == TokenKind::Operator || peek(1) == TokenKind::LeftParen ||
        (peek(1) == TokenKind::Less && !isGenericValue))
        return parseSlangFunction(header, type, parseFunctionName());
    return parseSlangVariables(header, type, Decl::Kind::Variables);
}

/// Slang reserves none of these words, so what follows each tells. Nothing if it starts no such declaration.
std::optional<const Decl*> Parser::parseKeywordDeclaration(Decl& header, Modifiers modifiers) {
    const std::string_view word = token(at_).text.text();
    const std::uint32_t keyword = at_;
    const bool namesNext = token(at_ + 1).isName();
    const auto typed = [&](std::string_view name) {
        TypeSpec type = namedType(name, keyword);
        type.modifiers = modifiers;
        return type;
    };
    if ((word == "let" || word == "var") && namesNext)
        return parseLet(header, typed("auto"));
    if (word == "func" && (namesNext || peek(1) == TokenKind::Operator)) {
        ++at_;
        return parseSlangFunction(header, typed("void"), parseFunctionName());
    }
    if (word == "__init")
        return parseSlangFunction(header, typed("This"), makeName("__init", at_++));
    if (word == "__subscript" || (word == "property" && namesNext))
        return parseAccessors(header, modifiers);
    if (((word == "interface" || word == "extension" || word == "__extension") &&
         (namesNext || peek(1) == TokenKind::Less)))
        return parseSlangRecord(header);
    if ((word == "typealias" || word == "associatedtype" || word == "type_param") && namesNext) {
        ++at_;
        const std::uint32_t name = at_++;
        parseGenericParameters(header);
        return parseAlias(header, name);
    }
    if (word == "__generic_value_param") {
        modifiers.add({Modifier::Extern, Modifier::Static});
        return parseLet(header, typed("auto"));
    }
    if ((word == "__transparent_block" || word == "__file_decl") && peek(1) == TokenKind::LeftBrace) {
        at_ += 2;
        return makeGroup(header, parseDeclarations(true));
    }
    const bool isAssertion = word == "static_assert" && peek(1) == TokenKind::LeftParen;
    if (!isAssertion && word != "__ignored_block" && word != "__func_extension" &&
        !(isAmong(word, skippedDeclarations) && (token(at_ + 1).isWord() || peek(1) == TokenKind::String)))
        return std::nullopt;
    while (peek() != TokenKind::Semicolon && peek() != TokenKind::LeftBrace && peek() != TokenKind::End)
        ++at_;
    if (peek() == TokenKind::LeftBrace)
        skipBalanced();
    else
        expectSemicolon();
    return nullptr;
}

/// A namespace with no name adds its members to the scope around it.
const Decl* Parser::makeGroup(const Decl& header, List<Decl> members) {
    auto* group = makeDecl<ScopeDecl>({.range = rangeFrom(header.range.first)}, Decl::Kind::Namespace);
    group->members = members;
    group->hasBody = true;
    return group;
}

const Decl* Parser::parseSlangUsing(const Decl& header) {
    auto* used = makeDecl<UsingDecl>(header, Decl::Kind::Using);
    ++at_;
    take(TokenKind::Namespace);
    used->wholeNamespace = true;
    used->name = parseName(true);
    expectSemicolon();
    used->range.last = at_ - 1;
    return used;
}

/// From after the name. An alias of nothing, such as an associated type, is of the unknown type.
const Decl* Parser::parseAlias(Decl header, std::uint32_t name) {
    for (bool more = take(TokenKind::Colon); more; more = take(TokenKind::Comma))
        parseConstraints();
    parseWhereClauses(header);
    auto* alias = makeDecl<VariablesDecl>(header, Decl::Kind::Typedef);
    alias->declarators = arena_.list({Declarator{.name = tokens_[name].text, .token = name}});
    NameUse& use = uses_[tokens_[name].text];
    use.type = true;
    use.isTemplate = use.isTemplate || header.isTemplate;
    alias->type = take(TokenKind::Assign) ? parseSlangType(nullptr) : namedType("auto", name);
    expectSemicolon();
    alias->range.last = at_ - 1;
    return alias;
}

const Decl* Parser::parseLet(const Decl& header, TypeSpec type) {
    Modifiers modifiers = type.modifiers;
    if (atWord("let"))
        modifiers.add(Modifier::Const);
    Declarator declarator;
    declarator.token = ++at_;
    declarator.name = expectName();
    if (take(TokenKind::Colon))
        type = parseSlangType(nullptr);
    type.modifiers.add(modifiers);
    parseBindings(declarator);
    if (take(TokenKind::Assign))
        declarator.initializer = parseInitializer();
    noteValue(declarator.name);
    auto* decl = makeDecl<VariablesDecl>(header, Decl::Kind::Variables);
    decl->type = type;
    decl->declarators = arena_.list({declarator});
    if (peek() != TokenKind::RightParen)
        expectSemicolon();
    decl->range.last = at_ - 1;
    return decl;
}

void Parser::noteValue(Name name) {
    if (body_ != 0)
        uses_[name].localIn = body_;
    else
        uses_[name].value = true;
}

const Decl* Parser::parseSlangVariables(Decl header, const TypeSpec& type, Decl::Kind kind) {
    Collector declarators(declaratorStack_);
    do {
        Declarator declarator;
        if (peek(1) == TokenKind::Less) {
            declarator.token = at_;
            declarator.name = expectName();
            parseGenericParameters(header);
            uses_[declarator.name].isTemplate = true;
            expect(TokenKind::Assign, "=");
            declarator.initializer = parseInitializer();
        } else {
            declarator = parseDeclarator();
        }
        declarators.add(declarator);
        if (declarator.name && kind == Decl::Kind::Typedef)
            uses_[declarator.name].type = true;
        else if (declarator.name)
            noteValue(declarator.name);
    } while (take(TokenKind::Comma));
    auto* decl = makeDecl<VariablesDecl>(header, kind);
    decl->type = type;
    decl->declarators = declarators.finish(arena_);
    if (kind == Decl::Kind::Typedef)
        take(TokenKind::Semicolon);
    else if (body_ == 0 || peek() != TokenKind::RightParen)
        expectSemicolon();
    decl->range.last = at_ - 1;
    return decl;
}

/// A struct or an enum, which needs no `;`, but may have variables after it.
const Decl* Parser::parseSlangTypeDefinition(const Decl& header, Modifiers modifiers) {
    const std::uint32_t first = at_;
    const Decl* definition = peek() == TokenKind::Enum ? parseSlangEnum(header) : parseSlangRecord(header);
    const TokenKind after = peek(1);
    const bool hasVariables = kindAt(at_ - 1) == TokenKind::RightBrace && token(at_).isName() &&
                              (after == TokenKind::Semicolon || after == TokenKind::Comma ||
                               after == TokenKind::Assign || after == TokenKind::Colon ||
                               (after == TokenKind::LeftBracket && !token(at_).has(Token::StartsLine)));
    if (!hasVariables)
        return definition;
    return parseSlangVariables({.range = header.range},
                               {.modifiers = modifiers, .definition = definition, .range = rangeFrom(first)},
                               Decl::Kind::Variables);
}

const Decl* Parser::parseSlangEnum(const Decl& header) {
    const bool isClass = peek(1) == TokenKind::Class || peek(1) == TokenKind::Struct;
    auto* decl = arena_.make(parseEnum()->as<EnumDecl>());
    decl->attributes = header.attributes;
    decl->scoped = isClass || decl->name;
    for (const Attribute& attribute : header.attributes)
        decl->scoped = decl->scoped && attribute.name != "UnscopedEnum";
    return decl;
}

/// Also an interface or an extension.
const Decl* Parser::parseSlangRecord(Decl header) {
    const bool isInterface = atWord("interface");
    const bool isExtension = atWord("extension") || atWord("__extension");
    ++at_;
    header.attributes = parseAttributes(header.attributes);
    const std::uint32_t name = !isExtension && token(at_).isName() ? at_++ : 0;
    parseGenericParameters(header);
    const TypeSpec* extended = isExtension ? arena_.make(parseSlangType(nullptr)) : nullptr;
    const std::uint32_t afterName = at_;
    std::vector<TypeSpec> bases;
    for (bool more = take(TokenKind::Colon); more; more = take(TokenKind::Comma))
        for (const TypeSpec& base : parseConstraints())
            bases.push_back(base);
    parseWhereClauses(header);
    // A type that is settled when modules are linked.
    if (name != 0 && peek() != TokenKind::LeftBrace && (peek() == TokenKind::Assign || !bases.empty())) {
        at_ = afterName;
        return parseAlias(header, name);
    }
    auto* record = makeDecl<ScopeDecl>(header, Decl::Kind::Record);
    if (name != 0) {
        record->name = makeName(tokens_[name].text.text(), name);
        NameUse& use = uses_[tokens_[name].text];
        use.type = true;
        use.isTemplate = use.isTemplate || header.isTemplate;
    }
    record->isInterface = isInterface;
    record->extended = extended;
    record->bases = arena_.copy(bases);
    record->hasBody = take(TokenKind::LeftBrace);
    const ScopedValue outside(body_, 0);
    if (record->hasBody)
        record->members = parseDeclarations(true);
    else
        expectSemicolon();
    record->range.last = at_ - 1;
    return record;
}

QualifiedName Parser::parseFunctionName() {
    const std::uint32_t first = at_;
    const Name name = peek() == TokenKind::Operator ? parseOperatorName() : expectName();
    if (kindAt(at_ - 1) == TokenKind::Question)
        take(TokenKind::Colon);
    return makeName(name.text(), first);
}

std::span<const Parameter> Parser::parseSlangParameters() {
    expect(TokenKind::LeftParen, "(");
    if (atWord("void") && peek(1) == TokenKind::RightParen)
        ++at_;
    Collector parameters(parameterStack_);
    for (bool more = true; more && peek() != TokenKind::RightParen; more = take(TokenKind::Comma)) {
        Parameter parameter;
        const std::uint32_t first = at_;
        const Modifiers modifiers = parseSlangModifiers(&parameter.attributes);
        if (!token(at_).isName() || peek(1) != TokenKind::Colon) {
            at_ = first;
            parameters.add(parseParameter());
            continue;
        }
        parameter.declarator.token = at_;
        parameter.declarator.name = expectName();
        ++at_;
        parameter.type = parseSlangType(nullptr);
        parameter.type.modifiers.add(modifiers);
        parseBindings(parameter.declarator);
        if (take(TokenKind::Assign))
            parameter.declarator.initializer = parseInitializer();
        parameters.add(parameter);
    }
    expect(TokenKind::RightParen, ")");
    return parameters.finish(arena_);
}

/// From after the name.
const Decl* Parser::parseSlangFunction(Decl header, const TypeSpec& result, QualifiedName name) {
    parseGenericParameters(header);
    FunctionDecl* function = startFunction(header, result, name);
    function->parameters = parseSlangParameters();
    for (;;) {
        if (takeWord("throws")) {
            parseSlangType(nullptr);
        } else if (takeArrow()) {
            function->result = parseSlangType(nullptr);
            function->result.modifiers.add(result.modifiers);
        } else if (peek() == TokenKind::Modifier && token(at_).text == "const") {
            ++at_;
        } else {
            break;
        }
    }
    parseBindings(function->suffix);
    parseWhereClauses(*function);
    if (take(TokenKind::Assign))
        parseExpression();
    if (peek() == TokenKind::LeftBrace)
        function->body = skipBody();
    else if (!take(TokenKind::Semicolon))
        fail("`{` or `;`");
    function->range.last = at_ - 1;
    return function;
}

/// A property `p` gives the methods `get p` and `set p`, and a subscript `operator[]` and `set operator[]`.
const Decl* Parser::parseAccessors(Decl header, Modifiers modifiers) {
    const bool isSubscript = atWord("__subscript");
    std::uint32_t name = at_++;
    std::span<const Parameter> indices;
    TypeSpec type = namedType("auto", name);
    if (isSubscript) {
        parseGenericParameters(header);
        indices = parseSlangParameters();
        if (takeArrow())
            type = parseSlangType(nullptr);
        parseWhereClauses(header);
    } else if (peek(1) == TokenKind::Colon) {
        name = at_;
        at_ += 2;
        type = parseSlangType(nullptr);
    } else {
        type = parseSlangType(nullptr);
        name = at_;
        noteValue(expectName());
        if (peek() == TokenKind::LeftBracket)
            type.dimensions = parseDimensions();
    }
    const std::string subject(isSubscript ? "operator[]" : tokens_[name].text.text());
    std::vector<const Decl*> accessors;
    const auto add = [&](bool sets) {
        auto* accessor = makeDecl<FunctionDecl>(header, Decl::Kind::Function);
        accessor->name = makeName((sets ? "set " : isSubscript ? "" : "get ") + subject, name);
        accessor->result = sets ? namedType("void", header.range.first) : type;
        accessor->result.modifiers.add(modifiers);
        std::vector<Parameter> parameters(indices.begin(), indices.end());
        if (sets && peek() == TokenKind::LeftParen && peek(2) == TokenKind::RightParen) {
            parameters.push_back(
                {.type = type, .declarator = {.name = token(at_ + 1).text, .token = at_ + 1}});
        } else if (sets && peek() == TokenKind::LeftParen && peek(1) != TokenKind::RightParen) {
            const std::span<const Parameter> written = parseSlangParameters();
            parameters.insert(parameters.end(), written.begin(), written.end());
        } else if (sets) {
            parameters.push_back(
                {.type = type, .declarator = {.name = names_.intern("newValue"), .token = at_ - 1}});
        }
        if (peek() == TokenKind::LeftParen)
            skipBalanced();
        accessor->parameters = arena_.copy(parameters);
        if (peek() == TokenKind::LeftBrace)
            accessor->body = skipBody();
        else
            take(TokenKind::Semicolon);
        accessor->range.last = at_ - 1;
        accessors.push_back(accessor);
    };
    if (take(TokenKind::LeftBrace)) {
        while (!take(TokenKind::RightBrace)) {
            Attributes attributes;
            parseSlangModifiers(&attributes);
            if (!atWord("get") && !atWord("set") && !atWord("ref"))
                fail("`get`, `set` or `ref`");
            add(tokens_[at_++].text == "set");
        }
    }
    if (accessors.empty())
        add(false);
    return makeGroup(header, arena_.copy(accessors));
}

} // namespace clippy::syntax
