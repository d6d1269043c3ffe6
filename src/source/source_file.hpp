#pragma once

#include "source/encoding.hpp"
#include "support/once_slot.hpp"

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace clippy {

/// Both count from 1; a column counts characters.
struct LineColumn {
    std::uint32_t line = 1;
    std::uint32_t column = 1;
};

/// A decoded file. Offsets index its UTF-8 text.
class SourceFile {
public:
    enum class Maker : std::uint8_t {
        User,
        /// Text that the linter supplies itself, such as the predefined macros.
        Linter,
        /// The linter's own text for a header that an engine ships.
        StandIn,
    };

    SourceFile(std::string path, DecodedText decoded, Maker maker = Maker::User);

    const std::string& path() const { return path_; }
    /// The same for every path that leads to this file.
    const std::string& identity() const { return identity_; }
    std::string_view text() const { return text_; }
    Encoding encoding() const { return encoding_; }
    bool isBuiltIn() const { return maker_ != Maker::User; }
    bool isStandIn() const { return maker_ == Maker::StandIn; }

    std::uint32_t lineOf(std::uint32_t offset) const;
    LineColumn position(std::uint32_t offset) const;
    std::uint32_t lineCount() const { return static_cast<std::uint32_t>(tables().lineStarts.size()); }
    std::uint32_t lineStart(std::uint32_t line) const;
    /// Without its line end.
    std::string_view lineText(std::uint32_t line) const;
    /// The file's first line end, or "\n".
    std::string_view lineEnding() const;
    /// Where `offset` lies in the file as it is saved.
    std::size_t savedOffset(std::uint32_t offset) const;

private:
    /// What lies before one of the offsets at which the text is counted off, so that no query reads far.
    struct Milestone {
        std::uint32_t offset = 0;
        std::uint32_t characters = 0;
        std::uint32_t savedBytes = 0;
    };
    static constexpr std::uint32_t milestoneSpacing = 512;

    /// Most files have no finding, and so never need these.
    struct Tables {
        std::vector<std::uint32_t> lineStarts;
        std::vector<Milestone> milestones;
    };

    const Tables& tables() const;
    const Milestone& milestoneBefore(std::uint32_t offset) const;
    Milestone advance(const Milestone& from, std::uint32_t offset) const;

    std::string path_;
    std::string identity_;
    std::string text_;
    Encoding encoding_;
    Maker maker_;
    OnceSlot tables_;
};

/// The half-open span `[begin, end)` of a file.
struct FileRange {
    const SourceFile* file = nullptr;
    std::uint32_t begin = 0;
    std::uint32_t end = 0;

    std::string_view text() const { return file->text().substr(begin, end - begin); }
    bool contains(const FileRange& other) const {
        return file == other.file && begin <= other.begin && other.end <= end;
    }
    bool operator==(const FileRange&) const = default;
};

} // namespace clippy
