#include "host/record_reader.hpp"

#include "support/scoped.hpp"
#include "support/text.hpp"

namespace clippy::host {
namespace {

bool has(Tokens tokens, std::string_view text) {
    return std::ranges::any_of(tokens, [&](const Token& token) { return token.is(text); });
}

/// The tokens of `NAME(these)` or `NAME = these` among an attribute's; or none.
Tokens operandOf(Tokens attribute, std::string_view name) {
    const auto found = std::ranges::find(attribute, name, &Token::text);
    if (attribute.end() - found < 3)
        return {};
    const Tokens rest(found + 1, attribute.end());
    if (rest[0].is('('))
        return rest.subspan(1, std::max<std::size_t>(lengthOfGroup(rest), 2) - 2);
    return {rest.begin() + 1, std::find_if(rest.begin() + 1, rest.end(), [](const Token& token) {
                return token.is(',') || token.is(')');
            })};
}

bool isRecordKeyword(const Token& token) {
    return token.is("struct") || token.is("class") || token.is("union");
}

/// The build defines these, to export a class.
bool isLinkage(std::string_view word) {
    return word.ends_with("API") || word.find("EXPORT") != std::string_view::npos;
}

/// Unreal's macros for reflection, which add no data to a struct.
constexpr std::string_view reflectionMarks[] = {"GENERATED_BODY", "GENERATED_USTRUCT_BODY", "UPROPERTY"};

class RecordReader {
public:
    RecordReader(Resolver& resolver, const Symbol& symbol, std::vector<Argument> arguments)
        : resolver_(resolver), symbol_(symbol), frame_{symbol.site(), std::move(arguments)},
          cursor_(resolver.cursorOver(symbol.tokens(), symbol.site())), packs_{symbol.declaration->pack},
          isCSharp_(symbol.file->language == Language::CSharp) {}

    const Record* run() {
        Packing packing;
        bool isTemplate = false;
        bool isPartial = false;
        while (!isRecordKeyword(cursor_.peek())) {
            const Token token = cursor_.peek();
            if (token.is(Token::Kind::End) || token.is('{'))
                return nullptr;
            if (token.is("template") && !Resolver::nameArguments(cursor_, frame_))
                return nullptr;
            isTemplate = isTemplate || token.is("template");
            isPartial = isPartial || token.is("partial");
            if (!token.is("template") && !takeAttribute(packing) && cursor_.take().isWord())
                packing.isInDoubt = packing.isInDoubt || (looksLikeMacro(token.text) &&
                                                          !isLinkage(token.text) && !token.is("USTRUCT"));
        }
        if (!isTemplate && !frame_.arguments.empty())
            return nullptr;
        const Token keyword = cursor_.take();
        std::vector<Token> head = takeHead(packing);
        if (!cursor_.peek().is('{'))
            return nullptr;
        // Another file may add members.
        packing.isInDoubt = packing.isInDoubt || isPartial;
        Record& record = readDefinition(keyword, head, packing);
        record.name = symbol_.declaration->name;
        record.at = placeOf(record.name);
        return &record;
    }

private:
    FileRange placeOf(std::string_view name) const {
        const OpenFile& file = *symbol_.file;
        return file.rangeOf(name).value_or(*file.rangeOf(symbol_.tokens()[0].text));
    }

    /// Reads `alignas(16)`, `[StructLayout(...)]` and their kin, if one comes next.
    bool takeAttribute(Packing& packing) {
        constexpr std::string_view words[] = {"alignas",       "_Alignas", "__declspec",
                                              "__attribute__", "__pragma", "_Pragma"};
        const Token first = cursor_.peek();
        if (first.is(Token::Kind::Pragma)) {
            applyPack(tokenizeLine(cursor_.take().text), packs_);
            return true;
        }
        if (!first.is('[') && !(first.isWord() && isAmong(first.text, words)))
            return false;
        std::vector<Token> attribute;
        if (first.isWord())
            attribute.push_back(cursor_.take());
        if (cursor_.peek().is('(') || cursor_.peek().is('['))
            std::ranges::copy(cursor_.takeGroup(), std::back_inserter(attribute));
        if (attribute.size() > 3 && first.is("__pragma"))
            applyPack(Tokens(attribute).subspan(2), packs_);
        if (attribute.size() > 3 && first.is("_Pragma"))
            applyPack(tokenizeLine(attribute[2].text.substr(1)), packs_);
        applyAttribute(attribute, packing);
        return true;
    }

    void applyAttribute(Tokens attribute, Packing& packing) {
        const auto number = [&](std::string_view name) -> std::optional<std::uint32_t> {
            const Tokens operand = operandOf(attribute, name);
            const std::optional<std::int64_t> value = resolver_.valueOf(operand, frame_);
            const bool isSane = value >= 0 && value <= std::int64_t{INT32_MAX};
            packing.isInDoubt = packing.isInDoubt || (!operand.empty() && !isSane);
            return isSane ? std::optional(static_cast<std::uint32_t>(*value)) : std::nullopt;
        };
        for (const std::string_view name : {"alignas", "_Alignas", "align", "aligned", "__aligned__"})
            packing.alignment = std::max(packing.alignment, number(name).value_or(0));
        if (has(attribute, "packed") || has(attribute, "__packed__"))
            packing.pack = 1;
        if (has(attribute, "StructLayout")) {
            packing.pack = number("Pack").value_or(0);
            packing.leastSize = number("Size").value_or(0);
        }
        if (has(attribute, "FieldOffset"))
            statedOffset_ = number("FieldOffset");
        packing.isInDoubt = packing.isInDoubt || has(attribute, "MarshalAs") || has(attribute, "InlineArray");
    }

    /// What follows the keyword, up to the body or to the end of a declaration that has none.
    std::vector<Token> takeHead(Packing& packing) {
        std::vector<Token> head;
        for (Token next; next = cursor_.peek(), !next.is('{') && !next.is(';') && !next.is(Token::Kind::End);)
            if ((next.is('[') && !head.empty()) || !takeAttribute(packing))
                head.push_back(cursor_.take());
        return head;
    }

    void readHead(Tokens head, Packing& packing, std::vector<Field>& fields, std::string_view& name) {
        const Tokens names(head.begin(), std::ranges::find(head, ":", &Token::text));
        for (const Token& token : names) {
            if (token.is('<') || token.is('('))
                packing.isInDoubt = true;
            if (token.is('<'))
                fields.emplace_back();
            if (!token.isWord() || token.is("final") || isLinkage(token.text))
                continue;
            packing.isInDoubt = packing.isInDoubt || looksLikeMacro(name);
            name = token.text;
        }
        // A struct of C# has interfaces alone.
        if (isCSharp_ || head.size() < names.size() + 2)
            return;
        for (Tokens base : splitAtCommas(head.subspan(names.size() + 1), true)) {
            if (!base.empty() && (base[0].is("public") || base[0].is("private") || base[0].is("protected")))
                base = base.subspan(1);
            if (const Type type = resolver_.typeOf(base, frame_); !type.record || !type.record->isEmpty)
                fields.push_back({.type = type});
        }
    }

    /// From the body's brace through the attributes that follow it.
    Record& readDefinition(const Token& keyword, Tokens head, Packing packing) {
        constexpr int deepest = 16;
        const ScopedValue deeper(depth_, depth_ + 1);
        Record& record = resolver_.newRecord();
        record = {.file = symbol_.file->id,
                  .language = symbol_.file->language,
                  .isConditional = symbol_.declaration->isConditional};
        std::vector<Field> fields;
        readHead(head, packing, fields, record.name);
        record.at = placeOf(record.name);
        packing.isUnion = keyword.is("union");
        packing.pack = packing.pack != 0 ? packing.pack : packs_.back();
        if (depth_ > deepest || (isCSharp_ && keyword.is("class"))) {
            cursor_.takeRawGroup();
            fields.push_back({.type = notData});
        } else {
            cursor_.take();
            while (!cursor_.peek().is('}') && !cursor_.peek().is(Token::Kind::End))
                readMember(record.name, fields);
            cursor_.take();
        }
        while (!isCSharp_ && takeAttribute(packing)) {
        }
        if (const Token& next = cursor_.peek();
            next.isWord() && looksLikeMacro(next.text) && !next.is(symbol_.declaration->name) && depth_ == 1)
            packing.isInDoubt = true;
        layOut(record, fields, packing);
        return record;
    }

    /// The tokens of one declaration in a struct, less attributes, initializers and bodies.
    struct Statement {
        std::vector<Token> tokens;
        Packing attributes;
        /// The struct that it defines in place.
        const Record* defined = nullptr;
        bool isFunction = false;
        /// It may declare members that can't be told, as an unknown macro does.
        bool isUnread = false;
    };

    bool readsNestedType(Statement& statement) {
        if (!isRecordKeyword(cursor_.peek()) && !cursor_.peek().is("enum"))
            return false;
        const Token keyword = cursor_.take();
        Packing packing;
        const std::vector<Token> head = takeHead(packing);
        if (!cursor_.peek().is('{') || keyword.is("enum") || has(statement.tokens, "template") || isCSharp_) {
            const bool hasBody = cursor_.peek().is('{');
            if (hasBody)
                cursor_.takeRawGroup();
            else
                statement.tokens.insert(statement.tokens.end(), head.begin(), head.end());
            // A member of an enum that is defined in place has no type to name.
            if (hasBody && !isCSharp_ && !cursor_.peek().is(';'))
                statement.tokens.push_back(keyword);
        } else {
            statement.defined = &readDefinition(keyword, head, packing);
        }
        return true;
    }

    void skipInitializer() {
        for (Token next; next = cursor_.peek(),
                         !next.is(';') && !next.is(',') && !next.is('}') && !next.is(Token::Kind::End);)
            if (next.is('(') || next.is('{') || next.is('['))
                cursor_.takeRawGroup();
            else
                cursor_.take();
    }

    /// Takes a function's body, a property's accessors or an initializer. True if that ends the statement.
    bool takeBraces(Statement& statement) {
        const std::vector<Token> body = cursor_.takeRawGroup();
        // The braces of a constructor's `: x{0}` are followed by more.
        if (statement.isFunction)
            return !cursor_.peek().is(',') && !cursor_.peek().is('{');
        // A property with no code of its own has a field behind it.
        statement.isFunction =
            isCSharp_ && (std::ranges::count(body, "{", &Token::text) > 1 || has(body, "=>"));
        if (isCSharp_ && cursor_.peek().is('='))
            skipInitializer();
        return isCSharp_;
    }

    void takeParentheses(Statement& statement, std::string_view owner) {
        std::vector<Token>& tokens = statement.tokens;
        const std::vector<Token> group = cursor_.takeRawGroup();
        if (statement.isFunction)
            return;
        // Within a template's arguments.
        if (std::ranges::count(tokens, "<", &Token::text) > std::ranges::count(tokens, ">", &Token::text))
            return void(tokens.insert(tokens.end(), group.begin(), group.end()));
        statement.isFunction = true;
        const bool pointsToFunction = group.size() > 1 && group[1].is('*');
        const bool isMacro = tokens.size() == 1 && !tokens[0].is(owner) && !tokens[0].is("static_assert");
        statement.isUnread = statement.isUnread || (pointsToFunction && !has(tokens, "typedef")) || isMacro;
    }

    Statement takeStatement(std::string_view owner) {
        constexpr std::size_t longest = 256;
        Statement statement;
        std::vector<Token>& tokens = statement.tokens;
        for (Token next; next = cursor_.peek(), !next.is('}') && !next.is(Token::Kind::End);) {
            if ((tokens.empty() || !next.is('[')) && takeAttribute(statement.attributes))
                continue;
            if (!statement.isFunction && !has(tokens, "<") && readsNestedType(statement)) {
                if (isCSharp_)
                    return {};
            } else if (next.is('{')) {
                if (takeBraces(statement))
                    break;
            } else if (next.is('(')) {
                takeParentheses(statement, owner);
            } else if (next.is('[')) {
                std::ranges::copy(cursor_.takeGroup(), std::back_inserter(tokens));
            } else if ((next.is('=') && !statement.isFunction) || next.is("=>")) {
                statement.isFunction = next.is("=>");
                skipInitializer();
            } else if (cursor_.take(); next.is(';')) {
                break;
            } else if (next.is(':') && tokens.size() == 1 && tokens[0].text.starts_with('p')) {
                tokens.clear();
            } else {
                statement.isFunction = statement.isFunction || next.is("operator");
                statement.isUnread = statement.isUnread || next.isDirective() || tokens.size() >= longest;
                if (tokens.size() < longest)
                    tokens.push_back(next);
            }
        }
        return statement;
    }

    /// Both arms of a conditional may declare members, and the build picks.
    void readConditional(std::vector<Field>& fields) {
        const Token directive = cursor_.take();
        undecided_ = std::max(0, undecided_ + (directive.is(Token::Kind::If)      ? 1
                                               : directive.is(Token::Kind::EndIf) ? -1
                                                                                  : 0));
        if (directive.is(Token::Kind::Include))
            fields.emplace_back();
    }

    void readMember(std::string_view owner, std::vector<Field>& fields) {
        constexpr std::string_view takeNoRoom[] = {"static", "typedef",  "using",
                                                   "friend", "template", "constexpr"};
        if (cursor_.peek().isDirective() && !cursor_.peek().is(Token::Kind::Pragma))
            return readConditional(fields);
        if (isAmong(cursor_.peek().text, reflectionMarks)) {
            cursor_.take();
            if (cursor_.peek().is('('))
                cursor_.takeRawGroup();
            return;
        }
        statedOffset_.reset();
        Statement statement = takeStatement(owner);
        const auto takesNoRoom = [&](const Token& token) {
            return isAmong(token.text, takeNoRoom) || (isCSharp_ && token.is("const"));
        };
        if (has(statement.tokens, "virtual"))
            fields.push_back({.type = notData});
        else if (statement.isUnread)
            fields.emplace_back();
        else if (!statement.isFunction && std::ranges::none_of(statement.tokens, takesNoRoom))
            addFields(statement, fields);
    }

    void addFields(Statement& statement, std::vector<Field>& fields) {
        constexpr std::string_view modifiers[] = {"public", "private", "internal", "readonly",
                                                  "unsafe", "fixed",   "required"};
        std::erase_if(statement.tokens,
                      [&](const Token& token) { return isCSharp_ && isAmong(token.text, modifiers); });
        const bool isSure = undecided_ == 0 && !statement.attributes.isInDoubt;
        if (statement.tokens.empty() && statement.defined && statement.defined->name.empty())
            fields.push_back({.type = isSure ? statement.defined->type : Type()});
        std::optional<Type> shared =
            statement.defined ? std::optional(statement.defined->type) : std::nullopt;
        for (const Tokens declarator : splitAtCommas(statement.tokens, true)) {
            auto end = std::ranges::find_if(
                declarator, [](const Token& token) { return token.is('[') || token.is(':'); });
            const bool isReference = isCSharp_ && end != declarator.end() && declarator.back().isWord();
            end = isReference ? declarator.end() : end;
            if (end == declarator.begin())
                continue;
            const Token& name = *std::prev(end);
            const Tokens before(declarator.begin(), std::prev(end));
            // A lone word declares a struct, unless it is a macro.
            if (!shared && before.empty() && !looksLikeMacro(name.text))
                continue;
            // After one member that nobody copies to a buffer, the others' types are not worth the search.
            const Type element = shared && before.empty() ? *shared
                                 : shared || (!fields.empty() && !fields.back().type.isData)
                                     ? notData
                                     : resolver_.typeOf(before, frame_);
            shared = shared.value_or(element);
            Type type = resolver_.withDimensions(element, {end, declarator.end()}, frame_);
            if (!isSure || has(declarator, ":"))
                type.size = 0;
            fields.push_back(
                {name.text, placeOf(name.text), type, statement.attributes.alignment, statedOffset_});
        }
    }

    Resolver& resolver_;
    Symbol symbol_;
    Frame frame_;
    Cursor cursor_;
    std::vector<std::uint32_t> packs_;
    bool isCSharp_;
    std::optional<std::uint64_t> statedOffset_;
    int undecided_ = 0;
    int depth_ = 0;
};

} // namespace

const Record* readRecord(Resolver& resolver, const Symbol& symbol, std::vector<Argument> arguments) {
    return RecordReader(resolver, symbol, std::move(arguments)).run();
}

} // namespace clippy::host
