#include "host/outline.hpp"

#include "support/text.hpp"

#include <utility>

namespace clippy::host {
namespace {

class Outliner {
public:
    Outliner(Language language, Outline& outline)
        : language_(language), outline_(outline), tokens_(outline.tokens) {}

    void run() {
        for (at_ = 0; at_ < tokens_.size(); ++at_) {
            const Token& token = tokens_[at_];
            if (token.isWord())
                readWord(token.text);
            else if (token.is(Token::Kind::Sign) && token.text.size() == 1)
                readSign(token.text[0]);

            else if (token.isDirective())
                readDirective(token);
        }
    }

private:
    static constexpr std::uint32_t none = UINT32_MAX;

    /// What is known of the tokens since the last `;` or brace.
    struct Statement {
        std::uint32_t begin = 0;
        /// The last `struct`, `class`, `union` or `namespace`; or else the `enum`.
        std::uint32_t keyword = none;
        std::uint32_t assignment = none;
        int parentheses = 0;
        bool isTypedef = false;
        bool isUsing = false;
        bool isConstant = false;
        bool isStatic = false;
    };

    struct Open {
        std::uint32_t scope = 0;
        std::uint32_t record = none;
        bool isTypedef = false;
        /// The count of blocks that are open within it, and declare nothing yet.
        std::uint32_t blocks = 0;
    };

    void restart() { statement_ = {.begin = at_ + 1}; }
    bool isInBlock() const {
        return open_.back().blocks != 0 || outline_.scopes[open_.back().scope].kind == Scope::Kind::Block;
    }
    Tokens range(std::uint32_t begin, std::uint32_t end) const { return tokens_.subspan(begin, end - begin); }

    Declaration& declare(Declaration::Kind kind, std::string_view name, std::uint32_t begin,
                         std::uint32_t end) {
        return outline_.declarations.emplace_back(Declaration{.kind = kind,
                                                              .name = name,
                                                              .begin = begin,
                                                              .end = end,
                                                              .scope = open_.back().scope,
                                                              .pack = packs_.back(),
                                                              .isConditional = !arms_.empty()});
    }

    void readWord(std::string_view word) {
        const auto notes = [&](bool isKeyword) {
            if (isKeyword && (statement_.keyword == none || !tokens_[statement_.keyword].is("enum")))
                statement_.keyword = at_;
        };
        switch (word[0]) {
        case 's':
            statement_.isStatic = statement_.isStatic || word == "static";
            return notes(word == "struct");
        case 'c':
            statement_.isConstant = statement_.isConstant || word == "const" || word == "constexpr";
            statement_.isStatic = statement_.isStatic || word == "constexpr";
            return notes(word == "class" || word == "cbuffer");
        case 'u':
            statement_.isUsing = statement_.isUsing || word == "using";
            outline_.holdsShaderCode =
                outline_.holdsShaderCode || (word == "uniform" && at_ > 0 && tokens_[at_ - 1].is(')'));
            return notes(word == "union");
        case 'e': return notes(word == "enum");
        case 'n': return notes(word == "namespace");
        case 't': statement_.isTypedef = statement_.isTypedef || word == "typedef"; return;
        case 'r':
        case 'S':
            outline_.holdsShaderCode =
                outline_.holdsShaderCode ||
                (at_ > 0 && tokens_[at_ - 1].is(':') && (word == "register" || word.starts_with("SV_")));
            return;
        default: return;
        }
    }

    void readSign(char sign) {
        switch (sign) {
        case '(': ++statement_.parentheses; return;
        case ')': --statement_.parentheses; return;
        case ',':
        case '[': return noteMember();
        case ':':
            // After `public` and its kin.
            if (at_ == statement_.begin + 1 && tokens_[at_ - 1].text.starts_with('p'))
                restart();
            return;
        case '=':
            noteMember();
            if (statement_.assignment == none && statement_.parentheses == 0)
                statement_.assignment = at_;
            return;
        case ';':
            noteMember();
            endStatement();
            return restart();
        case '{': openBrace(); return restart();
        case '}': closeBrace(); return restart();
        default: return;
        }
    }

    void readDirective(const Token& token) {
        if (token.is(Token::Kind::Define)) {
            const auto length = std::ranges::find_if_not(token.text, isNameCharacter) - token.text.begin();
            declare(Declaration::Kind::Macro, token.text.substr(0, static_cast<std::size_t>(length)), at_,
                    at_ + 1);
        } else if (token.is(Token::Kind::Pragma) && token.text.starts_with("pack")) {
            applyPack(tokenizeLine(token.text), packs_);
        } else if (token.is(Token::Kind::If)) {
            arms_.emplace_back(open_.size(), open_.back().blocks);
        } else if (token.is(Token::Kind::Else)) {
            // Each arm may open the same brace.
            open_.resize(std::min(open_.size(), arms_.back().first));
            open_.back().blocks = std::min(open_.back().blocks, arms_.back().second);
        } else if (token.is(Token::Kind::EndIf)) {
            arms_.pop_back();
        }
        if (statement_.begin == at_)
            restart();
    }

    void noteMember() {
        if (open_.back().record == none || open_.back().blocks != 0 || statement_.parentheses != 0 ||
            statement_.isStatic || at_ < statement_.begin + 2 || !tokens_[at_ - 1].isWord())
            return;
        const Token& before = tokens_[at_ - 2];
        if (!before.isWord() && !before.is('>') && !before.is(','))
            return;
        Declaration& record = outline_.declarations[open_.back().record];
        record.members.push_back(bareKeyOf(tokens_[at_ - 1].text));
        if (before.isWord())
            record.parts.push_back(keyOf(before.text));
    }

    void endStatement() {
        const Statement& statement = statement_;
        if (statement.isTypedef) {
            std::uint32_t end = statement.begin;
            while (end < at_ && !tokens_[end].is('['))
                ++end;
            // `typedef struct X X;` adds nothing.
            if (end >= statement.begin + 2 && tokens_[end - 1].isWord() &&
                !tokens_[end - 2].is(tokens_[end - 1].text))
                declare(Declaration::Kind::Alias, tokens_[end - 1].text, statement.begin, at_);
        }
        if (statement.assignment == none || statement.assignment == statement.begin ||
            !tokens_[statement.assignment - 1].isWord())
            return;
        const std::string_view name = tokens_[statement.assignment - 1].text;
        if (statement.isUsing)
            declare(Declaration::Kind::Alias, name, statement.begin, at_);
        else if (statement.isConstant && (statement.isStatic || !isInBlock()))
            declare(Declaration::Kind::Constant, name, statement.assignment + 1, at_);
    }

    void pushScope(Scope::Kind kind, std::string_view name, std::uint32_t record = none) {
        outline_.scopes.push_back({kind, name, open_.back().scope});
        open_.push_back({.scope = static_cast<std::uint32_t>(outline_.scopes.size() - 1),
                         .record = record,
                         .isTypedef = statement_.isTypedef});
    }

    void openRecord(std::string_view name, Tokens bases) {
        // A function's scope is made only for one that declares a struct.
        if (open_.back().blocks != 0) {
            const std::uint32_t inner = std::exchange(open_.back().blocks, 0) - 1;
            pushScope(Scope::Kind::Block, {});
            open_.back().blocks = inner;
        }
        Declaration& record = declare(Declaration::Kind::Record, name, statement_.begin, at_);
        for (const Token& base : bases)
            if (base.isWord())
                record.parts.push_back(keyOf(base.text));
        pushScope(Scope::Kind::Record, name, static_cast<std::uint32_t>(outline_.declarations.size() - 1));
        record.scope = open_.back().scope;
    }

    /// `head` follows the keyword. False if it starts a function or a variable.
    bool openNamedRecord(Tokens head) {
        std::string_view name;
        std::size_t at = 0;
        for (; at < head.size() && !head[at].is(':') && !head[at].is('<') && !head[at].is("where"); ++at) {
            const bool isCall = head[at].isWord() && at + 1 < head.size() && head[at + 1].is('(');
            if (isCall && !looksLikeMacro(head[at].text) && !head[at].text.starts_with('_') &&
                !head[at].is("alignas"))
                return false;
            if (isCall || head[at].is('['))
                at += lengthOfGroup(head.subspan(at + (isCall ? 1 : 0))) - (isCall ? 0 : 1);
            else if (!head[at].isWord() && !head[at].is("::"))
                return false;
            else if (!head[at].is("final") && !head[at].is("sealed"))
                name = head[at].text;
        }
        openRecord(name, head.subspan(std::min(at, head.size())));
        return true;
    }

    /// A macro may write the keyword, as in `BLOCK(Name {` and `BLOCK(Name, 0) {`.
    bool openWrappedRecord(Tokens head) {
        if (head.size() < 3 || !head[0].isWord() || !head[1].is('(') || !head[2].isWord() ||
            !looksLikeMacro(head[0].text) || (head.size() > 3 && !head.back().is(')')) ||
            (head.size() > 3 && isInBlock()))
            return false;
        openRecord(head[2].text, {});
        return true;
    }

    void readEnum(Tokens head) {
        const auto colon = static_cast<std::uint32_t>(
            std::ranges::find_if(head, [](const Token& token) { return token.is(':'); }) - head.begin());
        const std::uint32_t type = std::min(statement_.keyword + colon + 2, at_);
        const Tokens body = tokens_.subspan(at_, lengthOfGroup(tokens_.subspan(at_)));
        const Tokens rest = tokens_.subspan(at_ + body.size());
        const std::string_view name = colon > 0 && head[colon - 1].isWord() ? head[colon - 1].text : "";
        declare(Declaration::Kind::Enum, name, type, at_);
        if (statement_.isTypedef && !rest.empty() && !rest[0].is(name))
            declare(Declaration::Kind::Enum, rest[0].text, type, at_);
        const bool isPlain = body.size() > 2 && std::ranges::none_of(body, &Token::isDirective);
        outline_.scopes.push_back({Scope::Kind::Namespace, name, open_.back().scope});
        std::uint32_t begin = 0;
        std::uint32_t end = 0;
        std::uint32_t steps = 0;
        for (const Tokens item :
             isPlain ? splitAtCommas(body.subspan(1, body.size() - 2), false) : std::vector<Tokens>()) {
            if (item.size() > 2 && item[1].is('=')) {
                begin = static_cast<std::uint32_t>(item.data() - tokens_.data()) + 2;
                end = begin + static_cast<std::uint32_t>(item.size()) - 2;
                steps = 0;
            } else if (item.size() != 1) {
                break;
            }
            Declaration& enumerator = declare(Declaration::Kind::Constant, item[0].text, begin, end);
            enumerator.steps = steps++;
            enumerator.scope = static_cast<std::uint32_t>(outline_.scopes.size() - 1);
        }
        if (isPlain)
            at_ += static_cast<std::uint32_t>(body.size()) - 1;
        else
            ++open_.back().blocks;
    }

    void openBrace() {
        constexpr std::size_t deepestScope = 64;
        const Tokens all = range(statement_.begin, at_);
        if (open_.size() < deepestScope && statement_.keyword != none) {
            const Token& keyword = tokens_[statement_.keyword];
            const Tokens head = range(statement_.keyword + 1, at_);
            if (keyword.is("namespace"))
                return pushScope(Scope::Kind::Namespace, head.empty() ? "" : head.back().text);
            if (keyword.is("enum") && !all.back().is(')') && !all.back().is('='))
                return readEnum(head);
            if (openNamedRecord(head))
                return;
        } else if (open_.size() < deepestScope && language_ == Language::Cpp) {
            if (all.size() == 2 && all[0].is("extern"))
                return pushScope(Scope::Kind::Namespace, {});
            if (openWrappedRecord(all))
                return;
        }
        if (language_ == Language::Cpp)
            noteMember();
        ++open_.back().blocks;
    }

    void closeBrace() {
        constexpr std::uint32_t longestTail = 32;
        if (open_.back().blocks != 0) {
            --open_.back().blocks;
            return;
        }
        if (open_.size() == 1)
            return;
        const Open closed = open_.back();
        open_.pop_back();
        if (closed.record == none)
            return;
        std::uint32_t end = at_ + 1;
        while (language_ == Language::Cpp && end < tokens_.size() && end < at_ + longestTail &&
               !tokens_[end].is(';') && !tokens_[end].is('=') && !tokens_[end].is('{'))
            ++end;
        Declaration& record = outline_.declarations[closed.record];
        record.end = end;
        const Tokens tail = range(at_ + 1, end);
        if (tail.empty() || !tail[0].isWord() || tail[0].is(record.name))
            return;
        const std::string_view name =
            tail.back().isWord() && tail.size() > 1 && tail[1].is('(') ? tail.back().text : tail[0].text;
        if (record.name.empty()) {
            record.name = name;
            record.kind = closed.isTypedef ? Declaration::Kind::Record : Declaration::Kind::Instance;
        } else if (closed.isTypedef) {
            Declaration renamed = record;
            renamed.name = name;
            outline_.declarations.push_back(std::move(renamed));
        }
    }

    Language language_;
    Outline& outline_;
    Tokens tokens_;
    std::uint32_t at_ = 0;
    Statement statement_;
    std::vector<Open> open_ = {Open()};
    std::vector<std::uint32_t> packs_ = {0};
    /// For each undecided conditional, what was open before it.
    std::vector<std::pair<std::size_t, std::uint32_t>> arms_;
};

} // namespace

void applyPack(Tokens pragma, std::vector<std::uint32_t>& stack) {
    if (pragma.size() < 3 || !pragma[0].is("pack"))
        return;
    if (pragma[2].is("push"))
        stack.push_back(stack.back());
    else if (pragma[2].is("pop") && stack.size() > 1)
        stack.pop_back();
    else if (pragma[2].is(')'))
        stack.back() = 0;
    for (const Token& token : pragma)
        if (const std::optional<int> bytes = parseWholeNumber(token.text))
            stack.back() = static_cast<std::uint32_t>(*bytes);
}

void readOutline(Language language, Outline& outline) {
    outline.scopes.assign(1, Scope());
    outline.declarations.clear();
    outline.holdsShaderCode = false;
    Outliner(language, outline).run();
}

} // namespace clippy::host
