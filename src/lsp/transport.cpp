#include "lsp/transport.hpp"

#include "source/encoding.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace clippy::lsp {
namespace {

/// Only the end of a long line is kept, since what comes before it can't be a header.
std::optional<std::string> readHeaderLine(std::FILE* input) {
    constexpr std::size_t longestHeader = 1024;
    std::string line;
    for (int byte = std::getc(input); byte != '\n'; byte = std::getc(input)) {
        if (byte == EOF)
            return std::nullopt;
        if (line.size() == 2 * longestHeader)
            line.erase(0, longestHeader);
        line += toLower(static_cast<char>(byte));
    }
    return line;
}

template <class Number>
std::optional<Number> wholeNumber(std::string_view text, int base) {
    Number number = 0;
    const char* last = text.data() + text.size();
    const auto [end, error] = std::from_chars(text.data(), last, number, base);
    return error == std::errc() && end == last ? std::optional(number) : std::nullopt;
}

/// 0xD800 if `text` starts with the escape of a pair's first half, and 0xDC00 for the second.
unsigned surrogateHalf(std::string_view text) {
    if (text.size() < 6 || !text.starts_with("\\u"))
        return 0;
    const unsigned unit = wholeNumber<unsigned>(text.substr(2, 4), 16).value_or(0);
    return (unit & 0xF800U) == 0xD800U ? unit & 0xFC00U : 0;
}

} // namespace

std::optional<std::string> readMessage(std::FILE* input) {
    constexpr std::string_view lengthField = "content-length:";
    constexpr std::size_t longestBody = 8 * limits::fileBytes;
    std::optional<std::size_t> length;
    for (bool hasHeader = false;;) {
        const std::optional<std::string> line = readHeaderLine(input);
        if (!line)
            return std::nullopt;
        const bool isBlank = line->empty() || *line == "\r";
        if (isBlank && hasHeader)
            break;
        hasHeader = !isBlank;
        // After a wrong length, the rest of that body runs into the next header.
        if (const std::size_t at = line->rfind(lengthField); at != std::string::npos)
            length =
                wholeNumber<std::size_t>(trim(std::string_view(*line).substr(at + lengthField.size())), 10);
    }
    if (!length)
        throw FramingError("the message has no valid Content-Length header");
    if (*length > longestBody)
        throw FramingError(fmt::format("the message is larger than {} MiB", longestBody >> 20U));
    std::string body(*length, '\0');
    if (std::fread(body.data(), 1, body.size(), input) != body.size())
        return std::nullopt;
    return body;
}

void writeMessage(std::FILE* output, std::string_view body) {
    const std::string message = fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body);
    if (std::fwrite(message.data(), 1, message.size(), output) == message.size())
        static_cast<void>(std::fflush(output));
}

std::string repairUnicode(std::string_view json) {
    constexpr std::size_t escapeLength = 6;
    std::string repaired;
    const auto copy = [&](std::size_t count) {
        repaired += json.substr(0, count);
        json.remove_prefix(std::min(count, json.size()));
    };
    while (!json.empty()) {
        const unsigned half = surrogateHalf(json);
        if (half == 0xD800U && surrogateHalf(json.substr(escapeLength)) == 0xDC00U) {
            copy(2 * escapeLength);
        } else if (half != 0) {
            appendUtf8(repaired, U'\uFFFD');
            json.remove_prefix(escapeLength);
        } else if (json[0] == '\\') {
            copy(2);
        } else {
            appendUtf8(repaired, takeCharacter(json));
        }
    }
    return repaired;
}

} // namespace clippy::lsp
