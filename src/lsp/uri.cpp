#include "lsp/uri.hpp"

#include "source/paths.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace clippy::lsp {
namespace {

std::string percentDecode(std::string_view text) {
    std::string decoded;
    for (std::size_t at = 0; at < text.size(); ++at) {
        unsigned byte = 0;
        const char* digits = text.data() + at + 1;
        const bool isEscape = text[at] == '%' && at + 2 < text.size() &&
                              std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2 && byte != 0;
        decoded += isEscape ? static_cast<char>(byte) : text[at];
        at += isEscape ? 2 : 0;
    }
    return decoded;
}

} // namespace

std::optional<std::string> pathOfUri(std::string_view uri) {
    constexpr std::string_view scheme = "file:";
    if (!equalsIgnoringCase(uri.substr(0, scheme.size()), scheme))
        return std::nullopt;
    std::string path = percentDecode(uri.substr(scheme.size()));
    // Any other host names a network share, and stays.
    for (const std::string_view local : {"///", "//localhost/"})
        if (path.starts_with(local))
            path.erase(0, local.size() - 1);
    if (path.size() >= 3 && path[0] == '/' && isLower(toLower(path[1])) && path[2] == ':') {
        // Editors disagree on the case of a drive letter.
        path[1] = static_cast<char>(toLower(path[1]) - 'a' + 'A');
        std::replace(path.begin(), path.end(), '\\', '/');
#ifdef _WIN32
        path.erase(0, 1);
#endif
    }
    return paths::resolve("/", path);
}

std::string uriOfPath(std::string_view path) {
    std::string uri = path.starts_with("//") ? "file:" : path.starts_with('/') ? "file://" : "file:///";
    for (const char c : path) {
        if (isLower(toLower(c)) || isDigit(c) || std::string_view("/:-._~").find(c) != std::string_view::npos)
            uri += c;
        else
            uri += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
    return uri;
}

} // namespace clippy::lsp
