#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace clippy {

/// How a file is saved. Text is UTF-8 everywhere else.
struct Encoding {
    enum class Form : std::uint8_t { Utf8, Utf16Le, Utf16Be, Utf32Le, Utf32Be, Windows1252 };
    Form form = Form::Utf8;
    bool byteOrderMark = false;
};

struct DecodedText {
    std::string text;
    Encoding encoding;
};

/// Bytes that are not valid UTF-8 are read as Windows-1252, which keeps every byte of any legacy code page.
DecodedText decode(std::string_view bytes);
std::string encode(std::string_view text, Encoding encoding);

/// Takes one character off `text`. A byte that starts no valid sequence gives U+FFFD.
char32_t takeCharacter(std::string_view& text);
void appendUtf8(std::string& text, char32_t character);
inline bool isContinuationByte(char c) {
    return (static_cast<unsigned char>(c) & 0xC0U) == 0x80;
}

std::size_t countCharacters(std::string_view text);

} // namespace clippy
