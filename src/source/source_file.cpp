#include "source/source_file.hpp"

#include "source/paths.hpp"

#include <algorithm>

namespace clippy {

SourceFile::SourceFile(std::string path, DecodedText decoded, Maker maker)
    : path_(std::move(path)), identity_(maker != Maker::User ? path_ : paths::canonical(path_)),
      text_(std::move(decoded.text)), encoding_(decoded.encoding), maker_(maker) {}

const SourceFile::Tables& SourceFile::tables() const {
    return tables_.get<Tables>([&] {
        Tables made{.lineStarts = {0},
                    .milestones = {{0, 0, static_cast<std::uint32_t>(encode("", encoding_).size())}}};
        for (const char end : {'\n', '\r'}) {
            const auto earlier = std::ssize(made.lineStarts);
            for (std::size_t at = text_.find(end); at != std::string::npos; at = text_.find(end, at + 1))
                if (end == '\n' || text_[at + 1] != '\n')
                    made.lineStarts.push_back(static_cast<std::uint32_t>(at + 1));
            std::ranges::inplace_merge(made.lineStarts, made.lineStarts.begin() + earlier);
        }
        for (std::uint32_t at = milestoneSpacing; at < text_.size(); ++at) {
            if (isContinuationByte(text_[at]))
                continue;
            made.milestones.push_back(advance(made.milestones.back(), at));
            at += milestoneSpacing;
        }
        return made;
    });
}

const SourceFile::Milestone& SourceFile::milestoneBefore(std::uint32_t offset) const {
    return *std::prev(std::ranges::upper_bound(tables().milestones, offset, {}, &Milestone::offset));
}

SourceFile::Milestone SourceFile::advance(const Milestone& from, std::uint32_t offset) const {
    const std::string_view between = text().substr(from.offset, offset - from.offset);
    const std::size_t saved = encoding_.form == Encoding::Form::Utf8
                                  ? between.size()
                                  : encode(between, {encoding_.form, false}).size();
    return {offset, from.characters + static_cast<std::uint32_t>(countCharacters(between)),
            from.savedBytes + static_cast<std::uint32_t>(saved)};
}

std::uint32_t SourceFile::lineOf(std::uint32_t offset) const {
    const std::vector<std::uint32_t>& starts = tables().lineStarts;
    return static_cast<std::uint32_t>(std::ranges::upper_bound(starts, offset) - starts.begin());
}

LineColumn SourceFile::position(std::uint32_t offset) const {
    const std::uint32_t line = lineOf(offset);
    const std::uint32_t start = lineStart(line);
    if (offset - start < milestoneSpacing)
        return {line, static_cast<std::uint32_t>(countCharacters(text().substr(start, offset - start)) + 1)};
    return {line, advance(milestoneBefore(offset), offset).characters -
                      advance(milestoneBefore(start), start).characters + 1};
}

std::uint32_t SourceFile::lineStart(std::uint32_t line) const {
    const std::vector<std::uint32_t>& starts = tables().lineStarts;
    return line > starts.size() ? static_cast<std::uint32_t>(text_.size()) : starts[line - 1];
}

std::string_view SourceFile::lineText(std::uint32_t line) const {
    const std::string_view rest = text().substr(lineStart(line), lineStart(line + 1) - lineStart(line));
    return rest.substr(0, rest.find_last_not_of("\r\n") + 1);
}

std::string_view SourceFile::lineEnding() const {
    const std::size_t length = lineText(1).size();
    return lineCount() > 1 ? text().substr(length, lineStart(2) - length) : "\n";
}

std::size_t SourceFile::savedOffset(std::uint32_t offset) const {
    if (encoding_.form == Encoding::Form::Utf8)
        return offset + tables().milestones.front().savedBytes;
    return advance(milestoneBefore(offset), offset).savedBytes;
}

} // namespace clippy
