#include "syntax/unnamed_declarations.hpp"

#include "support/scoped.hpp"
#include "support/text.hpp"

#include <algorithm>
#include <array>
#include <bitset>

namespace clippy::syntax {
namespace {

struct PlainDeclaration {
    TokenRange range;
    Name name;
    /// Of a function's parameter types.
    std::uint64_t signatureHash = 0;
    /// The one before it of the same name, counted from 1.
    std::uint32_t overload = 0;
    bool isVariable = false;
    bool isInMainFile = false;
    /// It has attributes or semantics.
    bool mayBeEntryPoint = false;
    bool isNamed = false;
};

/// Finds the plain declarations of a unit, which costs far less than parsing them.
class Outliner {
public:
    Outliner(const TokenStream& stream, NameTable& names, bool listsUniforms)
        : stream_(stream), listsUniforms_(listsUniforms), tokens_(stream.tokens.data()),
          end_(static_cast<std::uint32_t>(stream.tokens.size() - 1)), const_(names.intern("const")),
          static_(names.intern("static")),
          void_(names.intern("void")), modifiers_{names.intern("in"),    const_,
                                                  names.intern("out"),   names.intern("inline"),
                                                  names.intern("inout"), static_} {}

    std::vector<PlainDeclaration> run(std::span<const SharedTokens> shared) {
        constexpr std::uint32_t tokensForEachDeclaration = 32;
        std::vector<PlainDeclaration> found;
        found.reserve(end_ / tokensForEachDeclaration);
        for (const SharedTokens& part : shared) {
            while (at_ < part.first)
                step(found);
            if (at_ >= part.end)
                continue;
            const Outline& known = part.outline->get<Outline>([&] { return outline(part); });
            if (part.first + known.first != at_)
                continue;
            for (const PlainDeclaration& plain : known.declarations)
                found.emplace_back(plain).range = {plain.range.first + part.first,
                                                   plain.range.last + part.first};
            at_ = part.first + known.end;
            depth_ += known.depth;
        }
        while (at_ < end_)
            step(found);
        return found;
    }

private:
    /// The steps that lie wholly within some shared tokens, counted from the first of those.
    struct Outline {
        std::uint32_t first = 0;
        std::uint32_t end = 0;
        /// How many more scopes are open after them.
        int depth = 0;
        std::vector<PlainDeclaration> declarations;
    };

    Outline outline(const SharedTokens& part) {
        const ScopedValue cursor(at_, at_);
        const ScopedValue scopes(depth_, 0);
        Outline made{.first = at_ - part.first, .end = at_ - part.first};
        // A step may look at the token after its last.
        for (std::vector<PlainDeclaration> found; step(found), at_ < part.end; found.clear()) {
            made.end = at_ - part.first;
            made.depth = depth_;
            for (const PlainDeclaration& plain : found)
                made.declarations.emplace_back(plain).range = {plain.range.first - part.first,
                                                               plain.range.last - part.first};
        }
        return made;
    }

    void step(std::vector<PlainDeclaration>& found) {
        const std::uint32_t first = at_;
        if (PlainDeclaration plain; takeDeclaration(plain)) {
            plain.range = {first, at_ - 1};
            plain.isVariable = tokens_[at_ - 1].is(TokenKind::Semicolon);
            plain.isInMainFile = stream_.isInMainFile(first) || stream_.isInMainFile(at_ - 1);
            found.push_back(plain);
        } else if (at_ < end_) {
            at_ = first;
            skipDeclaration();
        }
    }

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

    /// False only for one that is not plain.
    bool takeAnySemantic(PlainDeclaration& plain) {
        if (!take(TokenKind::Colon))
            return true;
        plain.mayBeEntryPoint = true;
        return take(TokenKind::Identifier);
    }

    bool takeAnyAttributes(PlainDeclaration& plain) {
        while (take(TokenKind::LeftBracket)) {
            plain.mayBeEntryPoint = true;
            if (!take(TokenKind::Identifier))
                return false;
            if (take(TokenKind::LeftParen)) {
                do {
                    if (!takeValue() && !take(TokenKind::String))
                        return false;
                } while (take(TokenKind::Comma));
                if (!take(TokenKind::RightParen))
                    return false;
            }
            if (!take(TokenKind::RightBracket))
                return false;
        }
        return true;
    }

    bool takeParameter(PlainDeclaration& plain) {
        if (!takeType(plain.signatureHash) || !take(TokenKind::Identifier))
            return false;
        while (take(TokenKind::LeftBracket))
            if (!takeValue() || !take(TokenKind::RightBracket))
                return false;
        return take(TokenKind::Assign) ? takeValue() : takeAnySemantic(plain);
    }

    bool takeDeclaration(PlainDeclaration& plain) {
        if (!takeAnyAttributes(plain))
            return false;
        const Token& first = tokens_[at_];
        if (std::uint64_t ignored = 0; !takeType(ignored))
            return false;
        const bool mayBeConstant = tokens_[at_ - 1].is(TokenKind::NumericType) && first.text == static_;
        plain.name = tokens_[at_].text;
        if (!take(TokenKind::Identifier))
            return false;
        if (listsUniforms_ && depth_ == 0 && tokens_[at_].is(TokenKind::Semicolon))
            return &first == &tokens_[at_ - 2] && !plain.mayBeEntryPoint && stream_.isInMainFile(at_++);
        if (!take(TokenKind::LeftParen))
            return mayBeConstant && !plain.mayBeEntryPoint && takeConstant();
        // A word in capitals may be a macro that is not defined, which the parser reports.
        return (!first.is(TokenKind::Identifier) || std::ranges::any_of(first.text.text(), isLower)) &&
               takeParameters(plain) && takeBraces();
    }

    bool takeConstant() {
        while (take(TokenKind::LeftBracket)) {
            take(TokenKind::Number);
            if (!take(TokenKind::RightBracket))
                return false;
        }
        return take(TokenKind::Assign) && takeLiterals(0, true) && take(TokenKind::Semicolon);
    }

    /// An expression or a list that names nothing but the numeric types.
    bool takeLiterals(int depth, bool mayBeList) {
        constexpr int deepest = 8;
        if (depth == deepest)
            return false;
        if (mayBeList && take(TokenKind::LeftBrace)) {
            do {
                if (take(TokenKind::RightBrace))
                    return true;
                if (!takeLiterals(depth + 1, true))
                    return false;
            } while (take(TokenKind::Comma));
            return take(TokenKind::RightBrace);
        }
        for (int count = 0; count < deepest && takeOperand(depth); ++count, ++at_)
            if (precedenceOf(tokens_[at_].kind()) == 0)
                return true;
        return false;
    }

    bool takeOperand(int depth) {
        if (!take(TokenKind::Minus))
            take(TokenKind::Tilde);
        if (take(TokenKind::Number) || take(TokenKind::True) || take(TokenKind::False))
            return true;
        const bool constructs = take(TokenKind::NumericType);
        if (!take(TokenKind::LeftParen))
            return false;
        do {
            if (!takeLiterals(depth + 1, false))
                return false;
        } while (constructs && take(TokenKind::Comma));
        return take(TokenKind::RightParen);
    }

    bool takeParameters(PlainDeclaration& plain) {
        if (tokens_[at_].text == void_)
            ++at_;
        else
            for (bool more = !tokens_[at_].is(TokenKind::RightParen); more; more = take(TokenKind::Comma))
                if (!takeParameter(plain))
                    return false;
        if (!take(TokenKind::RightParen))
            return false;
        if (tokens_[at_].text == const_)
            ++at_;
        return takeAnySemantic(plain) && tokens_[at_].is(TokenKind::LeftBrace);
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
            depth_ -= tokens_[at_].is(TokenKind::RightBrace) ? 1 : 0;
            if (take(TokenKind::Semicolon) || take(TokenKind::RightBrace))
                return;
            const TokenKind kind = tokens_[at_].kind();
            namesScope = namesScope || kind == TokenKind::Struct || kind == TokenKind::Class ||
                         kind == TokenKind::Namespace;
            isOther = isOther || kind == TokenKind::LeftParen || kind == TokenKind::Assign ||
                      kind == TokenKind::Enum;
        }
        if (namesScope && !isOther)
            depth_ += take(TokenKind::LeftBrace) ? 1 : 0;
        else
            takeBraces();
    }

    const TokenStream& stream_;
    bool listsUniforms_;
    const Token* tokens_;
    std::uint32_t at_ = 0;
    std::uint32_t end_;
    /// The structs and namespaces that are open.
    int depth_ = 0;
    Name const_;
    Name static_;
    Name void_;
    std::array<Name, 6> modifiers_;
};

class NameFollower {
public:
    NameFollower(const TokenStream& stream, std::vector<PlainDeclaration> plain)
        : stream_(stream), plain_(std::move(plain)) {}

    std::vector<UnnamedDeclaration> run(const Wanted& wanted) {
        for (const Name name : indexByName(wanted))
            note(name);
        for (const Name name : wanted.names)
            note(name);
        for (const Pragma& pragma : wanted.anyEntryPoint ? stream_.pragmas : std::span<const Pragma>())
            noteAll(pragma.words);
        std::uint32_t next = 0;
        for (const PlainDeclaration& declaration : plain_) {
            noteAll(std::span(stream_.tokens).subspan(next, declaration.range.first - next));
            next = declaration.range.last + 1;
        }
        noteAll(std::span(stream_.tokens).subspan(next));
        while (!pending_.empty()) {
            const TokenRange range = pending_.back();
            pending_.pop_back();
            noteAll(std::span(stream_.tokens).subspan(range.first, range.last - range.first));
        }
        std::vector<UnnamedDeclaration> unnamed;
        unnamed.reserve(plain_.size());
        for (const PlainDeclaration& declaration : plain_)
            if (!declaration.isNamed)
                unnamed.push_back(
                    {declaration.range, declaration.name, declaration.isVariable, declaration.isInMainFile});
        return unnamed;
    }

private:
    static constexpr unsigned filterBits = 15;

    /// Gives the names of those that are wanted for what they are, and of those that may be defined twice.
    std::vector<Name> indexByName(const Wanted& wanted) {
        constexpr int mostCompared = 32;
        std::vector<Name> kept;
        newest_.reserve(plain_.size());
        for (std::uint32_t index = 0; index < plain_.size(); ++index) {
            PlainDeclaration& declaration = plain_[index];
            declaration.overload = std::exchange(newest_[declaration.name], index + 1);
            mayBeUnnamed_[declaration.name.hash(filterBits)] = true;
            bool isKept = (wanted.mainFile && declaration.isInMainFile) ||
                          (wanted.anyEntryPoint && declaration.mayBeEntryPoint);
            int compared = 0;
            for (std::uint32_t other = declaration.overload; other != 0 && !isKept;
                 other = plain_[other - 1].overload)
                isKept = plain_[other - 1].signatureHash == declaration.signatureHash ||
                         ++compared == mostCompared;
            if (isKept)
                kept.push_back(declaration.name);
        }
        return kept;
    }

    void noteAll(std::span<const Token> tokens) {
        for (const Token& token : tokens)
            if (mayBeUnnamed_[token.text.hash(filterBits)])
                note(token.text);
    }

    void note(Name name) {
        for (std::uint32_t index = newest_.get(name); index != 0 && !plain_[index - 1].isNamed;
             index = plain_[index - 1].overload) {
            plain_[index - 1].isNamed = true;
            pending_.push_back(plain_[index - 1].range);
        }
    }

    const TokenStream& stream_;
    std::vector<PlainDeclaration> plain_;
    NameMap<std::uint32_t> newest_;
    std::bitset<std::size_t{1} << filterBits> mayBeUnnamed_;
    std::vector<TokenRange> pending_;
};

} // namespace

std::vector<UnnamedDeclaration> findUnnamedDeclarations(const TokenStream& stream, NameTable& names,
                                                        const Wanted& wanted) {
    // Slang calls functions that no token names, such as a type's constructor.
    if (stream.isSlang)
        return {};
    return NameFollower(stream, Outliner(stream, names, !wanted.plainUniforms).run(stream.shared))
        .run(wanted);
}

} // namespace clippy::syntax
