#include "lsp/include_paths.hpp"

#include "dialects/dialects.hpp"
#include "preprocess/slang_modules.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace clippy::lsp {
namespace {

bool isWorthIncluding(std::string_view name) {
    constexpr std::string_view shared[] = {".h", ".hpp", ".inc", ".inl", ".hlsl"};
    return kindOfFile(name) != FileKind::Other || isAmong(paths::extension(name), shared);
}

/// What a unit already includes shows where a virtual folder such as `Packages/` leads.
void addKnownFolders(const UnitIndex& index, SourceCache& cache, std::string_view typed,
                     std::set<std::string>& folders, std::set<std::string>& names) {
    for (const LexedFile* file : index.stream().files) {
        for (const Inclusion& inclusion :
             file->source->isBuiltIn() ? std::vector<Inclusion>() : inclusionsOf(*file)) {
            const std::string_view spelling = inclusion.spelling;
            if (!spelling.starts_with(typed) || spelling.starts_with(".") ||
                spelling.find('/') == std::string_view::npos)
                continue;
            const std::array open = {index.job.file, file->source};
            const std::string path = index.job.options.includes.find(cache.files, spelling, false, open);
            const std::string_view rest = spelling.substr(typed.size());
            if (!typed.empty() && path.ends_with(rest))
                folders.insert(path.substr(0, path.size() - rest.size()));
            else if (const std::size_t slash = rest.find('/', 1);
                     !path.empty() && !path.ends_with(rest) && slash != std::string_view::npos)
                names.emplace(rest.substr(0, slash));
        }
    }
}

} // namespace

std::vector<disk::Entry> listIncludes(const UnitIndex& index, SourceCache& cache, std::string_view typed) {
    const IncludeSearch& search = index.job.options.includes;
    const SourceFile* own = index.files()[0]->source;
    const std::array open = {index.job.file, own};
    std::set<std::string> folders;
    std::set<std::string> subfolders;
    for (const std::string_view folder : search.foldersFor(open))
        if (!typed.starts_with('/'))
            folders.insert(paths::resolve(folder, withForwardSlashes(std::string(typed))));
    for (const IncludeMapping& mapping : search.mappings) {
        const std::string prefix = mapping.prefix.ends_with('/') ? mapping.prefix : mapping.prefix + '/';
        if (typed.starts_with(prefix))
            folders.insert(paths::resolve(mapping.folder, typed.substr(prefix.size())));
        else if (prefix.starts_with(typed))
            subfolders.insert(prefix.substr(typed.size(), prefix.find('/', typed.size() + 1) - typed.size()));
    }
    addKnownFolders(index, cache, typed, folders, subfolders);
    std::set<std::string> files;
    for (const std::string& folder : folders) {
        for (const disk::Entry& entry : disk::list(folder)) {
            if (entry.kind == disk::Kind::Folder && !entry.name.starts_with('.'))
                subfolders.insert(entry.name);
            else if (entry.kind == disk::Kind::File && isWorthIncluding(entry.name) &&
                     paths::resolve(folder, entry.name) != own->path())
                files.insert(entry.name);
        }
    }
    std::vector<disk::Entry> entries;
    entries.reserve(files.size() + subfolders.size());
    for (const std::string& name : files)
        entries.push_back({name, disk::Kind::File});
    for (const std::string& name : subfolders)
        entries.push_back({name, disk::Kind::Folder});
    return entries;
}

const SourceFile* includedAt(const UnitIndex& index, SourceCache& cache, std::size_t offset) {
    const LexedFile& file = *index.files()[0];
    const IncludeSearch& search = index.job.options.includes;
    const std::array open = {index.job.file, file.source};
    for (const Inclusion& inclusion : inclusionsOf(file)) {
        const auto [first, last] = inclusion.tokens;
        if (offset < file.tokens[first].offset || offset > spanOf(file.tokens[last]).end)
            continue;
        const std::optional<ModuleReference> module = moduleReferenceAt(file.tokens, first);
        const std::string path = module ? findModule(cache.files, search, *module, open)
                                        : search.find(cache.files, inclusion.spelling,
                                                      file.tokens[last].is(TokenKind::Greater), open);
        if (!path.empty())
            return cache.files.load(path).file.get();
        return search.findStandIn ? search.findStandIn(cache.files, inclusion.spelling) : nullptr;
    }
    return nullptr;
}

} // namespace clippy::lsp
