#include "project/own_build/build_reading.hpp"

#include "project/own_build/partial_text.hpp"
#include "settings/compiler_arguments.hpp"
#include "settings/glob.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

namespace clippy::own_build {
namespace {

constexpr std::size_t mostBuildSteps = 20'000'000;
constexpr std::size_t stepsToAskTheDisk = 1000;

/// The name of the flag that `word` starts with, if linting needs its value.
std::string_view flagOfInterest(std::string_view word) {
    if (word.starts_with('-') || word.starts_with('/'))
        for (const std::string_view name : {"HV", "FI", "D", "E", "I", "T"})
            if (word.substr(1).starts_with(name))
                return name;
    return {};
}

/// Reads what is known of a command line. A define whose value is not known stays open.
CompilerLine parsePartialLine(std::span<const std::string> words, const std::string& folder) {
    std::vector<std::string> kept;
    std::vector<std::string> open;
    for (std::size_t at = 0; at < words.size(); ++at) {
        const std::string& word = words[at];
        // The build may write its response file itself.
        if (word.starts_with('@') &&
            disk::kindOf(resolveUserPath(folder, word.substr(1))) != disk::Kind::File)
            continue;
        const std::string_view flag = flagOfInterest(word);
        const bool standsApart = !flag.empty() && word.size() == flag.size() + 1 && at + 1 < words.size();
        const std::string value = standsApart    ? words[++at]
                                  : flag.empty() ? ""
                                                 : word.substr(flag.size() + 1);
        if (isKnown(value)) {
            kept.push_back(word);
            if (standsApart)
                kept.push_back(value);
        } else if (const std::string name = value.substr(0, value.find('=')); flag == "D" && isKnown(name)) {
            kept.push_back("-D" + name);
            open.push_back(name);
        } else if (flag == "E") {
            kept.push_back("-E" + unknownText);
        }
    }
    CompilerLine line = parseCompilerLine(kept, folder);
    line.settings.openDefines = std::move(open);
    return line;
}

/// A root signature has a profile, but is no shader.
bool compilesNoShader(std::span<const std::string> words) {
    return std::ranges::any_of(words, [](const std::string& word) {
        const std::string_view flag = word.starts_with('-') || word.starts_with('/') ? &word[1] : "";
        return word.starts_with("rootsig_") || flag.starts_with("Trootsig_") || flag == "P" ||
               flag == "dumpbin";
    });
}

} // namespace

void requireShallow(int depth, std::size_t offset) {
    if (depth > deepestNesting)
        throw Fault(offset, fmt::format("it nests more than {} deep", deepestNesting));
}

BuildReading::BuildReading(FileStore& store, const SourceFile& source)
    : files(store), file(source), folder(paths::parent(source.path())), budget_(mostBuildSteps) {}

void BuildReading::addCommand(std::span<const std::string> words, const std::string& workingFolder,
                              std::size_t offset) {
    if (compilesNoShader(words))
        return;
    try {
        const CompilerLine line = parsePartialLine(words, isKnown(workingFolder) ? workingFolder : folder);
        for (const std::string& input : line.inputs) {
            spend(stepsToAskTheDisk);
            if (const std::string path = findInput(workingFolder, input); !path.empty())
                record(path, line.settings);
        }
    } catch (const UsageError& error) {
        report({offset, error.what()});
    }
}

void BuildReading::add(const std::string& path, std::span<const std::string> flags,
                       const ShaderSettings& defaults, std::size_t offset) {
    if (compilesNoShader(flags))
        return;
    try {
        spend(stepsToAskTheDisk);
        ShaderSettings settings = defaults;
        settings.apply(parsePartialLine(flags, folder).settings);
        record(path, std::move(settings));
    } catch (const UsageError& error) {
        report({offset, error.what()});
    }
}

/// The entry point becomes a hint, since the file may hold others that are compiled elsewhere.
void BuildReading::record(const std::string& path, ShaderSettings settings) {
    const Profile profile = settings.profile.value_or(Profile());
    if (profile.stage != Stage::Library) {
        if (settings.entry ? isKnown(*settings.entry) : profile.stage != Stage::Unknown)
            settings.entryHints.push_back({settings.entry.value_or("main"), profile.stage, profile.model});
        settings.profile = Profile{Stage::Unknown, profile.model};
    }
    settings.entry.reset();
    // DXC takes an older profile for 6.0.
    if (constexpr ShaderModel firstOfDxc = 600;
        settings.compiler == Compiler::Dxc && profile.model != 0 && profile.model < firstOfDxc) {
        settings.profile->model = firstOfDxc;
        for (sema::NamedEntry& hint : settings.entryHints)
            hint.model = firstOfDxc;
    }
    compilations.push_back({paths::canonical(path), std::move(settings)});
}

/// A script is run from its own folder, or from the project's just above it; and a variable that starts a
/// path mostly names one of the two.
std::string BuildReading::findInput(const std::string& workingFolder, const std::string& written) const {
    std::string path = withForwardSlashes(written);
    if (path.find_first_of(textMarks) == 0)
        path.erase(0, path.find_first_not_of(std::string(textMarks) + '/'));
    if (path.empty() || !isKnown(path))
        return {};
    const std::string& found = files.find(isKnown(workingFolder) ? workingFolder : folder, path);
    return found.empty() && workingFolder == folder ? files.find(paths::parent(folder), path) : found;
}

std::vector<std::string> BuildReading::filesMatching(const std::string& base, const std::string& pattern) {
    const std::string slashed = withForwardSlashes(pattern);
    const std::size_t start = slashed.rfind('/', slashed.find_first_of("*?")) + 1;
    std::vector<std::string> found;
    if (isKnown(base) && isKnown(slashed))
        addMatches(base, slashed.substr(0, start), lowerCase(slashed.substr(start)), 0, found);
    return found;
}

void BuildReading::addMatches(const std::string& base, const std::string& prefix, std::string_view pattern,
                              int depth, std::vector<std::string>& found) {
    constexpr int deepestFolder = 12;
    if (depth > deepestFolder)
        return;
    std::string_view rest = pattern;
    const std::string_view part = paths::takePart(rest);
    spend(stepsToAskTheDisk);
    if (part == "**" && !rest.empty())
        addMatches(base, prefix, rest, depth + 1, found);
    for (const disk::Entry& entry : files.list(paths::resolve(base, prefix))) {
        spend(entry.name.size() + part.size());
        if (entry.name.starts_with('.') || !globMatches(part, lowerCase(entry.name)))
            continue;
        if (entry.kind == disk::Kind::File && rest.empty())
            found.push_back(prefix + entry.name);
        else if (entry.kind == disk::Kind::Folder && (part == "**" || !rest.empty()))
            addMatches(base, prefix + entry.name + '/', part == "**" ? pattern : rest, depth + 1, found);
    }
}

Truth BuildReading::exists(const std::string& base, const std::string& path) const {
    // What is absent here may be made by the build, or be installed where it runs.
    if (isKnown(base) && isKnown(path) && !path.empty() &&
        (!files.find(base, path).empty() || disk::kindOf(resolveUserPath(base, path)) == disk::Kind::Folder))
        return true;
    return std::nullopt;
}

void BuildReading::report(const Fault& found) {
    if (!fault)
        fault = found;
}

void BuildReading::spend(std::size_t steps) {
    if (!budget_.spend(steps))
        throw Fault(0, "it takes too many steps to follow");
}

} // namespace clippy::own_build
