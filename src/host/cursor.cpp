#include "host/cursor.hpp"

#include <algorithm>

namespace clippy::host {
namespace {

/// +1 or -1 for the brackets of the kind that `opener` is.
int nestingOf(const Token& token, char opener) {
    const char closer = opener == '(' ? ')' : opener == '[' ? ']' : opener == '<' ? '>' : '}';
    return token.is(opener) ? 1 : token.is(closer) ? -1 : 0;
}

} // namespace

Cursor::Cursor(Symbols& symbols, Site site, Tokens tokens, std::deque<std::string>& pasted)
    : symbols_(symbols), site_(site), pasted_(pasted), ahead_(tokens.rbegin(), tokens.rend()) {}

const Token& Cursor::peek() {
    static constexpr Token end;
    while (!isExpanded_ && !ahead_.empty() && expand()) {
    }
    isExpanded_ = true;
    return ahead_.empty() ? end : ahead_.back();
}

Token Cursor::take() {
    const Token token = peek();
    if (!ahead_.empty())
        ahead_.pop_back();
    isExpanded_ = false;
    return token;
}

std::vector<Token> Cursor::takeGroup() {
    std::vector<Token> group = {take()};
    for (int depth = 1; depth > 0 && !peek().is(Token::Kind::End);)
        depth += nestingOf(group.emplace_back(take()), group[0].text[0]);
    return group;
}

std::vector<Token> Cursor::takeRawGroup() {
    std::vector<Token> group = {take()};
    for (int depth = 1; depth > 0 && !ahead_.empty(); ahead_.pop_back())
        depth += nestingOf(group.emplace_back(ahead_.back()), group[0].text[0]);
    return group;
}

std::vector<Token> Cursor::takeRest() {
    std::vector<Token> rest;
    while (!peek().is(Token::Kind::End))
        rest.push_back(take());
    return rest;
}

bool Cursor::expand() {
    // It also ends macros that name each other.
    constexpr std::size_t mostExpandedTokens = 100'000;
    const Token name = ahead_.back();
    if (!name.isWord() || site_.file->language != Language::Cpp || expandedTokens_ > mostExpandedTokens)
        return false;
    std::vector<Token> definition;
    for (const Symbol& macro : symbols_.find(NameKind::Macro, {}, name.text, site_).symbols) {
        // In a header for several languages, another's macro may have the name of the host's type.
        if (macro.declaration->isConditional &&
            !symbols_.find(NameKind::Type, {}, name.text, site_).symbols.empty())
            return false;
        std::vector<Token> other = tokenizeLine(macro.tokens()[0].text);
        if (!definition.empty() && !std::ranges::equal(definition, other, {}, &Token::text, &Token::text))
            return false;
        definition = std::move(other);
    }
    if (std::ranges::count(definition, name.text, &Token::text) != 1)
        return false;
    Tokens body = Tokens(definition).subspan(1);
    const bool takesArguments = !body.empty() && body[0].is('(') &&
                                body[0].text.data() == definition[0].text.data() + name.text.size();
    if (takesArguments && (ahead_.size() < 2 || !ahead_[ahead_.size() - 2].is('(')))
        return false;
    ahead_.pop_back();
    const Tokens parameters = body.first(takesArguments ? lengthOfGroup(body) : 0);
    body = body.subspan(parameters.size());
    isExpanded_ = takesArguments;
    const std::vector<Token> call = takesArguments ? takeRawGroup() : std::vector<Token>();
    const std::vector<Token> result =
        substitute(body, parameters,
                   call.size() < 2 ? std::vector<Tokens>()
                                   : splitAtCommas(Tokens(call).subspan(1, call.size() - 2), false));
    ahead_.insert(ahead_.end(), result.rbegin(), result.rend());
    expandedTokens_ += result.size() + definition.size();
    return true;
}

std::vector<Token> Cursor::substitute(Tokens body, Tokens parameters, const std::vector<Tokens>& arguments) {
    constexpr std::size_t longestResult = 100'000;
    constexpr std::size_t longestWord = 256;
    const std::vector<Tokens> names = splitAtCommas(parameters.subspan(parameters.empty() ? 0 : 1), false);
    std::vector<Token> result;
    for (std::size_t at = 0; at < body.size() && result.size() < longestResult; ++at) {
        if (body[at].is("##"))
            continue;
        const bool isRest = body[at].is("__VA_ARGS__");
        const auto named = std::ranges::find_if(names, [&](Tokens name) {
            return !name.empty() &&
                   (isRest ? name[0].is('.') : name[0].isWord() && name[0].is(body[at].text));
        });
        Tokens piece = body.subspan(at, 1);
        if (const auto index = static_cast<std::size_t>(named - names.begin()); named != names.end())
            piece = index >= arguments.size() ? Tokens()
                    : isRest
                        ? Tokens(arguments[index].data(), arguments.back().data() + arguments.back().size())
                        : arguments[index];
        if (at > 0 && body[at - 1].is("##") && !result.empty() && !piece.empty() &&
            result.back().text.size() < longestWord) {
            result.back().text = pasted_.emplace_back(std::string(result.back().text).append(piece[0].text));
            piece = piece.subspan(1);
        }
        result.insert(result.end(), piece.begin(), piece.end());
    }
    return result;
}

} // namespace clippy::host
