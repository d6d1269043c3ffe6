#include "dialects/dialects.hpp"

#include "dialects/dxc/dxc.hpp"
#include "dialects/embedded.hpp"
#include "dialects/obs/obs.hpp"
#include "dialects/reshade/reshade.hpp"
#include "dialects/slang/slang.hpp"
#include "dialects/unity/unity.hpp"
#include "dialects/unreal/unreal.hpp"
#include "source/paths.hpp"
#include "source/repository.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace clippy {
namespace {

std::span<const Dialect* const> allDialects() {
    // The last one claims any file.
    static const std::array all = {&slang::dialect(),   &unity::dialect(), &unreal::dialect(),
                                   &reshade::dialect(), &obs::dialect(),   &dxc::dialect()};
    return all;
}

template <class Test>
const Dialect* findDialect(Test test) {
    const auto found =
        std::ranges::find_if(allDialects(), [&](const Dialect* dialect) { return test(*dialect); });
    return found == allDialects().end() ? nullptr : *found;
}

std::string_view textOfStandIn(std::string_view name) {
    const std::string_view dialect = paths::takePart(name);
    return embeddedStandIn(std::string(dialect).append("/stand_ins/").append(name));
}

} // namespace

const SourceFile& standIn(FileStore& files, std::string_view name) {
    return files.standIn(name, textOfStandIn(name));
}

const SourceFile& emptyStandIn(FileStore& files) {
    return files.standIn("empty", {});
}

void presumeFxc(Job& job) {
    Target& target = job.options.target;
    if (target.compiler != Compiler::Unknown || target.profile.model >= 600)
        return;
    target.compiler = Compiler::Fxc;
    if (!job.statesHlslVersion)
        target.hlslVersion = 2016;
}

Project openProject(SourceCache& cache) {
    return {cache, [](std::span<const disk::Entry> entries, std::string_view name) {
                return findDialect([&](const Dialect& dialect) {
                           return dialect.generates(entries, name);
                       }) != nullptr;
            }};
}

const Dialect* dialectOfFolder(Project& project, const std::string& folder) {
    const std::string& name = project.remember("dialect\n" + folder, [&] {
        const Dialect* found =
            findDialect([&](const Dialect& dialect) { return dialect.marksFolder(project, folder); });
        if (!found && !isTopFolder(folder))
            found = dialectOfFolder(project, std::string(paths::parent(folder)));
        return std::string(found ? found->name() : "");
    });
    return findDialect([&](const Dialect& dialect) { return dialect.name() == name; });
}

const Dialect& dialectOf(Project& project, const SourceFile& file) {
    const std::string extension = paths::extension(file.path());
    const Dialect* byExtension = findDialect([&](const Dialect& dialect) {
        return dialect.kindOf(extension) != FileKind::Other && dialect.claims(project, file);
    });
    return byExtension ? *byExtension
                       : *findDialect([&](const Dialect& dialect) { return dialect.claims(project, file); });
}

FileKind kindOfFile(std::string_view path) {
    // GLSL and its dialects use these too.
    constexpr std::string_view stageExtensions[] = {
        ".vsh",  ".psh",  ".csh",  ".gsh",  ".hsh",  ".dsh",   ".vert",  ".frag",  ".comp", ".geom",
        ".tesc", ".tese", ".mesh", ".task", ".rgen", ".rchit", ".rahit", ".rmiss", ".rint", ".rcall"};
    const std::string extension = paths::extension(path);
    if (extension == ".hlsli" || extension == ".fxh")
        return FileKind::Header;
    if (extension == ".hlsl" || extension == ".fx")
        return FileKind::Shader;
    for (const Dialect* dialect : allDialects())
        if (const FileKind kind = dialect->kindOf(extension); kind != FileKind::Other)
            return kind;
    return isAmong(extension, stageExtensions) ? FileKind::MaybeShader : FileKind::Other;
}

bool wrapsHlsl(const LexedText& file) {
    return findDialect([&](const Dialect& dialect) { return dialect.wrapsHlsl(file); }) != nullptr;
}

bool isReplacedByEngine(std::string_view path) {
    return findDialect([&](const Dialect& dialect) { return dialect.replaces(path); }) != nullptr;
}

const std::string& findLostInclude(Project& project, const std::string& root, const std::string& from,
                                   std::string_view spelling) {
    return project.remember("include\n" + root + '\n' + from + '\n' + std::string(spelling), [&] {
        const std::string slashed = withForwardSlashes(std::string(spelling));
        const LostInclude include{.root = root, .from = from, .spelling = slashed};
        for (const Dialect* dialect : allDialects())
            if (std::string path = dialect->findInclude(project, include); !path.empty())
                return path;
        const std::string path = project.findByEnding(include);
        // An engine's own header is never the project's file of that name.
        return !path.empty() || findStandIn(project.files, slashed) ? path : project.findBehindMount(include);
    });
}

const Dialect* dialectThatShips(FileStore& files, std::string_view spelling) {
    return findDialect(
        [&](const Dialect& dialect) { return dialect.findStandIn(files, spelling) != nullptr; });
}

const SourceFile* findStandIn(FileStore& files, std::string_view spelling) {
    if (std::string_view name = spelling;
        paths::takePart(name) == "shader-clippy" && !textOfStandIn(name).empty())
        return &standIn(files, name);
    const Dialect* dialect = dialectThatShips(files, spelling);
    return dialect ? dialect->findStandIn(files, spelling) : nullptr;
}

} // namespace clippy
