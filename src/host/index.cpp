#include "host/index.hpp"

#include "source/disk.hpp"
#include "source/encoding.hpp"
#include "source/paths.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace clippy::host {
namespace {

/// Larger files are generated tables.
constexpr std::size_t largestHostFile = std::size_t{2} << 20U;

std::string readHostText(const std::string& path) {
    try {
        std::string bytes = disk::read(path);
        if (bytes.size() > largestHostFile)
            return {};
        // Any encoding but the wide ones keeps the ASCII that matters here.
        return std::string_view(bytes).substr(0, 4).find('\0') == std::string::npos ? bytes
                                                                                    : decode(bytes).text;
    } catch (const disk::Error&) {
        return {};
    }
}

Key exactKeyOf(std::string_view name, NameKind kind) {
    return std::hash<std::string_view>()(name) + static_cast<Key>(kind);
}

struct FileKeys {
    std::vector<Key> declared;
    struct OfRecord {
        Key name;
        std::vector<Key> members;
        std::vector<Key> parts;
    };
    std::vector<OfRecord> records;
};

void summarize(Index::File& file, FileKeys& keys, Outline& outline) {
    const std::string text = readHostText(file.path);
    readOutline(text, file.language, outline);
    file.includes.assign(outline.includes.begin(), outline.includes.end());
    file.namedFiles = std::move(outline.namedFiles);
    std::ranges::sort(file.namedFiles);
    file.holdsHlsl = outline.holdsHlsl;
    for (Declaration& declaration : outline.declarations) {
        keys.declared.push_back(exactKeyOf(declaration.name, declaration.nameKind()));
        if (!declaration.members.empty())
            keys.records.push_back(
                {keyOf(declaration.name), std::move(declaration.members), std::move(declaration.parts)});
    }
}

} // namespace

std::optional<Language> languageOf(std::string_view path) {
    constexpr std::string_view cppExtensions[] = {".h",  ".hpp", ".hh",  ".hxx", ".inl", ".c",
                                                  ".cc", ".cpp", ".cxx", ".ixx", ".mm"};
    const std::string extension = paths::extension(path);
    if (extension == ".cs")
        return Language::CSharp;
    return isAmong(extension, cppExtensions) ? std::optional(Language::Cpp) : std::nullopt;
}

Index::Index(std::vector<std::string> paths, const std::vector<std::string>& extras, unsigned threads) {
    add(std::move(paths), threads);
    for (std::vector<std::string> left = extras;;) {
        std::ranges::sort(included_);
        const auto wanted = std::ranges::stable_partition(left, [&](const std::string& path) {
            return find(included_, keyOf(paths::fileName(path))).empty();
        });
        if (wanted.empty())
            break;
        add({wanted.begin(), wanted.end()}, threads);
        left.erase(wanted.begin(), wanted.end());
    }
    for (Table* table : {&declared_, &stems_, &members_, &parts_})
        std::ranges::sort(*table);
}

void Index::add(std::vector<std::string> paths, unsigned threads) {
    constexpr std::size_t filesPerTask = 64;
    const std::size_t first = files_.size();
    for (std::string& path : paths) {
        const Language language = languageOf(path).value_or(Language::Cpp);
        files_.push_back({.path = std::move(path), .language = language});
    }
    std::vector<FileKeys> keys(paths.size());
    forEachInParallel((keys.size() + filesPerTask - 1) / filesPerTask, threads, [&](std::size_t task) {
        Outline outline;
        for (std::size_t at = task * filesPerTask; at < std::min((task + 1) * filesPerTask, keys.size());
             ++at)
            summarize(files_[first + at], keys[at], outline);
    });
    for (std::size_t at = 0; at < keys.size(); ++at) {
        const auto file = static_cast<std::uint32_t>(first + at);
        stems_.emplace_back(keyOf(stemOf(files_[file].path)), file);
        for (const std::string& include : files_[file].includes)
            included_.emplace_back(keyOf(std::string_view(include).substr(include.find_last_of("/\\") + 1)),
                                   file);
        for (const Key name : keys[at].declared)
            declared_.emplace_back(name, file);
        for (const FileKeys::OfRecord& record : keys[at].records) {
            const auto id = static_cast<std::uint32_t>(records_.size());
            records_.push_back({file, record.name});
            for (const Key member : record.members)
                members_.emplace_back(member, id);
            for (const Key part : record.parts)
                parts_.emplace_back(part, id);
        }
    }
}

std::vector<std::uint32_t> Index::find(const Table& table, Key key) {
    std::vector<std::uint32_t> found;
    for (const auto& entry : std::ranges::equal_range(table, key, {}, &Table::value_type::first))
        if (found.empty() || found.back() != entry.second)
            found.push_back(entry.second);
    return found;
}

std::vector<std::uint32_t> Index::filesDeclaring(std::string_view name, NameKind kind) const {
    return find(declared_, exactKeyOf(name, kind));
}

std::vector<std::uint32_t> Index::filesWithStem(std::string_view stem) const {
    return find(stems_, keyOf(stem));
}

std::vector<std::uint32_t> Index::recordsWithMember(Key member) const {
    return find(members_, member);
}

std::vector<std::uint32_t> Index::recordsHolding(std::string_view type) const {
    return find(parts_, keyOf(type));
}

std::vector<std::uint32_t> Index::filesIncluding(std::string_view fileName) const {
    return find(included_, keyOf(fileName));
}

} // namespace clippy::host
