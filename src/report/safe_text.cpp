#include "report/safe_text.hpp"

#include "source/encoding.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::report {
namespace {

/// Controls, and the marks that reorder text, could forge output.
bool isUnsafe(char32_t c) {
    return c < 0x20 || (c >= 0x7F && c < 0xA0) || (c >= 0x2028 && c <= 0x202E) ||
           (c >= 0x2066 && c <= 0x2069);
}

/// GitHub and Azure runners obey these anywhere in a line. A macro may paste `name##[index]` too.
bool opensCommand(std::string_view before, std::string_view after) {
    constexpr std::string_view commands[] = {"error", "warning", "notice", "debug", "group", "endgroup",
                                             "echo",  "add-",    "set-",   "save-", "stop-", "remove-"};
    if (before.ends_with("##vso"))
        return true;
    return before.ends_with("##") && std::ranges::any_of(commands, [&](std::string_view command) {
               return equalsIgnoringCase(after.substr(0, command.size()), command);
           });
}

} // namespace

std::string printable(std::string_view text) {
    std::string safe;
    while (!text.empty()) {
        const char32_t c = takeCharacter(text);
        if (c == '\t')
            safe.append(tabWidth, ' ');
        else
            appendUtf8(safe, isUnsafe(c) || (c == '[' && opensCommand(safe, text)) ? U'\uFFFD' : c);
    }
    return safe;
}

std::string printablePath(std::string_view path) {
    // A runner first skips blanks of any script.
    const auto first = std::ranges::find_if(path, [](char c) { return static_cast<signed char>(c) > ' '; });
    return (std::string_view(first, path.end()).starts_with("::") ? "./" : "") + printable(path);
}

std::string escapeInJson(std::string_view json) {
    std::string safe;
    safe.reserve(json.size());
    while (!json.empty()) {
        const char32_t c = takeCharacter(json);
        if ((c != '\n' && isUnsafe(c)) || (c == '[' && opensCommand(safe, json)))
            safe += fmt::format("\\u{:04x}", static_cast<unsigned>(c));
        else
            appendUtf8(safe, c);
    }
    return safe;
}

} // namespace clippy::report
