#include "lint/discovery.hpp"

#include "dialects/dialects.hpp"
#include "dialects/slang/slang.hpp"
#include "project/own_build/build_files.hpp"
#include "source/paths.hpp"
#include "source/repository.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace clippy::lint {
namespace {

/// HLSL that is ported from GLSL may define `vec3` or name a parameter `gl_Position`, so HLSL's own types
/// decide first.
bool looksLikeHlsl(const SourceFile& file) {
    constexpr std::string_view glslWords[] = {
        "vec2", "vec3", "vec4", "mat4", "layout", "varying", "shader_type", "gl_Position", "gl_FragColor"};
    NameTable names;
    // A wrapper mostly shows at once, and its file may be huge.
    constexpr std::size_t head = 4096;
    if (file.text().size() > head && wrapsHlsl(lex(file.text().substr(0, head), names)))
        return true;
    const LexedText lexed = lex(file.text(), names);
    const std::vector<Token>& tokens = lexed.tokens;
    if (wrapsHlsl(lexed))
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
    if (paths::extension(path) == ".slang") {
        const FileStore::Loaded& loaded = files.load(path);
        return !loaded.file || !slang::isGlsl(*loaded.file);
    }
    if (const FileKind kind = kindOfFile(path); kind != FileKind::MaybeShader)
        return kind != FileKind::Other;
    // Models and other data go by some of these extensions too.
    const FileStore::Loaded& loaded = files.load(path);
    return loaded.file ? looksLikeHlsl(*loaded.file) : !loaded.pastLimit;
}

} // namespace

bool isHeaderName(std::string_view path) {
    return kindOfFile(path) == FileKind::Header;
}

void findShaders(Project& project, ConfigFinder& configs, const std::string& folder,
                 std::vector<InputFile>& found, std::vector<std::string>* buildFiles) {
    const std::string repository = findRepository(folder);
    project.walk(folder, [&](const std::string& path) {
        if (buildFiles && BuildFiles::isBuildFile(path))
            buildFiles->push_back(path);
        if (!isShader(project.files, path))
            return true;
        const Config& config = configs.forFolder(std::string(paths::parent(path)));
        if (config.isIncluded(path) && !config.isExcluded(path))
            found.push_back({.path = path, .root = repository.empty() ? folder : repository});
        return true;
    });
}

} // namespace clippy::lint
