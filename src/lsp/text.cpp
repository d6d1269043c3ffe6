#include "lsp/text.hpp"

#include "source/encoding.hpp"

#include <algorithm>

namespace clippy::lsp {
namespace {

/// Takes one character off `text`, and returns how many units it counts for.
std::size_t takeUnits(std::string_view& text, PositionUnit unit) {
    const std::size_t before = text.size();
    const char32_t character = takeCharacter(text);
    if (unit == PositionUnit::Utf8)
        return before - text.size();
    return character > 0xFFFF ? 2 : 1;
}

} // namespace

Text::Text(std::string content) : content_(std::move(content)) {
    findLines();
}

std::size_t Text::offsetOf(Position position, PositionUnit unit) const {
    if (position.line >= lineStarts_.size())
        return content_.size();
    const Span line = spanOfLine(position.line);
    std::string_view rest = slice(line);
    for (std::size_t units = 0; units < position.character && !rest.empty();)
        units += takeUnits(rest, unit);
    return line.end - rest.size();
}

Position Text::positionOf(std::size_t offset, PositionUnit unit) const {
    Position position{lineOf(offset), 0};
    Span uncounted = spanOfLine(position.line);
    uncounted.end = std::min(offset, uncounted.end);
    if (counted_.unit == unit && counted_.position.line == position.line &&
        counted_.offset <= uncounted.end && !isContinuationByte(content_[counted_.offset])) {
        uncounted.begin = counted_.offset;
        position = counted_.position;
    }
    for (std::string_view rest = slice(uncounted); !rest.empty();)
        position.character += takeUnits(rest, unit);
    counted_ = {uncounted.end, position, unit};
    return position;
}

std::string_view Text::lineEnding() const {
    return lineStarts_.size() > 1 ? slice({spanOfLine(0).end, lineStarts_[1]}) : "\n";
}

void Text::replace(Span span, std::string_view replacement) {
    content_.replace(span.begin, span.size(), replacement);
    findLines();
}

std::size_t Text::lineOf(std::size_t offset) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(lineStarts_, offset) - lineStarts_.begin()) - 1;
}

Span Text::spanOfLine(std::size_t line) const {
    Span span{lineStarts_[line], line + 1 < lineStarts_.size() ? lineStarts_[line + 1] : content_.size()};
    while (span.end > span.begin && (content_[span.end - 1] == '\n' || content_[span.end - 1] == '\r'))
        --span.end;
    return span;
}

void Text::findLines() {
    counted_ = {};
    lineStarts_.assign(1, 0);
    for (std::size_t at = 0; at < content_.size(); ++at)
        if (content_[at] == '\n' || (content_[at] == '\r' && content_[at + 1] != '\n'))
            lineStarts_.push_back(at + 1);
}

} // namespace clippy::lsp
