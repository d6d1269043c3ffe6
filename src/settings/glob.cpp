#include "settings/glob.hpp"

#include "support/text.hpp"

#include <algorithm>
#include <string>
#include <vector>

namespace clippy {
namespace {

constexpr std::size_t npos = std::string_view::npos;

bool classHas(std::string_view members, char c) {
    const bool negated = members.starts_with('!') || members.starts_with('^');
    for (std::size_t at = negated ? 1 : 0; at < members.size(); ++at) {
        const bool isRange = at + 2 < members.size() && members[at + 1] == '-';
        if (members[at] <= c && c <= members[at + (isRange ? 2 : 0)])
            return !negated;
        at += isRange ? 2 : 0;
    }
    return negated;
}

/// For each length, whether the pattern so far can match that much of the path. No input makes this slow.
using Reach = std::vector<bool>;

Reach advance(std::string_view pattern, std::string_view path, Reach reach) {
    for (std::size_t at = 0; at < pattern.size();) {
        const std::string_view rest = pattern.substr(at);
        Reach next(reach.size());
        if (rest[0] == '*') {
            const bool folders = rest.starts_with("**/");
            const bool anything = rest.starts_with("**");
            bool open = false;
            for (std::size_t length = 0; length < reach.size(); ++length) {
                const bool afterSlash = length > 0 && path[length - 1] == '/';
                open = open && (anything || !afterSlash);
                next[length] = reach[length] || (open && (!folders || afterSlash));
                open = open || reach[length];
            }
            at += folders ? 3 : anything ? 2 : 1;
        } else if (const std::size_t close = rest.find('}'); rest[0] == '{' && close != npos) {
            for (std::size_t first = 1, last = 0; first <= close; first = last + 1) {
                last = std::min(rest.find(',', first), close);
                const Reach option = advance(rest.substr(first, last - first), path, reach);
                for (std::size_t length = 0; length < reach.size(); ++length)
                    next[length] = next[length] || option[length];
            }
            at += close + 1;
        } else {
            const std::size_t end = rest[0] == '[' ? rest.find(']', 2) : npos;
            for (std::size_t length = 0; length < path.size(); ++length) {
                const char c = path[length];
                next[length + 1] =
                    reach[length] && (end != npos      ? c != '/' && classHas(rest.substr(1, end - 1), c)
                                      : rest[0] == '?' ? c != '/'
                                                       : rest[0] == c);
            }
            at += end != npos ? end + 1 : 1;
        }
        reach = std::move(next);
        if (std::find(reach.begin(), reach.end(), true) == reach.end())
            break;
    }
    return reach;
}

Reach reachOf(std::string_view pattern, std::string_view path) {
    Reach start(path.size() + 1);
    start[0] = true;
    return advance(pattern, path, std::move(start));
}

} // namespace

bool globMatches(std::string_view pattern, std::string_view path) {
    return reachOf(pattern, path).back();
}

bool globCovers(std::string_view pattern, std::string_view path) {
    std::string text = withForwardSlashes(std::string(pattern));
    if (text.ends_with('/'))
        text.pop_back();
    if (text == ".")
        return true;
    if (text.starts_with("./") || text.starts_with('/'))
        text.erase(0, text.find('/') + 1);
    else if (text.find('/') == npos)
        text.insert(0, "**/");
    const Reach reach = reachOf(text, path);
    for (std::size_t length = 0; length < path.size(); ++length)
        if (reach[length] && path[length] == '/')
            return true;
    return reach.back();
}

} // namespace clippy
