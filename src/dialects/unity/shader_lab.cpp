#include "dialects/unity/shader_lab.hpp"

#include "source/problem.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace clippy::unity {
namespace {

struct Block {
    TokenRange code;
    bool isCg = false;
    /// The `{` of each ShaderLab scope round it.
    std::vector<std::uint32_t> scopes;
};

bool opensBlock(std::string_view word) {
    return word == "HLSLPROGRAM" || word == "CGPROGRAM" || word == "GLSLPROGRAM" || word == "HLSLINCLUDE" ||
           word == "CGINCLUDE" || word == "GLSLINCLUDE";
}

bool closesBlock(std::string_view word) {
    return word == "ENDHLSL" || word == "ENDCG" || word == "ENDGLSL";
}

/// Unity puts an include block into every program of the file, wherever it stands.
ProgramBlock withIncludes(const Block& program, const std::vector<Block>& includes) {
    const bool hasOwnKind = std::ranges::count(includes, program.isCg, &Block::isCg) != 0;
    ProgramBlock block{.isCg = program.isCg};
    for (const Block& include : includes) {
        if (hasOwnKind && include.isCg != program.isCg)
            continue;
        block.segments.push_back(include.code);
        block.isCg = block.isCg || include.isCg;
    }
    block.segments.push_back(program.code);
    return block;
}

} // namespace

bool isShaderLab(const LexedText& file) {
    return file.tokens.size() > 2 && ((equalsIgnoringCase(file.tokens[0].text.text(), "Shader") &&
                                       file.tokens[1].is(TokenKind::String)) ||
                                      std::ranges::any_of(file.tokens, [](const Token& token) {
                                          return opensBlock(token.text.text());
                                      }));
}

ShaderLab readShaderLab(const LexedFile& file) {
    constexpr std::size_t deepestScope = 64;
    ShaderLab lab;
    std::vector<Block> programs;
    std::vector<Block> includes;
    std::vector<std::uint32_t> scopes;
    std::map<std::uint32_t, std::string_view> lightModes;
    const auto end = static_cast<std::uint32_t>(file.tokens.size() - 1);
    for (std::uint32_t at = 0; at < end; ++at) {
        const Token& token = file.tokens[at];
        const std::string_view word = token.text.text();
        if (token.is(TokenKind::LeftBrace) && scopes.size() < deepestScope)
            scopes.push_back(at);
        if (token.is(TokenKind::RightBrace) && !scopes.empty())
            scopes.pop_back();
        // The scope round that of the tags is the pass.
        if (equalsIgnoringCase(word, "\"LightMode\"") && scopes.size() > 1 && at + 2 < end &&
            file.tokens[at + 2].is(TokenKind::String))
            lightModes[scopes[scopes.size() - 2]] = file.tokens[at + 2].text.text();
        if (!opensBlock(word))
            continue;
        const std::uint32_t first = ++at;
        while (at < end && !closesBlock(file.tokens[at].text.text()))
            ++at;
        if (at == end)
            lab.unclosed = {file.source, token.offset,
                            token.offset + static_cast<std::uint32_t>(word.size())};
        else if (!word.starts_with("GLSL"))
            (word.ends_with("PROGRAM") ? programs : includes)
                .push_back({{first, at}, word.starts_with("CG"), scopes});
    }
    if (programs.size() + includes.size() > limits::unityPrograms)
        throw LimitExceeded({file.source, 0, 0},
                            fmt::format("it has more than {} blocks of code", limits::unityPrograms));

    for (const Block& program : programs) {
        lab.programs.push_back(withIncludes(program, includes));
        for (const std::uint32_t scope : program.scopes)
            if (const auto mode = lightModes.find(scope); mode != lightModes.end())
                lab.programs.back().lightMode = mode->second.substr(1, mode->second.size() - 2);
    }
    return lab;
}

} // namespace clippy::unity
