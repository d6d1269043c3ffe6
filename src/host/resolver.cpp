#include "host/resolver.hpp"

#include "host/record_reader.hpp"
#include "source/paths.hpp"
#include "support/scoped.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <charconv>

namespace clippy::host {
namespace {

using Integer = std::optional<std::int64_t>;

struct QualifiedName {
    std::string_view space;
    std::string_view name;
};

QualifiedName takeName(Tokens& tokens) {
    QualifiedName taken;
    for (bool wantsWord = true; !tokens.empty(); tokens = tokens.subspan(1)) {
        if (tokens[0].is("::") || tokens[0].is('.'))
            wantsWord = true;
        else if (tokens[0].isWord() && std::exchange(wantsWord, false))
            taken = {taken.name, tokens[0].text};
        else
            break;
    }
    return taken;
}

/// `unsigned short int` gives `short`. Empty for any other type, and for `long`, whose size varies.
std::string_view fundamentalName(Tokens tokens) {
    constexpr std::string_view words[] = {"unsigned", "signed", "short", "int", "long", "char"};
    const auto count = [&](std::string_view word) { return std::ranges::count(tokens, word, &Token::text); };
    if (!std::ranges::all_of(tokens, [&](const Token& token) { return isAmong(token.text, words); }) ||
        count("long") == 1)
        return {};
    return count("long") != 0    ? "int64_t"
           : count("short") != 0 ? "short"
           : count("char") != 0  ? "char"
                                 : "int";
}

Integer parseInteger(std::string_view text) {
    const bool isHex = text.starts_with("0x") || text.starts_with("0X");
    text = text.substr(0, text.find_last_not_of("uUlL") + 1).substr(isHex ? 2 : 0);
    std::uint32_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, isHex ? 16 : 10);
    return error == std::errc() && end == text.data() + text.size() ? Integer(value) : std::nullopt;
}

int strengthOf(const Token& token) {
    return token.is('*') || token.is('/') ? 3 : token.is('+') || token.is('-') ? 2 : token.is("<<") ? 1 : 0;
}

Integer calculate(char operation, std::int64_t a, std::int64_t b) {
    constexpr std::int64_t largest = std::int64_t{1} << 31U;
    if (std::max(std::abs(a), std::abs(b)) >= largest)
        return std::nullopt;
    switch (operation) {
    case '+': return a + b;
    case '-': return a - b;
    case '*': return a * b;
    case '/': return b != 0 ? Integer(a / b) : std::nullopt;
    default: return a >= 0 && b >= 0 && b < 31 ? Integer(a << b) : std::nullopt;
    }
}

Tokens insideOf(Tokens group) {
    return group.subspan(1, std::max<std::size_t>(group.size(), 2) - 2);
}

Tokens takeInside(Tokens& tokens) {
    const Tokens group = tokens.first(lengthOfGroup(tokens));
    tokens = tokens.subspan(group.size());
    return insideOf(group);
}

bool areAlike(const Type& a, const Type& b) {
    return a.size == b.size && a.alignment == b.alignment && a.isData == b.isData;
}

} // namespace

Resolver::Resolver(const Index& index, FileStore& files) : index_(index), symbols_(index, files) {
    const auto defines = [&](std::string_view macro) {
        return !index.filesDeclaring(macro, NameKind::Macro).empty();
    };
    libraries_ = {.hlslPlusPlus = !index.filesIncluding("hlsl++.h").empty(),
                  .alignedGlm =
                      defines("GLM_FORCE_DEFAULT_ALIGNED_GENTYPES") || defines("GLM_FORCE_ALIGNED")};
}

const Libraries& Resolver::librariesOf(const OpenFile& file) {
    const auto [known, isNew] = librariesByFile_.try_emplace(file.id, libraries_);
    if (!isNew)
        return known->second;
    if (file.language == Language::CSharp) {
        known->second.unity = std::ranges::count(file.outline.tokens, "UnityEngine", &Token::text) != 0;
        return known->second;
    }
    // A header may count on what its own source file includes first.
    const std::string& path = index_.files()[file.id].path;
    for (const std::uint32_t includer : index_.filesIncluding("SimpleMath.h"))
        for (const std::uint32_t twin : index_.filesWithStem(stemOf(path)))
            if (paths::parent(index_.files()[twin].path) == paths::parent(path) &&
                symbols_.reachedFrom(twin).contains(includer))
                known->second.simpleMath = true;
    return known->second;
}

bool Resolver::isTooDeep() {
    constexpr int deepest = 48;
    constexpr std::size_t mostSteps = 50'000;
    return depth_ > deepest || ++steps_ > mostSteps;
}

Type Resolver::typeOf(Tokens tokens, const Frame& frame) {
    constexpr std::string_view ignored[] = {"const", "volatile", "struct", "class",
                                            "enum",  "typename", "mutable"};
    const ScopedValue deeper(depth_, depth_ + 1);
    std::vector<Token> words(tokens.begin(), tokens.end());
    std::erase_if(words, [&](const Token& token) { return isAmong(token.text, ignored); });
    if (words.empty() || isTooDeep())
        return {};
    if (words.back().is('*') || words.back().is('&') || words.back().is(']'))
        return notData;
    const Language language = frame.site.file->language;
    if (const std::string_view name = fundamentalName(words); !name.empty() && language == Language::Cpp)
        return *findFixedType(language, {}, name, libraries_);
    Tokens rest = words;
    const auto [space, name] = takeName(rest);
    std::vector<Argument> arguments;
    if (!rest.empty() && rest[0].is('<'))
        for (const Tokens written : splitAtCommas(takeInside(rest), true))
            arguments.push_back({.type = typeOf(written, frame), .value = valueOf(written, frame)});
    return rest.empty() && !name.empty() ? typeNamed(space, name, arguments, frame) : Type();
}

Type Resolver::typeNamed(std::string_view space, std::string_view name,
                         const std::vector<Argument>& arguments, const Frame& frame) {
    if (const auto given = std::ranges::find(frame.arguments, name, &Argument::name);
        given != frame.arguments.end())
        return given->type;
    if (space == "std" && name == "array" && arguments.size() == 2)
        return arguments[0].type.arrayOf(arguments[1].value);
    const OpenFile& file = *frame.site.file;
    const Libraries& libraries = librariesOf(file);
    if (const std::optional<Type> fixed = findFixedType(file.language, space, name, libraries))
        return *fixed;
    const Symbols::Found found = symbols_.find(NameKind::Type, space, name, frame.site);
    std::optional<Type> type;
    for (const Symbol& symbol : found.symbols) {
        const Type other = typeDeclaredBy(symbol, arguments, frame);
        if (type && !areAlike(*type, other))
            return {};
        type = other;
    }
    const std::optional<Type> customary = findCustomaryType(file.language, name, libraries);
    // A definition that the file doesn't reach may be another program's.
    if (type && customary && !found.isReached && !areAlike(*type, *customary))
        return {};
    return type.value_or(customary.value_or(Type()));
}

bool Resolver::nameArguments(Cursor& cursor, Frame& frame) {
    cursor.take();
    const std::vector<Token> group = cursor.peek().is('<') ? cursor.takeRawGroup() : std::vector<Token>(2);
    const std::vector<Tokens> parameters = splitAtCommas(insideOf(group), true);
    if (parameters.size() != frame.arguments.size())
        return false;
    for (std::size_t at = 0; at < parameters.size(); ++at) {
        const auto end = std::ranges::find(parameters[at], "=", &Token::text);
        if (end == parameters[at].begin())
            return false;
        frame.arguments[at].name = std::prev(end)->text;
    }
    return true;
}

Type Resolver::typeDeclaredBy(const Symbol& symbol, const std::vector<Argument>& arguments,
                              const Frame& user) {
    if (symbol.declaration->kind == Declaration::Kind::Record) {
        const Record* record = recordOf(symbol, arguments);
        return record ? record->type : Type();
    }
    Frame frame{symbol.site(),
                symbol.file == user.site.file && arguments.empty() ? user.arguments : arguments};
    Cursor cursor = cursorOver(symbol.tokens(), frame.site);
    if (cursor.peek().is("template") && !nameArguments(cursor, frame))
        return {};
    const std::vector<Token> expanded = cursor.takeRest();
    const Tokens tokens = expanded;
    if (symbol.declaration->kind == Declaration::Kind::Enum)
        return tokens.empty() ? *findFixedType(Language::Cpp, {}, "int", libraries_) : typeOf(tokens, frame);
    const auto find = [&](std::string_view text) { return std::ranges::find(tokens, text, &Token::text); };
    if (find("typedef") == tokens.end())
        return find("=") == tokens.end() ? Type() : typeOf({find("=") + 1, tokens.end()}, frame);
    const Tokens type(find("typedef") + 1, std::max(find("["), find("typedef") + 1));
    return type.empty() ? Type()
                        : withDimensions(typeOf(type.first(type.size() - 1), frame),
                                         {type.end(), tokens.end()}, frame);
}

Type Resolver::withDimensions(Type type, Tokens tokens, const Frame& frame) {
    std::vector<Tokens> lengths;
    while (!tokens.empty() && tokens[0].is('['))
        lengths.push_back(takeInside(tokens));
    for (auto length = lengths.rbegin(); length != lengths.rend(); ++length)
        type = type.arrayOf(valueOf(*length, frame));
    return type;
}

const Record* Resolver::recordOf(const Symbol& symbol, std::vector<Argument> arguments) {
    steps_ = depth_ == 0 ? 0 : steps_;
    const ScopedValue deeper(depth_, depth_ + 1);
    std::string signature;
    for (const Argument& argument : arguments)
        signature += fmt::format("{} {} {} {};", argument.type.size, argument.type.alignment,
                                 static_cast<int>(argument.type.holds), argument.value.value_or(-1));
    const auto [known, isNew] = instances_.try_emplace({symbol.declaration, signature});
    if (isNew && !isTooDeep())
        known->second = readRecord(*this, symbol, std::move(arguments));
    return known->second;
}

Integer Resolver::constantNamed(std::string_view space, std::string_view name, const Frame& frame) {
    if (const auto given = std::ranges::find(frame.arguments, name, &Argument::name);
        given != frame.arguments.end())
        return given->value;
    Integer value;
    for (const Symbol& symbol : symbols_.find(NameKind::Constant, space, name, frame.site).symbols) {
        const Integer base =
            symbol.tokens().empty()
                ? 0
                : valueOf(cursorOver(symbol.tokens(), symbol.site()).takeRest(), {symbol.site()});
        if (!base || (value && *value != *base + symbol.declaration->steps))
            return std::nullopt;
        value = *base + symbol.declaration->steps;
    }
    return value;
}

Integer Resolver::takeOperand(Tokens& tokens, const Frame& frame) {
    const ScopedValue deeper(depth_, depth_ + 1);
    if (tokens.empty() || isTooDeep())
        return std::nullopt;
    if (tokens[0].is(Token::Kind::Number))
        return parseInteger(std::exchange(tokens, tokens.subspan(1))[0].text);
    if (tokens[0].is('(')) {
        const Tokens inside = takeInside(tokens);
        const bool isCast = !tokens.empty() && strengthOf(tokens[0]) == 0;
        return isCast ? takeOperand(tokens, frame) : valueOf(inside, frame);
    }
    const auto [space, name] = takeName(tokens);
    if (name == "static_cast" && !tokens.empty() && tokens[0].is('<'))
        takeInside(tokens);
    if (tokens.empty() || !tokens[0].is('('))
        return name.empty() ? std::nullopt : constantNamed(space, name, frame);
    const Tokens inside = takeInside(tokens);
    if (const Type type = name == "sizeof" ? typeOf(inside, frame) : Type(); type.isKnown())
        return static_cast<std::int64_t>(type.size);
    const bool isCast =
        name == "static_cast" || name == "size_t" || findFixedType(Language::Cpp, {}, name, libraries_);
    return isCast ? valueOf(inside, frame) : std::nullopt;
}

Integer Resolver::takeExpression(Tokens& tokens, int weakest, const Frame& frame) {
    Integer left = takeOperand(tokens, frame);
    while (left && !tokens.empty() && strengthOf(tokens[0]) >= weakest) {
        const Token operation = std::exchange(tokens, tokens.subspan(1))[0];
        const Integer right = takeExpression(tokens, strengthOf(operation) + 1, frame);
        left = right ? calculate(operation.text[0], *left, *right) : std::nullopt;
    }
    return left;
}

Integer Resolver::valueOf(Tokens tokens, const Frame& frame) {
    const Integer value = takeExpression(tokens, 1, frame);
    return tokens.empty() ? value : std::nullopt;
}

} // namespace clippy::host
