#include "source/encoding.hpp"

#include <algorithm>
#include <array>

namespace clippy {
namespace {

using Form = Encoding::Form;
using namespace std::string_view_literals;

constexpr char32_t replacement = 0xFFFD;
constexpr char32_t byteOrderMark = 0xFEFF;

// Bytes 0x80 to 0x9F; the rest of the code page equals Latin-1.
constexpr std::array<char32_t, 32> windows1252 = {
    0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021, 0x2C6,  0x2030, 0x160,
    0x2039, 0x152,  0x8D,   0x17D,  0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};

std::size_t unitBytes(Form form) {
    return form == Form::Utf32Le || form == Form::Utf32Be ? 4 : 2;
}

std::size_t shiftOfByte(Form form, std::size_t index) {
    return 8 * (form == Form::Utf16Be || form == Form::Utf32Be ? unitBytes(form) - 1 - index : index);
}

bool isValidUtf8(std::string_view text) {
    constexpr std::size_t block = 64;
    const auto isAscii = [](std::string_view part) {
        unsigned char bits = 0;
        for (const char c : part)
            bits |= static_cast<unsigned char>(c);
        return bits < 0x80;
    };
    while (!text.empty()) {
        while (text.size() > block && isAscii({text.data(), block}))
            text.remove_prefix(block);
        if (static_cast<unsigned char>(text.front()) < 0x80) {
            text.remove_prefix(1);
            continue;
        }
        const std::size_t before = text.size();
        takeCharacter(text);
        if (before - text.size() == 1)
            return false;
    }
    return true;
}

/// Source is mostly ASCII, so unmarked UTF-16 has a zero in most high bytes.
bool looksLikeUtf16(std::string_view bytes, std::size_t highByte) {
    const std::size_t units = std::min<std::size_t>(bytes.size() / 2, 256);
    std::size_t plain = 0;
    for (std::size_t i = 0; i < units; ++i)
        plain += bytes[2 * i + highByte] == 0 && bytes[2 * i + 1 - highByte] != 0 ? 1 : 0;
    return bytes.size() % 2 == 0 && 2 * plain > units;
}

Encoding detect(std::string_view bytes) {
    if (bytes.starts_with("\xEF\xBB\xBF"))
        return {Form::Utf8, true};
    if (bytes.starts_with("\xFF\xFE\0\0"sv))
        return {Form::Utf32Le, true};
    if (bytes.starts_with("\0\0\xFE\xFF"sv))
        return {Form::Utf32Be, true};
    if (bytes.starts_with("\xFF\xFE"))
        return {Form::Utf16Le, true};
    if (bytes.starts_with("\xFE\xFF"))
        return {Form::Utf16Be, true};
    if (looksLikeUtf16(bytes, 1))
        return {Form::Utf16Le, false};
    if (looksLikeUtf16(bytes, 0))
        return {Form::Utf16Be, false};
    return {isValidUtf8(bytes) ? Form::Utf8 : Form::Windows1252, false};
}

std::string decodeWide(std::string_view bytes, Encoding encoding) {
    const std::size_t size = unitBytes(encoding.form);
    const auto unitAt = [&](std::size_t at) {
        char32_t unit = 0;
        for (std::size_t i = 0; i < size && at + i < bytes.size(); ++i)
            unit |= static_cast<char32_t>(static_cast<unsigned char>(bytes[at + i]))
                    << shiftOfByte(encoding.form, i);
        return unit;
    };
    std::string text;
    for (std::size_t at = encoding.byteOrderMark ? size : 0; at < bytes.size(); at += size) {
        char32_t character = unitAt(at);
        if (size == 2 && (character & 0xFC00U) == 0xD800 && (unitAt(at + 2) & 0xFC00U) == 0xDC00) {
            at += 2;
            character = 0x10000 + ((character & 0x3FFU) << 10U) + (unitAt(at) & 0x3FFU);
        }
        appendUtf8(text, character);
    }
    return text;
}

void appendEncoded(std::string& bytes, char32_t character, Form form) {
    if (form == Form::Windows1252) {
        const auto special =
            std::find(windows1252.begin(), windows1252.end(), character) - windows1252.begin();
        bytes += special < 32        ? static_cast<char>(0x80 + special)
                 : character < 0x100 ? static_cast<char>(character)
                                     : '?';
    } else if (unitBytes(form) == 2 && character >= 0x10000) {
        appendEncoded(bytes, 0xD800 + ((character - 0x10000) >> 10U), form);
        appendEncoded(bytes, 0xDC00 + (character & 0x3FFU), form);
    } else {
        for (std::size_t i = 0; i < unitBytes(form); ++i)
            bytes += static_cast<char>(character >> shiftOfByte(form, i));
    }
}

} // namespace

DecodedText decode(std::string_view bytes) {
    const Encoding encoding = detect(bytes);
    if (encoding.form == Form::Utf8)
        return {std::string(bytes.substr(encoding.byteOrderMark ? 3 : 0)), encoding};
    if (encoding.form != Form::Windows1252)
        return {decodeWide(bytes, encoding), encoding};
    std::string text;
    for (const char c : bytes) {
        const auto byte = static_cast<unsigned char>(c);
        appendUtf8(text, byte >= 0x80 && byte < 0xA0 ? windows1252[byte - 0x80U] : byte);
    }
    return {std::move(text), encoding};
}

std::string encode(std::string_view text, Encoding encoding) {
    if (encoding.form == Form::Utf8)
        return (encoding.byteOrderMark ? "\xEF\xBB\xBF" : "") + std::string(text);
    std::string bytes;
    if (encoding.byteOrderMark)
        appendEncoded(bytes, byteOrderMark, encoding.form);
    while (!text.empty())
        appendEncoded(bytes, takeCharacter(text), encoding.form);
    return bytes;
}

char32_t takeCharacter(std::string_view& text) {
    const auto lead = static_cast<unsigned char>(text.front());
    const std::size_t length = lead < 0x80   ? 1
                               : lead < 0xC2 ? 0
                               : lead < 0xE0 ? 2
                               : lead < 0xF0 ? 3
                               : lead < 0xF5 ? 4
                                             : 0;
    char32_t character = length == 1 ? lead : lead & (0xFFU >> (length + 1));
    bool valid = length != 0 && length <= text.size();
    for (std::size_t i = 1; valid && i < length; ++i) {
        const auto next = static_cast<unsigned char>(text[i]);
        valid = isContinuationByte(text[i]);
        character = character << 6U | (next & 0x3FU);
    }
    valid = valid && !(length == 3 && (character < 0x800 || (character & 0xF800U) == 0xD800)) &&
            !(length == 4 && (character < 0x10000 || character > 0x10FFFF));
    text.remove_prefix(valid ? length : 1);
    return valid ? character : replacement;
}

void appendUtf8(std::string& text, char32_t character) {
    if (character > 0x10FFFF || (character >= 0xD800 && character < 0xE000))
        character = replacement;
    const unsigned trailing = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    constexpr std::array<char32_t, 4> leads = {0, 0xC0, 0xE0, 0xF0};
    text += static_cast<char>(leads[trailing] | character >> (6 * trailing));
    for (unsigned i = trailing; i-- > 0;)
        text += static_cast<char>(0x80U | (character >> (6 * i) & 0x3FU));
}

std::size_t countCharacters(std::string_view text) {
    return static_cast<std::size_t>(
        std::count_if(text.begin(), text.end(), [](char c) { return !isContinuationByte(c); }));
}

} // namespace clippy
