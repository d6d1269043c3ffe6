#include "support/scoped.hpp"
#include "support/text.hpp"
#include "syntax/parser.hpp"

#include <algorithm>
#include <charconv>

namespace clippy::syntax {

List<Decl> Parser::parseDeclarations(bool inBraces) {
    const Nesting nesting(*this);
    Collector declarations(declStack_);
    while (peek() != TokenKind::End && !(inBraces && peek() == TokenKind::RightBrace)) {
        if (skipUnnamedDeclaration())
            continue;
        const ScopedValue start(start_, at_);
        try {
            if (const Decl* declaration = parseDeclaration())
                declarations.add(declaration);
        } catch (const SyntaxError&) {
            if (!problems_.empty() && problems_.back().position >= start_ && startsLooseStatement(start_))
                problems_.back().isLooseStatement = true;
            recover(start_);
        }
    }
    if (inBraces && !take(TokenKind::RightBrace))
        reportExpected("`}`");
    return declarations.finish(arena_);
}

bool Parser::skipUnnamedDeclaration() {
    while (!unnamed_.empty() && unnamed_.front().range.first < at_)
        unnamed_ = unnamed_.subspan(1);
    if (unnamed_.empty() || unnamed_.front().range.first != at_)
        return false;
    at_ = unnamed_.front().range.last + 1;
    return true;
}

bool Parser::startsLooseStatement(std::uint32_t index) const {
    while (kindAt(index) == TokenKind::LeftBracket)
        index = matching(index) + 1;
    const TokenKind first = kindAt(index);
    const TokenKind second = kindAt(index + 1);
    if (first == TokenKind::Identifier)
        return second == TokenKind::Dot || second == TokenKind::LeftBracket ||
               (second >= TokenKind::Assign && second <= TokenKind::PipeAssign) ||
               (second == TokenKind::LeftParen && kindAt(matching(index + 1) + 1) == TokenKind::Semicolon);
    return first == TokenKind::For || first == TokenKind::If || first == TokenKind::While ||
           first == TokenKind::Do || first == TokenKind::Switch || first == TokenKind::Return;
}

/// `MACRO(...)`, or `MACRO` before a whole declaration.
bool Parser::startsUnknownMacroDeclaration() const {
    if (peek() != TokenKind::Identifier)
        return false;
    if (peek(1) == TokenKind::LeftParen)
        return !uses_.get(token(at_).text).type && looksLikeUnknownMacro(at_);
    if (!looksLikeUnknownMacro(at_))
        return false;
    if (peek(1) != TokenKind::Identifier)
        return peek(1) != TokenKind::ColonColon && peek(1) != TokenKind::Less &&
               (peek(1) != TokenKind::Modifier || isModifierAt(at_ + 1));
    const std::uint32_t after = scanType(at_ + 1);
    return (after != 0 && token(after).isName()) ||
           (token(at_ + 1).has(Token::StartsLine) && looksLikeUnknownMacro(at_ + 1));
}

const Decl* Parser::parseDeclaration() {
    countNodes(4);
    if (take(TokenKind::Semicolon))
        return nullptr;
    if (isSlang_ &&
        !(startsUnknownMacroDeclaration() && peek(1) != TokenKind::Dot && peek(1) != TokenKind::Star &&
          peek(1) != TokenKind::LeftBracket && peek(1) != TokenKind::Operator))
        return parseSlangDeclaration();
    if (peek() == TokenKind::NumericType && peek(1) == TokenKind::Identifier &&
        peek(2) == TokenKind::Semicolon && body_ == 0 && !isSlang_)
        return parsePlainField();
    Decl header;
    header.range.first = at_;
    header.attributes = parseAttributes();
    bool hasUnknownPrefix = false;
    while (startsUnknownMacroDeclaration()) {
        skipUnknownMacro();
        hasUnknownPrefix = !token(at_).has(Token::StartsLine);
        header.attributes = parseAttributes(header.attributes);
        if (take(TokenKind::Semicolon) || peek() == TokenKind::End || peek() == TokenKind::RightBrace)
            return nullptr;
        if (peek() == TokenKind::LeftBrace || peek() == TokenKind::Colon || peek() == TokenKind::Assign)
            throw SyntaxError();
    }
    if (isSlang_)
        return parseSlangDeclaration();
    while (peek() == TokenKind::Template) {
        parseTemplateHeader(header);
        header.attributes = parseAttributes(header.attributes);
    }
    switch (peek()) {
    case TokenKind::Namespace:
    case TokenKind::CBuffer:
    case TokenKind::TBuffer: return parseNamedScope(header);
    case TokenKind::Using: return parseUsing(header);
    case TokenKind::Identifier:
        if (startsTechnique())
            return parseTechnique(header);
        if (peek(1) == TokenKind::Colon && (atWord("public") || atWord("private") || atWord("protected"))) {
            at_ += 2;
            return nullptr;
        }
        if (peek(1) == TokenKind::LeftParen && (atWord("_Static_assert") || atWord("static_assert"))) {
            ++at_;
            skipBalanced();
            return nullptr;
        }
        break;
    default: break;
    }
    if (header.isTemplate && startsTypeDefinition() && peek() != TokenKind::Enum) {
        const Decl* record = parseRecord(header);
        expectSemicolon();
        return record;
    }
    return parseFunctionOrVariables(header, hasUnknownPrefix);
}

/// `float4 name;` is most of what a unit declares, and needs none of the tests of the general case.
const Decl* Parser::parsePlainField() {
    countNodes(2);
    auto* decl = arena_.make<VariablesDecl>();
    decl->range = {at_, at_ + 2};
    decl->type.range = {at_, at_};
    decl->type.name = takePlainName();
    auto* declarator = arena_.make<Declarator>();
    declarator->name = tokens_[at_].text;
    declarator->token = at_;
    decl->declarators = {declarator, 1};
    uses_[declarator->name].value = true;
    at_ += 2;
    return decl;
}

void Parser::parseTemplateHeader(Decl& header) {
    const Nesting nesting(*this);
    ++at_;
    header.isTemplate = true;
    // An explicit instantiation has no list.
    if (!take(TokenKind::Less))
        return;
    std::vector<TemplateParameter> parameters(header.templateParameters.begin(),
                                              header.templateParameters.end());
    while (peek() != TokenKind::Greater) {
        TemplateParameter parameter;
        const bool takesTemplate = peek() == TokenKind::Template;
        if (Decl inner; takesTemplate)
            parseTemplateHeader(inner);
        const bool takesType = (peek() == TokenKind::Typename || peek() == TokenKind::Class) &&
                               peek(2) != TokenKind::ColonColon && peek(2) != TokenKind::Less;
        if (takesType)
            ++at_;
        else
            parameter.valueType = arena_.make(parseType());
        if (token(at_).isName()) {
            parameter.name = expectName();
            NameUse& use = uses_[parameter.name];
            use.type = takesType;
            use.value = !takesType;
            use.isTemplate = use.isTemplate || takesTemplate;
        }
        if (take(TokenKind::Assign))
            parameter.fallback = parseTemplateArgument();
        parameters.push_back(parameter);
        if (!take(TokenKind::Comma))
            break;
    }
    expectCloseAngle();
    header.templateParameters = arena_.copy(parameters);
}

const Decl* Parser::parseFunctionOrVariables(Decl header, bool hasUnknownPrefix) {
    const Modifiers leading = parseModifiers();
    const bool isTypedef = take(TokenKind::Typedef);
    // A conversion operator's name is also its result type, so it is read twice.
    const bool converts = take(TokenKind::Operator);
    TypeSpec type = parseType(&header.attributes);
    if (converts)
        at_ = type.range.first - 1;
    type.modifiers.add(leading);
    header.attributes = parseAttributes(header.attributes);

    const bool hasSuffix =
        peek(1) == TokenKind::ColonColon || (peek(1) == TokenKind::Less && header.isTemplate);
    const bool maybeFunction = peek() == TokenKind::Operator || peek(1) == TokenKind::LeftParen || hasSuffix;
    const bool constructs = body_ != 0 && peek(1) == TokenKind::LeftParen &&
                            peek(2) != TokenKind::RightParen && !token(scanType(at_ + 2)).isName();
    std::span<const TemplateArgument> specializedFor;
    if (maybeFunction && !isTypedef && !constructs) {
        const std::uint32_t nameStart = at_;
        const QualifiedName name = parseName(true);
        if (peek() == TokenKind::LeftParen)
            return parseFunction(header, type, name);
        specializedFor = name.parts.back().arguments;
        // The definition of a static member.
        at_ = name.parts.size() > 1 ? name.parts.back().token : nameStart;
    }
    auto* decl = makeDecl<VariablesDecl>(header, isTypedef ? Decl::Kind::Typedef : Decl::Kind::Variables);
    decl->type = type;
    decl->specializedFor = specializedFor;
    decl->hasUnknownPrefix = hasUnknownPrefix;
    Collector declarators(declaratorStack_);
    const bool bareDefinition = type.definition && (peek() == TokenKind::Semicolon ||
                                                    (startsUnindentedLine(at_) && token(at_ + 1).isName()));
    for (bool more = !bareDefinition && peek() != TokenKind::Semicolon; more; more = take(TokenKind::Comma)) {
        const Declarator declarator = parseDeclarator();
        declarators.add(declarator);
        if (!declarator.name)
            continue;
        NameUse& use = uses_[declarator.name];
        if (isTypedef)
            use.type = true;
        else if (body_ != 0)
            use.localIn = body_;
        else
            use.value = true;
        use.isTemplate = use.isTemplate || header.isTemplate;
        use.isVariableTemplate = use.isVariableTemplate || (header.isTemplate && !isTypedef);
    }
    decl->declarators = declarators.finish(arena_);
    // In a condition, `if (int n = f())`, the declaration ends at the parenthesis.
    if (body_ == 0 || peek() != TokenKind::RightParen)
        expectSemicolon();
    decl->range.last = at_ - 1;
    return decl;
}

FunctionDecl* Parser::startFunction(const Decl& header, const TypeSpec& result, QualifiedName name) {
    auto* function = makeDecl<FunctionDecl>(header, Decl::Kind::Function);
    function->result = result;
    function->name = name;
    NameUse& use = uses_[name.parts.back().name];
    use.value = true;
    use.isTemplate = use.isTemplate || header.isTemplate;
    return function;
}

const Decl* Parser::parseFunction(const Decl& header, const TypeSpec& result, QualifiedName name) {
    FunctionDecl* function = startFunction(header, result, name);

    ++at_;
    if (atWord("void") && peek(1) == TokenKind::RightParen)
        ++at_;
    Collector parameters(parameterStack_);
    for (bool more = peek() != TokenKind::RightParen; more; more = take(TokenKind::Comma))
        parameters.add(parseParameter());
    function->parameters = parameters.finish(arena_);
    expect(TokenKind::RightParen, ")");
    function->suffix.dimensions = parseDimensions();
    if (peek() == TokenKind::Modifier && token(at_).text == "const")
        ++at_;
    parseBindings(function->suffix);
    function->attributes = parseAttributes(function->attributes);
    if (peek() == TokenKind::LeftBrace)
        function->body = skipBody();
    else if (!take(TokenKind::Semicolon))
        fail("`{` or `;`");
    function->range.last = at_ - 1;
    return function;
}

Parameter Parser::parseParameter() {
    Parameter parameter;
    parameter.attributes = parseAttributes();
    parameter.type = parseType(&parameter.attributes);
    if (token(at_).isName()) {
        parameter.declarator = parseDeclarator();
    } else {
        parameter.declarator.token = at_ - 1;
        parameter.declarator.dimensions = parseDimensions();
        parseBindings(parameter.declarator);
        if (take(TokenKind::Assign))
            parameter.declarator.initializer = parseInitializer();
    }
    return parameter;
}

TokenRange Parser::skipBody() {
    const std::uint32_t open = at_;
    std::uint32_t close = matching(open);
    if (close == end_) {
        // A brace is missing, so the indentation has to show where the function ends.
        report(Problem::Kind::Parse, open, "this `{` is never closed");
        for (close = open + 1; close < end_; ++close) {
            if (!startsUnindentedLine(close) || kindAt(close) == TokenKind::LeftBrace)
                continue;
            if (kindAt(close) == TokenKind::RightBrace)
                ++close;
            break;
        }
        --close;
    }
    at_ = close + 1;
    return {open, close};
}

Declarator Parser::parseDeclarator() {
    countNodes(2);
    Declarator declarator;
    declarator.token = at_;
    // A bit field that only pads has no name.
    if (peek() != TokenKind::Colon || body_ != 0)
        declarator.name = expectName();
    // A specialisation's arguments have been read.
    if (peek() == TokenKind::Less && uses_.get(declarator.name).isVariableTemplate)
        at_ = std::max(at_, scanTemplateArguments(at_));
    declarator.dimensions = parseDimensions();
    parseAttributes();
    parseBindings(declarator);
    if (peek() == TokenKind::Less)
        skipAnnotations();
    if (peek() == TokenKind::LeftBrace) {
        skipEffectValue();
    } else if (peek() == TokenKind::LeftParen && body_ != 0) {
        const std::uint32_t first = at_;
        declarator.initializer = makeExpr(Expr::Kind::InitList, first, parseArguments(nullptr));
    } else if (take(TokenKind::Assign)) {
        if (startsEffectValue())
            skipEffectValue();
        else
            declarator.initializer = parseInitializer();
        parseBindings(declarator);
    }
    return declarator;
}

/// Reads each `: semantic`, `: register(...)`, `: packoffset(...)`, payload access or bit width.
void Parser::parseBindings(Declarator& declarator) {
    while (take(TokenKind::Colon)) {
        if (token(at_).isName() && peek(1) == TokenKind::LeftParen) {
            if (looksLikeUnknownMacro(at_) && !equalsIgnoringCase(token(at_).text.text(), "register"))
                reportUnknownMacro(at_);
            const Name word = tokens_[at_++].text;
            if (word == "packoffset")
                declarator.packOffset = parsePackOffset();
            else if (word == "register")
                declarator.binding = parseRegister();
            skipBalanced();
        } else if (token(at_).isWord() && precedenceOf(peek(1)) < precedenceOf(TokenKind::ShiftLeft) &&
                   peek(1) != TokenKind::ColonColon) {
            declarator.semanticToken = at_;
            declarator.semantic = tokens_[at_++].text;
            if (peek() == TokenKind::LeftBracket && peek(1) != TokenKind::LeftBracket)
                skipBalanced();
        } else {
            declarator.bitWidth = parseConditional();
        }
    }
}

/// Reads `(t3, space1)` without moving. Any other form gives no register.
Register Parser::parseRegister() {
    const auto readNumber = [](std::string_view digits, std::uint32_t& number) {
        const char* end = digits.data() + digits.size();
        return !digits.empty() && std::from_chars(digits.data(), end, number).ptr == end;
    };
    Register binding;
    const std::string_view slot = token(at_ + 1).text.text();
    const std::string_view space = peek(2) == TokenKind::Comma ? token(at_ + 3).text.text() : "space0";
    if (slot.size() > 1 && peek(2) != TokenKind::LeftBracket && space.starts_with("space") &&
        readNumber(slot.substr(1), binding.number) && readNumber(space.substr(5), binding.space))
        binding.kind = toLower(slot[0]);
    return binding;
}

/// Reads `(c3.y)` without moving.
int Parser::parsePackOffset() {
    constexpr int rowBytes = 16;
    const std::string_view row = token(at_ + 1).text.text();
    std::uint16_t index = 0;
    if (!row.empty())
        std::from_chars(row.data() + 1, row.data() + row.size(), index);
    const std::size_t component =
        peek(2) == TokenKind::Dot ? std::string_view("xyzwrgba").find(token(at_ + 3).text.text()) : 0;
    return index * rowBytes + static_cast<int>(component % 4) * 4;
}

bool Parser::startsTypeDefinition() const {
    const bool isInterface = atWord("interface") && token(at_ + 1).isName();
    if (peek() != TokenKind::Struct && peek() != TokenKind::Class && peek() != TokenKind::Enum &&
        !isInterface)
        return false;
    if (peek(1) == TokenKind::LeftBracket || peek(1) == TokenKind::LeftBrace || peek(1) == TokenKind::Colon)
        return true;
    const TokenKind after = kindAt(scanType(isInterface ? at_ + 1 : at_));
    return after == TokenKind::LeftBrace || after == TokenKind::Colon || after == TokenKind::Semicolon;
}

const Decl* Parser::parseRecord(Decl header) {
    if (!header.isTemplate)
        header.range.first = at_;
    ++at_;
    header.attributes = parseAttributes(header.attributes);
    auto* record = makeDecl<ScopeDecl>(header, Decl::Kind::Record);
    if (token(at_).isName()) {
        record->name = parseName(true);
        NameUse& use = uses_[record->name.parts.back().name];
        use.type = true;
        use.isTemplate = use.isTemplate || header.isTemplate;
    }
    std::vector<TypeSpec> bases;
    for (bool more = take(TokenKind::Colon); more; more = take(TokenKind::Comma)) {
        if (atWord("public") || atWord("private") || atWord("protected"))
            ++at_;
        const Nesting nesting(*this);
        bases.push_back(parseType());
    }
    record->bases = arena_.copy(bases);
    record->hasBody = take(TokenKind::LeftBrace);
    // A struct's members are no locals, even where it stands in a function.
    const ScopedValue outside(body_, 0);
    if (record->hasBody)
        record->members = parseDeclarations(true);
    record->range.last = at_ - 1;
    return record;
}

const Decl* Parser::parseEnum() {
    const Nesting nesting(*this);
    auto* decl = makeDecl<EnumDecl>({}, Decl::Kind::Enum);
    decl->range.first = at_++;
    decl->scoped = take(TokenKind::Class) || take(TokenKind::Struct);
    parseAttributes();
    if (token(at_).isName()) {
        decl->name = expectName();
        uses_[decl->name].type = true;
    }
    if (take(TokenKind::Colon))
        decl->underlying = arena_.make(parseType());
    if (take(TokenKind::LeftBrace)) {
        Collector enumerators(declaratorStack_);
        while (peek() != TokenKind::RightBrace) {
            if (isSlang_)
                parseAttributes();
            Declarator enumerator;
            enumerator.token = at_;
            enumerator.name = expectName();
            uses_[enumerator.name].value = true;
            if (take(TokenKind::Assign))
                enumerator.initializer = parseConditional();
            enumerators.add(enumerator);
            if (!take(TokenKind::Comma))
                break;
        }
        expect(TokenKind::RightBrace, "}");
        decl->enumerators = enumerators.finish(arena_);
    }
    decl->range.last = at_ - 1;
    return decl;
}

const Decl* Parser::parseNamedScope(Decl header) {
    auto* scope = makeDecl<ScopeDecl>(header, peek() == TokenKind::Namespace ? Decl::Kind::Namespace
                                                                             : Decl::Kind::ConstantBuffer);
    scope->isTextureBuffer = peek() == TokenKind::TBuffer;
    ++at_;
    if (token(at_).isName())
        scope->name = parseName(isSlang_);
    if (peek() == TokenKind::Assign && scope->kind == Decl::Kind::Namespace && !scope->name.parts.empty()) {
        // An alias is a namespace that uses the other.
        ++at_;
        auto* used = makeDecl<UsingDecl>(header, Decl::Kind::Using);
        used->wholeNamespace = true;
        used->name = parseName(false);
        scope->members = arena_.list<const Decl*>({used});
    } else {
        Declarator bindings;
        parseBindings(bindings);
        if (peek() == TokenKind::Less)
            skipAnnotations();
        expect(TokenKind::LeftBrace, "{");
        scope->members = parseDeclarations(true);
    }
    scope->hasBody = true;
    scope->range.last = at_ - 1;
    return scope;
}

const Decl* Parser::parseUsing(Decl header) {
    ++at_;
    Decl* result = nullptr;
    if (peek(1) == TokenKind::Assign || peek(1) == TokenKind::LeftBracket) {
        auto* alias = makeDecl<VariablesDecl>(header, Decl::Kind::Typedef);
        Declarator declarator;
        declarator.token = at_;
        declarator.name = expectName();
        uses_[declarator.name].type = true;
        uses_[declarator.name].isTemplate = header.isTemplate;
        parseAttributes();
        expect(TokenKind::Assign, "=");
        alias->type = *parseTypeWithDimensions();
        alias->declarators = arena_.list({declarator});
        result = alias;
    } else {
        auto* used = makeDecl<UsingDecl>(header, Decl::Kind::Using);
        used->wholeNamespace = take(TokenKind::Namespace);
        take(TokenKind::Typename);
        used->name = parseName(true);
        result = used;
    }
    expectSemicolon();
    result->range.last = at_ - 1;
    return result;
}

} // namespace clippy::syntax
