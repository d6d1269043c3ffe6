#include "project/own_build/msbuild.hpp"

#include "project/own_build/msbuild_condition.hpp"
#include "project/own_build/xml.hpp"
#include "source/paths.hpp"
#include "support/scoped.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <charconv>
#include <deque>
#include <set>

namespace clippy::own_build {
namespace {

/// As `Release|x64`.
std::string firstReleaseConfiguration(const XmlElement& project) {
    std::vector<std::string_view> names;
    for (const XmlElement& group : project.children)
        for (const XmlElement& item : group.children)
            if (item.is("ProjectConfiguration"))
                names.push_back(item.attribute("Include"));
    const auto release = std::ranges::find_if(
        names, [](std::string_view name) { return lowerCase(name).find("release") != std::string::npos; });
    return std::string(release != names.end() ? *release : names.empty() ? "Release|x64" : names[0]);
}

/// MSBuild takes all properties and imports first, then the item definitions, and then the items.
class ProjectEvaluator {
public:
    ProjectEvaluator(BuildReading& reading, std::span<const std::string_view> types)
        : reading_(reading), types_(types), origin_{.path = reading.file.path()} {}

    std::vector<ProjectItem> run() {
        const XmlElement& project = documents_.emplace_back(parseXml(reading_.file.text()));
        setReservedProperties(firstReleaseConfiguration(project));
        imported_.insert(origin_.path);
        importFromAbove("Directory.Build.props");
        readProperties(project, 0);
        importFromAbove("Directory.Build.targets");
        forEachEntry("ItemDefinitionGroup", [&](const XmlElement& entry, const std::string& type) {
            ProjectItem& definition = definitions_[type];
            definition.type = type;
            definition.offset = offsetOf(entry);
            if (holds(entry))
                readMetadata(entry, definition);
        });
        forEachEntry("ItemGroup", [&](const XmlElement& entry, const std::string& type) {
            if (holds(entry))
                readItem(entry, type);
        });
        for (auto& [type, definition] : definitions_)
            items_.push_back(std::move(definition));
        // A definition may name the file of each item that it will apply to.
        defersFileMetadata_ = false;
        for (ProjectItem& item : items_)
            for (auto& [name, value] : item.metadata)
                value = expand(value, &item);
        return std::move(items_);
    }

private:
    /// The file that an element is from.
    struct Origin {
        std::string path;
        /// Where the project itself imports it.
        std::optional<std::size_t> importOffset = {};
    };

    std::size_t offsetOf(const XmlElement& element) const {
        return origin_.importOffset.value_or(element.offset);
    }

    void setReservedProperties(const std::string& configuration) {
        const std::size_t bar = std::min(configuration.find('|'), configuration.size());
        properties_ = {{"configuration", configuration.substr(0, bar)},
                       {"platform", configuration.substr(std::min(bar + 1, configuration.size()))},
                       {"projectdir", reading_.folder + '/'},
                       {"msbuildprojectdirectory", reading_.folder},
                       {"projectname", stemOf(origin_.path)},
                       {"msbuildprojectname", stemOf(origin_.path)}};
        const std::string solution = findAbove([](const std::string& name) {
            return paths::extension(name) == ".sln" || paths::extension(name) == ".slnx";
        });
        if (!solution.empty())
            properties_["solutiondir"] = std::string(paths::parent(solution)) + '/';
    }

    template <class Test>
    std::string findAbove(Test isWanted) {
        for (const std::string& folder : paths::ancestors(reading_.folder)) {
            const std::vector<disk::Entry>& entries = reading_.files.list(folder);
            for (const disk::Entry& entry : entries)
                if (entry.kind == disk::Kind::File && isWanted(entry.name))
                    return paths::resolve(folder, entry.name);
            if (disk::holds(entries, ".git"))
                break;
        }
        return {};
    }

    void importFromAbove(std::string_view wanted) {
        importFile(findAbove([&](const std::string& name) { return equalsIgnoringCase(name, wanted); }), 0,
                   0);
    }

    /// Visual Studio's own files, and those of packages, are not there; that is no fault.
    void importFile(const std::string& path, std::size_t offset, int depth) {
        const SourceFile* file = path.empty() ? nullptr : reading_.files.load(path).file.get();
        if (!file || !imported_.insert(path).second)
            return;
        reading_.spend(file->text().size());
        const ScopedValue inside(origin_, {path, offset});
        try {
            documents_.push_back(parseXml(file->text()));
        } catch (const Fault& fault) {
            throw Fault(offset, fmt::format("in `{}`, {}", paths::fileName(path), fault.what()));
        }
        readProperties(documents_.back(), depth + 1);
    }

    void readProperties(const XmlElement& parent, int depth) {
        requireShallow(depth, offsetOf(parent));
        for (const XmlElement& element : parent.children) {
            if (element.is("ItemGroup") || element.is("ItemDefinitionGroup")) {
                groups_.emplace_back(&element, origin_);
            } else if (!holds(element)) {
                continue;
            } else if (element.is("PropertyGroup")) {
                for (const XmlElement& property : element.children)
                    if (holds(property) && !property.is("Configuration") && !property.is("Platform"))
                        properties_[lowerCase(property.name)] = expand(trim(property.text), nullptr);
            } else if (element.is("ImportGroup")) {
                readProperties(element, depth + 1);
            } else if (element.is("Import")) {
                for (const std::string& path : filesOf(element.attribute("Project"), folderOfOrigin()))
                    importFile(path, offsetOf(element), depth);
            } else if (element.is("Choose")) {
                const auto chosen =
                    std::ranges::find_if(element.children, [&](const XmlElement& arm) { return holds(arm); });
                if (chosen != element.children.end())
                    readProperties(*chosen, depth + 1);
            }
        }
    }

    template <class Visit>
    void forEachEntry(std::string_view kind, Visit visit) {
        for (const auto& [group, origin] : groups_) {
            const ScopedValue inside(origin_, origin);
            if (group->is(kind) && holds(*group))
                for (const XmlElement& entry : group->children)
                    if (const std::string type = lowerCase(entry.name); isAmong(type, types_))
                        visit(entry, type);
        }
    }

    void readItem(const XmlElement& entry, const std::string& type) {
        const auto listed = [&](std::string_view attribute) {
            const std::vector<std::string> found = filesOf(entry.attribute(attribute), reading_.folder);
            reading_.spend(found.empty() ? 0 : items_.size());
            return std::set<std::string>(found.begin(), found.end());
        };
        const std::set<std::string> excluded = listed("Exclude");
        for (const std::string& path : filesOf(entry.attribute("Include"), reading_.folder)) {
            if (excluded.contains(path))
                continue;
            ProjectItem& item =
                items_.emplace_back(ProjectItem{type, path, definitions_[type].metadata, offsetOf(entry)});
            for (const auto& [name, value] : item.metadata)
                reading_.spend(name.size() + value.size());
            readMetadata(entry, item);
        }
        if (const std::set<std::string> updated = listed("Update"); !updated.empty())
            for (ProjectItem& item : items_)
                if (item.type == type && updated.contains(item.path))
                    readMetadata(entry, item);
        if (const std::set<std::string> removed = listed("Remove"); !removed.empty())
            std::erase_if(items_, [&](const ProjectItem& item) {
                return item.type == type && removed.contains(item.path);
            });
    }

    void readMetadata(const XmlElement& entry, ProjectItem& item) {
        for (const auto& [name, value] : entry.attributes)
            item.metadata[lowerCase(name)] = expand(value, &item);
        for (const XmlElement& value : entry.children)
            if (holds(value, &item))
                item.metadata[lowerCase(value.name)] = expand(trim(value.text), &item);
    }

    std::vector<std::string> filesOf(std::string_view list, const std::string& base) {
        std::vector<std::string> found;
        const std::string expanded = expand(list, nullptr);
        for (const std::string_view piece : split(expanded, ";")) {
            if (piece.find_first_of("*?") != std::string_view::npos) {
                for (const std::string& match : reading_.filesMatching(base, withoutEscapes(piece)))
                    found.push_back(paths::resolve(base, match));
            } else if (isKnown(piece)) {
                if (const std::string& path = reading_.files.find(base, withoutEscapes(piece)); !path.empty())
                    found.push_back(path);
            }
        }
        return found;
    }

    std::string folderOfOrigin() const { return std::string(paths::parent(origin_.path)); }

    /// What may or may not hold is left out.
    bool holds(const XmlElement& element, const ProjectItem* item = nullptr) {
        const std::string_view condition = element.attribute("Condition");
        if (condition.empty())
            return true;
        const bool isImport = element.is("Import") || element.is("ImportGroup");
        const ConditionScope scope{.expand = [&](std::string_view text) { return expand(text, item); },
                                   .exists =
                                       [&](const std::string& path) {
                                           return reading_.exists(
                                               isImport ? folderOfOrigin() : reading_.folder, path);
                                       }};
        return evaluateCondition(condition, scope) == true;
    }

    std::string expand(std::string_view text, const ProjectItem* item) {
        std::string result;
        while (!text.empty()) {
            const std::size_t length = lengthOfReference(text);
            const std::size_t before = result.size();
            if (length == 0)
                result += text[0];
            else
                result += valueOf(text.substr(0, length), item);
            reading_.spend(result.size() - before + length);
            text.remove_prefix(std::max<std::size_t>(length, 1));
        }
        return result;
    }

    std::string valueOf(std::string_view reference, const ProjectItem* item) const {
        std::string name = lowerCase(trim(reference.substr(2, reference.size() - 3)));
        if (reference[0] == '%' && item && name.starts_with(item->type + '.'))
            name.erase(0, item->type.size() + 1);
        if (reference[0] == '@' || !std::ranges::all_of(name, isNameCharacter))
            return unknownText;
        if (reference[0] == '%')
            return item ? metadataOf(*item, name, reference) : std::string(reference);
        if (name == "msbuildthisfiledirectory")
            return folderOfOrigin() + '/';
        const auto found = properties_.find(name);
        return found == properties_.end() ? unsetText : found->second;
    }

    std::string metadataOf(const ProjectItem& item, const std::string& name,
                           std::string_view reference) const {
        constexpr std::string_view ofFile[] = {"fullpath", "identity",    "filename", "extension",
                                               "rootdir",  "relativedir", "directory"};
        if (!isAmong(name, ofFile))
            return std::string(item[name]);
        if (item.path.empty())
            return defersFileMetadata_ ? std::string(reference) : unknownText;
        // Relative paths are as good here, and hold none of the blanks of the folders above the project.
        std::string path = paths::relative(item.path, reading_.folder);
        if (name == "fullpath" || name == "identity")
            return path;
        if (name == "filename" || name == "extension")
            return name == "filename" ? stemOf(path) : extensionOf(path);
        return name == "rootdir" ? "" : "./" + path.substr(0, path.rfind('/') + 1);
    }

    BuildReading& reading_;
    std::span<const std::string_view> types_;
    Origin origin_;
    std::deque<XmlElement> documents_;
    std::set<std::string> imported_;
    std::vector<std::pair<const XmlElement*, Origin>> groups_;
    NamedValues properties_;
    std::map<std::string, ProjectItem> definitions_;
    std::vector<ProjectItem> items_;
    bool defersFileMetadata_ = true;
};

} // namespace

std::string_view ProjectItem::operator[](std::string_view name) const {
    const auto found = metadata.find(name);
    return found == metadata.end() ? std::string_view() : found->second;
}

std::vector<ProjectItem> evaluateProject(BuildReading& reading, std::span<const std::string_view> types) {
    return ProjectEvaluator(reading, types).run();
}

std::string withoutEscapes(std::string_view value) {
    std::string result;
    for (std::size_t at = 0; at < value.size(); ++at) {
        unsigned char code = 0;
        const char* digits = value.data() + at + 1;
        const bool isEscape = value[at] == '%' && at + 2 < value.size() &&
                              std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2 && code < 0x80;
        result += isEscape ? static_cast<char>(code) : value[at];
        at += isEscape ? 2 : 0;
    }
    return result;
}

} // namespace clippy::own_build
