// The names that the checker never sees: those in directives, in macros that nothing uses, in arguments that
// a macro drops, in code that the parser skips, and in ShaderLab. Each is looked up where it stands.
#include "lsp/built_ins.hpp"
#include "lsp/unit_index.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace clippy::lsp {
namespace {

constexpr int longestChain = 32;

bool isAccess(const Token& token) {
    return token.is(TokenKind::Dot) || token.is(TokenKind::ColonColon);
}

} // namespace

class UnitIndex::UncheckedNames {
public:
    UncheckedNames(UnitIndex& index, const LexedFile& file)
        : index_(index), file_(file), view_(index.views_.at(file.source)),
          end_(static_cast<std::uint32_t>(index.stream().tokens.size() - 1)) {
        for (const Occurrence& known : index.occurrences_)
            if (known.at.file == file.source && !known.isBuilt)
                known_.insert(known.at.begin);
        for (const std::uint32_t semantic : index.outline_->semantics())
            if (index.isInFocus(semantic) &&
                index.stream().map.origin(index.stream().tokens[semantic].origin).file == file.source)
                semantics_.insert(index.stream().tokens[semantic].offset);
        if (file.source == index.job.file && !index.job.options.segments.empty())
            blocks_ = hlslBlocks(file);
    }

    void run() {
        for (std::uint32_t at = 0; at + 1 < file_.tokens.size(); ++at) {
            const Token& token = file_.tokens[at];
            if (token.is(TokenKind::String))
                addNamedFunction(at);
            if (!index_.isInFocus(token) || known_.contains(token.offset))
                continue;
            if (!index_.reads(file_, token.offset))
                addProperty(at);
            else if (const Directive* directive = directiveOf(file_, at))
                addInDirective(*directive, at);
            else
                addInCode(at, index_.positionOf(file_, token.offset));
        }
    }

private:
    FileRange placeOf(std::uint32_t at) const {
        return {file_.source, file_.tokens[at].offset,
                static_cast<std::uint32_t>(spanOf(file_.tokens[at]).end)};
    }

    void add(FileRange place, const Declaration* declared, NameKind otherwise = NameKind::Macro) {
        index_.occurrences_.push_back({.at = place,
                                       .declaration = declared ? &declared->defined() : nullptr,
                                       .kind = declared ? declared->kind : otherwise,
                                       .isDeclaration = declared && declared->at == place});
    }

    /// Adds each overload, since there is no call to choose by.
    bool addSymbol(FileRange place, Name name, const sema::Symbol* first) {
        const std::size_t before = index_.occurrences_.size();
        for (const sema::Symbol* symbol = first; symbol;
             symbol = symbol->isFunction() ? symbol->previous : nullptr)
            if (const Declaration* declared = index_.declarationOf({.name = name, .symbol = symbol}))
                add(place, declared);
        return index_.occurrences_.size() != before;
    }

    void addInCode(std::uint32_t at, std::uint32_t position) {
        const Token& token = file_.tokens[at];
        const auto written = view_.written.find(token.offset);
        const bool isInUnit = written != view_.written.end();
        if (const Declaration* macro = isInUnit ? nullptr : index_.macros_->activeAt(token.text, placeOf(at)))
            return add(placeOf(at), macro);
        if (semantics_.contains(token.offset))
            return add(placeOf(at), nullptr, NameKind::Enumerator);
        if (at > 0 && file_.tokens[at - 1].is(TokenKind::LeftBracket) && isAttributeName(token.text.text()))
            return;
        const bool isMember = at > 0 && isAccess(file_.tokens[at - 1]);
        position = isInUnit ? written->second : position;
        if (const Declaration* parameter =
                isInUnit && !isMember ? index_.outline_->templateParameterFor(position) : nullptr)
            return add(placeOf(at), parameter);
        if (addSymbol(placeOf(at), token.text, index_.guessSymbol(file_, at, position, 0)))
            return;
        const sema::Type* owner = isMember ? index_.guessOwner(file_, at - 1, position, 0).type : nullptr;
        const std::vector<const sema::Intrinsic*> rows =
            intrinsicsNamed(token.text.text(), owner, index_.stream().isSlang);
        if (!rows.empty() && (owner || !isMember))
            index_.occurrences_.push_back(
                {.at = placeOf(at), .kind = NameKind::Function, .intrinsic = rows[0]});
        else if (owner && owner->isNumeric())
            add(placeOf(at), nullptr, NameKind::Field);
        else if (owner && owner->record)
            addAbsentField(at, *owner->record);
    }

    /// The struct's text has the name, in an argument that a macro drops or in an inactive arm.
    void addAbsentField(std::uint32_t at, const sema::Record& record) {
        const Declaration* holder = index_.outline_->at(record.token);
        if (!holder)
            return;
        const FileRange body = index_.stream().shown(holder->defined().range);
        const auto home = std::ranges::find(index_.stream().files, body.file, &LexedFile::source);
        if (home == index_.stream().files.end())
            return;
        const std::vector<Token>& tokens = (*home)->tokens;
        const auto end = tokens.begin() + tokenFrom(**home, body.end);
        const auto name = std::ranges::find(tokens.begin() + tokenFrom(**home, body.begin), end,
                                            file_.tokens[at].text, &Token::text);
        // A search for the name reads the inactive arm itself.
        if (name == end || name == tokens.begin() || isAccess(*std::prev(name)) ||
            (index_.name_ && !index_.reads(**home, name->offset)))
            return;
        const FileRange place{body.file, name->offset, static_cast<std::uint32_t>(spanOf(*name).end)};
        const Declaration field{.name = name->text, .kind = NameKind::Field, .at = place, .parent = holder};
        const Declaration& kept =
            index_.absentFields_.try_emplace({place.file, place.begin}, field).first->second;
        add(placeOf(at), &kept);
        if (index_.reads(**home, place.begin))
            add(place, &kept);
    }

    void addInDirective(const Directive& directive, std::uint32_t at) {
        const Token& token = file_.tokens[at];
        if (at < directive.hash + 2 || token.text == "defined")
            return;
        if (directive.kind == Directive::Kind::Define)
            addInMacro(file_.macros[directive.macro], at);
        else if (directive.kind == Directive::Kind::Pragma)
            addInPragma(file_.operands(directive), at);
        else if (directive.kind <= Directive::Kind::ElseIf || directive.kind == Directive::Kind::Undefine)
            add(placeOf(at), index_.macros_->testedAt(token.text, placeOf(at)));
    }

    void addInMacro(const MacroDefinition& macro, std::uint32_t at) {
        const Token& token = file_.tokens[at];
        if (&token == tokensOf(macro).data())
            return add(placeOf(at), &index_.macros_->of(macro));
        for (const Token* parameter : parametersOf(macro))
            if (parameter->text == token.text)
                return add(placeOf(at), &index_.macros_->ofParameter(macro, *parameter));
        // A piece of a pasted name means nothing on its own.
        const bool isPasted =
            file_.tokens[at - 1].is(TokenKind::HashHash) || file_.tokens[at + 1].is(TokenKind::HashHash);
        if (!isPasted)
            addInCode(at, end_);
    }

    void addInPragma(std::span<const Token> words, std::uint32_t at) {
        constexpr std::string_view namingFunctions[] = {
            "vertex", "fragment", "geometry", "hull", "domain", "kernel", "surface", "instancing_options"};
        const Token& token = file_.tokens[at];
        if (&token == words.data())
            return;
        if (declaresKeywords(words)) {
            if (token.text.text().find_first_not_of('_') != std::string_view::npos)
                add(placeOf(at), index_.macros_->keyword(token.text));
        } else if (isAmong(words[0].text.text(), namingFunctions)) {
            if (const sema::Symbol* symbol = index_.inspector_->lookUp(token.text, end_);
                symbol && symbol->isFunction())
                addSymbol(placeOf(at), token.text, symbol);
            else if (const Declaration* macro = index_.macros_->activeAt(token.text, placeOf(at)))
                add(placeOf(at), macro);
        }
    }

    /// `[patchconstantfunc("Name")]`
    void addNamedFunction(std::uint32_t at) {
        if (at < 2 || !equalsIgnoringCase(file_.tokens[at - 2].text.text(), "patchconstantfunc") ||
            !index_.reads(file_, file_.tokens[at].offset))
            return;
        const FileRange place{file_.source, placeOf(at).begin + 1, placeOf(at).end - 1};
        for (const Declaration& declared : index_.outline_->all())
            if (declared.kind == NameKind::Function && declared.name == place.text() &&
                (!index_.name_ || declared.name == index_.name_))
                add(place, &declared);
    }

    /// ShaderLab's `_Name ("Label", Float)` sets the uniform of that name, and `[_Name]` reads the property.
    void addProperty(std::uint32_t at) {
        if (at == 0 || blocks_.empty() || std::ranges::any_of(blocks_, [&](TokenRange block) {
                return block.first <= at && at <= block.last;
            }))
            return;
        const std::vector<Token>& tokens = file_.tokens;
        const bool declares = tokens[at + 1].is(TokenKind::LeftParen) && tokens[at + 2].is(TokenKind::String);
        const bool isRead =
            tokens[at - 1].is(TokenKind::LeftBracket) && tokens[at + 1].is(TokenKind::RightBracket);
        const sema::Symbol* symbol =
            declares || isRead ? index_.inspector_->lookUp(tokens[at].text, end_) : nullptr;
        if (symbol && symbol->variable)
            addSymbol(placeOf(at), tokens[at].text, symbol);
    }

    UnitIndex& index_;
    const LexedFile& file_;
    const FileView& view_;
    std::uint32_t end_;
    /// Offsets in the file.
    std::unordered_set<std::uint32_t> known_;
    std::unordered_set<std::uint32_t> semantics_;
    std::vector<TokenRange> blocks_;
};

void UnitIndex::addUncheckedNames(const LexedFile& file) {
    try {
        UncheckedNames(*this, file).run();
    } catch (const LimitExceeded&) {
        unit_.abandoned = true;
    }
}

const sema::Symbol* UnitIndex::guessSymbol(const LexedFile& file, std::uint32_t token, std::uint32_t position,
                                           int depth) {
    const Name name = file.tokens[token].text;
    if (token == 0 || !isAccess(file.tokens[token - 1])) {
        // What a macro's parameter stands for is not known.
        const Directive* directive = directiveOf(file, token);
        if (directive && directive->kind == Directive::Kind::Define &&
            std::ranges::count(parametersOf(file.macros[directive->macro]), name, &Token::text) != 0)
            return nullptr;
        return inspector_->lookUp(name, position);
    }
    const sema::NameScope* members = guessOwner(file, token - 1, position, depth + 1).members;
    return members ? inspector_->lookUpIn(*members, name) : nullptr;
}

/// Of the tokens before `last`.
UnitIndex::Owner UnitIndex::guessOwner(const LexedFile& file, std::uint32_t last, std::uint32_t position,
                                       int depth) {
    if (last == 0 || depth > longestChain)
        return {};
    const auto ofValue = [&](const sema::Type* type) {
        return type && !type->isUnknown() ? Owner{type, inspector_->membersOf(*type)} : Owner();
    };
    const FileView& view = views_.at(file.source);
    if (const auto dot = view.written.find(file.tokens[last].offset); dot != view.written.end())
        if (const sema::Type* checked = inspector_->typeBefore(dot->second))
            return ofValue(checked);
    const Token& before = file.tokens[last - 1];
    if (before.is(TokenKind::RightParen) || before.is(TokenKind::RightBracket)) {
        const std::optional<std::uint32_t> open = openerOf(file.tokens, last - 1);
        const sema::Type* type = open ? guessOwner(file, *open, position, depth + 1).type : nullptr;
        return ofValue(type && before.is(TokenKind::RightBracket) ? inspector_->elementOf(*type) : type);
    }
    const sema::Symbol* symbol = before.isName() ? guessSymbol(file, last - 1, position, depth) : nullptr;
    if (!symbol)
        return {};
    return symbol->variable || symbol->isFunction() ? ofValue(inspector_->typeOf(*symbol))
                                                    : Owner{nullptr, inspector_->membersOf(*symbol)};
}

UnitIndex::Owner UnitIndex::ownerBefore(const LexedFile& file, std::uint32_t dot) {
    const bool isInMacro = directiveOf(file, dot) != nullptr;
    return guessOwner(file, dot,
                      isInMacro ? static_cast<std::uint32_t>(stream().tokens.size() - 1)
                                : positionOf(file, file.tokens[dot].offset),
                      0);
}

} // namespace clippy::lsp
