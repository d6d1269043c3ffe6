#include "source/source_file.hpp"

#include "source/paths.hpp"

#include <algorithm>

namespace clippy {

SourceFile::SourceFile(std::string path, DecodedText decoded, bool builtIn)
    : path_(std::move(path)), identity_(builtIn ? path_ : paths::canonical(path_)),
      text_(std::move(decoded.text)), encoding_(decoded.encoding), builtIn_(builtIn), lineStarts_{0} {
    for (std::uint32_t at = 0; at < text_.size(); ++at)
        if (text_[at] == '\n' || (text_[at] == '\r' && text_[at + 1] != '\n'))
            lineStarts_.push_back(at + 1);
}

std::uint32_t SourceFile::lineOf(std::uint32_t offset) const {
    return static_cast<std::uint32_t>(std::upper_bound(lineStarts_.begin(), lineStarts_.end(), offset) -
                                      lineStarts_.begin());
}

LineColumn SourceFile::position(std::uint32_t offset) const {
    const std::uint32_t line = lineOf(offset);
    const std::uint32_t start = lineStart(line);
    return {line, static_cast<std::uint32_t>(countCharacters(text().substr(start, offset - start)) + 1)};
}

std::uint32_t SourceFile::lineStart(std::uint32_t line) const {
    return line > lineStarts_.size() ? static_cast<std::uint32_t>(text_.size()) : lineStarts_[line - 1];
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
        return offset + (encoding_.byteOrderMark ? 3 : 0);
    return encode(text().substr(0, offset), encoding_).size();
}

} // namespace clippy
