#include "syntax/unnamed_functions.hpp"

#include "support/text.hpp"

#include <algorithm>
#include <array>
#include <bitset>

namespace clippy::syntax {
namespace {

struct PlainFunction {
    TokenRange range;
    Name name;
    /// Of its parameters' types.
    std::uint64_t signatureHash = 0;
    /// The one before it of the same name, counted from 1.
    std::uint32_t overload = 0;
    bool isNamed = false;
};

/// Finds the plain functions of a unit by its brackets alone, which costs far less than parsing them.
class FunctionOutliner {
public:
    FunctionOutliner(const TokenStream& stream, NameTable& names)
        : tokens_(stream.tokens.data()), end_(static_cast<std::uint32_t>(stream.tokens.size() - 1)),
          const_(names.intern("const")),
          void_(names.intern("void")), modifiers_{names.intern("in"),    const_,
                                                  names.intern("out"),   names.intern("inline"),
                                                  names.intern("inout"), names.intern("static")} {}

    std::vector<PlainFunction> run() {
        std::vector<PlainFunction> functions;
        while (at_ < end_) {
            const std::uint32_t first = at_;
            if (PlainFunction function; takeSignature(function) && takeBraces()) {
                function.range = {first, at_ - 1};
                functions.push_back(function);
            } else if (at_ < end_) {
                at_ = first;
                skipDeclaration();
            }
        }
        return functions;
    }

private:
    /// The stream's closing `End` token stops each of these.
    bool take(TokenKind kind) {
        const bool matches = tokens_[at_].is(kind);
        at_ += matches ? 1 : 0;
        return matches;
    }
    bool takeTypeName() { return take(TokenKind::NumericType) || take(TokenKind::Identifier); }
    bool takeValue() {
        return take(TokenKind::Number) || take(TokenKind::Identifier) || take(TokenKind::True) ||
               take(TokenKind::False);
    }

    bool takeType(std::uint64_t& hash) {
        while (tokens_[at_].is(TokenKind::Modifier) &&
               std::ranges::find(modifiers_, tokens_[at_].text) != modifiers_.end())
            ++at_;
        hash = hash * 31 + tokens_[at_].text.identity();
        if (!takeTypeName())
            return false;
        if (!take(TokenKind::Less))
            return true;
        hash = hash * 31 + tokens_[at_].text.identity();
        return takeTypeName() && take(TokenKind::Greater);
    }

    bool takeParameter(std::uint64_t& hash) {
        if (!takeType(hash) || !take(TokenKind::Identifier))
            return false;
        while (take(TokenKind::LeftBracket))
            if (!takeValue() || !take(TokenKind::RightBracket))
                return false;
        return !take(TokenKind::Assign) || takeValue();
    }

    bool takeSignature(PlainFunction& function) {
        const Token& first = tokens_[at_];
        if (std::uint64_t ofResult = 0; !takeType(ofResult))
            return false;
        function.name = tokens_[at_].text;
        // A word in capitals may be a macro that is not defined, which the parser reports.
        if (!take(TokenKind::Identifier) || !take(TokenKind::LeftParen) ||
            (first.is(TokenKind::Identifier) && std::ranges::none_of(first.text.text(), isLower)))
            return false;
        if (tokens_[at_].text == void_)
            ++at_;
        else
            for (bool more = !tokens_[at_].is(TokenKind::RightParen); more; more = take(TokenKind::Comma))
                if (!takeParameter(function.signatureHash))
                    return false;
        if (!take(TokenKind::RightParen))
            return false;
        if (tokens_[at_].text == const_)
            ++at_;
        return tokens_[at_].is(TokenKind::LeftBrace);
    }

    /// False, and at the end, if the brace is never closed.
    bool takeBraces() {
        int depth = 0;
        for (std::uint32_t at = at_; at < end_; ++at) {
            const TokenKind kind = tokens_[at].kind();
            depth += static_cast<int>(kind == TokenKind::LeftBrace) -
                     static_cast<int>(kind == TokenKind::RightBrace);
            if (depth == 0) {
                at_ = at + 1;
                return true;
            }
        }
        at_ = end_;
        return false;
    }

    /// Stops at the first member of a struct or a namespace.
    void skipDeclaration() {
        bool namesScope = false;
        bool isOther = false;
        for (; at_ < end_ && !tokens_[at_].is(TokenKind::LeftBrace); ++at_) {
            if (take(TokenKind::Semicolon) || take(TokenKind::RightBrace))
                return;
            const TokenKind kind = tokens_[at_].kind();
            namesScope = namesScope || kind == TokenKind::Struct || kind == TokenKind::Class ||
                         kind == TokenKind::Namespace;
            isOther = isOther || kind == TokenKind::LeftParen || kind == TokenKind::Assign ||
                      kind == TokenKind::Enum;
        }
        if (namesScope && !isOther)
            take(TokenKind::LeftBrace);
        else
            takeBraces();
    }

    const Token* tokens_;
    std::uint32_t at_ = 0;
    std::uint32_t end_;
    Name const_;
    Name void_;
    std::array<Name, 6> modifiers_;
};

class NameFollower {
public:
    NameFollower(const TokenStream& stream, std::vector<PlainFunction> functions)
        : stream_(stream), functions_(std::move(functions)) {}

    std::vector<TokenRange> run(std::span<const Name> wanted) {
        for (const Name name : indexByName())
            note(name);
        for (const Name name : wanted)
            note(name);
        for (const Pragma& pragma : stream_.pragmas)
            noteAll(pragma.words);
        std::uint32_t next = 0;
        for (const PlainFunction& function : functions_) {
            noteAll(std::span(stream_.tokens).subspan(next, function.range.first - next));
            next = function.range.last + 1;
        }
        noteAll(std::span(stream_.tokens).subspan(next));
        while (!pending_.empty()) {
            const TokenRange range = pending_.back();
            pending_.pop_back();
            noteAll(std::span(stream_.tokens).subspan(range.first, range.last - range.first));
        }
        std::vector<TokenRange> unnamed;
        for (const PlainFunction& function : functions_)
            if (!function.isNamed)
                unnamed.push_back(function.range);
        return unnamed;
    }

private:
    static constexpr unsigned filterBits = 15;

    /// Gives the names of the main file's own functions, and of those that may be defined twice.
    std::vector<Name> indexByName() {
        constexpr int mostCompared = 32;
        std::vector<Name> kept;
        for (std::uint32_t index = 0; index < functions_.size(); ++index) {
            PlainFunction& function = functions_[index];
            function.overload = std::exchange(newest_[function.name], index + 1);
            mayBeUnnamed_[function.name.hash(filterBits)] = true;
            bool isKept =
                stream_.isInMainFile(function.range.last) || stream_.isInMainFile(function.range.first);
            int compared = 0;
            for (std::uint32_t other = function.overload; other != 0 && !isKept;
                 other = functions_[other - 1].overload)
                isKept = functions_[other - 1].signatureHash == function.signatureHash ||
                         ++compared == mostCompared;
            if (isKept)
                kept.push_back(function.name);
        }
        return kept;
    }

    void noteAll(std::span<const Token> tokens) {
        for (const Token& token : tokens)
            if (mayBeUnnamed_[token.text.hash(filterBits)])
                note(token.text);
    }

    void note(Name name) {
        for (std::uint32_t index = newest_.get(name); index != 0 && !functions_[index - 1].isNamed;
             index = functions_[index - 1].overload) {
            functions_[index - 1].isNamed = true;
            pending_.push_back(functions_[index - 1].range);
        }
    }

    const TokenStream& stream_;
    std::vector<PlainFunction> functions_;
    NameMap<std::uint32_t> newest_;
    std::bitset<std::size_t{1} << filterBits> mayBeUnnamed_;
    std::vector<TokenRange> pending_;
};

} // namespace

std::vector<TokenRange> findUnnamedFunctions(const TokenStream& stream, NameTable& names,
                                             std::span<const Name> wanted) {
    // Slang calls functions that no token names, such as a type's constructor.
    if (stream.isSlang)
        return {};
    return NameFollower(stream, FunctionOutliner(stream, names).run()).run(wanted);
}

} // namespace clippy::syntax
