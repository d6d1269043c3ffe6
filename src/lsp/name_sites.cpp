#include "lsp/name_sites.hpp"

#include "source/paths.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::lsp {
namespace {

/// The same for declarations in different arms of a conditional that the same code would use.
std::string roleOf(const Declaration& declared, const TokenStream& stream) {
    if (declared.kind == NameKind::Macro)
        return {};
    const syntax::FunctionDecl* function = declared.function();
    return fmt::format("{}/{}", declared.ownerIn(stream).text(), function ? function->parameters.size() : 0);
}

/// Unity fills in `sampler_Tex` and `_Tex_ST` for a texture `_Tex`.
std::string unityPartnerOf(const UnitIndex& index, const Declaration& declared) {
    if (!index.job.unity || declared.kind != NameKind::Global)
        return {};
    const auto derives = [](std::string_view derived, std::string_view texture) {
        if (derived.starts_with("sampler") && derived.substr(std::string_view("sampler").size()) == texture)
            return true;
        const std::string_view suffix = derived.starts_with(texture) ? derived.substr(texture.size()) : "";
        return suffix == "_ST" || suffix == "_TexelSize" || suffix == "_HDR";
    };
    for (const Declaration& other : index.outline().all())
        if (other.kind == NameKind::Global && (derives(other.name.text(), declared.name.text()) ||
                                               derives(declared.name.text(), other.name.text())))
            return std::string(other.name.text());
    return {};
}

std::string obstacleTo(const UnitIndex& index, const Occurrence& occurrence) {
    const Declaration* declared = occurrence.declaration;
    if (occurrence.isBuilt)
        return "a macro builds its name at " + describePlace(occurrence.at);
    if (occurrence.at.file->path() == commandLineName)
        return "the settings or the compiler define it";
    if (occurrence.at.file->isBuiltIn())
        return "the language or the engine names it";
    if (!declared)
        return occurrence.kind == NameKind::Macro ? "" : "it is built in at " + describePlace(occurrence.at);
    if (declared->kind == NameKind::Macro && !declared->macro)
        return "it is a keyword, which materials and scripts set by name";
    const std::string partner = occurrence.isDeclaration ? unityPartnerOf(index, *declared) : "";
    return partner.empty() ? "" : fmt::format("Unity pairs it with `{}` by name", partner);
}

} // namespace

std::string describePlace(FileRange place) {
    return fmt::format("{}:{}", paths::fileName(place.file->path()), place.file->lineOf(place.begin));
}

void NameSites::join(const Site& a, const Site& b) {
    sites_[a].joined.insert(b);
    sites_[b].joined.insert(a);
}

void NameSites::addOccurrence(const UnitIndex& index, const Occurrence& occurrence) {
    Facts& facts = sites_[siteOf(occurrence.at)].facts;
    facts.isDeclaration = facts.isDeclaration || occurrence.isDeclaration;
    facts.isMember = facts.isMember || (occurrence.declaration && occurrence.declaration->isMember());
    facts.isMacro = facts.isMacro || occurrence.kind == NameKind::Macro;
    facts.isHidden = occurrence.at.file->isBuiltIn();
    if (facts.obstacle.empty())
        facts.obstacle = obstacleTo(index, occurrence);
    if (occurrence.declaration)
        join(siteOf(occurrence.at), siteOf(occurrence.declaration->at));
}

void NameSites::add(UnitIndex& index, Name name, std::size_t family) {
    ++units_;
    const Occurrence* macro = nullptr;
    for (const Occurrence& occurrence : index.occurrences()) {
        addOccurrence(index, occurrence);
        // An `#ifdef` is about every definition of its name.
        if (occurrence.kind == NameKind::Macro && macro)
            join(siteOf(macro->at), siteOf(occurrence.at));
        macro = occurrence.kind == NameKind::Macro ? &occurrence : macro;
    }
    for (const auto& [own, inherited] : index.inspector().overrides())
        if (const Declaration* a = index.outline().at(own), *b = index.outline().at(inherited);
            a && b && a->name == name)
            join(siteOf(a->at), siteOf(b->at));
    for (const std::uint32_t token : index.inspector().redeclarationsOf(name))
        if (const Declaration* declared = index.outline().at(token))
            sites_[siteOf(declared->at)].facts.isRedeclared = true;
    joinRivals(index, family);
    findPastes(index, name);
}

void NameSites::joinRivals(const UnitIndex& index, std::size_t family) {
    std::set<Rivals*> touched;
    for (const Occurrence& occurrence : index.occurrences()) {
        if (!occurrence.isDeclaration || occurrence.kind == NameKind::MacroParameter)
            continue;
        Rivals& rivals = rivals_[{family, roleOf(*occurrence.declaration, index.stream())}];
        rivals[siteOf(occurrence.at)].insert(units_);
        touched.insert(&rivals);
    }
    // One that is met for the first time takes the place of those that are gone.
    for (const Rivals* rivals : touched)
        for (const auto& [fresh, units] : *rivals)
            for (auto gone = rivals->begin(); *units.begin() == units_ && gone != rivals->end(); ++gone)
                if (!gone->second.contains(units_))
                    join(fresh, gone->first);
}

void NameSites::findPastes(const UnitIndex& index, Name name) {
    const TokenStream& stream = index.stream();
    const auto consider = [&](Name made, Location place) {
        const Origin& origin = stream.map.origin(place.origin);
        if (origin.kind == Origin::Kind::File || made == name ||
            !stream.map.written(place).text().starts_with("##") ||
            made.text().find(name.text()) == std::string_view::npos)
            return;
        // The name may be an argument of any macro on the way out.
        for (const Origin* step = &origin; step->kind != Origin::Kind::File;
             step = &stream.map.origin(step->useFirst.origin)) {
            const FileRange use = stream.map.written(step->useFirst);
            const std::uint32_t end = stream.map.written(step->useLast).end;
            for (const LexedFile* file : index.files())
                for (std::uint32_t at = tokenFrom(*file, use.begin);
                     file->source == use.file && at + 1 < file->tokens.size() &&
                     file->tokens[at].offset < end;
                     ++at)
                    if (file->tokens[at].text == name)
                        pasted_.emplace(Site(use.file->identity(), file->tokens[at].offset),
                                        fmt::format("a macro builds `{}` from it at {}", made.text(),
                                                    describePlace(use)));
        }
    };
    for (const Token& token : stream.tokens)
        if (token.isName())
            consider(token.text, token.location());
    for (std::uint32_t id = 0; id < stream.map.size(); ++id)
        if (const Origin& origin = stream.map.origin(id); origin.kind == Origin::Kind::MacroBody)
            consider(origin.macro, origin.useFirst);
}

void NameSites::absorb(const NameSites& other) {
    for (const auto& [site, theirs] : other.sites_) {
        Entry& entry = sites_[site];
        entry.joined.insert(theirs.joined.begin(), theirs.joined.end());
        entry.facts = {entry.facts.isDeclaration || theirs.facts.isDeclaration,
                       entry.facts.isMember || theirs.facts.isMember,
                       entry.facts.isMacro || theirs.facts.isMacro,
                       entry.facts.isRedeclared || theirs.facts.isRedeclared,
                       theirs.facts.isHidden,
                       entry.facts.obstacle.empty() ? theirs.facts.obstacle : entry.facts.obstacle};
    }
    pasted_.insert(other.pasted_.begin(), other.pasted_.end());
}

std::vector<Site> NameSites::classOf(const Site& site) const {
    if (!knows(site))
        return {};
    std::set<Site> met = {site};
    for (std::vector<Site> pending = {site}; !pending.empty();) {
        const Entry& entry = sites_.at(pending.back());
        pending.pop_back();
        for (const Site& other : entry.joined)
            if (met.insert(other).second)
                pending.push_back(other);
    }
    return {met.begin(), met.end()};
}

std::size_t NameSites::declarations() const {
    return static_cast<std::size_t>(
        std::ranges::count_if(sites_, [](const auto& site) { return site.second.facts.isDeclaration; }));
}

} // namespace clippy::lsp
