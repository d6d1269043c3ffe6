#include "dialects/unreal/bindings.hpp"

#include "dialects/unreal/cpp_tokens.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <map>

namespace clippy::unreal {
namespace {

struct ShaderClass {
    std::string base;
    /// Each `SetDefine`, with its value as C++ has it.
    std::vector<std::pair<std::string, Tokens>> defines;
    /// The names in its body, some of which are permutation dimensions.
    std::vector<std::string> mentions;
};

Stage stageOfFrequency(std::string_view frequency) {
    return frequency == "SF_RayGen" ? Stage::RayGeneration
           : frequency == "SF_RayMiss"
               ? Stage::Miss
               : stageFromAttribute(frequency.substr(std::min<std::size_t>(3, frequency.size())));
}

/// `FVector3f` gives `float3`. Empty if it is not known.
std::string hlslTypeOf(std::string_view type) {
    constexpr std::pair<std::string_view, std::string_view> types[] = {
        {"float", "float"},         {"int", "int"},
        {"int32", "int"},           {"uint32", "uint"},
        {"FVector2f", "float2"},    {"FVector2D", "float2"},
        {"FVector3f", "float3"},    {"FVector", "float3"},
        {"FVector4f", "float4"},    {"FVector4", "float4"},
        {"FLinearColor", "float4"}, {"FQuat4f", "float4"},
        {"FMatrix44f", "float4x4"}, {"FMatrix", "float4x4"},
        {"FIntPoint", "int2"},      {"FIntVector2", "int2"},
        {"FIntVector", "int3"},     {"FIntVector3", "int3"},
        {"FIntVector4", "int4"},    {"FUintVector2", "uint2"},
        {"FUintVector3", "uint3"},  {"FUintVector4", "uint4"}};
    const auto* const found =
        std::ranges::find(types, type, &std::pair<std::string_view, std::string_view>::first);
    return found == std::end(types) ? "" : std::string(found->second);
}

class BindingReader {
public:
    void read(Tokens tokens) {
        ShaderClass* owner = nullptr;
        for (std::size_t at = 0, ownerEnd = 0; at + 3 < tokens.size(); ++at) {
            const Tokens rest = tokens.subspan(at);
            const std::string_view word = rest[0].text.text();
            if (at >= ownerEnd) {
                owner = startedClass(rest);
                ownerEnd = owner ? at + lengthThroughBraces(rest) : 0;
            }
            if (owner && rest[0].isName())
                owner->mentions.emplace_back(word);
            noteConstant(rest);
            if (!rest[1].is(TokenKind::LeftParen) ||
                !(word == "SetDefine" ||
                  (word.find('_') != std::string_view::npos && word.size() > 8 && isUpper(word[1]))))
                continue;
            const std::vector<Tokens> arguments = argumentsOf(rest);
            if (word == "SetDefine" && owner && arguments.size() == 2 && !stringIn(arguments[0]).empty())
                owner->defines.emplace_back(stringIn(arguments[0]), arguments[1]);
            else if (word.starts_with("SHADER_PERMUTATION_") && at > 1 && !arguments.empty())
                readDimension(std::string(tokens[at - 2].text.text()), word, arguments);
            else if (word.starts_with("IMPLEMENT_"))
                readImplementation(word, arguments);
            else
                readParameter(word, arguments);
        }
    }

    Bindings finish() {
        constexpr int mostBases = 8;
        for (Binding& binding : bindings_.shaders) {
            auto shader = classes_.find(binding.className);
            for (int depth = 0; shader != classes_.end() && depth < mostBases;
                 ++depth, shader = classes_.find(shader->second.base))
                inherit(binding, shader->second);
        }
        for (const auto& [type, name] : instances_)
            if (const auto members = structs_.find(type); members != structs_.end())
                bindings_.uniformBuffers +=
                    fmt::format("struct _{0}Members {{\n{1}}};\n_{0}Members {0};\n", name, members->second);
        return std::move(bindings_);
    }

private:
    /// The class whose body, or whose `ModifyCompilationEnvironment`, starts here.
    ShaderClass* startedClass(Tokens rest) {
        if (rest[1].is(TokenKind::ColonColon) && rest[2].text == "ModifyCompilationEnvironment")
            return &classes_[std::string(rest[0].text.text())];
        const std::size_t colon = rest[2].is(TokenKind::Colon) ? 2 : 3;
        if (!rest[0].is(TokenKind::Class) || colon + 2 >= rest.size() || !rest[colon].is(TokenKind::Colon) ||
            rest[colon + 1].text != "public")
            return nullptr;
        ShaderClass& shader = classes_[std::string(rest[colon - 1].text.text())];
        shader.base = rest[colon + 2].text.text();
        return &shader;
    }

    /// `#define NAME 64`, or `constexpr int32 NAME = 64;`. A name with two values has none.
    void noteConstant(Tokens rest) {
        const bool isMacro = rest[0].text == "define" && rest[3].has(Token::StartsLine);
        const bool isVariable = (rest[0].text == "const" || rest[0].text == "constexpr") && rest.size() > 5 &&
                                rest[3].is(TokenKind::Assign) && rest[5].is(TokenKind::Semicolon);
        if (!isMacro && !isVariable)
            return;
        const Token& number = rest[isMacro ? 2 : 4];
        const std::string value(number.is(TokenKind::Number) ? number.text.text() : "");
        if (const auto [known, isNew] =
                constants_.try_emplace(std::string(rest[isMacro ? 1 : 2].text.text()), value);
            known->second != value)
            known->second.clear();
    }

    /// Empty if it is not known.
    std::string valueOf(Tokens tokens) const {
        if (tokens.empty() || !(tokens.size() == 1 || tokens[tokens.size() - 2].is(TokenKind::ColonColon)))
            return {};
        const Token& last = tokens.back();
        if (last.is(TokenKind::True) || last.is(TokenKind::False))
            return last.is(TokenKind::True) ? "1" : "0";
        const auto named = constants_.find(std::string(last.text.text()));
        return last.is(TokenKind::Number)  ? std::string(last.text.text())
               : named == constants_.end() ? ""
                                           : named->second;
    }

    void readDimension(const std::string& className, std::string_view macro,
                       std::span<const Tokens> arguments) {
        constexpr int mostValues = 8;
        const std::string name = stringIn(arguments[0]);
        if (name.empty())
            return;
        const auto number = [&](std::size_t at, int fallback) {
            return at < arguments.size() ? parseWholeNumber(valueOf(arguments[at])).value_or(fallback)
                                         : fallback;
        };
        Choices& values = dimensions_[className] = {};
        if (macro.ends_with("SPARSE_INT")) {
            for (std::size_t at = 1; at < arguments.size(); ++at)
                if (const std::string value = valueOf(arguments[at]); !value.empty())
                    values.push_back({.define = fmt::format("{}={}", name, value), .replaces = name});
            return;
        }
        const bool isRange = macro.ends_with("RANGE_INT");
        for (int value = 0; value < std::min(number(isRange ? 2 : 1, 2), mostValues); ++value)
            values.push_back(
                {.define = fmt::format("{}={}", name, std::int64_t{value} + (isRange ? number(1, 0) : 0)),
                 .replaces = name});
    }

    void readImplementation(std::string_view macro, std::span<const Tokens> arguments) {
        if (macro.ends_with("_STRUCT") && arguments.size() >= 2 && !stringIn(arguments[1]).empty())
            instances_.emplace(spell(arguments[0]), stringIn(arguments[1]));
        if (macro.find("SHADER") == std::string_view::npos || arguments.size() < 4)
            return;
        const std::span<const Tokens> last = arguments.last(4);
        if (!last[0].empty() && !stringIn(last[1]).empty())
            bindings_.shaders.push_back(
                {.className = std::string(last[0][0].text.text()),
                 .path = stringIn(last[1]),
                 .entry = {.name = stringIn(last[2]), .stage = stageOfFrequency(spell(last[3]))}});
    }

    void readParameter(std::string_view macro, std::span<const Tokens> arguments) {
        if (macro.starts_with("BEGIN_") && !arguments.empty())
            members_ = &(structs_[spell(arguments[0])] = "");
        if (!members_ || !macro.starts_with("SHADER_PARAMETER") || arguments.size() < 2)
            return;
        // A resource's type is written in HLSL already.
        const std::string written = spell(arguments[0]);
        const std::string numeric = hlslTypeOf(written);
        const std::string length =
            macro.ends_with("_ARRAY") && arguments.size() > 2 ? spell(arguments[2]) : "";
        *members_ +=
            fmt::format("{} {}{};\n", numeric.empty() ? written : numeric, spell(arguments[1]), length);
    }

    /// What a derived class sets wins.
    void inherit(Binding& binding, const ShaderClass& shader) const {
        for (const auto& [name, tokens] : shader.defines) {
            const std::string value = valueOf(tokens);
            if (std::ranges::count(binding.defines, name, &Choice::replaces) == 0)
                binding.defines.push_back({.define = value.empty() ? name : fmt::format("{}={}", name, value),
                                           .replaces = name,
                                           .isOpen = value.empty()});
        }
        for (const std::string& name : shader.mentions)
            if (const auto found = dimensions_.find(name);
                found != dimensions_.end() && !found->second.empty() &&
                std::ranges::count(binding.dimensions, found->second) == 0)
                binding.dimensions.push_back(found->second);
    }

    Bindings bindings_;
    std::map<std::string, ShaderClass> classes_;
    std::map<std::string, std::string> constants_;
    std::map<std::string, Choices> dimensions_;
    /// The members of each parameter struct in HLSL, and the name that shaders know it by.
    std::map<std::string, std::string> structs_;
    std::map<std::string, std::string> instances_;
    std::string* members_ = nullptr;
};

} // namespace

Bindings readBindings(Project& project, const std::string& folder) {
    constexpr std::size_t mostFiles = 5000;
    BindingReader reader;
    std::size_t count = 0;
    project.walk(folder, [&](const std::string& path) {
        const std::string extension = paths::extension(path);
        if (extension != ".cpp" && extension != ".h")
            return true;
        const SourceFile* file = project.files.load(path).file.get();
        if (file && (file->text().find("_SHADER") != std::string_view::npos ||
                     file->text().find("SHADER_P") != std::string_view::npos ||
                     file->text().find("SetDefine") != std::string_view::npos))
            reader.read(project.cache.lexed(*file).tokens);
        return ++count < mostFiles;
    });
    return reader.finish();
}

} // namespace clippy::unreal
