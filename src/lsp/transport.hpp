#pragma once

#include <cstdio>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace clippy::lsp {

/// A header that gives no usable length. Reading can go on at the next message.
struct FramingError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The body of the next message; nothing at the end of the input. Throws `FramingError`.
std::optional<std::string> readMessage(std::FILE* input);

/// A failure is ignored: a client that has gone also ends the input.
void writeMessage(std::FILE* output, std::string_view body);

/// Replaces invalid UTF-8 and escapes of half a surrogate pair, which editors send and JSON parsers refuse.
std::string repairUnicode(std::string_view json);

} // namespace clippy::lsp
