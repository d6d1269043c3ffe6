// The search goes in waves. Each reads the shaders that may include a file where a site of the name's class
// is known, and gives each header to one of them, which reads its inactive code too.
#include "lsp/references.hpp"

#include "lsp/shader_search.hpp"
#include "source/paths.hpp"
#include "support/parallel.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::lsp {
namespace {

class ReferenceFinder {
public:
    explicit ReferenceFinder(const ReferenceQuery& query)
        : query_(query), sources_(query.options), name_(sources_.cache().names.intern(query.name)),
          start_(query.file, static_cast<std::uint32_t>(query.offset)) {}

    /// Nothing if a local name turns out to be tied to code outside its scope, through a macro.
    std::optional<References> run() {
        std::vector<std::string> open = query_.options.paths;
        for (const auto& overlay : query_.options.overlays)
            if (kindOfFile(overlay.first) != FileKind::Other)
                open.push_back(overlay.first);
        if (!query_.scope)
            graph_.emplace(sources_, query_.folders, open);
        sources_.readBuildFiles(graph_ ? graph_->buildFiles() : std::vector<std::string>());
        std::vector<ShaderSearch> wave;
        if (const SourceFile* shader = sources_.load(open[0]))
            wave.push_back({shader, query_.choices, std::nullopt});
        for (; !wave.empty(); wave = graph_ ? planWave() : std::vector<ShaderSearch>())
            runWave(std::move(wave));
        if (graph_ && query_.isThorough)
            readStrays();
        const std::vector<Site> sites = sites_.classOf(start_);
        if (query_.scope && !std::ranges::all_of(sites, [&](const Site& site) { return isInScope(site); }))
            return std::nullopt;
        return conclude(sites);
    }

private:
    bool isInScope(const Site& site) const {
        return !query_.scope || (site.first == query_.file && query_.scope->holds(site.second));
    }

    void runWave(std::vector<ShaderSearch> wave) {
        const auto concerns = [&](const LexedFile& file, std::uint32_t token) {
            return isInScope({file.source->identity(), file.tokens[token].offset});
        };
        const SearchScope scope{sources_,          name_, graph_ ? &*graph_ : nullptr, concerns,
                                query_.isThorough, sites_};
        forEachInParallel(wave.size(), 0, [&](std::size_t at) {
            if (query_.onProgress)
                query_.onProgress();
            searchShader(scope, wave[at]);
        });
        for (ShaderSearch& search : wave) {
            sites_.absorb(search.sites);
            searched_.insert(search.shader->identity());
            finished_.insert(search.shader->identity());
            for (const LexedFile* file : search.files)
                if (search.owns(*file))
                    finished_.insert(file->source->identity());
            units_.push_back(std::move(search.files));
        }
    }

    std::set<std::string_view> filesOf(std::span<const Site> sites) const {
        std::set<std::string_view> files;
        for (const Site& site : sites)
            files.insert(site.first);
        return files;
    }

    bool mentionsName(const LexedFile& file) {
        const auto [known, isNew] = mentions_.try_emplace(&file);
        if (isNew)
            known->second = !tokensNamed(file, name_).empty();
        return known->second;
    }

    /// A header is read alone only once no shader is left to read it through.
    std::vector<ShaderSearch> planWave() {
        constexpr int mostTries = 4;
        const std::vector<Site> sites = sites_.classOf(start_);
        const std::set<std::string_view> classFiles = filesOf(sites);
        const std::span<const IncludeGraph::Node> nodes = graph_->nodes();
        const auto identityOf = [&](std::size_t node) -> std::string_view {
            return nodes[node].file->source->identity();
        };
        // Any shader may see what is declared outside the workspace, or by an engine's stand-in.
        const bool isEverywhere = std::ranges::any_of(classFiles, [&](std::string_view file) {
            return std::ranges::none_of(
                nodes, [&](const IncludeGraph::Node& node) { return node.file->source->identity() == file; });
        });
        std::vector<ShaderSearch> wave;
        std::set<std::string_view> claimed = finished_;
        for (const bool takesHeaders : {false, true}) {
            for (std::size_t node = 0; node < nodes.size(); ++node) {
                if (nodes[node].isIncluded != takesHeaders || searched_.contains(identityOf(node)) ||
                    (takesHeaders &&
                     (claimed.contains(identityOf(node)) || !mentionsName(*nodes[node].file))))
                    continue;
                const std::vector<std::size_t> reached = graph_->reachedFrom({node});
                if (!isEverywhere && std::ranges::none_of(reached, [&](std::size_t other) {
                        return classFiles.contains(identityOf(other));
                    }))
                    continue;
                std::set<std::string_view> owned;
                bool isWorthIt = query_.isThorough && !takesHeaders;
                for (const std::size_t other : reached) {
                    if (claimed.contains(identityOf(other)) ||
                        (other != node && tries_[other] >= mostTries && !query_.isThorough))
                        continue;
                    owned.insert(identityOf(other));
                    isWorthIt = isWorthIt || mentionsName(*nodes[other].file);
                }
                if (!isWorthIt)
                    continue;
                for (const std::size_t other : reached)
                    tries_[other] += owned.contains(identityOf(other)) ? 1 : 0;
                claimed.insert(owned.begin(), owned.end());
                wave.push_back({nodes[node].file->source, {}, std::move(owned)});
            }
            if (!wave.empty())
                break;
        }
        return wave;
    }

    /// A file that only generated code includes may use the name and lead to no declaration of it.
    void readStrays() {
        std::vector<ShaderSearch> wave;
        for (const IncludeGraph::Node& node : graph_->nodes()) {
            const SourceFile* source = node.file->source;
            if (node.isIncluded || finished_.contains(source->identity()) ||
                paths::extension(source->path()) == ".shader" || !mentionsName(*node.file))
                continue;
            wave.push_back({source, {}, std::set<std::string_view>{source->identity()}});
            strays_.push_back(node.file);
        }
        runWave(std::move(wave));
    }

    /// The files of the units that have a site of the class.
    std::map<std::string_view, const LexedFile*> filesAround(std::span<const Site> sites) const {
        const std::set<std::string_view> classFiles = filesOf(sites);
        std::map<std::string_view, const LexedFile*> around;
        for (const std::set<const LexedFile*>& unit : units_)
            if (std::ranges::any_of(unit, [&](const LexedFile* file) {
                    return classFiles.contains(file->source->identity());
                }))
                for (const LexedFile* file : unit)
                    around.emplace(file->source->identity(), file);
        return around;
    }

    /// Whether a site that no unit resolved is written as a use of the class would be.
    static bool looksLikeUse(const LexedFile& file, std::uint32_t token, const NameSites::Facts& declared) {
        const Token& before = file.tokens[token == 0 ? 0 : token - 1];
        if (before.is(TokenKind::HashHash) || file.tokens[token + 1].is(TokenKind::HashHash))
            return false;
        if (declared.isMember)
            return before.is(TokenKind::Dot);
        const Directive* directive = directiveOf(file, token);
        return declared.isMacro && directive && directive->kind == Directive::Kind::Define &&
               token > directive->hash + 2;
    }

    /// ShaderLab's own words, paths and the like are no names of HLSL.
    static bool isCode(const LexedFile& file, std::uint32_t token, std::span<const TokenRange> blocks) {
        const Directive* directive = directiveOf(file, token);
        if (directive && (token < directive->hash + 2 || directive->kind >= Directive::Kind::Include))
            return false;
        return blocks.empty() || std::ranges::any_of(blocks, [&](TokenRange block) {
                   return block.first < token && token < block.last;
               });
    }

    References conclude(std::span<const Site> sites) {
        References result;
        const auto object = [&](const std::string& why) {
            result.obstacle = result.obstacle.empty() ? why : result.obstacle;
        };
        std::size_t declarations = 0;
        const NameSites::Facts* declared = nullptr;
        const std::map<std::string_view, const LexedFile*> around = filesAround(sites);
        for (const Site& site : sites) {
            const NameSites::Facts& facts = sites_.factsOf(site);
            declarations += facts.isDeclaration ? 1 : 0;
            declared = facts.isDeclaration ? &facts : declared;
            object(facts.isHidden ? "" : facts.obstacle);
            result.isRedeclared = result.isRedeclared || facts.isRedeclared;
            if (const auto pasted = sites_.pasted().find(site); pasted != sites_.pasted().end())
                object(pasted->second);
            if (!facts.isHidden)
                result.found.push_back({std::string(site.first), site.second, facts.isDeclaration});
        }
        // A reason in the user's own code says more than one in the linter's.
        for (const Site& site : sites)
            object(sites_.factsOf(site).obstacle);
        if (!declared)
            object("nothing in the workspace declares it");
        // With no other declaration of the name, there is nothing else that a use could mean.
        const bool isOnlyMeaning = declared && declarations == sites_.declarations();
        const Name rival = sources_.cache().names.intern(query_.rival);
        for (const auto& [identity, file] : around) {
            result.mentionsRival =
                result.mentionsRival || (!query_.rival.empty() && !tokensNamed(*file, rival).empty());
            if (const auto macro = std::ranges::find(file->macros, rival, &MacroDefinition::name);
                macro != file->macros.end())
                object(fmt::format("`{}` already means something else: a macro in {}", query_.rival,
                                   paths::fileName(file->source->path())));
            const std::vector<std::uint32_t> tokens =
                file->source->isBuiltIn() ? std::vector<std::uint32_t>() : tokensNamed(*file, name_);
            const std::vector<TokenRange> blocks =
                tokens.empty() ? std::vector<TokenRange>() : hlslBlocks(*file);
            for (const std::uint32_t token : tokens) {
                const Site site(identity, file->tokens[token].offset);
                if (sites_.knows(site) || !isInScope(site) || !isCode(*file, token, blocks))
                    continue;
                if (const auto pasted = sites_.pasted().find(site);
                    pasted != sites_.pasted().end() && isOnlyMeaning)
                    object(pasted->second);
                if (isOnlyMeaning && looksLikeUse(*file, token, *declared))
                    result.found.push_back({std::string(identity), site.second, false});
                else
                    result.untold.push_back(describePlace({file->source, site.second, site.second}));
            }
        }
        for (const LexedFile* stray : strays_)
            for (const std::uint32_t token : tokensNamed(*stray, name_))
                if (const std::uint32_t offset = stray->tokens[token].offset;
                    declared && !sites_.knows({stray->source->identity(), offset}) &&
                    isCode(*stray, token, {}) &&
                    declared->isMember == (token > 0 && stray->tokens[token - 1].is(TokenKind::Dot)))
                    result.untold.push_back(describePlace({stray->source, offset, offset}));
        std::ranges::sort(result.found, {}, [](const Reference& of) {
            return std::pair(std::string_view(of.file), of.offset);
        });
        return result;
    }

    const ReferenceQuery& query_;
    Sources sources_;
    Name name_;
    Site start_;
    std::optional<IncludeGraph> graph_;
    NameSites sites_;
    /// The files of each shader that was searched.
    std::vector<std::set<const LexedFile*>> units_;
    std::vector<const LexedFile*> strays_;
    std::set<std::string_view> searched_;
    /// The files that a search has owned and read.
    std::set<std::string_view> finished_;
    std::map<std::size_t, int> tries_;
    std::map<const LexedFile*, bool> mentions_;
};

std::optional<Span> scopeOfLocal(const UnitIndex& index, const Occurrence& occurrence) {
    const Declaration* declared = occurrence.declaration;
    if (!declared || !declared->isLocal() || declared->at.file != occurrence.at.file)
        return std::nullopt;
    if (declared->macro) {
        const std::span<const Token> tokens = tokensOf(*declared->macro);
        return Span{tokens.front().offset, spanOf(tokens.back()).end};
    }
    const TokenRange range = declared->parent->range;
    const FileRange place = index.stream().shown(range);
    if (!place.contains(declared->at) || !place.contains(occurrence.at))
        return std::nullopt;
    // A function may have another head in another arm of a conditional.
    const LexedFile& file = *index.files()[0];
    const std::vector<BranchId> head = armsAround(file, tokenFrom(file, place.begin));
    return head == armsAround(file, tokenFrom(file, place.end) - 1) ? std::optional(spanOf(place))
                                                                    : std::nullopt;
}

} // namespace

std::optional<ReferenceQuery> queryAt(Views& views, Document& document, std::size_t offset) {
    const UnitIndex* index = views.at(document, offset);
    const std::span<const Occurrence> meanings = index ? index->at(offset) : std::span<const Occurrence>();
    const auto named = std::ranges::find_if(meanings, [](const Occurrence& meaning) {
        return meaning.declaration || meaning.kind == NameKind::Macro;
    });
    if (named == meanings.end())
        return std::nullopt;
    auto [shader, choices] = views.shaderOf(document);
    return ReferenceQuery{.options = views.workspace().plainOptionsFor({shader}),
                          .folders = views.workspace().folders(),
                          .choices = std::move(choices),
                          .name = std::string(named->at.text()),
                          .file = document.file,
                          .offset = named->at.begin,
                          .scope = scopeOfLocal(*index, *named)};
}

References findReferences(const ReferenceQuery& query) {
    if (std::optional<References> found = ReferenceFinder(query).run())
        return std::move(*found);
    ReferenceQuery everywhere = query;
    everywhere.scope.reset();
    return findReferences(everywhere);
}

} // namespace clippy::lsp
