#include "support/scoped.hpp"
#include "support/text.hpp"
#include "syntax/parser.hpp"

namespace clippy::syntax {
namespace {

/// Words before a declaration or a type that change nothing that a rule looks at.
constexpr std::string_view idleModifiers[] = {"public",
                                              "private",
                                              "internal",
                                              "__exported",
                                              "no_diff",
                                              "override",
                                              "dyn",
                                              "some",
                                              "param",
                                              "require",
                                              "highp",
                                              "mediump",
                                              "lowp",
                                              "restrict",
                                              "readonly",
                                              "writeonly",
                                              "pervertex",
                                              "dynamic_uniform",
                                              "__global",
                                              "__extern_cpp",
                                              "__prefix",
                                              "__postfix",
                                              "__builtin",
                                              "__transparent",
                                              "__unmangled",
                                              "__constref",
                                              "each",
                                              "expand",
                                              "hitAttributeEXT",
                                              "flat",
                                              "coherent",
                                              "__ref",
                                              "ref",
                                              "__intrinsic_op",
                                              "__target_intrinsic"};

constexpr std::string_view modifiersWithArguments[] = {"layout",
                                                       "__intrinsic_op",
                                                       "__target_intrinsic",
                                                       "__specialized_for_target",
                                                       "__glsl_extension",
                                                       "__glsl_version",
                                                       "__spirv_version",
                                                       "__wgsl_extension",
                                                       "__cuda_sm_version",
                                                       "__magic_type",
                                                       "__magic_enum",
                                                       "__builtin_type",
                                                       "__builtin_requirement",
                                                       "__intrinsic_type",
                                                       "__implicit_conversion",
                                                       "__attributeTarget"};

bool closesAngles(TokenKind kind) {
    return kind == TokenKind::Greater || kind == TokenKind::ShiftRight;
}

} // namespace

/// The token after the modifier of Slang's own at `index`, or 0.
std::uint32_t Parser::scanSlangModifier(std::uint32_t index) const {
    if (kindAt(index) != TokenKind::Identifier)
        return 0;
    const std::string_view word = tokens_[index].text.text();
    const Token& next = token(index + 1);
    if (next.is(TokenKind::LeftParen))
        return (body_ == 0 || word[0] == '_') && isAmong(word, modifiersWithArguments)
                   ? matching(index + 1) + 1
                   : 0;
    const bool leads = next.isWord() ? next.text != "is" && next.text != "as"
                                     : next.is(TokenKind::LeftBracket) && body_ == 0;
    return leads && isAmong(word, idleModifiers) ? index + 1 : 0;
}

Modifiers Parser::parseSlangModifiers(Attributes* attributes) {
    Modifiers modifiers;
    for (;;) {
        modifiers.add(parseModifiers());
        if (attributes && peek() == TokenKind::LeftBracket) {
            *attributes = parseAttributes(*attributes);
            continue;
        }
        const std::uint32_t after = scanSlangModifier(at_);
        if (after == 0)
            return modifiers;
        if (atWord("flat"))
            modifiers.add(Modifier::NoInterpolation);
        else if (atWord("coherent"))
            modifiers.add(Modifier::GloballyCoherent);
        // A `groupshared` parameter is HLSL's one way to pass memory without a copy.
        else if (atWord("__ref") || atWord("ref"))
            modifiers.add({Modifier::In, Modifier::Out, Modifier::GroupShared});
        else if (atWord("__constref"))
            modifiers.add(Modifier::GroupShared);
        for (; at_ < after && at_ < end_; ++at_)
            if (atWord("constant_id"))
                modifiers.add(Modifier::Uniform);
    }
}

std::uint32_t Parser::scanSlangType(std::uint32_t index) const {
    for (;;) {
        const std::uint32_t after = isModifierAt(index) ? index + 1 : scanSlangModifier(index);
        if (after == 0)
            break;
        index = after;
    }
    if (kindAt(index) == TokenKind::ColonColon)
        ++index;
    for (;; ++index) {
        if (!token(index++).isName())
            return 0;
        if (kindAt(index) == TokenKind::Less)
            index = scanTemplateArguments(index);
        else if (kindAt(index) == TokenKind::LeftParen && token(index - 1).text.text().starts_with("__"))
            index = matching(index) + 1;
        if (index == 0)
            return 0;
        if (kindAt(index) != TokenKind::ColonColon && kindAt(index) != TokenKind::Dot)
            break;
    }
    while (kindAt(index) == TokenKind::Star || kindAt(index) == TokenKind::LeftBracket)
        index = (kindAt(index) == TokenKind::Star ? index : matching(index)) + 1;
    return index;
}

/// `Outer.Inner` is a type, and `Colour.Red` is not.
bool Parser::isKnownSlangType(std::uint32_t index) const {
    if (isModifierAt(index))
        return true;
    const std::uint32_t first = index;
    while (token(index).isName() &&
           (kindAt(index + 1) == TokenKind::ColonColon || kindAt(index + 1) == TokenKind::Dot))
        index += 2;
    if (!token(index).isName() || (body_ != 0 && uses_.get(tokens_[first].text).localIn == body_))
        return false;
    const NameUse use = uses_.get(tokens_[index].text);
    return kindAt(index) == TokenKind::NumericType || (use.type && (index == first || !use.value));
}

/// A generic may be declared after its use, so what follows the list decides.
bool Parser::startsGenericArguments(std::uint32_t name, bool qualified) const {
    const NameUse use = uses_.get(tokens_[name].text);
    if (!qualified && body_ != 0 && use.localIn == body_)
        return false;
    const std::uint32_t after = scanTemplateArguments(name + 1);
    if (after == 0)
        return false;
    int brackets = 0;
    for (std::uint32_t index = name + 2; index < after; ++index) {
        const TokenKind kind = kindAt(index);
        brackets +=
            static_cast<int>(kind == TokenKind::LeftParen) - static_cast<int>(kind == TokenKind::RightParen);
        if (brackets == 0 &&
            (kind == TokenKind::AmpAmp || kind == TokenKind::PipePipe || kind == TokenKind::Question) &&
            (!use.isTemplate || (use.value && kindAt(after) != TokenKind::LeftParen)))
            return false;
    }
    switch (kindAt(after)) {
    case TokenKind::LeftParen:
        return use.isTemplate || !use.value || isKnownSlangType(name + 2) || after == name + 4;
    case TokenKind::Dot:
    case TokenKind::ColonColon:
    case TokenKind::RightParen:
    case TokenKind::RightBracket:
    case TokenKind::LeftBracket:
    case TokenKind::RightBrace:
    case TokenKind::Comma:
    case TokenKind::Colon:
    case TokenKind::Question:
    case TokenKind::EqualEqual:
    case TokenKind::BangEqual:
    case TokenKind::Greater:
    case TokenKind::Semicolon: return true;
    default: return use.isTemplate && !use.value;
    }
}

QualifiedName Parser::makeName(std::string_view text, std::uint32_t at) {
    return {arena_.list({NamePart{.name = names_.intern(text), .token = at}})};
}

/// Also stands for a type that is not modelled, since `auto` alone resolves to the unknown type.
TypeSpec Parser::namedType(std::string_view text, std::uint32_t at) {
    return {.name = makeName(text, at), .range = {at, at}};
}

TypeSpec Parser::parseSlangType(Attributes* attributes) {
    const Nesting nesting(*this);
    countNodes(1);
    const std::uint32_t first = at_;
    const Modifiers modifiers = parseSlangModifiers(attributes);
    TypeSpec type;
    if (peek() == TokenKind::LeftParen || (atWord("functype") && peek(1) == TokenKind::LeftParen)) {
        type = namedType("auto", at_);
        at_ += peek() == TokenKind::LeftParen ? 0 : 1;
        skipBalanced();
        if (takeArrow())
            parseSlangType(nullptr);
    } else if (modifiers.has(Modifier::Unsigned) && peek() != TokenKind::NumericType) {
        type.name = {};
    } else {
        if (peek() == TokenKind::Struct || peek() == TokenKind::Enum)
            ++at_;
        if (!token(at_).isName() && peek() != TokenKind::ColonColon)
            fail("a type");
        type.name = parseName(true);
        // A type that is computed from a pack, as in `__first(T)`.
        if (peek() == TokenKind::LeftParen && token(at_ - 1).text.text().starts_with("__")) {
            type = namedType("auto", at_);
            skipBalanced();
            if (take(TokenKind::Dot) || peek() == TokenKind::ColonColon)
                parseName(true);
        }
    }
    for (int count = 0; !halfClosed_; ++count) {
        if (count == limits::nesting)
            exceed("types nest", limits::nesting);
        type.range = rangeFrom(first);
        if (peek() == TokenKind::LeftBracket && peek(1) != TokenKind::LeftBracket) {
            // `int[2][3]` is three arrays of two.
            const List<Expr> sizes = parseDimensions();
            type.dimensions = arena_.copy(std::vector<const Expr*>(sizes.rbegin(), sizes.rend()));
        } else if (peek() == TokenKind::Star) {
            const NamePart pointer{.name = names_.intern("Ptr"),
                                   .token = at_++,
                                   .hasArguments = true,
                                   .arguments = arena_.list({TemplateArgument{.type = arena_.make(type)}})};
            type = {.name = {arena_.list({pointer})}};
        } else if (peek() == TokenKind::Amp && token(at_ + 1).isName() && !inTemplateArguments_) {
            ++at_;
            parseSlangType(nullptr);
            type = namedType("auto", first);
        } else if (peek() == TokenKind::Modifier && token(at_).text == "const") {
            ++at_;
        } else {
            break;
        }
    }
    type.modifiers = modifiers;
    type.range = rangeFrom(first);
    return type;
}

TemplateArgument Parser::parseGenericArgument() {
    const std::uint32_t first = at_;
    const std::uint32_t after = scanSlangType(at_);
    const bool isFunctionType = atWord("functype");
    const bool isList = after != 0 && (closesAngles(kindAt(after)) || kindAt(after) == TokenKind::Comma ||
                                       kindAt(after) == TokenKind::Semicolon);
    bool hasArguments = false;
    for (std::uint32_t index = first; index < after; ++index)
        hasArguments = hasArguments || kindAt(index) == TokenKind::Less;
    if (isList || hasArguments || isFunctionType) {
        const TypeSpec type = parseSlangType(nullptr);
        if (closesAngles(peek()) || peek() == TokenKind::Comma)
            return {arena_.make(type), nullptr};
        at_ = first;
    }
    return {nullptr, parseConditional()};
}

/// `<T : IFoo = Bar, let N : int, int M, each P>`
void Parser::parseGenericParameters(Decl& header) {
    if (!take(TokenKind::Less))
        return;
    const Nesting nesting(*this);
    std::vector<TemplateParameter> parameters(header.templateParameters.begin(),
                                              header.templateParameters.end());
    while (!closesAngles(peek())) {
        TemplateParameter parameter;
        const bool isValue = takeWord("let");
        parameter.isPack = token(at_ + 1).isName() && takeWord("each");
        take(TokenKind::Typename);
        if (const std::uint32_t after = scanSlangType(at_);
            atWord("functype") || (after != 0 && token(after).isName()))
            parameter.valueType = arena_.make(parseSlangType(nullptr));
        const std::uint32_t nameToken = at_;
        parameter.name = expectName();
        if (take(TokenKind::Colon)) {
            const std::span<const TypeSpec> types = parseConstraints();
            if (isValue)
                parameter.valueType = types.data();
            else
                parameter.constraints = types;
        } else if (isValue) {
            parameter.valueType = arena_.make(namedType("auto", nameToken));
        }
        NameUse& use = uses_[parameter.name];
        (parameter.valueType ? use.value : use.type) = true;
        if (take(TokenKind::Assign))
            parameter.fallback = parseTemplateArgument();
        parameters.push_back(parameter);
        if (!take(TokenKind::Comma))
            break;
    }
    expectCloseAngle();
    header.templateParameters = arena_.copy(parameters);
    header.isTemplate = !parameters.empty();
}

/// `IFoo & IBar`
std::span<const TypeSpec> Parser::parseConstraints() {
    const ScopedValue apart(inTemplateArguments_, true);
    std::vector<TypeSpec> types;
    do
        types.push_back(parseSlangType(nullptr));
    while (take(TokenKind::Amp));
    return arena_.copy(types);
}

/// Adds each `where T : IFoo` to its parameter, and passes over the other kinds of clause.
void Parser::parseWhereClauses(Decl& header) {
    while (takeWord("where")) {
        const bool isOptional = token(at_ + 1).isName() && takeWord("optional");
        if (!token(at_).isName() || peek(1) != TokenKind::Colon) {
            while (peek() != TokenKind::LeftBrace && peek() != TokenKind::Semicolon &&
                   peek() != TokenKind::Assign && peek() != TokenKind::End && !atWord("where"))
                ++at_;
            continue;
        }
        const Name name = expectName();
        std::vector<TypeSpec> constraints;
        do {
            ++at_;
            const std::span<const TypeSpec> more = parseConstraints();
            constraints.insert(constraints.end(), more.begin(), more.end());
        } while (peek() == TokenKind::Comma);
        // Each clause copies what the earlier ones built.
        countNodes(header.templateParameters.size());
        const std::span<TemplateParameter> parameters = arena_.copy(header.templateParameters);
        for (TemplateParameter& parameter : parameters) {
            if (parameter.name != name || isOptional)
                continue;
            constraints.insert(constraints.end(), parameter.constraints.begin(), parameter.constraints.end());
            countNodes(constraints.size());
            parameter.constraints = arena_.copy(constraints);
        }
        header.templateParameters = parameters;
    }
}

bool Parser::takeWord(std::string_view word) {
    return atWord(word) && take(TokenKind::Identifier);
}

/// HLSL has no `->`, so the lexer gives its halves.
bool Parser::takeArrow() {
    if (peek() != TokenKind::Minus || peek(1) != TokenKind::Greater)
        return false;
    at_ += 2;
    return true;
}

} // namespace clippy::syntax
