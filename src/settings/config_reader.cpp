#include "settings/config.hpp"
#include "settings/toml_keys.hpp"
#include "source/paths.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <charconv>

namespace clippy {
namespace {

class ConfigReader {
public:
    explicit ConfigReader(const SourceFile& file) : file_(file) {
        config_.folder = paths::parent(file.path());
    }

    Config read() {
        config_.sections.emplace_back();
        const std::string text = asPlainToml();
        if (const std::uint32_t line = lineOfOverlongKey(text); line != 0) {
            report(Level::Error, {{line, 1}, {line, 1}, nullptr},
                   fmt::format("a key has more than {} parts", limits::keyParts));
            return std::move(config_);
        }
        try {
            readRoot(toml::parse(text));
        } catch (const toml::parse_error& error) {
            report(Level::Error, error.source(),
                   fmt::format("the config file is not valid TOML: {}", error.description()));
        }
        return std::move(config_);
    }

private:
    /// Drops what editors and copying from a web page add, and TOML refuses. Lines and columns stay put.
    std::string asPlainToml() const {
        constexpr char32_t noBreakSpace = 0xA0;
        std::string text;
        for (std::uint32_t number = 1; number <= file_.lineCount(); ++number) {
            std::string_view line = file_.lineText(number);
            for (bool quoted = false; !line.empty() && !line.starts_with("```");) {
                const char32_t c = takeCharacter(line);
                quoted = quoted != (c == '"' || c == '\'');
                appendUtf8(text, !quoted && (c == noBreakSpace || c == 0 || c == 0x1A) ? U' ' : c);
            }
            text += '\n';
        }
        text.pop_back();
        return text;
    }

    /// A number may be in quotes.
    static std::optional<std::int64_t> wholeNumber(const toml::node& value) {
        if (const auto* number = value.as_integer())
            return number->get() >= 0 ? std::optional(number->get()) : std::nullopt;
        const std::string_view text = trim(value.value_or(std::string_view()));
        std::uint32_t number = 0;
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
        return error == std::errc() && end == text.data() + text.size() ? std::optional<std::int64_t>(number)
                                                                        : std::nullopt;
    }

    static std::optional<std::int64_t> switchValue(const toml::node& value) {
        if (const auto* flag = value.as_boolean())
            return flag->get() ? 1 : 0;
        const std::string word = plainWord(value.value_or(std::string_view()));
        return word == "true" || word == "false" ? std::optional<std::int64_t>(word == "true") : std::nullopt;
    }

    std::uint32_t offsetOf(toml::source_position position) const {
        const std::uint32_t line = std::clamp<std::uint32_t>(position.line, 1, file_.lineCount());
        std::string_view rest = file_.lineText(line);
        for (std::uint32_t column = 1; column < position.column && !rest.empty(); ++column)
            takeCharacter(rest);
        return static_cast<std::uint32_t>(file_.lineStart(line) + file_.lineText(line).size() - rest.size());
    }

    void report(Level level, const toml::source_region& region, std::string message) {
        const std::uint32_t begin = offsetOf(region.begin);
        Finding finding = makeDiagnostic(diagnostics::config,
                                         Place::of({&file_, begin, std::max(begin, offsetOf(region.end))}),
                                         std::move(message));
        finding.level = level;
        config_.findings.push_back(std::move(finding));
    }

    void reportUnknownKey(const toml::key& key, const std::vector<std::string_view>& known) {
        const std::string_view nearest = nearestSpelling(key.str(), known);
        report(Level::Warning, key.source(),
               fmt::format("unknown key `{}`{}", key.str(),
                           nearest.empty() ? "" : fmt::format("; did you mean `{}`?", nearest)));
    }

    void reportWrongType(const toml::key& key, const toml::node& value, std::string_view wanted) {
        report(Level::Error, value.source(), fmt::format("`{}` must be {}", key.str(), wanted));
    }

    const toml::table& tableOf(const toml::key& key, const toml::node& value) {
        if (const toml::table* table = value.as_table())
            return *table;
        reportWrongType(key, value, "a table");
        return emptyTable_;
    }

    std::vector<const toml::table*> tablesOf(const toml::key& key, const toml::node& value) {
        std::vector<const toml::table*> tables;
        if (const toml::array* array = value.as_array())
            for (const toml::node& element : *array)
                tables.push_back(&tableOf(key, element));
        else
            reportWrongType(key, value, fmt::format("written as `[[{}]]`", key.str()));
        return tables;
    }

    /// Passes a string or a number to `use`, which may throw `UsageError`.
    template <class Use>
    void readText(const toml::key& key, const toml::node& value, Use use) {
        try {
            if (const auto* text = value.as_string())
                use(text->get());
            else if (const auto* number = value.as_integer())
                use(std::to_string(number->get()));
            else
                reportWrongType(key, value, "a string");
        } catch (const UsageError& error) {
            report(Level::Error, value.source(), error.what());
        }
    }

    /// One string counts as a list of one.
    template <class Use>
    void readEach(const toml::key& key, const toml::node& value, Use use) {
        if (const toml::array* array = value.as_array())
            for (const toml::node& element : *array)
                readText(key, element, use);
        else if (value.is_string())
            readText(key, value, use);
        else
            reportWrongType(key, value, "an array of strings");
    }

    void readSwitch(const toml::key& key, const toml::node& value, std::optional<bool>& out) {
        if (const std::optional<std::int64_t> flag = switchValue(value))
            out = *flag != 0;
        else
            reportWrongType(key, value, "true or false");
    }

    void readPatterns(const toml::key& key, const toml::node& value, std::vector<std::string>& patterns) {
        const toml::table* table = value.as_table();
        if (!table)
            return readEach(key, value, [&](const std::string& pattern) { patterns.push_back(pattern); });
        for (const auto& [inner, list] : *table) {
            if (inner == "patterns" && !list.is_table())
                readPatterns(inner, list, patterns);
            else
                reportUnknownKey(inner, {"patterns"});
        }
    }

    void readRoot(const toml::table& root) {
        for (const auto& [key, value] : root) {
            if (key == "includes" || key == "excludes")
                readPatterns(key, value, key == "includes" ? config_.includes : config_.excludes);
            else if (key == "rules")
                readRules(tableOf(key, value), config_.sections.front().rules);
            else if (key == "shader")
                readShader(tableOf(key, value), config_.sections.front().shader);
            else if (key == "host")
                readHost(tableOf(key, value));
            else if (key == "overrides")
                for (const toml::table* table : tablesOf(key, value))
                    readOverride(*table);
            else if (key == "variants")
                for (const toml::table* table : tablesOf(key, value))
                    readVariant(*table);
            // These three are tables of the older tool, and change nothing here.
            else if (key != "lint" && key != "float" && key != "experimental")
                reportUnknownKey(
                    key, {"includes", "excludes", "rules", "shader", "host", "overrides", "variants"});
        }
    }

    void readHost(const toml::table& table) {
        for (const auto& [key, value] : table) {
            if (key == "search")
                readSwitch(key, value, config_.host.searches);
            else if (key == "pairs")
                for (const auto& entry : tableOf(key, value))
                    readText(entry.first, entry.second, [&](const std::string& name) {
                        config_.host.pairs[std::string(entry.first.str())] =
                            name.substr(name.find_last_of(":.") + 1);
                    });
            else
                reportUnknownKey(key, {"search", "pairs"});
        }
    }

    void readOverride(const toml::table& table) {
        ConfigSection section;
        for (const auto& [key, value] : table) {
            if (key == "paths" || key == "path")
                readPatterns(key, value, section.paths);
            else if (key == "rules")
                readRules(tableOf(key, value), section.rules);
            else if (key == "shader")
                readShader(tableOf(key, value), section.shader);
            else
                reportUnknownKey(key, {"paths", "rules", "shader"});
        }
        if (!table.contains("paths") && !table.contains("path"))
            report(Level::Error, table.source(), "an override needs `paths`");
        if (!section.paths.empty())
            config_.sections.push_back(std::move(section));
    }

    void readVariant(const toml::table& table) {
        Variant variant{.label = fmt::format("variant {}", config_.variants.size() + 1)};
        for (const auto& [key, value] : table) {
            if (key == "name")
                readText(key, value,
                         [&](const std::string& name) { variant.label = "variant `" + name + "`"; });
            else if (key == "paths" || key == "path")
                readPatterns(key, value, variant.paths);
            else if (key == "entry")
                readText(key, value, [&](const std::string& name) { variant.shader.entry = name; });
            else if (key == "profile")
                readText(key, value,
                         [&](const std::string& text) { variant.shader.profile = requireProfile(text); });
            else if (!readShaderKey(key, value, variant.shader))
                reportUnknownKey(key, {"name", "paths", "defines", "entry", "profile"});
        }
        config_.variants.push_back(std::move(variant));
    }

    void readRules(const toml::table& table, LevelLayer& layer) {
        for (const auto& [key, value] : table) {
            if (key == "includes" || key == "excludes")
                readPatterns(key, value, key == "includes" ? config_.includes : config_.excludes);
            else if (!expandRuleName(key.str()))
                report(Level::Warning, key.source(), describeUnknownRule(key.str()));
            else if (const toml::table* options = value.as_table())
                readRuleOptions(key.str(), *options, layer);
            else
                readLevel(key.str(), key, value, layer);
        }
    }

    void readLevel(std::string_view name, const toml::key& key, const toml::node& value, LevelLayer& layer) {
        readText(key, value, [&](const std::string& text) {
            const std::optional<Level> level = parseLevel(text);
            if (!level)
                throw UsageError(fmt::format(
                    "`{}` is not a level; write \"allow\", \"note\", \"warn\" or \"deny\"", text));
            layer.set(name, *level);
        });
    }

    void readRuleOptions(std::string_view name, const toml::table& table, LevelLayer& layer) {
        const rules::Rule* rule = rules::findRule(name);
        const std::span<const rules::Option> options =
            rule ? rule->options : std::span<const rules::Option>();
        std::vector<std::string_view> known = {"level"};
        for (const rules::Option& option : options)
            known.push_back(option.name);
        for (const auto& [key, value] : table) {
            const auto index =
                static_cast<std::size_t>(std::find(known.begin(), known.end(), key.str()) - known.begin());
            if (index == 0) {
                readLevel(name, key, value, layer);
            } else if (!rule || index == known.size()) {
                if (!rules::findRetiredRule(name))
                    reportUnknownKey(key, known);
            } else if (const auto number =
                           options[index - 1].isSwitch ? switchValue(value) : wholeNumber(value)) {
                layer.setOption(rule->id, options[index - 1].name, *number);
            } else {
                reportWrongType(key, value,
                                options[index - 1].isSwitch ? "true or false" : "a whole number from 0 up");
            }
        }
    }

    void readDefines(const toml::key& key, const toml::node& value, ShaderSettings& shader) {
        const toml::table* table = value.as_table();
        if (!table)
            return readEach(key, value,
                            [&](const std::string& text) { shader.defines.push_back(requireDefine(text)); });
        for (const auto& entry : *table)
            readText(entry.first, entry.second, [&](const std::string& text) {
                shader.defines.push_back(requireDefine(fmt::format("{}={}", entry.first.str(), text)));
            });
    }

    void readShader(const toml::table& table, ShaderSettings& shader) {
        for (const auto& [key, value] : table)
            if (!readShaderKey(key, value, shader))
                reportUnknownKey(key, {"include-directories", "include-mappings", "defines", "target-profile",
                                       "hlsl-version", "min-wave-size", "enable-16bit-types", "spirv",
                                       "prelude", "compiler", "source-language"});
    }

    bool readShaderKey(const toml::key& key, const toml::node& value, ShaderSettings& shader) {
        if (key == "include-directories") {
            readEach(key, value, [&](const std::string& path) {
                shader.includeDirectories.push_back(resolveUserPath(config_.folder, path));
            });
        } else if (key == "include-mappings") {
            for (const auto& entry : tableOf(key, value))
                readText(entry.first, entry.second, [&](const std::string& path) {
                    shader.includeMappings.push_back(
                        {std::string(entry.first.str()), resolveUserPath(config_.folder, path)});
                });
        } else if (key == "prelude") {
            readEach(key, value, [&](const std::string& path) {
                shader.forcedIncludes.push_back(resolveUserPath(config_.folder, path));
            });
        } else if (key == "compiler") {
            const std::string name = plainWord(value.value_or(std::string_view()));
            if (name == "dxc" || name == "fxc")
                shader.compiler = name == "dxc" ? Compiler::Dxc : Compiler::Fxc;
            else
                reportWrongType(key, value, R"("dxc" or "fxc")");
        } else if (key == "source-language") {
            const std::string name = plainWord(value.value_or(std::string_view()));
            if (name == "slang")
                shader.compiler = Compiler::Slang;
            else if (name != "hlsl")
                reportWrongType(key, value, R"("hlsl" or "slang")");
            else if (!shader.compiler)
                shader.compiler = Compiler::Unknown;
        } else if (key == "defines") {
            readDefines(key, value, shader);
        } else if (key == "target-profile") {
            readText(key, value, [&](const std::string& text) { shader.profile = requireProfile(text); });
        } else if (key == "hlsl-version") {
            readText(key, value,
                     [&](const std::string& text) { shader.hlslVersion = requireHlslVersion(text); });
        } else if (key == "min-wave-size") {
            const auto size = static_cast<std::uint64_t>(wholeNumber(value).value_or(0));
            if (size >= 4 && size <= 128 && std::has_single_bit(size))
                shader.minWaveSize = static_cast<std::uint32_t>(size);
            else
                reportWrongType(key, value, "4, 8, 16, 32, 64 or 128");
        } else if (key == "enable-16bit-types" || key == "spirv") {
            readSwitch(key, value, key == "spirv" ? shader.spirv : shader.native16BitTypes);
        } else {
            return false;
        }
        return true;
    }

    const SourceFile& file_;
    Config config_;
    toml::table emptyTable_;
};

} // namespace

Config parseConfig(const SourceFile& file) {
    return ConfigReader(file).read();
}

} // namespace clippy
