#include "lint/discovery.hpp"

#include "lint/project/folder_walk.hpp"
#include "lint/project/shader_lab.hpp"
#include "source/paths.hpp"

#include <algorithm>

namespace clippy::lint {
namespace {

constexpr std::string_view headerExtensions[] = {".hlsli", ".fxh", ".cginc", ".ush"};
constexpr std::string_view shaderExtensions[] = {".hlsl", ".fx", ".compute", ".raytrace", ".usf"};
// GLSL and its dialects use these too.
constexpr std::string_view stageExtensions[] = {
    ".shader", ".vsh",  ".psh",  ".csh",  ".gsh",  ".hsh",   ".dsh",   ".vert",  ".frag", ".comp", ".geom",
    ".tesc",   ".tese", ".mesh", ".task", ".rgen", ".rchit", ".rahit", ".rmiss", ".rint", ".rcall"};

bool isAmong(std::string_view word, std::span<const std::string_view> words) {
    return std::find(words.begin(), words.end(), word) != words.end();
}

/// HLSL that is ported from GLSL may define `vec3` or name a parameter `gl_Position`, so HLSL's own types
/// decide first.
bool looksLikeHlsl(const SourceFile& file) {
    constexpr std::string_view glslWords[] = {
        "vec2", "vec3", "vec4", "mat4", "layout", "varying", "shader_type", "gl_Position", "gl_FragColor"};
    NameTable names;
    const LexedText lexed = lex(file.text(), names);
    const std::vector<Token>& tokens = lexed.tokens;
    if (isShaderLab(lexed))
        return true;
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
    const std::string repository = findRepository(folder);
    walkFolder(files, folder, [&](const std::string& path) {
        if (!isShader(files, path))
            return true;
        const Config& config = configs.forFolder(std::string(paths::parent(path)));
        if (config.isIncluded(path) && !config.isExcluded(path))
            found.push_back({path, repository.empty() ? folder : repository, false});
        return true;
    });
}

} // namespace clippy::lint
