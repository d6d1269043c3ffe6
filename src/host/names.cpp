#include "host/names.hpp"

#include "support/text.hpp"

namespace clippy::host {
namespace {

std::string_view withoutPrefixes(std::string_view name) {
    constexpr std::string_view prefixes[] = {"m", "g", "s", "c",  "k",  "u",  "f",   "v",  "i",
                                             "n", "b", "a", "ui", "fv", "cb", "mat", "vec"};
    for (int round = 0; round < 2; ++round) {
        name.remove_prefix(std::min(name.find_first_not_of('_'), name.size()));
        const auto letters = static_cast<std::size_t>(std::ranges::find_if_not(name, isLower) - name.begin());
        const std::size_t end = std::min(name.find_first_not_of("234x", letters), name.size());
        if (end + 1 >= name.size() || (name[end] != '_' && !isUpper(name[end])) ||
            !isAmong(name.substr(0, letters), prefixes))
            break;
        name.remove_prefix(end);
    }
    return name;
}

} // namespace

std::string plainName(std::string_view name) {
    std::string plain = lowerCase(name);
    std::erase(plain, '_');
    return plain;
}

std::string bareName(std::string_view name) {
    return plainName(withoutPrefixes(name));
}

bool isPadding(std::string_view name) {
    constexpr std::string_view words[] = {"pad", "padding", "dummy", "unused", "reserved", "spare", "filler"};
    const std::string bare = bareName(name);
    const std::string_view letters =
        std::string_view(bare).substr(0, bare.find_last_not_of("0123456789") + 1);
    return letters.empty() || letters == "align" || letters == "alignment" ||
           std::ranges::any_of(words, [&](std::string_view word) {
               return letters.starts_with(word) || letters.ends_with(word);
           });
}

std::string_view stemOf(std::string_view path) {
    const auto slash = std::find_if(path.rbegin(), path.rend(), [](char c) { return c == '/' || c == '\\'; });
    path.remove_prefix(static_cast<std::size_t>(path.rend() - slash));
    return path.substr(0, path.find('.'));
}

Key keyOf(std::string_view name) {
    Key key = 0xCBF29CE484222325ULL;
    for (const char c : name)
        if (c != '_')
            key = (key ^ static_cast<unsigned char>(toLower(c))) * 0x100000001B3ULL;
    return key;
}

Key bareKeyOf(std::string_view name) {
    return keyOf(withoutPrefixes(name));
}

} // namespace clippy::host
