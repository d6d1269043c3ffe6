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
rules::UnityProgram withIncludes(const Block& program, const std::vector<Block>& includes) {
    const bool hasOwnKind = std::ranges::count(includes, program.isCg, &Block::isCg) != 0;
    rules::UnityProgram block{.isCg = program.isCg};
    for (const Block& include : includes) {
        if (hasOwnKind && include.isCg != program.isCg)
            continue;
        block.segments.push_back(include.code);
        block.isCg = block.isCg || include.isCg;
    }
    block.segments.push_back(program.code);
    return block;
}

FileRange rangeOfWord(const LexedFile& file, std::uint32_t at) {
    const Location place = file.tokens[at].location();
    return {file.source, place.offset, place.offset + place.length};
}

std::string_view unquoted(const Token& token) {
    const std::string_view text = token.text.text();
    return token.is(TokenKind::String) ? text.substr(1, text.size() - 2) : text;
}

/// Reads each `[Attribute] _Name ("Label", Type) = default` of the block whose `{` is at `at`.
rules::UnityMaterial readProperties(const LexedFile& file, std::uint32_t at) {
    constexpr std::string_view plainTypes[] = {"float", "range", "int", "integer", "color", "vector"};
    const std::vector<Token>& tokens = file.tokens;
    rules::UnityMaterial material;
    bool isInAttribute = false;
    for (int depth = 0; at + 4 < tokens.size(); ++at) {
        const Token& token = tokens[at];
        depth += token.is(TokenKind::LeftBrace) ? 1 : token.is(TokenKind::RightBrace) ? -1 : 0;
        if (depth == 0)
            break;
        isInAttribute =
            token.is(TokenKind::LeftBracket) || (isInAttribute && !token.is(TokenKind::RightBracket));
        if (token.isWord() && isInAttribute)
            material.attributeWords.push_back(token.text);
        else if (token.isWord() && tokens[at + 1].is(TokenKind::LeftParen) &&
                 tokens[at + 2].is(TokenKind::String))
            material.properties.push_back({{token.text, rangeOfWord(file, at)},
                                           !isAmong(lowerCase(tokens[at + 4].text.text()), plainTypes)});
    }
    return material;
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
    constexpr std::size_t mostTags = 4096;
    ShaderLab lab;
    std::vector<Block> programs;
    std::vector<Block> includes;
    std::vector<std::uint32_t> scopes;
    std::multimap<std::uint32_t, std::pair<std::string_view, std::string_view>> tags;
    std::vector<std::uint32_t> subshaders;
    std::optional<std::uint32_t> properties;
    const auto end = static_cast<std::uint32_t>(file.tokens.size() - 1);
    for (std::uint32_t at = 0; at < end; ++at) {
        const Token& token = file.tokens[at];
        const std::string_view word = token.text.text();
        if (token.is(TokenKind::LeftBrace) && scopes.size() < deepestScope)
            scopes.push_back(at);
        if (token.is(TokenKind::RightBrace) && !scopes.empty())
            scopes.pop_back();
        // The scope round that of the tags is their pass or subshader.
        if (token.is(TokenKind::String) && scopes.size() > 1 && at + 2 < end && tags.size() < mostTags &&
            file.tokens[at + 1].is(TokenKind::Assign) && file.tokens[at + 2].is(TokenKind::String))
            tags.emplace(scopes[scopes.size() - 2],
                         std::pair(unquoted(token), unquoted(file.tokens[at + 2])));
        if (file.tokens[at + 1].is(TokenKind::LeftBrace) && equalsIgnoringCase(word, "SubShader"))
            subshaders.push_back(at);
        if (file.tokens[at + 1].is(TokenKind::LeftBrace) && equalsIgnoringCase(word, "Properties"))
            properties = properties.value_or(at + 1);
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

    const auto material = std::make_shared<const rules::UnityMaterial>(
        properties ? readProperties(file, *properties) : rules::UnityMaterial());
    for (const Block& program : programs) {
        ProgramBlock& block =
            lab.programs.emplace_back(ProgramBlock{.surroundings = withIncludes(program, includes)});
        block.surroundings.material = material;
        block.surroundings.subshader = static_cast<std::uint32_t>(
            std::ranges::lower_bound(subshaders, program.code.first) - subshaders.begin());
        block.surroundings.at = rangeOfWord(file, program.code.first - 1);
        for (const std::uint32_t scope : program.scopes)
            for (auto [tag, last] = tags.equal_range(scope); tag != last; ++tag)
                block.surroundings.tags.push_back(tag->second);
        for (const auto& [name, value] : block.surroundings.tags)
            if (equalsIgnoringCase(name, "LightMode"))
                block.lightMode = value;
    }
    return lab;
}

} // namespace clippy::unity
