#include "preprocess/token_stream.hpp"

#include "preprocess/predefined.hpp"

#include <algorithm>

namespace clippy {

std::span<const Token> Branch::tokens() const {
    const std::size_t end = start().next < file->directives.size() ? file->directives[start().next].hash
                                                                   : file->tokens.size() - 1;
    return std::span(file->tokens).subspan(start().end, end - start().end);
}

FileRange Branch::range() const {
    return {file->source, file->tokens[start().hash].offset,
            file->tokens[start().end + tokens().size()].offset};
}

FileRange TokenStream::shown(TokenRange range) const {
    const FileRange first = shown(range.first);
    const FileRange last = shown(range.last);
    if (first.file != last.file)
        return first;
    return {first.file, std::min(first.begin, last.begin), std::max(first.end, last.end)};
}

bool TokenStream::hasSameTextAs(const TokenStream& other) const {
    const auto isSameToken = [](const Token& a, const Token& b) {
        return a.text == b.text && a.offset == b.offset && a.origin == b.origin && a.flags == b.flags;
    };
    const auto isSamePragma = [](const Pragma& a, const Pragma& b) {
        return a.words.data() == b.words.data() && a.position == b.position;
    };
    // Each permutation has a command line of its own.
    const auto isSameOrigin = [](const Origin& a, const Origin& b) {
        return a.kind == b.kind && a.macro == b.macro && a.useFirst == b.useFirst && a.useLast == b.useLast &&
               a.before == b.before &&
               (a.file == b.file ||
                (a.kind == Origin::Kind::File && a.file->path() == commandLineName && b.file->path() == commandLineName));
    };
    return standsInFrom == other.standsInFrom && moduleStarts == other.moduleStarts &&
           std::ranges::equal(tokens, other.tokens, isSameToken) &&
           std::ranges::equal(pragmas, other.pragmas, isSamePragma) &&
           std::ranges::equal(map.origins(), other.map.origins(), isSameOrigin);
}

std::optional<FileRange> TokenStream::editable(TokenRange range) const {
    const auto outermost = [&](std::uint32_t token) { return map.outermost(tokens[token].location()); };
    const FileRange first = outermost(range.first);
    const FileRange last = outermost(range.last);
    if (first.file != last.file || first.file->isBuiltIn() || last.end < first.begin)
        return std::nullopt;
    const bool cutsMacroUse = (range.first > 0 && outermost(range.first - 1) == first) ||
                              (range.last + 1 < tokens.size() && outermost(range.last + 1) == last);
    if (!cutsMacroUse)
        return FileRange{first.file, first.begin, last.end};

    // Part of a macro's use is editable only within one argument that is written out in the file.
    for (std::uint32_t token = range.first; token <= range.last; ++token)
        if (tokens[token].origin != tokens[range.first].origin)
            return std::nullopt;
    return isFromMacroBody(range.first) ? std::nullopt : std::optional(shown(range));
}

std::string TokenStream::spelling(TokenRange range) const {
    return spell(std::span(tokens).subspan(range.first, range.last - range.first + 1));
}

bool TokenStream::inactiveCodeMentions(Name name) const {
    return std::any_of(inactive.begin(), inactive.end(), [&](const Branch& branch) {
        return std::ranges::count(branch.tokens(), name, &Token::text) != 0;
    });
}

bool TokenStream::hasCommentIn(FileRange range) const {
    for (const LexedFile* file : files) {
        if (file->source != range.file)
            continue;
        const auto next =
            std::partition_point(file->comments.begin(), file->comments.end(),
                                 [&](const Comment& comment) { return comment.end <= range.begin; });
        return next != file->comments.end() && next->begin < range.end;
    }
    return false;
}

std::string spell(std::span<const Token> tokens) {
    std::string text;
    const Token* previous = nullptr;
    for (const Token& token : tokens) {
        if (previous && (token.has(Token::AfterSpace) || token.has(Token::StartsLine) ||
                         (previous->isWord() && token.isWord())))
            text += ' ';
        text += token.text.text();
        previous = &token;
    }
    return text;
}

} // namespace clippy
