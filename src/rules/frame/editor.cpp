#include "rules/frame/editor.hpp"

#include "support/text.hpp"

#include <algorithm>

namespace clippy::rules {
namespace {

std::string_view textBefore(FileRange range) {
    const std::uint32_t start = range.file->lineStart(range.file->lineOf(range.begin));
    return FileRange{range.file, start, range.begin}.text();
}

} // namespace

std::string Editor::text(TokenRange range) const {
    const std::optional<FileRange> written = stream_.editable(range);
    return written ? std::string(written->text()) : stream_.spelling(range);
}

std::string Editor::excerpt(TokenRange range) const {
    constexpr std::size_t longest = 48;
    std::string quoted = text(range);
    if (quoted.find_first_of("\r\n") != std::string::npos)
        quoted = stream_.spelling(range);
    return quoted.size() > longest ? quoted.substr(0, longest - 3) + "..." : quoted;
}

bool Editor::isPlainlyWritten(TokenRange range) const {
    const std::optional<FileRange> written = stream_.editable(range);
    const auto file =
        written ? std::ranges::find(stream_.files, written->file, &LexedFile::source) : stream_.files.end();
    if (file == stream_.files.end())
        return false;
    const std::vector<Token>& raw = (*file)->tokens;
    const std::span<const Token> spelled(std::ranges::lower_bound(raw, written->begin, {}, &Token::offset),
                                         std::ranges::lower_bound(raw, written->end, {}, &Token::offset));
    if (spelled.size() != range.last + 1 - range.first)
        return false;
    std::size_t& alike = plainFrom_[range.first];
    while (alike < spelled.size() && spelled[alike].text == stream_.tokens[range.first + alike].text)
        ++alike;
    return alike >= spelled.size();
}

bool Editor::isNameFree(std::string_view name) const {
    const auto [known, isNew] = freeNames_.try_emplace(name, true);
    const auto declares = [&](const Token& before, const Token& word) {
        return word.text == name && (before.isName() || before.is(TokenKind::Greater));
    };
    if (isNew)
        known->second = std::ranges::none_of(stream_.macroEvents,
                                             [&](const MacroEvent& event) { return event.name == name; }) &&
                        std::ranges::adjacent_find(stream_.tokens, declares) == stream_.tokens.end() &&
                        std::ranges::all_of(stream_.files, [&](const LexedFile* file) {
                            return std::ranges::adjacent_find(file->tokens, declares) == file->tokens.end();
                        });
    return known->second;
}

bool Editor::sharesType(const sema::Variable& variable) const {
    if (variable.token != variable.typeRange.last + 1)
        return true;
    int depth = 0;
    for (std::uint32_t at = variable.token;
         depth >= 0 && !stream_.tokens[at].is(TokenKind::Semicolon) && !stream_.tokens[at].is(TokenKind::End);
         ++at) {
        depth += static_cast<int>(stream_.tokens[at].is(TokenKind::LeftParen)) -
                 static_cast<int>(stream_.tokens[at].is(TokenKind::RightParen));
        if (depth == 0 && stream_.tokens[at].is(TokenKind::Comma))
            return variable.storage != sema::Storage::Parameter;
    }
    return false;
}

MaybeEdit Editor::replace(FileRange range, std::string text) const {
    const bool holdsDirective = range.text().find('#') != std::string_view::npos;
    if (range.begin != range.end && (holdsDirective || stream_.hasCommentIn(range)))
        return std::nullopt;
    return Edit{range, std::move(text)};
}

MaybeEdit Editor::replace(TokenRange range, std::string text) const {
    const std::optional<FileRange> written = stream_.editable(range);
    return written ? replace(*written, std::move(text)) : std::nullopt;
}

MaybeEdit Editor::replaceWithBlanks(std::uint32_t token, std::string text) const {
    MaybeEdit edit =
        stream_.isFromMacroBody(token) ? std::nullopt : replace(TokenRange{token, token}, std::move(text));
    if (!edit)
        return std::nullopt;
    const std::string_view source = edit->range.file->text();
    if (!trim(textBefore(edit->range)).empty())
        while (source[edit->range.begin - 1] == ' ')
            --edit->range.begin;
    while (edit->range.end < source.size() && source[edit->range.end] == ' ')
        ++edit->range.end;
    return edit;
}

MaybeEdit Editor::rename(const sema::Expr& call, std::string name) const {
    return stream_.isFromMacroBody(call.token) ? std::nullopt
                                               : replace(TokenRange{call.token, call.token}, std::move(name));
}

std::vector<MaybeEdit> Editor::unwrap(const sema::Expr& call) const {
    using Kind = sema::Expr::Kind;
    const sema::Expr& argument = call.operands[0]->asWritten();
    const auto isAmong = [&](std::uint32_t token, std::initializer_list<TokenKind> kinds) {
        return std::find(kinds.begin(), kinds.end(), stream_.tokens[token].kind()) != kinds.end();
    };
    const bool standsAlone =
        isAmong(call.range.first - 1,
                {TokenKind::LeftParen, TokenKind::Comma, TokenKind::Assign, TokenKind::Return}) &&
        isAmong(call.range.last + 1, {TokenKind::RightParen, TokenKind::Comma, TokenKind::Semicolon}) &&
        !argument.is(Kind::Comma);
    const bool bindsTightly =
        Flags<Kind>{Kind::Variable, Kind::Field, Kind::Swizzle, Kind::Index, Kind::Intrinsic}.has(
            argument.kind) &&
        !stream_.isFromMacroBody(argument.range.first);
    return rewrap(call.range, argument.range, standsAlone || bindsTightly ? "" : "(",
                  standsAlone || bindsTightly ? "" : ")");
}

MaybeEdit Editor::copy(TokenRange range, TokenRange from) const {
    const std::optional<FileRange> source = stream_.editable(from);
    return source ? replace(range, std::string(source->text())) : std::nullopt;
}

MaybeEdit Editor::insertBefore(TokenRange range, std::string text) const {
    const std::optional<FileRange> written = stream_.editable(range);
    return written ? replace(FileRange{written->file, written->begin, written->begin}, std::move(text))
                   : std::nullopt;
}

MaybeEdit Editor::insertAfter(TokenRange range, std::string text) const {
    const std::optional<FileRange> written = stream_.editable(range);
    return written ? replace(FileRange{written->file, written->end, written->end}, std::move(text))
                   : std::nullopt;
}

MaybeEdit Editor::insertLineBefore(TokenRange range, const std::string& text) const {
    const std::optional<FileRange> written = stream_.editable(range);
    if (!written)
        return std::nullopt;
    const std::string_view indent = textBefore(*written);
    return insertBefore(range, trim(indent).empty()
                                   ? std::string(text).append(written->file->lineEnding()).append(indent)
                                   : text + " ");
}

MaybeEdit Editor::remove(TokenRange range) const {
    std::optional<FileRange> written = stream_.editable(range);
    if (!written)
        return std::nullopt;
    const SourceFile& file = *written->file;
    const std::uint32_t nextLine = file.lineStart(file.lineOf(written->end) + 1);
    const std::string_view before = textBefore(*written);
    const std::string_view after = FileRange{&file, written->end, nextLine}.text();
    if (trim(before).empty() && trim(after).empty()) {
        written = {&file, written->begin - static_cast<std::uint32_t>(before.size()), nextLine};
    } else if (trim(after).empty()) {
        written->begin -= static_cast<std::uint32_t>(before.size() - before.find_last_not_of(" \t") - 1);
    } else {
        written->end += static_cast<std::uint32_t>(after.find_first_not_of(" \t"));
    }
    return replace(*written, "");
}

MaybeEdit Editor::removeAttribute(const sema::Attribute& attribute) const {
    TokenRange range = attribute.range;
    const auto is = [&](std::uint32_t token, TokenKind kind) { return stream_.tokens[token].is(kind); };
    if (is(range.last + 1, TokenKind::Comma))
        ++range.last;
    else if (is(range.first - 1, TokenKind::Comma))
        --range.first;
    else
        while (is(range.first - 1, TokenKind::LeftBracket) && is(range.last + 1, TokenKind::RightBracket))
            range = {range.first - 1, range.last + 1};
    // A macro that stands for the attribute may be defined otherwise in another build.
    return stream_.isFromMacroBody(range.first) ? std::nullopt : remove(range);
}

std::vector<MaybeEdit> Editor::wrap(TokenRange range, std::string before, std::string after) const {
    return {insertBefore(range, std::move(before)), insertAfter(range, std::move(after))};
}

std::vector<MaybeEdit> Editor::rewrap(TokenRange whole, TokenRange kept, std::string before,
                                      std::string after) const {
    const std::optional<FileRange> outer = stream_.editable(whole);
    const std::optional<FileRange> inner = stream_.editable(kept);
    if (!outer || !inner || !outer->contains(*inner) ||
        (whole.first != kept.first && stream_.isFromMacroBody(whole.first)) ||
        (whole.last != kept.last && stream_.isFromMacroBody(whole.last)))
        return {std::nullopt};
    return {replace(FileRange{outer->file, outer->begin, inner->begin}, std::move(before)),
            replace(FileRange{outer->file, inner->end, outer->end}, std::move(after))};
}

} // namespace clippy::rules
