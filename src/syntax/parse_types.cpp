#include "support/limits.hpp"
#include "support/scoped.hpp"
#include "syntax/parser.hpp"

namespace clippy::syntax {
namespace {

/// Words such as `sample` and `point` are also common names; these are never.
bool isReserved(Modifier modifier) {
    return Modifiers{Modifier::Const,       Modifier::Static,   Modifier::Uniform,  Modifier::Extern,
                     Modifier::GroupShared, Modifier::Volatile, Modifier::Inline,   Modifier::In,
                     Modifier::Out,         Modifier::InOut,    Modifier::RowMajor, Modifier::ColumnMajor,
                     Modifier::Unorm,       Modifier::Snorm,    Modifier::Unsigned, Modifier::NoInterpolation}
        .has(modifier);
}

bool isTypeKeyword(TokenKind kind) {
    return kind == TokenKind::Struct || kind == TokenKind::Class || kind == TokenKind::Enum ||
           kind == TokenKind::Typename;
}

} // namespace

bool Parser::isModifierAt(std::uint32_t index) const {
    if (kindAt(index) != TokenKind::Modifier)
        return false;
    const std::optional<Modifier> modifier = modifierNamed(tokens_[index].text.text());
    // Slang lets even `out` name a variable.
    if (isSlang_ && body_ != 0 && modifier != Modifier::Unsigned && !token(index + 1).isWord() &&
        kindAt(index + 1) != TokenKind::ColonColon)
        return false;
    if (modifier && isReserved(*modifier))
        return true;
    if (modifier == Modifier::GloballyCoherent || modifier == Modifier::ReorderCoherent)
        return token(index + 1).isWord();
    const TokenKind after = kindAt(index + 2);
    return token(index + 1).isWord() &&
           (token(index + 2).isWord() || after == TokenKind::Less || after == TokenKind::ColonColon);
}

bool Parser::isDecltypeAt(std::uint32_t index) const {
    return kindAt(index + 1) == TokenKind::LeftParen &&
           (token(index).text == "__decltype" || token(index).text == "decltype");
}

bool Parser::isKnownType(std::uint32_t index) const {
    if (isSlang_)
        return isKnownSlangType(index);
    if (isModifierAt(index) || isDecltypeAt(index) || isTypeKeyword(kindAt(index)))
        return true;
    if (kindAt(index) == TokenKind::ColonColon)
        ++index;
    while (token(index).isName() && kindAt(index + 1) == TokenKind::ColonColon)
        index += 2;
    if (!token(index).isName())
        return false;
    const NameUse use = uses_.get(tokens_[index].text);
    return (use.type || kindAt(index) == TokenKind::NumericType) && (body_ == 0 || use.localIn != body_);
}

/// The token after the list that `less` would open, or 0 if it can't be one.
std::uint32_t Parser::scanTemplateArguments(std::uint32_t less) const {
    constexpr std::uint32_t longestList = 512;
    int angles = 0;
    int brackets = 0;
    for (std::uint32_t index = less; index < less + longestList; ++index) {
        switch (kindAt(index)) {
        case TokenKind::Less: {
            // Among the arguments, a `<` after the name of a plain value compares.
            const NameUse use = uses_.get(token(index - 1).text);
            const bool compares =
                index != less && use.value && !use.type && !use.isTemplate && !use.isVariableTemplate;
            angles += brackets == 0 && token(index - 1).isName() && !compares ? 1 : 0;
            break;
        }
        case TokenKind::Greater: angles -= brackets == 0 ? 1 : 0; break;
        case TokenKind::ShiftRight: angles -= brackets == 0 ? 2 : 0; break;
        case TokenKind::LeftParen:
        case TokenKind::LeftBracket: ++brackets; break;
        case TokenKind::RightParen:
        case TokenKind::RightBracket: --brackets; break;
        case TokenKind::Assign:
        case TokenKind::Semicolon:
        case TokenKind::LeftBrace:
        case TokenKind::RightBrace:
        case TokenKind::End: return 0;
        default: break;
        }
        if (brackets < 0)
            return 0;
        if (angles <= 0)
            return index + 1;
    }
    return 0;
}

/// The token after the type that could start at `index`, or 0.
std::uint32_t Parser::scanType(std::uint32_t index) const {
    if (isSlang_)
        return scanSlangType(index);
    const std::uint32_t first = index;
    while (isModifierAt(index) || isTypeKeyword(kindAt(index)))
        ++index;
    if (kindAt(index) == TokenKind::ColonColon)
        ++index;
    if (!token(index).isName())
        return index > first ? index : 0;
    if (isDecltypeAt(index))
        return std::min(matching(index + 1) + 1, end_);
    for (;; ++index) {
        if (kindAt(index) == TokenKind::Template)
            ++index;
        if (!token(index++).isName())
            return 0;
        if (kindAt(index) == TokenKind::Less)
            index = scanTemplateArguments(index);
        if (index == 0)
            return 0;
        if (kindAt(index) != TokenKind::ColonColon)
            break;
    }
    while (kindAt(index) == TokenKind::Modifier && token(index).text == "const")
        ++index;
    return index;
}

/// Whether, in an expression, the `<` after `name` opens template arguments.
bool Parser::startsTemplateArguments(std::uint32_t name, bool qualified) const {
    if (isSlang_)
        return startsGenericArguments(name, qualified);
    const NameUse use = uses_.get(tokens_[name].text);
    if (!qualified && body_ != 0 && use.localIn == body_)
        return false;
    const std::uint32_t after = scanTemplateArguments(name + 1);
    if (after == 0)
        return false;
    if (kindAt(after) != TokenKind::LeftParen && kindAt(after) != TokenKind::ColonColon)
        return use.isVariableTemplate || (use.isTemplate && !use.value);
    if (use.isTemplate)
        return true;
    const bool oneType = scanType(name + 2) + 1 == after;
    const std::uint32_t afterFirst = scanType(name + 2);
    return oneType || (isKnownType(name + 2) && kindAt(afterFirst) != TokenKind::LeftParen);
}

Modifiers Parser::parseModifiers() {
    Modifiers modifiers;
    for (; isModifierAt(at_); ++at_) {
        const Modifier modifier = modifierNamed(tokens_[at_].text.text()).value_or(Modifier::Const);
        modifiers.add(modifier == Modifier::InOut ? Modifiers{Modifier::In, Modifier::Out}
                                                  : Modifiers{modifier});
    }
    return modifiers;
}

TypeSpec Parser::parseType(Attributes* attributes) {
    if (isSlang_)
        return parseSlangType(attributes);
    const std::uint32_t first = at_;
    if (peek() == TokenKind::NumericType && peek(1) == TokenKind::Identifier)
        return {.name = takePlainName(), .range = {first, first}};
    TypeSpec type;
    type.modifiers = parseModifiers();
    while (attributes && peek() == TokenKind::LeftBracket) {
        *attributes = parseAttributes(*attributes);
        type.modifiers.add(parseModifiers());
    }
    if (startsTypeDefinition()) {
        type.definition = peek() == TokenKind::Enum ? parseEnum() : parseRecord({});
    } else if (isDecltypeAt(at_)) {
        ++at_;
        type.typeOf = parsePrimary();
    } else if (!type.modifiers.has(Modifier::Unsigned) || peek() == TokenKind::NumericType ||
               atWord("vector") || atWord("matrix")) {
        while (isTypeKeyword(peek()))
            ++at_;
        if (!token(at_).isName() && peek() != TokenKind::ColonColon)
            fail("a type");
        type.name = parseName(true);
    }
    while (!halfClosed_ && peek() == TokenKind::Modifier &&
           (token(at_).text == "const" || (token(at_ + 1).isName() && token(at_ + 1).text != "const"))) {
        type.modifiers.add(modifierNamed(tokens_[at_++].text.text()).value_or(Modifier::Const));
    }
    type.range = rangeFrom(first);
    return type;
}

const TypeSpec* Parser::parseTypeWithDimensions() {
    TypeSpec* type = arena_.make(parseType());
    if (!isSlang_)
        type->dimensions = parseDimensions();
    return type;
}

NamePart Parser::parseNamePart(bool inType, bool qualified) {
    const bool marked = qualified && take(TokenKind::Template);
    NamePart part;
    part.token = at_;
    part.name = peek() == TokenKind::Operator ? parseOperatorName() : expectName();
    if (peek() != TokenKind::Less)
        return part;
    if (!marked && !(inType ? scanTemplateArguments(at_) != 0 : startsTemplateArguments(at_ - 1, qualified)))
        return part;

    const Nesting nesting(*this);
    ++at_;
    std::vector<TemplateArgument> arguments;
    if (peek() != TokenKind::Greater && peek() != TokenKind::ShiftRight) {
        do
            arguments.push_back(parseTemplateArgument());
        while (take(TokenKind::Comma));
    }
    expectCloseAngle();
    part.hasArguments = true;
    part.arguments = arena_.copy(arguments);
    return part;
}

QualifiedName Parser::takePlainName() {
    auto* part = arena_.make<NamePart>();
    part->name = tokens_[at_].text;
    part->token = at_++;
    return {{part, 1}};
}

QualifiedName Parser::parseName(bool inType) {
    if (token(at_).isName() && peek(1) != TokenKind::ColonColon && peek(1) != TokenKind::Less && !isSlang_)
        return takePlainName();
    const bool global = take(TokenKind::ColonColon);
    Collector parts(partStack_);
    bool qualified = global;
    do
        parts.add(parseNamePart(inType, std::exchange(qualified, true)));
    while (take(TokenKind::ColonColon) || (isSlang_ && inType && take(TokenKind::Dot)));
    return {parts.finish(arena_), global};
}

Name Parser::parseOperatorName() {
    std::string name(tokens_[at_++].text.text());
    if (token(at_).isWord()) {
        const TokenRange type = parseType().range;
        return names_.intern(name + " " + stream_.spelling(type));
    }
    const bool pair = peek() == TokenKind::LeftParen || peek() == TokenKind::LeftBracket;
    if (peek(pair ? 1 : 0) == TokenKind::End)
        fail("an operator");
    name += tokens_[at_++].text.text();
    if (pair)
        name += tokens_[at_++].text.text();
    return names_.intern(name);
}

TemplateArgument Parser::parseTemplateArgument() {
    const ScopedValue inList(inTemplateArguments_, true);
    if (isSlang_)
        return parseGenericArgument();
    const std::uint32_t after = scanType(at_);
    const bool hasArguments =
        after != 0 &&
        (kindAt(after - 1) == TokenKind::Greater || kindAt(after - 1) == TokenKind::ShiftRight) &&
        !uses_.get(token(at_).text).value;
    const bool namesMember =
        after > 2 && kindAt(after - 2) == TokenKind::ColonColon && !uses_.get(token(after - 1).text).type;
    const bool closesTwo = after != 0 && kindAt(after - 1) == TokenKind::ShiftRight;
    if (after != 0 && (kindAt(after) != TokenKind::LeftParen || closesTwo) &&
        (peek() == TokenKind::Typename || !namesMember) && (isKnownType(at_) || hasArguments))
        return {parseTypeWithDimensions(), nullptr};
    return {nullptr, parseConditional()};
}

void Parser::expectCloseAngle() {
    if (peek() != TokenKind::ShiftRight)
        return expect(TokenKind::Greater, ">");
    if (halfClosed_)
        ++at_;
    halfClosed_ = !halfClosed_;
}

List<Expr> Parser::parseDimensions() {
    if (peek() != TokenKind::LeftBracket)
        return {};
    const ScopedValue inList(inTemplateArguments_, false);
    Collector sizes(exprStack_);
    for (int count = 0; peek() == TokenKind::LeftBracket && peek(1) != TokenKind::LeftBracket; ++count) {
        if (count == limits::nesting)
            exceed("arrays nest", limits::nesting);
        ++at_;
        sizes.add(peek() == TokenKind::RightBracket ? nullptr : parseExpression());
        expect(TokenKind::RightBracket, "]");
    }
    return sizes.finish(arena_);
}

Attributes Parser::parseAttributes(Attributes earlier) {
    if (peek() != TokenKind::LeftBracket)
        return earlier;
    std::vector<Attribute> attributes(earlier.begin(), earlier.end());
    while (take(TokenKind::LeftBracket)) {
        const bool doubled = take(TokenKind::LeftBracket);
        while (peek() != TokenKind::RightBracket) {
            attributes.push_back(parseAttribute());
            if (!take(TokenKind::Comma) && !(isSlang_ && token(at_).isName()))
                break;
        }
        expect(TokenKind::RightBracket, "]");
        if (doubled)
            expect(TokenKind::RightBracket, "]");
    }
    return arena_.copy(attributes);
}

Attribute Parser::parseAttribute() {
    const std::uint32_t first = at_;
    Attribute attribute;
    if (isSlang_)
        take(TokenKind::ColonColon);
    do {
        if (!token(at_).isWord())
            fail("an attribute");
        attribute.scope = std::exchange(attribute.name, tokens_[at_++].text);
    } while (take(TokenKind::ColonColon) || (isSlang_ && take(TokenKind::Dot)));
    if (peek() == TokenKind::LeftParen)
        attribute.arguments = parseArguments(nullptr);
    attribute.range = rangeFrom(first);
    return attribute;
}

} // namespace clippy::syntax
