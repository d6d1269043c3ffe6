#include "host/index.hpp"

#include "source/bulk_read.hpp"
#include "source/encoding.hpp"
#include "source/paths.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

#include <bit>
#include <numeric>
#include <utility>

namespace clippy::host {
namespace {

/// Larger files are generated tables.
constexpr std::size_t largestHostFile = std::size_t{2} << 20U;

Key exactKeyOf(std::string_view name, NameKind kind) {
    return (std::hash<std::string_view>()(name) + static_cast<Key>(kind)) * 0x9E3779B97F4A7C15ULL;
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

/// It goes by the bytes, and so takes commented code for real. That only widens a search.
void findIncludes(std::string_view text, Index::File& file) {
    constexpr std::string_view word = "include";
    constexpr std::size_t longestLine = 300;
    for (std::size_t at = text.find('#'); at != std::string_view::npos; at = text.find('#', at + 1)) {
        std::string_view line = text.substr(at + 1, longestLine);
        line = trim(line.substr(0, line.find('\n')));
        if (line.starts_with(word) && (line = trim(line.substr(word.size()))).size() > 2)
            file.includes.emplace_back(line.substr(1, line.find_first_of("\">", 1) - 1));
    }
}

/// What one thread needs for each file in turn.
struct Scratch {
    disk::BulkReader reader{largestHostFile};
    std::string decoded;
    Outline outline;
};

void summarize(Index::File& file, FileKeys& keys, Scratch& scratch) {
    std::string_view text = scratch.reader.read(file.path);
    // Any encoding but the wide ones keeps the ASCII that matters here.
    if (text.substr(0, 4).find('\0') != std::string_view::npos)
        text = scratch.decoded = decode(text).text;
    Outline& outline = scratch.outline;
    if (isSourceFile(file.path))
        tokenizeShared(text, file.language, outline.tokens);
    else
        tokenize(text, file.language, outline.tokens);
    readOutline(file.language, outline);
    if (file.language == Language::Cpp)
        findIncludes(text, file);
    file.mayNameShaders = file.language == Language::Cpp || !outline.declarations.empty();
    file.holdsShaderCode = outline.holdsShaderCode;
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

bool isSourceFile(std::string_view path) {
    constexpr std::string_view extensions[] = {".c", ".cc", ".cpp", ".cxx", ".ixx", ".mm", ".cs"};
    return isAmong(paths::extension(path), extensions);
}

Index::Index(std::vector<std::string> paths, std::vector<std::string> shaders, unsigned threads)
    : shaders_(std::move(shaders)) {
    std::ranges::sort(shaders_);
    add(std::move(paths), threads);
    for (std::vector<std::string> left = shaders_;;) {
        sortByKey(included_);
        const auto wanted = std::stable_partition(left.begin(), left.end(), [&](const std::string& path) {
            return find(included_, keyOf(paths::fileName(path))).empty();
        });
        if (wanted == left.end())
            break;
        add({wanted, left.end()}, threads);
        left.erase(wanted, left.end());
    }
    for (Table* table : {&declared_, &stems_, &members_, &parts_})
        sortByKey(*table);
}

/// Keys are spread evenly, so their top bits deal the entries into piles of a few each.
void Index::sortByKey(Table& table) {
    const auto bits = static_cast<unsigned>(std::bit_width(table.size() / 2 + 1));
    const auto pileOf = [&](Key key) { return static_cast<std::size_t>(key >> (64 - bits)); };
    std::vector<std::size_t> ends((std::size_t{1} << bits) + 1);
    for (const auto& [key, id] : table)
        ++ends[pileOf(key) + 1];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    Table sorted(table.size());
    for (const auto& entry : table)
        sorted[ends[pileOf(entry.first)]++] = entry;
    for (std::size_t first = 0; const std::size_t end : ends)
        std::ranges::sort(std::span(sorted).first(end).subspan(std::exchange(first, end)));
    table = std::move(sorted);
}

void Index::add(std::vector<std::string> paths, unsigned threads) {
    constexpr std::size_t filesPerTask = 256;
    const std::size_t first = files_.size();
    for (std::string& path : paths) {
        const Language language = languageOf(path).value_or(Language::Cpp);
        files_.push_back({.path = std::move(path), .language = language});
    }
    std::vector<FileKeys> keys(paths.size());
    forEachInParallel((keys.size() + filesPerTask - 1) / filesPerTask, threads, [&](std::size_t task) {
        Scratch scratch;
        for (std::size_t at = task * filesPerTask; at < std::min((task + 1) * filesPerTask, keys.size());
             ++at)
            summarize(files_[first + at], keys[at], scratch);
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
    for (auto entry = std::ranges::lower_bound(table, key, {}, &Table::value_type::first);
         entry != table.end() && entry->first == key; ++entry)
        if (found.empty() || found.back() != entry->second)
            found.push_back(entry->second);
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
