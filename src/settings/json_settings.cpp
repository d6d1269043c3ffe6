#include "settings/compile_commands.hpp"
#include "settings/compiler_arguments.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

// The readers of other tools' JSON files.
namespace clippy {
namespace {

using Json = nlohmann::json;

/// Editors accept comments and a comma before a closing bracket.
Json parseLoosely(const SourceFile& file) {
    NameTable names;
    const std::vector<Token> tokens = lex(file.text(), names).tokens;
    std::string text(file.text());
    for (std::size_t at = 0; at + 1 < tokens.size(); ++at)
        if (tokens[at].is(TokenKind::Comma) &&
            (tokens[at + 1].is(TokenKind::RightBrace) || tokens[at + 1].is(TokenKind::RightBracket)))
            text[tokens[at].offset] = ' ';
    return Json::parse(text, nullptr, true, true);
}

std::string_view reasonOf(const Json::exception& error) {
    const std::string_view text = error.what();
    return text.substr(text.find(' ') + 1);
}

} // namespace

CompileCommands::CompileCommands(FileStore& files, const std::string& path) {
    const std::string file =
        disk::kindOf(path) == disk::Kind::Folder ? paths::resolve(path, "compile_commands.json") : path;
    const FileStore::Loaded& loaded = files.load(file);
    if (!loaded.file)
        throw UsageError(fmt::format("cannot read `{}`: {}", file, loaded.error));
    try {
        const Json entries = Json::parse(loaded.file->text());
        for (const Json& entry : entries.get_ref<const Json::array_t&>()) {
            Command command{resolveUserPath(paths::parent(file), entry.value("directory", ".")),
                            entry.contains("arguments")
                                ? entry["arguments"].get<std::vector<std::string>>()
                                : splitCommand(entry.at("command").get<std::string>())};
            // The first word is the compiler, or a wrapper round it.
            if (!command.arguments.empty() && !compilerNamed(command.arguments.front()))
                command.arguments.erase(command.arguments.begin());
            const std::string source =
                paths::canonical(resolveUserPath(command.folder, entry.at("file").get<std::string>()));
            commands_[source].push_back(std::move(command));
        }
    } catch (const Json::exception& error) {
        throw UsageError(fmt::format("`{}` is not a compilation database: {}", file, reasonOf(error)));
    }
}

std::vector<std::string> CompileCommands::shaders() const {
    std::vector<std::string> files;
    for (const auto& [file, commands] : commands_)
        if (std::ranges::any_of(commands.front().arguments,
                                [](const std::string& word) { return compilerNamed(word).has_value(); }))
            files.push_back(file);
    return files;
}

std::vector<Variant> CompileCommands::variantsOf(const std::string& file) const {
    std::vector<Variant> variants;
    if (const auto found = commands_.find(file); found != commands_.end())
        for (const Command& command : found->second)
            variants.push_back({.label = fmt::format("compile command {}", variants.size() + 1),
                                .shader = parseCompilerLine(command.arguments, command.folder).settings});
    return variants;
}

Config parseShaderToolsConfig(const SourceFile& file) {
    Config config;
    config.folder = paths::parent(file.path());
    ShaderSettings& shader = config.sections.emplace_back().shader;
    const auto warn = [&](std::string_view reason) {
        config.findings.push_back(
            makeDiagnostic(diagnostics::config, Place::of({&file, 0, 0}),
                           fmt::format("some of these settings were not read: {}", reason)));
        config.findings.back().level = Level::Warning;
    };
    try {
        const Json root = parseLoosely(file);
        const auto member = [&](const char* key) -> const Json& {
            static const Json none;
            return root.contains(key) ? root[key] : none;
        };
        config.isRoot = root.value("root", false);
        for (const auto& define : member("hlsl.preprocessorDefinitions").items()) {
            const Json& value = define.value();
            if (value.is_structured())
                throw UsageError(fmt::format("`{}` needs a string or a number", define.key()));
            shader.defines.push_back(
                requireDefine(define.key() + "=" +
                              (value.is_string()    ? value.get<std::string>()
                               : value.is_boolean() ? std::to_string(value.get<bool>() ? 1 : 0)
                               : value.is_null()    ? ""
                                                    : value.dump())));
        }
        for (const Json& folder : member("hlsl.additionalIncludeDirectories"))
            shader.includeDirectories.push_back(resolveUserPath(config.folder, folder.get<std::string>()));
        for (const auto& mapping : member("hlsl.virtualDirectoryMappings").items())
            shader.includeMappings.push_back(
                {withForwardSlashes(mapping.key()),
                 resolveUserPath(config.folder, mapping.value().get<std::string>())});
    } catch (const Json::exception& error) {
        warn(reasonOf(error));
    } catch (const UsageError& error) {
        warn(error.what());
    }
    return config;
}

} // namespace clippy
