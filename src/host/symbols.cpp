#include "host/symbols.hpp"

#include "source/paths.hpp"
#include "support/text.hpp"

namespace clippy::host {
namespace {

/// Keeps the items with the highest rank.
template <class Item, class Rank>
void keepBest(std::vector<Item>& items, Rank rank) {
    if (items.size() < 2)
        return;
    const auto best = rank(*std::ranges::max_element(items, {}, rank));
    std::erase_if(items, [&](const Item& item) { return rank(item) != best; });
}

std::uint32_t scopeRound(const Symbol& symbol) {
    const Declaration& declaration = *symbol.declaration;
    return declaration.kind == Declaration::Kind::Record
               ? symbol.file->outline.scopes[declaration.scope].parent
               : declaration.scope;
}

/// 0 where code at `from` can't mean the symbol; the higher, the surer.
int visibilityOf(const Symbol& symbol, std::string_view space, Site from) {
    constexpr int enclosing = 1000;
    const std::uint32_t id = scopeRound(symbol);
    const Scope& scope = symbol.file->outline.scopes[id];
    if (symbol.declaration->kind == Declaration::Kind::Macro)
        return 1;
    // A namespace may go by an alias.
    if (!space.empty())
        return scope.name == space ? 2 : scope.kind == Scope::Kind::Namespace ? 1 : 0;
    const std::vector<Scope>& scopes = from.file->outline.scopes;
    int steps = 0;
    for (std::uint32_t at = from.scope;; at = scopes[at].parent, ++steps) {
        if (symbol.file == from.file ? at == id : !scope.name.empty() && scopes[at].name == scope.name)
            return enclosing - steps;
        if (at == 0)
            break;
    }
    // A class's own types are known in its methods, wherever those are defined.
    const bool isLocal = scopes[scopes[from.scope].parent].kind == Scope::Kind::Block;
    return scope.kind == Scope::Kind::Namespace ? 2 : scope.kind == Scope::Kind::Record && isLocal ? 1 : 0;
}

} // namespace

std::size_t nearness(std::string_view a, std::string_view b) {
    return static_cast<std::size_t>(std::count(a.begin(), std::ranges::mismatch(a, b).in1, '/'));
}

std::size_t nearnessToAny(std::string_view path, const std::vector<std::string>& sorted) {
    const auto next = std::lower_bound(sorted.begin(), sorted.end(), path);
    return std::max(next == sorted.end() ? 0 : nearness(path, *next),
                    next == sorted.begin() ? 0 : nearness(path, *std::prev(next)));
}

std::optional<FileRange> OpenFile::rangeOf(std::string_view text) const {
    const std::string_view all = source->text();
    if (std::less()(text.data(), all.data()) || std::less()(all.data() + all.size(), text.data()))
        return std::nullopt;
    const auto begin = static_cast<std::uint32_t>(text.data() - all.data());
    return FileRange{source, begin, begin + static_cast<std::uint32_t>(text.size())};
}

const OpenFile& Symbols::open(std::uint32_t id) {
    const auto [known, isNew] = open_.try_emplace(id);
    OpenFile& file = known->second;
    if (isNew) {
        file.id = id;
        file.language = index_.files()[id].language;
        file.source = files_.load(index_.files()[id].path).file.get();
        tokenize(file.source ? file.source->text() : "", file.language, file.outline.tokens);
        readOutline(file.language, file.outline);
        for (const Declaration& declaration : file.outline.declarations)
            file.byName.emplace(declaration.name, &declaration);
    }
    return file;
}

const std::vector<std::uint32_t>& Symbols::includedBy(std::uint32_t id) {
    const auto [known, isNew] = included_.try_emplace(id);
    const std::vector<Index::File>& files = index_.files();
    for (const std::string& written :
         isNew ? std::span(files[id].includes) : std::span<const std::string>()) {
        const std::string spelling = withForwardSlashes(written);
        const std::string_view ending = std::string_view(spelling).substr(
            spelling.find("./") == std::string::npos ? 0 : spelling.rfind("./") + 2);
        std::vector<std::uint32_t> found = index_.filesWithStem(stemOf(ending));
        std::erase_if(found, [&](std::uint32_t other) {
            const std::string_view path = files[other].path;
            return path.size() <= ending.size() ||
                   !equalsIgnoringCase(path.substr(path.size() - ending.size()), ending);
        });
        keepBest(found, [&](std::uint32_t other) { return nearness(files[other].path, files[id].path); });
        known->second.insert(known->second.end(), found.begin(), found.end());
    }
    return known->second;
}

const std::unordered_set<std::uint32_t>& Symbols::reachedFrom(std::uint32_t id) {
    const auto [known, isNew] = reached_.try_emplace(id);
    for (std::vector<std::uint32_t> pending(isNew ? 1 : 0, id); !pending.empty();) {
        const std::uint32_t next = pending.back();
        pending.pop_back();
        if (known->second.insert(next).second)
            pending.insert(pending.end(), includedBy(next).begin(), includedBy(next).end());
    }
    return known->second;
}

std::vector<Symbol> Symbols::findIn(std::span<const std::uint32_t> ids, NameKind kind, std::string_view space,
                                    std::string_view name, Site from) {
    std::vector<Symbol> symbols;
    for (const std::uint32_t id : ids) {
        const OpenFile& file = open(id);
        for (auto [named, end] = file.byName.equal_range(name); named != end; ++named)
            if (const Symbol symbol{&file, named->second};
                symbol.declaration->nameKind() == kind &&
                symbol.declaration->kind != Declaration::Kind::Instance &&
                visibilityOf(symbol, space, from) != 0)
                symbols.push_back(symbol);
    }
    // A type that every build declares leaves no room for another of its name.
    keepBest(symbols, [&](const Symbol& symbol) {
        return std::pair(visibilityOf(symbol, space, from),
                         kind == NameKind::Type && !symbol.declaration->isConditional);
    });
    return symbols;
}

bool Symbols::mayBeHeaderOf(std::string_view header, std::string_view user) const {
    // Two samples of one repository each have shaders of their own.
    const std::size_t shared = nearness(header, user);
    return !isSourceFile(header) && (nearnessToAny(header, index_.shaders()) <= shared ||
                                     nearnessToAny(user, index_.shaders()) <= shared);
}

bool Symbols::comesWith(std::uint32_t header, std::uint32_t user) {
    constexpr std::size_t mostIncluders = 8;
    std::vector<std::uint32_t> includers = index_.filesIncluding(paths::fileName(index_.files()[user].path));
    std::erase_if(includers, [&](std::uint32_t includer) {
        return std::ranges::count(includedBy(includer), user) == 0;
    });
    includers.resize(std::min(includers.size(), mostIncluders));
    return std::ranges::any_of(
        includers, [&](std::uint32_t includer) { return reachedFrom(includer).contains(header); });
}

Symbols::Found Symbols::find(NameKind kind, std::string_view space, std::string_view name, Site from) {
    constexpr std::size_t mostFiles = 32;
    const std::vector<Index::File>& files = index_.files();
    std::vector<std::uint32_t> reached = {from.file->id};
    std::vector<std::uint32_t> others;
    std::vector<std::uint32_t> declaring = index_.filesDeclaring(name, kind);
    // The index leaves out the classes of C#, which mostly have files of their names.
    if (declaring.empty() && kind == NameKind::Type && from.file->language == Language::CSharp)
        declaring = index_.filesWithStem(name);
    std::erase(declaring, from.file->id);
    for (const std::uint32_t id : declaring) {
        if (reachedFrom(from.file->id).contains(id))
            reached.push_back(id);
        else if (files[id].language == from.file->language &&
                 (from.file->language == Language::CSharp ||
                  mayBeHeaderOf(files[id].path, files[from.file->id].path) || comesWith(id, from.file->id)))
            others.push_back(id);
    }
    Found found{findIn(reached, kind, space, name, from), true};
    // A precompiled header, or an includer, may bring the rest. Other code's macros would spoil plain names.
    if (!found.symbols.empty() || others.size() > mostFiles ||
        (kind == NameKind::Macro && !looksLikeMacro(name)))
        return found;
    found = {findIn(others, kind, space, name, from), false};
    keepBest(found.symbols, [&](const Symbol& symbol) {
        return nearness(files[symbol.file->id].path, files[from.file->id].path);
    });
    return found;
}

} // namespace clippy::host
