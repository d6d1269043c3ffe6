#include "preprocess/token_stream.hpp"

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
