#include "host/code.hpp"

#include "source/paths.hpp"
#include "support/text.hpp"

#include <set>

namespace clippy::host {
namespace {

void addFileName(std::string_view path, std::vector<Key>& stems) {
    constexpr std::string_view compiled[] = {".cso", ".dxbc", ".dxil", ".spv", ".inc"};
    const std::string_view stem = stemOf(path);
    stems.push_back(keyOf(stem));
    // A shader with several entry points is compiled to `Shader_Entry.cso` for each.
    if (const std::size_t entry = stem.rfind('_');
        entry != std::string_view::npos &&
        std::ranges::any_of(compiled, [&](std::string_view ending) { return path.ends_with(ending); }))
        stems.push_back(keyOf(stem.substr(0, entry)));
}

/// The `keyOf` the stem of each include, and of each string that may be a file's name, sorted.
std::vector<Key> findFileNames(std::string_view text, const Index::File& file) {
    constexpr std::size_t shortest = 3;
    constexpr std::size_t longest = 200;
    std::vector<Key> stems;
    for (std::size_t open = text.find('"'), close = 0; open != std::string_view::npos; open = close) {
        close = text.find('"', open + 1);
        if (const std::string_view inside = text.substr(open + 1, close - open - 1);
            inside.size() >= shortest && inside.size() < longest &&
            inside.find(' ') == std::string_view::npos)
            addFileName(inside, stems);
    }
    for (const std::string& include : file.includes)
        addFileName(include, stems);
    std::ranges::sort(stems);
    return stems;
}

} // namespace

Code::Code(const Index& index, FileStore& files) : index_(index), files_(files), resolver_(index, files) {
    for (const Index::File& file : index.files())
        if (isSourceFile(file.path))
            sourceFiles_[static_cast<std::size_t>(file.language)].push_back(file.path);
    for (std::vector<std::string>& paths : sourceFiles_)
        std::ranges::sort(paths);
    for (const std::string& shader : index.shaders())
        if (const auto known = shaderFolders_.emplace(keyOf(stemOf(shader)), paths::parent(shader)).first;
            known->second != paths::parent(shader))
            known->second = {};
}

void Code::addRecords(std::uint32_t file, const std::function<bool(const Declaration&)>& isWanted,
                      std::vector<const Record*>& records) {
    constexpr std::size_t mostOfOneFile = 1000;
    const OpenFile& open = resolver_.symbols().open(file);
    std::size_t tried = 0;
    for (const Declaration& declaration : open.outline.declarations)
        if (!declaration.members.empty() && isWanted(declaration) && ++tried <= mostOfOneFile)
            if (const Record* record = resolver_.recordOf({&open, &declaration}))
                records.push_back(record);
}

std::vector<const Record*> Code::recordsWith(std::span<const Key> members, const Sieve& isWanted) {
    std::map<std::uint32_t, std::size_t> counts;
    for (const Key member : members)
        for (const std::uint32_t id : index_.recordsWithMember(member))
            ++counts[id];
    std::set<std::uint32_t> files;
    for (const auto& [id, count] : counts)
        if (isWanted(index_.record(id), count))
            files.insert(index_.record(id).file);
    std::vector<const Record*> records;
    for (const std::uint32_t id : files) {
        const auto matches = [&](const Declaration& declaration) {
            const auto count = std::ranges::count_if(members, [&](Key member) {
                return std::ranges::find(declaration.members, member) != declaration.members.end();
            });
            return isWanted({id, keyOf(declaration.name)}, static_cast<std::size_t>(count));
        };
        addRecords(id, matches, records);
    }
    return records;
}

std::vector<const Record*> Code::recordsNamed(std::string_view name) {
    std::vector<const Record*> records;
    for (const std::uint32_t id : index_.filesDeclaring(name, NameKind::Type))
        addRecords(
            id, [&](const Declaration& declaration) { return declaration.name == name; }, records);
    return records;
}

std::vector<const Record*> Code::recordsHolding(const Record& part) {
    std::set<std::uint32_t> files;
    for (const std::uint32_t id : index_.recordsHolding(part.name))
        files.insert(index_.record(id).file);
    const Key key = keyOf(part.name);
    std::vector<const Record*> records;
    for (const std::uint32_t id : files)
        addRecords(
            id,
            [&](const Declaration& declaration) { return std::ranges::count(declaration.parts, key) != 0; },
            records);
    return records;
}

Link Code::linkOf(std::uint32_t id, std::string_view shader) {
    const Index::File& own = file(id);
    const Key stem = keyOf(stemOf(shader));
    const bool isNamed = names(id, stem);
    const auto folder = shaderFolders_.find(stem);
    if (isNamed && ((folder != shaderFolders_.end() && !folder->second.empty()) ||
                    keyOf(paths::fileName(paths::parent(shader))) == keyOf(stemOf(own.path))))
        return Link::Sure;
    const std::size_t shared = nearness(own.path, shader);
    const std::size_t nearest = nearnessToAny(shader, sourceFiles_[static_cast<std::size_t>(own.language)]);
    if (nearnessToAny(own.path, index_.shaders()) > shared && nearest > shared &&
        std::ranges::none_of(includersOf(id), [&](std::uint32_t includer) {
            return nearness(file(includer).path, shader) >= nearest;
        }))
        return Link::Apart;
    return isNamed ? Link::Likely : Link::None;
}

const std::vector<std::uint32_t>& Code::includersOf(std::uint32_t header) {
    constexpr std::size_t mostFiles = 256;
    const auto [known, isNew] = includers_.try_emplace(header);
    if (!isNew)
        return known->second;
    std::vector<std::uint32_t> users = {header};
    for (std::size_t at = 0; at < users.size() && users.size() < mostFiles; ++at)
        for (const std::uint32_t includer : index_.filesIncluding(paths::fileName(file(users[at]).path)))
            // Its own folder may have another header of that name.
            if (std::ranges::count(users, includer) == 0 &&
                std::ranges::count(resolver_.symbols().includedBy(includer), users[at]) != 0)
                users.push_back(includer);
    return known->second = {users.begin() + 1, users.end()};
}

const std::vector<Key>& Code::filesNamedBy(std::uint32_t id) {
    const auto [known, isNew] = namedFiles_.try_emplace(id);
    if (const SourceFile* source =
            isNew && file(id).mayNameShaders ? files_.load(file(id).path).file.get() : nullptr)
        known->second = findFileNames(source->text(), file(id));
    return known->second;
}

bool Code::names(std::uint32_t id, Key stem) {
    const std::string& own = file(id).path;
    if (keyOf(stemOf(own)) == stem)
        return true;
    std::vector<std::uint32_t> twins = index_.filesWithStem(stemOf(own));
    // Samples in folders of their own often have files of one name.
    if (twins.size() > 2)
        std::erase_if(
            twins, [&](std::uint32_t twin) { return paths::parent(file(twin).path) != paths::parent(own); });
    return std::ranges::any_of(
        twins, [&](std::uint32_t twin) { return std::ranges::binary_search(filesNamedBy(twin), stem); });
}

bool Code::mayUseVulkan(std::uint32_t id) {
    const auto isOfVulkan = [](const std::string& include) {
        const std::string name = lowerCase(include);
        return name.find("vulkan") != std::string::npos || name.starts_with("glm/") ||
               name.ends_with("volk.h");
    };
    return std::ranges::any_of(resolver_.symbols().reachedFrom(id), [&](std::uint32_t reached) {
        const auto [known, isNew] = includesVulkan_.try_emplace(reached);
        if (isNew)
            known->second = std::ranges::any_of(file(reached).includes, isOfVulkan);
        return known->second;
    });
}

bool Code::isCompiled(std::string_view header) const {
    std::set<std::uint32_t> seen;
    for (std::vector<std::string_view> pending = {header}; !pending.empty();) {
        const std::string_view path = pending.back();
        pending.pop_back();
        if (isSourceFile(path))
            return true;
        for (const std::uint32_t includer : index_.filesIncluding(paths::fileName(path)))
            if (seen.insert(includer).second)
                pending.emplace_back(file(includer).path);
    }
    return false;
}

bool Code::isAlwaysCleared(const Record& record) {
    constexpr std::size_t mostFiles = 64;
    std::vector<std::uint32_t> users = {record.file};
    for (std::size_t at = 0; at < users.size() && users.size() < mostFiles; ++at)
        for (const std::uint32_t includer : index_.filesIncluding(paths::fileName(file(users[at]).path)))
            if (std::ranges::count(users, includer) == 0)
                users.push_back(includer);
    bool hasVariable = false;
    for (const std::uint32_t id : users) {
        const SourceFile* source = files_.load(file(id).path).file.get();
        if (!source || source->text().find(record.name) == std::string_view::npos)
            continue;
        std::vector<Token> tokens = tokenizeLine(source->text());
        constexpr std::size_t lookAhead = 5;
        tokens.resize(tokens.size() + lookAhead);
        for (std::size_t at = 0; at + lookAhead < tokens.size(); ++at) {
            if (!tokens[at].is(record.name) || !tokens[at + 1].isWord())
                continue;
            const std::size_t brace = at + (tokens[at + 2].is('=') ? 3 : 2);
            const bool isCleared =
                tokens[brace].is('{') && tokens[brace + (tokens[brace + 1].is("0") ? 2 : 1)].is('}');
            if (!isCleared && (tokens[at + 2].is(';') || tokens[at + 2].is('[') || tokens[brace].is('{')))
                return false;
            hasVariable = hasVariable || isCleared;
        }
    }
    return hasVariable;
}

} // namespace clippy::host
