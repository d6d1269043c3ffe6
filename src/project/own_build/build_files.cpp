#include "project/own_build/build_files.hpp"

#include "project/own_build/formats.hpp"
#include "source/paths.hpp"
#include "support/parallel.hpp"
#include "support/scoped.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <unordered_set>

namespace clippy {
namespace {

struct BuildFormat {
    std::string_view extension;
    void (*read)(own_build::BuildReading&);
    /// A file that has none of these words, in any case, compiles no shader; so it is no loss if it is
    /// broken.
    std::string_view clues;
};

constexpr BuildFormat buildFormats[] = {
    {".cfg", own_build::readShaderMakeConfig, "-t --profile"},
    {".vcxproj", own_build::readVisualStudioProject, "fxc dxc hlsl .vcxitems"},
    {".bat", own_build::readBatchScript, "fxc dxc slangc"},
    {".cmd", own_build::readBatchScript, "fxc dxc slangc"},
    {".sh", own_build::readShellScript, "fxc dxc slangc"},
    {".bash", own_build::readShellScript, "fxc dxc slangc"},
    {".ps1", own_build::readPowerShellScript, "fxc dxc slangc"},
};

const BuildFormat* buildFormatOf(std::string_view path) {
    const std::string extension = paths::extension(path);
    const auto* found = std::ranges::find(buildFormats, extension, &BuildFormat::extension);
    return found == std::end(buildFormats) ? nullptr : found;
}

struct BuildFileResult {
    std::vector<own_build::Compilation> compilations;
    std::optional<Finding> note;
};

Finding unreadBuildNote(Place place, std::string_view reason) {
    return makeDiagnostic(diagnostics::unresolved, std::move(place),
                          fmt::format("this build file was not read in full: {}", reason),
                          "its shaders may be linted without their flags; give those under `[[variants]]`");
}

BuildFileResult readBuildFile(FileStore& files, const std::string& path) {
    const FileStore::Loaded& loaded = files.load(path);
    // Data of all kinds goes by `.cfg`, and an installer may be a script with an archive at its end.
    if (!loaded.file && loaded.pastLimit && paths::extension(path) != ".vcxproj")
        return {};
    if (!loaded.file)
        return {.note = unreadBuildNote(Place::ofFile(path), loaded.error)};
    const BuildFormat& format = *buildFormatOf(path);
    const std::string text = lowerCase(loaded.file->text());
    if (std::ranges::none_of(split(format.clues, " "),
                             [&](std::string_view clue) { return text.find(clue) != std::string::npos; }))
        return {};

    own_build::BuildReading reading(files, *loaded.file);
    try {
        format.read(reading);
    } catch (const own_build::Fault& fault) {
        reading.report(fault);
    }
    BuildFileResult result{.compilations = std::move(reading.compilations)};
    if (reading.fault) {
        const auto offset = static_cast<std::uint32_t>(std::min(reading.fault->offset, text.size()));
        result.note = unreadBuildNote(Place::of({loaded.file.get(), offset, offset}), reading.fault->what());
    }
    return result;
}

/// Compilations that differ only in their entry points share a variant, so that the file is read once for
/// all.
void addBuildVariant(std::vector<Variant>& variants, ShaderSettings settings, std::string_view buildFile) {
    constexpr std::size_t mostVariants = 64;
    const std::vector<sema::NamedEntry> hints = std::exchange(settings.entryHints, {});
    auto same = std::ranges::find_if(variants, [&](Variant& variant) {
        const ScopedValue withoutHints(variant.shader.entryHints, {});
        return settings == variant.shader;
    });
    if (same == variants.end()) {
        if (variants.size() == mostVariants)
            return;
        same =
            variants.insert(same, {.label = fmt::format("variant {} of `{}`", variants.size() + 1, buildFile),
                                   .shader = std::move(settings)});
    }
    for (const sema::NamedEntry& hint : hints)
        if (std::ranges::count(same->shader.entryHints, hint) == 0)
            same->shader.entryHints.push_back(hint);
}

} // namespace

struct BuildFiles::State {
    FileStore& files;
    std::unordered_set<std::string> searchedFolders = {};
    std::vector<Finding> findings = {};
    std::unordered_map<std::string, std::vector<Variant>> variants = {};
};

BuildFiles::BuildFiles(FileStore& files) : state_(std::make_unique<State>(State{files})) {}

BuildFiles::~BuildFiles() = default;

bool BuildFiles::isBuildFile(std::string_view path) {
    return buildFormatOf(path) != nullptr;
}

void BuildFiles::findNear(const std::string& folder, const std::string& root,
                          std::vector<std::string>& found) {
    for (const std::string& above : paths::ancestors(folder)) {
        if (!paths::isWithin(above, root))
            break;
        if (!state_->searchedFolders.insert(above).second)
            continue;
        for (const disk::Entry& entry : state_->files.list(above))
            if (entry.kind == disk::Kind::File && isBuildFile(entry.name))
                found.push_back(paths::resolve(above, entry.name));
    }
}

void BuildFiles::read(std::vector<std::string> paths, unsigned threads) {
    std::ranges::sort(paths);
    paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
    std::vector<BuildFileResult> results(paths.size());
    forEachInParallel(paths.size(), threads, [&](std::size_t index) {
        results[index] = readBuildFile(state_->files, paths[index]);
    });
    for (std::size_t index = 0; index < paths.size(); ++index) {
        if (std::optional<Finding>& note = results[index].note)
            state_->findings.push_back(std::move(*note));
        for (own_build::Compilation& compilation : results[index].compilations)
            addBuildVariant(state_->variants[compilation.file], std::move(compilation.settings),
                            paths::fileName(paths[index]));
    }
}

std::span<const Finding> BuildFiles::findings() const {
    return state_->findings;
}

std::span<const Variant> BuildFiles::variantsOf(const std::string& file) const {
    const auto found = state_->variants.find(file);
    return found == state_->variants.end() ? std::span<const Variant>() : found->second;
}

} // namespace clippy
