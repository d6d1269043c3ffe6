#include "lsp/unit_index.hpp"

#include "preprocess/forced_branches.hpp"

#include <algorithm>
#include <tuple>

namespace clippy::lsp {

TokenStream preprocessJob(SourceCache& cache, const Job& job, std::span<const BranchId> forced,
                          Problems& problems) {
    PreprocessOptions options = job.options;
    options.preludes.insert(options.preludes.begin(),
                            &cache.files.builtIn("<built-in>", std::string(sema::builtInDeclarations())));
    try {
        return preprocessForcing(cache, *job.file, options, forced, problems);
    } catch (const LimitExceeded&) {
        TokenStream empty;
        empty.mainFile = job.file;
        empty.map.add({.file = job.file});
        empty.tokens.push_back(cache.lexed(*job.file).tokens.back());
        return empty;
    }
}

UnitIndex::UnitIndex(SourceCache& cache, Job read, std::span<const BranchId> forced, const Focus& focus)
    : job(std::move(read)), name_(focus.name) {
    unit_.target = job.options.target;
    unit_.stream = preprocessJob(cache, job, forced, unit_.problems);
    findFiles(focus);
    inspector_ =
        std::make_unique<sema::Inspector>(unit_, cache.names, [wanted = mapTokens()](TokenRange range) {
            const auto next = std::ranges::lower_bound(wanted, range.first);
            return next != wanted.end() && *next <= range.last;
        });
    outline_ = std::make_unique<Outline>(stream());
    for (const syntax::Decl* decl : inspector_->tree().declarations)
        outline_->add(*decl, nullptr);
    for (const auto& [decl, function] : inspector_->localDeclarations()) {
        // An operator or an accessor is not listed under its token.
        const auto unlisted = [&, token = function] {
            const auto found = std::ranges::find(outline_->all(), token, &Declaration::token);
            return found == outline_->all().end() ? nullptr : &*found;
        };
        outline_->add(*decl, outline_->at(function) ? outline_->at(function) : unlisted());
    }
    outline_->link();
    macros_ = std::make_unique<MacroTable>(stream());

    addCheckedNames();
    addExpansions();
    for (const LexedFile* file : files_)
        addUncheckedNames(*file);
    std::unordered_set<std::uint32_t> known;
    for (const Occurrence& occurrence : pieces_.empty() ? std::span<const Occurrence>() : occurrences())
        known.insert(occurrence.at.begin);
    std::ranges::copy_if(pieces_, std::back_inserter(occurrences_),
                         [&](const Occurrence& piece) { return !known.contains(piece.at.begin); });
    const auto order = [](const Occurrence& of) {
        return std::tuple(of.at.begin, of.at.file, !of.isDeclaration,
                          of.declaration ? of.declaration->token : 0,
                          of.declaration ? of.declaration->at.begin : 0);
    };
    std::ranges::sort(occurrences_, {}, order);
    occurrences_.erase(
        std::unique(occurrences_.begin(), occurrences_.end(),
                    [&](const Occurrence& a, const Occurrence& b) { return order(a) == order(b); }),
        occurrences_.end());
}

void UnitIndex::findFiles(const Focus& focus) {
    for (const LexedFile* file : stream().files) {
        if (name_ ? std::ranges::find(file->tokens, name_, &Token::text) == file->tokens.end()
                  : file->source->identity() != focus.file)
            continue;
        files_.push_back(file);
        views_[file->source].inactive = inactiveSpans(stream(), *file);
    }
}

std::vector<std::uint32_t> UnitIndex::mapTokens() {
    struct Root {
        /// That of the file in which the tokens are written, and of the one that holds the outermost macro
        /// use.
        FileView* home = nullptr;
        FileView* outer = nullptr;
        std::optional<std::uint32_t> offset;
    };
    const SourceMap& map = stream().map;
    std::vector<Root> roots(map.size());
    for (std::uint32_t id = 0; id < map.size(); ++id) {
        const Origin& origin = map.origin(id);
        const auto view = views_.find(origin.file);
        FileView* home = view == views_.end() ? nullptr : &view->second;
        const Root& user = roots[origin.useFirst.origin];
        roots[id] = origin.kind == Origin::Kind::File
                        ? Root{home, home, std::nullopt}
                        : Root{home, user.outer, user.offset.value_or(origin.useFirst.offset)};
    }
    std::vector<std::uint32_t> wanted;
    for (std::uint32_t at = 0; at + 1 < stream().tokens.size(); ++at) {
        const Token& token = stream().tokens[at];
        const Root& root = roots[token.origin];
        if (root.outer)
            root.outer->anchors.emplace_back(root.offset.value_or(token.offset), at);
        if (root.home && (!name_ || token.text == name_))
            root.home->written.emplace(token.offset, at);
        if (name_ ? token.text == name_ : root.home || root.outer)
            wanted.push_back(at);
    }
    for (auto& [file, view] : views_)
        if (!std::ranges::is_sorted(view.anchors))
            std::ranges::sort(view.anchors);
    // A macro may drop the argument that holds the name.
    for (const LexedFile* file : name_ ? files() : std::span<const LexedFile* const>())
        for (const Token& token : file->tokens)
            if (token.text == name_ && reads(*file, token.offset))
                wanted.push_back(positionOf(*file, token.offset));
    std::ranges::sort(wanted);
    return wanted;
}

bool UnitIndex::isInFocus(std::uint32_t token) const {
    const Token& word = stream().tokens[token];
    const Origin& origin = stream().map.origin(word.origin);
    return isInFocus(word) &&
           (name_ || views_.contains(origin.file) ||
            (origin.kind != Origin::Kind::File && views_.contains(stream().shown(token).file) &&
             !writtenPlace(stream(), token)));
}

void UnitIndex::addToken(std::uint32_t token, Occurrence meaning) {
    const std::optional<FileRange> place = writtenPlace(stream(), token);
    meaning.at = place ? *place : stream().shown(token);
    meaning.isBuilt = !place;
    if (meaning.declaration) {
        meaning.declaration = &meaning.declaration->defined();
        meaning.kind = meaning.declaration->kind;
    }
    if (place || name_)
        occurrences_.push_back(meaning);
    else if (meaning.declaration)
        addPieces(token, meaning);
}

void UnitIndex::addPieces(std::uint32_t token, Occurrence meaning) {
    const FileRange use = meaning.at;
    const std::string_view name = stream().tokens[token].text.text();
    for (const LexedFile* file : files_) {
        for (std::uint32_t at = tokenFrom(*file, use.begin + 1);
             file->source == use.file && at + 1 < file->tokens.size() && file->tokens[at].offset < use.end;
             ++at) {
            const Token& piece = file->tokens[at];
            meaning.at = {use.file, piece.offset, static_cast<std::uint32_t>(spanOf(piece).end)};
            if (piece.isName() && (name.starts_with(piece.text.text()) || name.ends_with(piece.text.text())))
                pieces_.push_back(meaning);
        }
    }
}

void UnitIndex::addCheckedNames() {
    for (const Declaration& declared : outline_->all())
        if (outline_->at(declared.token) == &declared && isInFocus(declared.token))
            addToken(declared.token, {.declaration = &declared, .isDeclaration = true});
    for (const sema::Inspector::Use& use : inspector_->uses()) {
        if (!isInFocus(use.token))
            continue;
        if (use.intrinsic || use.isSwizzle) {
            addToken(use.token, {.kind = use.isSwizzle ? NameKind::Field : NameKind::Function,
                                 .intrinsic = use.intrinsic});
            continue;
        }
        const Declaration* declared = outline_->at(use.declaration);
        if (!declared || declared->name != stream().tokens[use.token].text)
            declared = outline_->templateParameterFor(use.token);
        if (declared && declared->token != use.token)
            addToken(use.token, {.declaration = declared, .isWrite = use.isWrite});
    }
}

void UnitIndex::addExpansions() {
    const SourceMap& map = stream().map;
    for (std::uint32_t id = 0; id < map.size(); ++id) {
        const Origin& origin = map.origin(id);
        if (origin.kind != Origin::Kind::MacroBody ||
            (name_ ? origin.macro != name_ : !views_.contains(map.origin(origin.useFirst.origin).file)))
            continue;
        const FileRange use = map.written(origin.useFirst);
        const bool isBuilt = origin.macro != use.text();
        if (!isBuilt || name_)
            occurrences_.push_back(
                {.at = isBuilt ? map.used(origin.useFirst) : use,
                 .declaration = macros_->activeAt(origin.macro, map.outermost(origin.useFirst), origin.file),
                 .kind = NameKind::Macro,
                 .isBuilt = isBuilt});
    }
}

std::span<const Occurrence> UnitIndex::at(std::size_t offset) const {
    const auto end = std::ranges::upper_bound(
        occurrences_, offset, {}, [](const Occurrence& of) -> std::size_t { return of.at.begin; });
    auto first = end;
    while (first != occurrences_.begin() && offset <= std::prev(first)->at.end &&
           std::prev(first)->at.begin == std::prev(end)->at.begin)
        --first;
    return {first, end};
}

bool UnitIndex::reads(const LexedFile& file, std::size_t offset) const {
    const auto view = views_.find(file.source);
    if (view == views_.end())
        return false;
    const std::vector<Span>& inactive = view->second.inactive;
    const auto next = std::ranges::upper_bound(inactive, offset, {}, &Span::begin);
    if (next != inactive.begin() && std::prev(next)->holds(offset))
        return false;
    const std::vector<TokenRange>& segments = job.options.segments;
    return file.source != job.file || segments.empty() ||
           std::ranges::any_of(segments, [&](TokenRange segment) {
               return spanOf(file.tokens[segment.first - 1]).end <= offset &&
                      offset <= file.tokens[segment.last].offset;
           });
}

std::uint32_t UnitIndex::positionOf(const LexedFile& file, std::size_t offset) const {
    const auto& anchors = views_.at(file.source).anchors;
    const auto next = std::partition_point(anchors.begin(), anchors.end(),
                                           [&](const auto& anchor) { return anchor.first < offset; });
    if (next != anchors.begin())
        return std::prev(next)->second + 1;
    return next != anchors.end() ? next->second : static_cast<std::uint32_t>(stream().tokens.size() - 1);
}

const Declaration* UnitIndex::declarationOf(const sema::Inspector::Entry& entry) const {
    if (entry.symbol) {
        const Declaration* declared = outline_->at(inspector_->declaringToken(entry.name, *entry.symbol));
        return declared && (declared->name == entry.name || declared->kind == NameKind::Property) ? declared
                                                                                                  : nullptr;
    }
    if (entry.deferred->kind == syntax::Decl::Kind::Function)
        return outline_->at(entry.deferred->as<syntax::FunctionDecl>().name.parts.back().token);
    const Declaration* declared = outline_->named(entry.name);
    while (declared && declared->token > entry.deferred->range.last)
        declared = declared->namesake;
    return declared;
}

} // namespace clippy::lsp
