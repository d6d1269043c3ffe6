#include "dialects/unity/editor.hpp"

#include "source/paths.hpp"
#include "source/repository.hpp"
#include "support/text.hpp"

#include <charconv>
#include <cstdlib>

namespace clippy::unity {
namespace {

std::string environmentPath(const char* name) {
    const char* value = std::getenv(name);
    return withForwardSlashes(value ? value : "");
}

/// Where Unity Hub puts editors on each system, and the folder that the user has told it to use instead.
std::vector<std::string> hubFolders(FileStore& files) {
    const std::string home = environmentPath("HOME");
    std::vector<std::string> folders = {environmentPath("ProgramFiles") + "/Unity/Hub/Editor",
                                        "/Applications/Unity/Hub/Editor", home + "/Unity/Hub/Editor"};
    for (const std::string& settings :
         {environmentPath("APPDATA"), home + "/Library/Application Support", home + "/.config"})
        if (const SourceFile* file = files.load(settings + "/UnityHub/secondaryInstallPath.json").file.get())
            for (const std::string_view folder : split(file->text(), "\""))
                folders.push_back(paths::resolve(settings, withForwardSlashes(std::string(folder))));
    return folders;
}

} // namespace

const std::string& editorVersion(Project& project, const std::string& folder) {
    return project.remember("unity version\n" + folder, [&]() -> std::string {
        const std::string& path = project.files.find(folder, "ProjectSettings/ProjectVersion.txt");
        const SourceFile* file = path.empty() ? nullptr : project.files.load(path).file.get();
        if (!file)
            return isTopFolder(folder) ? "" : editorVersion(project, std::string(paths::parent(folder)));
        const std::vector<std::string_view> words = split(file->text(), " \r\n");
        const bool isPlain = words.size() > 1 && words[0] == "m_EditorVersion:" && isDigit(words[1][0]) &&
                             words[1].find_first_of("/\\") == std::string_view::npos;
        return isPlain ? std::string(words[1]) : "";
    });
}

int versionNumber(std::string_view version) {
    constexpr int unity6 = 6000;
    std::array<std::uint16_t, 3> parts = {unity6, 0, 0};
    const std::vector<std::string_view> words = split(version, ".");
    for (std::size_t at = 0; at < words.size() && at < parts.size(); ++at)
        std::from_chars(words[at].data(), words[at].data() + words[at].size(), parts[at]);
    // 6MMMPPPP since Unity 6, and YYYYMP before it.
    if (parts[0] >= unity6)
        return parts[0] / 1000 * 10'000'000 + parts[1] * 10'000 + parts[2];
    return parts[0] * 100 + parts[1] * 10 + std::min<int>(parts[2], 9);
}

const std::string& editorFolder(Project& project, const std::string& folder) {
    const std::string& version = editorVersion(project, folder);
    return project.remember("unity editor\n" + version, [&]() -> std::string {
        for (const std::string& hub :
             version.empty() ? std::vector<std::string>() : hubFolders(project.files))
            for (const std::string_view data : {"Editor/Data", "Unity.app/Contents"})
                if (std::string path = paths::resolve(paths::resolve(hub, version), data);
                    disk::kindOf(path) == disk::Kind::Folder)
                    return path;
        return {};
    });
}

std::string findInEditor(Project& project, const LostInclude& include) {
    const std::string& editor = editorFolder(project, include.from);
    if (editor.empty())
        return {};
    if (std::string_view rest = include.spelling; paths::takePart(rest) == "Packages")
        return project.files.find(editor + "/Resources/PackageManager/BuiltInPackages", rest);
    const std::string& path = project.files.find(editor + "/CGIncludes", include.spelling);
    return path.empty() ? project.files.find(editor + "/Resources/CGIncludes", include.spelling) : path;
}

} // namespace clippy::unity
