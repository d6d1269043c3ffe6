#include "lsp/rename.hpp"

#include "lsp/built_ins.hpp"
#include "lsp/name_sites.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::lsp {
namespace {

[[noreturn]] void refuseRename(std::string_view name, std::string_view why) {
    throw RenameRefused(fmt::format("`{}` can't be renamed: {}", name, why));
}

void requireFreeName(const std::string& name, bool isSlang) {
    if (name.empty() || isDigit(name[0]) || !std::ranges::all_of(name, isNameCharacter))
        throw RenameRefused(fmt::format("`{}` is not a name", name));
    if (classifyWord(name) != TokenKind::Identifier || isAmong(name, keywordsOf(isSlang)) ||
        sema::findObject(name))
        throw RenameRefused(fmt::format("`{}` is a word of the language", name));
}

void requireOwnFile(const Workspace& workspace, const ReferenceQuery& query, const std::string& file) {
    const auto holds = [&](const std::string& folder) {
        return paths::isWithin(file, paths::canonical(folder));
    };
    if (isReplacedByEngine(file))
        refuseRename(query.name,
                     fmt::format("it stands in {}, which the engine replaces", paths::fileName(file)));
    if (std::ranges::any_of(query.folders,
                            [&](const std::string& folder) {
                                return paths::isWithin(query.file, paths::canonical(folder));
                            }) &&
        std::ranges::none_of(query.folders, holds) && !workspace.findFile(file))
        refuseRename(query.name, fmt::format("it stands in {}, outside the workspace", file));
}

/// The query as it would be asked after the edits, and the references that it then has to find.
std::vector<Reference> applyTo(ReferenceQuery& query, Workspace& workspace,
                               std::vector<Reference> references) {
    const std::size_t before = query.name.size();
    const std::size_t after = query.rival.size();
    const auto moved = [&, original = references](std::string_view file, std::size_t offset) {
        const auto earlier = static_cast<std::size_t>(std::ranges::count_if(
            original, [&](const Reference& other) { return other.file == file && other.offset < offset; }));
        return offset + earlier * after - earlier * before;
    };
    std::map<std::string, std::string*> texts;
    for (auto& [path, overlay] : query.options.overlays)
        texts[paths::canonical(path)] = &overlay.text;
    for (auto reference = references.rbegin(); reference != references.rend(); ++reference) {
        std::string*& text = texts[reference->file];
        if (!text)
            text =
                &(query.options.overlays[reference->file].text = workspace.textOf(reference->file).content());
        text->replace(reference->offset, before, query.rival);
        reference->offset = moved(reference->file, reference->offset);
    }
    query.offset = moved(query.file, query.offset);
    if (query.scope)
        query.scope = {moved(query.file, query.scope->begin), moved(query.file, query.scope->end)};
    query.name = std::exchange(query.rival, {});
    return references;
}

/// The new name is in use already, so the search is made again on the edited text, and must find the same.
void requireSameMeaning(Workspace& workspace, ReferenceQuery query, const References& before) {
    const std::string old = query.name;
    const std::vector<Reference> expected = applyTo(query, workspace, before.found);
    const References after = findReferences(query);
    const auto isSame = [](const Reference& a, const Reference& b) {
        return a.file == b.file && a.offset == b.offset;
    };
    if (!after.obstacle.empty() || (after.isRedeclared && !before.isRedeclared) ||
        !std::ranges::equal(expected, after.found, isSame))
        refuseRename(old, fmt::format("`{}` already means something else where it is used", query.name));
}

std::string warningOf(const std::string& name, std::vector<std::string> places) {
    constexpr std::size_t mostListed = 5;
    places.erase(std::unique(places.begin(), places.end()), places.end());
    if (places.empty())
        return {};
    const std::size_t listed = std::min(places.size(), mostListed);
    return fmt::format("`{}` was left as it is where its meaning could not be told: {}{}", name,
                       join(std::span(places).first(listed), ", "),
                       listed < places.size() ? fmt::format(" and {} more", places.size() - listed) : "");
}

} // namespace

Span prepareRename(Views& views, Document& document, std::size_t offset) {
    const UnitIndex* index = views.at(document, offset);
    const std::span<const Occurrence> meanings = index ? index->at(offset) : std::span<const Occurrence>();
    if (meanings.empty())
        throw RenameRefused("there is no declared name here to rename");
    for (const Occurrence& meaning : meanings) {
        const Declaration* declared = meaning.declaration;
        if (declared ? declared->at.file->isBuiltIn() && declared->kind != NameKind::Macro
                     : meaning.kind != NameKind::Macro)
            refuseRename(meaning.at.text(), "it is built in");
        if (declared && meaning.isBuilt)
            refuseRename(meaning.at.text(),
                         fmt::format("a macro builds `{}` from it", declared->name.text()));
        if (declared && declared->isBuilt)
            refuseRename(meaning.at.text(), "a macro builds its name at " + describePlace(declared->at));
    }
    return spanOf(meanings[0].at);
}

Renaming planRename(Views& views, Document& document, std::size_t offset, const std::string& name,
                    const std::function<void()>& onProgress) {
    prepareRename(views, document, offset);
    requireFreeName(name, views.at(document, offset)->stream().isSlang);
    std::optional<ReferenceQuery> query = queryAt(views, document, offset);
    if (!query || query->name == name)
        return {};
    query->isThorough = true;
    query->rival = name;
    query->onProgress = onProgress;
    const References references = findReferences(*query);
    if (!references.obstacle.empty())
        refuseRename(query->name, references.obstacle);
    if (references.found.empty())
        refuseRename(query->name, "nothing that this file includes declares it");
    Workspace& workspace = views.workspace();
    Renaming renaming{{}, warningOf(query->name, references.untold)};
    for (const Reference& reference : references.found) {
        if (renaming.edits.empty() || renaming.edits.back().file != reference.file)
            requireOwnFile(workspace, *query, reference.file);
        const std::string& text = workspace.textOf(reference.file).content();
        if (reference.offset > text.size() ||
            text.compare(reference.offset, query->name.size(), query->name) != 0)
            refuseRename(query->name, fmt::format("{} has just changed", paths::fileName(reference.file)));
        renaming.edits.push_back(
            {reference.file, {reference.offset, reference.offset + query->name.size()}, name});
    }
    if (references.mentionsRival)
        requireSameMeaning(workspace, *query, references);
    return renaming;
}

} // namespace clippy::lsp
