#include "lsp/page_links.hpp"

#include "lsp/uri.hpp"
#include "report/formats.hpp"
#include "source/native_path.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>

namespace clippy::lsp {
namespace {

std::filesystem::path userCacheFolder() {
#ifdef _WIN32
    const wchar_t* local = _wgetenv(L"LOCALAPPDATA");
    return local ? local : L"";
#else
    if (const char* cache = std::getenv("XDG_CACHE_HOME"); cache && *cache)
        return cache;
    const char* home = std::getenv("HOME");
    return home ? std::filesystem::path(home) / ".cache" : "";
#endif
}

std::string writePage(std::string rule) {
    const std::optional<std::string> page = report::explain(rule);
    const std::filesystem::path cache = userCacheFolder();
    if (!page || !cache.is_absolute())
        return {};
    // Windows allows no colon in a file's name.
    std::ranges::replace(rule, ':', '-');
    const std::filesystem::path path = cache / "shader-clippy" / SHADER_CLIPPY_VERSION / (rule + ".md");
    std::error_code error;
    std::filesystem::create_directories(path.parent_path(), error);
    std::ofstream file(path, std::ios::binary);
    file << *page << std::flush;
    return file ? uriOfPath(paths::fromNative(path)) : std::string();
}

} // namespace

const std::string& PageLinks::uriOf(const std::string& rule) {
    const auto [known, isNew] = uris_.try_emplace(rule);
    if (isNew)
        known->second = writePage(rule);
    return known->second;
}

} // namespace clippy::lsp
