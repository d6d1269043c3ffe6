#include "lint/discovery.hpp"

#include "preprocess/lexer.hpp"
#include "source/paths.hpp"

#include <algorithm>
#include <unordered_set>

namespace clippy::lint {
namespace {

constexpr std::string_view headerExtensions[] = {".hlsli", ".fxh", ".cginc", ".ush"};
constexpr std::string_view shaderExtensions[] = {".hlsl", ".fx", ".compute", ".shader", ".raytrace", ".usf"};
// GLSL uses these too.
constexpr std::string_view stageExtensions[] = {
    ".vsh",  ".psh",  ".csh",  ".gsh",  ".hsh",  ".dsh",   ".vert",  ".frag",  ".comp", ".geom",
    ".tesc", ".tese", ".mesh", ".task", ".rgen", ".rchit", ".rahit", ".rmiss", ".rint", ".rcall"};

bool isAmong(std::string_view word, std::span<const std::string_view> words) {
    return std::find(words.begin(), words.end(), word) != words.end();
}

/// HLSL that is ported from GLSL may define `vec3` or name a parameter `gl_Position`, so HLSL's own types
/// decide first.
bool looksLikeHlsl(const SourceFile& file) {
    constexpr std::string_view glslWords[] = {"vec2",   "vec3",    "vec4",        "mat4",
                                              "layout", "varying", "gl_Position", "gl_FragColor"};
    NameTable names;
    const std::vector<Token> tokens = lex(file.text(), names).tokens;
    bool hasHlslWord = false;
    bool hasGlslWord = false;
    bool hasCode = false;
    for (std::size_t at = 0; at + 1 < tokens.size(); ++at) {
        const std::string_view text = tokens[at].text.text();
        if (tokens[at].is(TokenKind::Hash) &&
            (tokens[at + 1].text == "version" || tokens[at + 1].text == "extension"))
            return false;
        hasHlslWord = hasHlslWord || text == "float2" || text == "float3" || text == "float4" ||
                      text == "numthreads" || text.starts_with("SV_");
        hasGlslWord = hasGlslWord || isAmong(text, glslWords);
        hasCode = hasCode || text == "void" || text == "include";
    }
    return hasHlslWord || (hasCode && !hasGlslWord);
}

bool isShader(FileStore& files, const std::string& path) {
    const std::string extension = paths::extension(path);
    if (isAmong(extension, shaderExtensions) || isAmong(extension, headerExtensions))
        return true;
    if (!isAmong(extension, stageExtensions))
        return false;
    // Models and other data go by some of these extensions too.
    const FileStore::Loaded& loaded = files.load(path);
    return loaded.file ? looksLikeHlsl(*loaded.file) : !loaded.pastLimit;
}

} // namespace

bool isHeaderName(std::string_view path) {
    return isAmong(paths::extension(path), headerExtensions);
}

void findShaders(FileStore& files, ConfigFinder& configs, const std::string& folder,
                 std::vector<InputFile>& found) {
    std::unordered_set<std::string> visited;
    for (std::vector<std::string> pending = {folder}; !pending.empty();) {
        const std::string current = std::move(pending.back());
        pending.pop_back();
        // A link may lead back to a folder above it.
        if (!visited.insert(paths::canonical(current)).second)
            continue;
        const Config& config = configs.forFolder(current);
        const auto firstChild = static_cast<std::ptrdiff_t>(pending.size());
        for (const disk::Entry& entry : files.list(current)) {
            if (entry.name.starts_with('.'))
                continue;
            std::string path = current + (current.ends_with('/') ? "" : "/") + entry.name;
            if (entry.kind == disk::Kind::Folder)
                pending.push_back(std::move(path));
            else if (entry.kind == disk::Kind::File && isShader(files, path) && config.isIncluded(path) &&
                     !config.isExcluded(path))
                found.push_back({std::move(path), false});
        }
        std::reverse(pending.begin() + firstChild, pending.end());
    }
}

} // namespace clippy::lint
