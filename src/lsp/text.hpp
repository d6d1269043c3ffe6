#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace clippy::lsp {

/// What the `character` of a position counts.
enum class PositionUnit : std::uint8_t { Utf16, Utf8 };

/// Both count from 0.
struct Position {
    std::size_t line = 0;
    std::size_t character = 0;
};

/// Offsets in UTF-8 text, from `begin` up to `end`.
struct Span {
    std::size_t begin = 0;
    std::size_t end = 0;

    bool holds(std::size_t offset) const { return begin <= offset && offset < end; }
    bool touches(Span other) const { return begin <= other.end && other.begin <= end; }
    std::size_t size() const { return end - begin; }
};

inline constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";

/// A file's text, which converts between offsets and the protocol's positions. What is out of range goes to
/// the end of the line or of the text.
class Text {
public:
    explicit Text(std::string content = {});

    const std::string& content() const { return content_; }
    std::size_t offsetOf(Position position, PositionUnit unit) const;
    Position positionOf(std::size_t offset, PositionUnit unit) const;
    /// The line that holds `offset`, without its line end.
    Span lineAt(std::size_t offset) const { return spanOfLine(lineOf(offset)); }
    std::string_view slice(Span span) const {
        return std::string_view(content_).substr(span.begin, span.size());
    }
    /// The first line's end, or "\n".
    std::string_view lineEnding() const;

    void replace(Span span, std::string_view replacement);

private:
    std::size_t lineOf(std::size_t offset) const;
    Span spanOfLine(std::size_t line) const;
    void findLines();

    std::string content_;
    std::vector<std::size_t> lineStarts_;
    /// The last answer of `positionOf`, from which the next may count on, as a line can be very long.
    struct Counted {
        std::size_t offset = 0;
        Position position;
        PositionUnit unit = PositionUnit::Utf16;
    };
    mutable Counted counted_;
};

} // namespace clippy::lsp
