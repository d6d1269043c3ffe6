#include "settings/toml_keys.hpp"

#include "support/limits.hpp"

#include <algorithm>
#include <string>

namespace clippy {
namespace {

/// The offset after the string that opens at `at`.
std::size_t skipString(std::string_view toml, std::size_t at) {
    const char quote = toml[at];
    const std::string triple(3, quote);
    const std::string_view closer =
        toml.substr(at).starts_with(triple) ? triple : std::string_view(&quote, 1);
    for (at += closer.size(); at < toml.size() && !toml.substr(at).starts_with(closer); ++at)
        if (quote == '"' && toml[at] == '\\')
            ++at;
    // A string of several lines may end in quotes of its own.
    return closer.size() == 1 ? at + 1 : std::min(toml.find_first_not_of(quote, at), toml.size());
}

} // namespace

std::uint32_t lineOfOverlongKey(std::string_view toml) {
    int parts = 1;
    for (std::size_t at = 0; at < toml.size();) {
        const char c = toml[at];
        if (c == '.' && ++parts > limits::keyParts)
            return static_cast<std::uint32_t>(1 + std::ranges::count(toml.substr(0, at), '\n'));
        if (c == '=' || c == ',' || c == '\n')
            parts = 1;
        at = c == '#' ? toml.find('\n', at) : c == '"' || c == '\'' ? skipString(toml, at) : at + 1;
    }
    return 0;
}

} // namespace clippy
