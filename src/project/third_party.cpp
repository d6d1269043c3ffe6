#include "project/third_party.hpp"

#include "support/text.hpp"

namespace clippy {

std::string thirdPartyFolderOf(std::string_view path) {
    constexpr std::string_view names[] = {"third_party", "third-party", "thirdparty", "3rdparty",
                                          "external",    "externals",   "vendor"};
    std::string prefix;
    for (const std::string_view part : split(path, "/")) {
        prefix.append(part).append("/");
        if (isAmong(lowerCase(part), names))
            return prefix;
    }
    return {};
}

} // namespace clippy
