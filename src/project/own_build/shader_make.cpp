#include "project/own_build/formats.hpp"
#include "settings/compiler_arguments.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

namespace clippy::own_build {
namespace {

/// Lines that between them use each value of each `{a,b}` list. The whole product would cost too much.
std::vector<std::string> coveringLines(BuildReading& reading, std::string_view line, std::size_t offset) {
    std::vector<std::vector<std::string_view>> pieces;
    std::size_t count = 1;
    for (std::size_t open = 0; (open = line.find('{')) != std::string_view::npos;) {
        const std::size_t close = line.find('}', open);
        if (close == std::string_view::npos) {
            reading.report({offset, "a `{` is not closed"});
            return {};
        }
        pieces.push_back({line.substr(0, open)});
        pieces.push_back(split(line.substr(open + 1, close - open - 1), ","));
        count = std::max(count, pieces.back().size());
        line.remove_prefix(close + 1);
    }
    pieces.push_back({line});
    std::vector<std::string> lines(count);
    for (std::size_t index = 0; index < count; ++index) {
        for (const std::vector<std::string_view>& values : pieces)
            lines[index] += values.empty() ? "" : values[index % values.size()];
        reading.spend(lines[index].size() + pieces.size());
    }
    return lines;
}

/// ShaderMake's `--sourceDir` is not in the file, and mostly names a folder beside it.
std::string findListedShader(BuildReading& reading, const std::string& written) {
    if (const std::string& path = reading.files.find(reading.folder, written); !path.empty())
        return path;
    std::vector<std::string> found;
    for (const disk::Entry& entry : reading.files.list(reading.folder))
        if (entry.kind == disk::Kind::Folder)
            if (const std::string& path =
                    reading.files.find(paths::resolve(reading.folder, entry.name), written);
                !path.empty())
                found.push_back(path);
    return found.size() == 1 ? found[0] : "";
}

void addShaderMakeLine(BuildReading& reading, std::span<const std::string> words, std::size_t offset) {
    std::string stage;
    std::string model;
    std::vector<std::string> flags;
    for (std::size_t at = 1; at < words.size(); ++at) {
        const std::string& word = words[at];
        if (word.size() < 2 || word[0] != '-' || word == "--noRegShifts")
            continue;
        const bool isLong = word[1] == '-';
        const std::string name = word.substr(0, isLong ? word.find('=') : 2);
        const std::string value = word.size() > name.size() ? word.substr(name.size() + (isLong ? 1 : 0))
                                  : at + 1 < words.size()   ? words[++at]
                                                            : "";
        if (name == "-T" || name == "--profile")
            stage = value;
        else if (name == "-m" || name == "--shaderModel")
            model = value;
        else if (name == "-D" || name == "--define")
            flags.insert(flags.end(), {"-D", value});
        else if (name == "-E" || name == "--entryPoint")
            flags.insert(flags.end(), {"-E", value});
        else if (name == "-X" || name == "--compilerOptions" || name == "--compilerOptionsDXIL")
            std::ranges::move(splitCommand(value), std::back_inserter(flags));
    }
    const std::string path = stage.empty() ? "" : findListedShader(reading, words[0]);
    if (path.empty())
        return;
    // ShaderMake's own default, though its command line may name another model, or FXC.
    constexpr std::string_view defaultModel = "6_5";
    constexpr ShaderModel firstWith16BitTypes = 602;
    const bool statesModel = !model.empty() || stage.find('_') != std::string::npos;
    if (stage.find('_') == std::string::npos)
        stage.append("_").append(model.empty() ? defaultModel : model);
    ShaderSettings defaults{.profile = Profile::parse(stage)};
    if (!defaults.profile) {
        reading.report({offset, fmt::format("`{}` is not a target profile", stage)});
        return;
    }
    if (defaults.profile->model >= firstWith16BitTypes)
        defaults.native16BitTypes = true;
    if (!statesModel)
        defaults.profile->model = 0;
    reading.add(path, flags, defaults, offset);
}

/// Tells which lines count. `#ifdef` tests ShaderMake's command line, so both of its branches do.
class ConfigConditions {
public:
    bool isActive() const { return skippedFrom_ == 0; }

    void follow(std::span<const std::string_view> words) {
        if (words[0].starts_with("#if")) {
            const std::string_view value = words[0] == "#if" && words.size() > 1 ? words[1] : "";
            isSurelyTaken_.push_back(value == "1");
            if (isActive() && value == "0")
                skippedFrom_ = isSurelyTaken_.size();
        } else if (words[0] == "#else" && !isSurelyTaken_.empty()) {
            if (isActive() || skippedFrom_ == isSurelyTaken_.size())
                skippedFrom_ = isSurelyTaken_.back() ? isSurelyTaken_.size() : 0;
        } else if (words[0] == "#endif" && !isSurelyTaken_.empty()) {
            if (skippedFrom_ == isSurelyTaken_.size())
                skippedFrom_ = 0;
            isSurelyTaken_.pop_back();
        }
    }

private:
    std::vector<bool> isSurelyTaken_;
    /// The depth of the outermost branch that is skipped, or 0.
    std::size_t skippedFrom_ = 0;
};

/// Other programs have `.cfg` files too.
bool namesShaderAndProfile(std::string_view line) {
    const std::vector<std::string> words = splitCommand(line);
    return !words.empty() && !paths::extension(words[0]).empty() &&
           std::ranges::any_of(words, [](const std::string& word) {
               return word.starts_with("-T") || word.starts_with("--profile");
           });
}

} // namespace

void readShaderMakeConfig(BuildReading& reading) {
    ConfigConditions conditions;
    for (std::uint32_t number = 1; number <= reading.file.lineCount(); ++number) {
        std::string_view line = trim(reading.file.lineText(number));
        line = line.starts_with("//") ? "" : line.substr(0, std::min(line.find(" //"), line.find("\t//")));
        if (line.starts_with('#'))
            conditions.follow(split(line, " \t"));
        if (line.starts_with('#') || !conditions.isActive() || !namesShaderAndProfile(line))
            continue;
        const std::size_t offset = reading.file.lineStart(number);
        for (const std::string& permutation : coveringLines(reading, line, offset))
            addShaderMakeLine(reading, splitCommand(permutation), offset);
    }
}

} // namespace clippy::own_build
