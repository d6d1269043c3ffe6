#include "lsp/completion.hpp"

#include "lsp/describe.hpp"
#include "lsp/include_paths.hpp"
#include "sema/built_in_names.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace clippy::lsp {
namespace {

Completion::Kind completionKindOf(NameKind kind) {
    using Kind = Completion::Kind;
    switch (kind) {
    case NameKind::Namespace:
    case NameKind::Buffer: return Kind::Module;
    case NameKind::Struct:
    case NameKind::Extension: return Kind::Struct;
    case NameKind::Interface: return Kind::Interface;
    case NameKind::Enum: return Kind::Enum;
    case NameKind::Alias: return Kind::Class;
    case NameKind::Function: return Kind::Function;
    case NameKind::Method: return Kind::Method;
    case NameKind::Property: return Kind::Property;
    case NameKind::Field: return Kind::Field;
    case NameKind::Enumerator: return Kind::Enumerator;
    case NameKind::Macro: return Kind::Constant;
    case NameKind::TypeParameter: return Kind::TypeParameter;
    default: return Kind::Variable;
    }
}

class Completer {
public:
    Completer(UnitIndex& index, SourceCache& cache, std::size_t offset)
        : index_(index), cache_(cache), file_(*index.files()[0]), text_(file_.source->text()) {
        offset = std::min(offset, text_.size());
        result_.typed = {offset, offset};
        while (result_.typed.begin > 0 && isNameCharacter(text_[result_.typed.begin - 1]))
            --result_.typed.begin;
        typed_ = text_.substr(result_.typed.begin, result_.typed.size());
        next_ = tokenFrom(file_, result_.typed.begin);
    }

    Completions run() {
        const std::size_t offset = result_.typed.end;
        const Directive* directive = directiveAround();
        if (directive && directive->kind == Directive::Kind::Include && next_ > directive->hash + 1)
            offerPaths(*directive);
        else if (isInComment(file_, offset) || isInLiteral() || !index_.reads(file_, offset))
            return {};
        else if (directive)
            offerInDirective(*directive);
        else
            offerInCode(index_.positionOf(file_, result_.typed.begin));
        return std::move(result_);
    }

private:
    using Kind = Completion::Kind;

    TokenKind before(std::uint32_t back = 1) const {
        return next_ < back ? TokenKind::End : file_.tokens[next_ - back].kind();
    }

    const Directive* directiveAround() const {
        const Directive* directive = next_ == 0 ? nullptr : directiveOf(file_, next_ - 1);
        if (!directive)
            return nullptr;
        const std::size_t end = spanOf(file_.tokens[next_ - 1]).end;
        const std::string_view gap = text_.substr(end, std::max(end, result_.typed.begin) - end);
        return gap.find('\n') == std::string_view::npos || gap.find('\\') != std::string_view::npos
                   ? directive
                   : nullptr;
    }

    bool isInLiteral() const {
        if (!typed_.empty() && isDigit(typed_[0]))
            return true;
        // `1.` is a number, and a quote that is never closed is an invalid token.
        const Span last = next_ == 0 ? Span() : spanOf(file_.tokens[next_ - 1]);
        return last.end > result_.typed.begin ||
               (last.end == result_.typed.begin &&
                (before() == TokenKind::Number || before() == TokenKind::Invalid));
    }

    /// Makes the detail only for what is offered.
    template <class Describe>
    void offer(std::string_view label, Kind kind, Describe describe) {
        constexpr std::size_t mostOffered = 1000;
        constexpr std::size_t mostDescribed = 200;
        const std::size_t start = label.find_first_not_of('_');
        if (label.empty() || (label.starts_with("__") && !typed_.starts_with("__")))
            return;
        const bool startsAlike =
            typed_.empty() || toLower(label[0]) == toLower(typed_[0]) ||
            (start != std::string_view::npos && toLower(label[start]) == toLower(typed_[0]));
        if (!(startsAlike && matchesLoosely(label, typed_)) && !holdsAsWord(label))
            return;
        const bool isFarDown = result_.items.size() >= mostDescribed;
        result_.isIncomplete = result_.isIncomplete || isFarDown;
        if (result_.items.size() < mostOffered && offered_.emplace(label).second)
            result_.items.push_back({std::string(label), kind, isFarDown ? std::string() : describe()});
    }

    void offer(std::string_view label, Kind kind) {
        offer(label, kind, [] { return std::string(); });
    }

    /// `pos` finds `SV_Position` and `worldPos`.
    bool holdsAsWord(std::string_view label) const {
        for (std::size_t at = 1; at < label.size(); ++at)
            if ((label[at - 1] == '_' || (isUpper(label[at]) && !isUpper(label[at - 1]))) &&
                toLower(label[at]) == toLower(typed_[0]) && matchesLoosely(label.substr(at), typed_))
                return true;
        return false;
    }

    void offerAll(std::span<const std::string_view> labels, Kind kind) {
        for (const std::string_view label : labels)
            offer(label, kind);
    }

    void offerDeclared(const Declaration& declared) {
        offer(declared.name.text(), completionKindOf(declared.kind),
              [&] { return declarationText(index_, declared); });
    }

    template <class Filter>
    void offerEntries(std::span<const sema::Inspector::Entry> entries, Filter accepts) {
        for (const sema::Inspector::Entry& entry : entries)
            if (const Declaration* declared = index_.declarationOf(entry); declared && accepts(*declared))
                offerDeclared(*declared);
    }

    void offerIntrinsics(const sema::Type* owner) {
        for (const sema::Intrinsic* row : intrinsicsOf(owner, index_.stream().isSlang))
            offer(row->name, owner ? Kind::Method : Kind::Function,
                  [&] { return signatureOf(*row, owner).text(); });
    }

    void offerMacros(bool inOwnFile) {
        std::unordered_set<std::uintptr_t> met;
        const std::vector<MacroEvent>& events = index_.stream().macroEvents;
        for (auto event = events.rbegin(); event != events.rend(); ++event) {
            const MacroDefinition* macro = event->definition;
            const bool isOwn = macro && macro->file == file_.source;
            if (isOwn && tokensOf(*macro)[0].offset >= result_.typed.begin)
                continue;
            // A Slang module's macros end with it, so there an end says nothing of the file's own.
            if ((macro || !index_.stream().isSlang) && met.insert(event->name.identity()).second && macro &&
                isOwn == inOwnFile)
                offer(macro->name.text(), macro->functionLike ? Kind::Function : Kind::Constant,
                      [&] { return declarationText(index_, index_.macros().of(*macro)); });
        }
    }

    void offerPaths(const Directive& directive) {
        const std::size_t offset = result_.typed.end;
        const std::size_t open = text_.find_first_of("\"<", file_.tokens[directive.hash].offset);
        if (open >= offset)
            return;
        const std::string_view path = text_.substr(open + 1, offset - open - 1);
        if (path.find_first_of("\">\n") != std::string_view::npos)
            return;
        const std::size_t name = path.find_last_of("/\\") + 1;
        result_.typed.begin = open + 1 + name;
        for (disk::Entry& entry : listIncludes(index_, cache_, path.substr(0, name)))
            result_.items.push_back(
                {std::move(entry.name), entry.kind == disk::Kind::File ? Kind::File : Kind::Folder});
    }

    void offerInDirective(const Directive& directive) {
        constexpr std::string_view directives[] = {"define", "elif",   "else",    "endif", "error",  "if",
                                                   "ifdef",  "ifndef", "include", "line",  "pragma", "undef"};
        if (next_ == directive.hash + 1)
            return offerAll(directives, Kind::Keyword);
        const auto end = static_cast<std::uint32_t>(index_.stream().tokens.size() - 1);
        if (directive.kind == Directive::Kind::Define && next_ > directive.hash + 2) {
            if (before() != TokenKind::Dot)
                for (const Token* parameter : parametersOf(file_.macros[directive.macro]))
                    offer(parameter->text.text(), Kind::Variable);
            return offerInCode(end);
        }
        if (directive.kind == Directive::Kind::Pragma && next_ > directive.hash + 2)
            return offerEntries(index_.inspector().visibleAt(end), [&](const Declaration& declared) {
                return declared.kind == NameKind::Function && !declaresKeywords(file_.operands(directive));
            });
        if (directive.kind > Directive::Kind::ElseIf && directive.kind != Directive::Kind::Undefine)
            return;
        for (const Pragma& pragma : index_.stream().pragmas)
            for (const Token& word :
                 declaresKeywords(pragma.words) ? pragma.words.subspan(1) : std::span<const Token>())
                if (word.text != "_")
                    offer(word.text.text(), Kind::Constant);
        offer("defined", Kind::Keyword);
        offerMacros(true);
        offerMacros(false);
    }

    void offerInCode(std::uint32_t position) {
        if (before() == TokenKind::Dot || before() == TokenKind::ColonColon)
            return offerMembers();
        if (before() == TokenKind::Colon && startsSemantic(position))
            return offerAll(semanticNames(), Kind::Enumerator);
        if (before() == TokenKind::LeftBracket && startsAttribute())
            return offerAll(attributeNames(), Kind::Keyword);
        // After a type, the name is a new one.
        if (before() == TokenKind::NumericType && !isFirstOnLine())
            return;
        result_.areNamesInScope = true;
        const std::vector<sema::Inspector::Entry> visible = index_.inspector().visibleAt(position);
        const auto isNear = [&](const Declaration& declared) {
            return declared.isLocal() || declared.isMember() || declared.at.file == file_.source;
        };
        offerEntries(visible, isNear);
        offerMacros(true);
        offerIntrinsics(nullptr);
        offerAll(keywordsOf(index_.stream().isSlang), Kind::Keyword);
        for (const std::string& type : numericTypeNames())
            offer(type, Kind::Class);
        offerEntries(visible, [&](const Declaration& declared) { return !isNear(declared); });
        offerBuiltIns("");
        offer("ResourceDescriptorHeap", Kind::Variable);
        offer("SamplerDescriptorHeap", Kind::Variable);
        offerMacros(false);
    }

    bool isFirstOnLine() const {
        return text_.find('\n', file_.tokens[next_ - 1].offset) < result_.typed.begin;
    }

    /// `space` is a namespace with its `::`, or empty.
    void offerBuiltIns(std::string_view space) {
        const auto offerIn = [&](std::string_view name, Kind kind) {
            if (name.starts_with(space) && std::ranges::all_of(name.substr(space.size()), isNameCharacter))
                offer(name.substr(space.size()), kind);
        };
        for (const sema::ObjectInfo& object : sema::allObjects())
            offerIn(object.name, Kind::Class);
        for (const auto& constant : sema::allBuiltInConstants())
            offerIn(constant.first, Kind::Constant);
        for (const sema::Intrinsic& row :
             space.empty() ? std::span<const sema::Intrinsic>() : sema::allIntrinsics())
            if (row.receivers.has(space == "vk::" ? sema::Family::VkNamespace : sema::Family::DxNamespace))
                offer(row.name, Kind::Function, [&] { return signatureOf(row, nullptr).text(); });
    }

    void offerMembers() {
        const UnitIndex::Owner owner = index_.ownerBefore(file_, next_ - 1);
        const sema::Type* type = owner.type;
        if (owner.members) {
            std::vector<sema::Inspector::Entry> members = index_.inspector().entriesOf(*owner.members);
            std::ranges::reverse(members);
            offerEntries(members, [&](const Declaration& declared) { return !type || declared.isMember(); });
            if (owner.members->builtInNamespace)
                offerBuiltIns(std::string(owner.members->builtInNamespace.text()) + "::");
        }
        if (!type)
            return;
        offerIntrinsics(type);
        if (type->isNumeric() && !type->record) {
            for (const std::string& swizzle : swizzlesOf(*type, typed_))
                offer(swizzle, Kind::Field);
            result_.isIncomplete = true;
        }
    }

    /// A colon has other uses in a function's body, and after a struct's name or a Slang variable's.
    bool startsSemantic(std::uint32_t position) const {
        const bool isInBody = std::ranges::any_of(index_.outline().all(), [&](const Declaration& declared) {
            const syntax::FunctionDecl* function = declared.function();
            return function && function->body.first < position && position <= function->body.last;
        });
        const bool followsName = before(2) >= TokenKind::Identifier;
        const bool followsType = before(3) >= TokenKind::Identifier || before(3) == TokenKind::Greater ||
                                 before(3) == TokenKind::CBuffer;
        const std::string_view introducer = next_ < 3 ? "" : file_.tokens[next_ - 3].text.text();
        constexpr std::string_view typeFollows[] = {
            "let", "var", "property", "interface", "extension", "associatedtype", "where"};
        return !isInBody &&
               (followsName ? followsType && !isAmong(introducer, typeFollows)
                            : before(2) == TokenKind::RightParen || before(2) == TokenKind::RightBracket);
    }

    bool startsAttribute() const {
        const TokenKind kind = before(2) == TokenKind::LeftBracket ? before(3) : before(2);
        if (kind == TokenKind::RightBracket || kind == TokenKind::RightParen)
            return file_.tokens[next_ - 1].has(Token::StartsLine) ||
                   file_.tokens[next_ - 1].has(Token::AfterSpace);
        return kind < TokenKind::Identifier || file_.tokens[next_ - 1].has(Token::StartsLine);
    }

    UnitIndex& index_;
    SourceCache& cache_;
    const LexedFile& file_;
    std::string_view text_;
    std::string_view typed_;
    /// The token that is being typed, or else the one after the cursor.
    std::uint32_t next_ = 0;
    std::unordered_set<std::string> offered_;
    Completions result_;
};

} // namespace

Completions completeAt(Views& views, Document& document, std::size_t offset) {
    UnitIndex* index = views.at(document, offset);
    return index && !index->files().empty() ? Completer(*index, views.cache(document), offset).run()
                                            : Completions();
}

} // namespace clippy::lsp
