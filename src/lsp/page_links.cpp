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

std::string writeCopy(std::string name, std::string_view text) {
    const std::filesystem::path cache = userCacheFolder();
    if (!cache.is_absolute())
        return {};
    // Windows allows none of these in a file's name.
    std::erase_if(name, [](char c) { return c == '<' || c == '>'; });
    std::ranges::replace_if(
        name, [](char c) { return c == ':' || c == '/'; }, '-');
    const std::filesystem::path path = cache / "shader-clippy" / SHADER_CLIPPY_VERSION / name;
    std::error_code error;
    std::filesystem::create_directories(path.parent_path(), error);
    std::ofstream file(path, std::ios::binary);
    file << text << std::flush;
    return file ? uriOfPath(paths::fromNative(path)) : std::string();
}

} // namespace

const std::string& PageLinks::uriOf(const std::string& rule) {
    const auto [known, isNew] = uris_.try_emplace(rule);
    if (const std::optional<std::string> page = isNew ? report::explain(rule) : std::nullopt)
        known->second = writeCopy(rule + ".md", *page);
    return known->second;
}

std::string PageLinks::uriOf(const SourceFile& builtIn) {
    // The text of the others depends on the shader.
    if (!builtIn.isStandIn() && builtIn.path() != "<built-in>")
        return {};
    const auto [known, isNew] = uris_.try_emplace(builtIn.path());
    if (isNew)
        known->second = writeCopy(builtIn.path() + (builtIn.isStandIn() ? "" : ".hlsl"), builtIn.text());
    return known->second;
}

} // namespace clippy::lsp
