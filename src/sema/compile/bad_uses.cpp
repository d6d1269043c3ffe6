// Members that a known type lacks, and calls that a known function does not take.
#include "sema/built_in_names.hpp"
#include "sema/compile/review.hpp"
#include "sema/symbols.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::sema::compile {
namespace {

struct Arity {
    std::size_t least = 0;
    std::size_t most = 0;

    bool takes(std::size_t count) const { return least <= count && count <= most; }
    std::string describe() const {
        return least == most ? counted(most, "argument") : fmt::format("{} to {} arguments", least, most);
    }
};

Arity arityOf(const syntax::FunctionDecl& decl, const syntax::FunctionDecl* prototype) {
    Arity arity{0, decl.parameters.size()};
    while (arity.least < arity.most && !decl.parameters[arity.least].declarator.initializer &&
           !(prototype && prototype->parameters[arity.least].declarator.initializer))
        ++arity.least;
    return arity;
}

bool isSpeltWith(std::string_view name, std::string_view letters) {
    return name.find_first_not_of(letters) == std::string_view::npos;
}

/// A texture or buffer, by its modern name.
bool isPlainResource(const Type& type) {
    return type.object && type.object->family <= Family::ConsumeBuffer && isUpper(type.object->name[0]) &&
           type.object->name != "Texture";
}

class UseJudge {
public:
    UseJudge(Review& review, const Miss& miss)
        : review_(review), certainty_(review.certainty), miss_(miss),
          name_(review.stream.tokens[miss.token].text) {}

    void run() {
        if (review_.stream.tokens[miss_.token - 1].is(TokenKind::ColonColon) ||
            std::ranges::any_of(miss_.arguments,
                                [](const Expr* argument) { return argument->type->isUnknown(); }))
            return;
        if (miss_.kind == Miss::Kind::Call)
            return miss_.candidates ? judgeCall() : judgeIntrinsicCall();
        if (!miss_.owner)
            return;
        const Type& type = *miss_.owner->type;
        if (type.is(Type::Kind::Struct))
            judgeStructMember(static_cast<const RecordScope&>(*type.record));
        else if (miss_.kind == Miss::Kind::Member && type.isNumeric() && !type.record)
            judgeSwizzle(type);
        else if (!review_.stream.isSlang && (isPlainResource(type) || type.is(Type::Kind::Array)))
            miss_.kind == Miss::Kind::Member ? judgeContainerMember(type) : judgeMethod(type);
    }

private:
    /// Null unless the text and the owner's type are certain.
    Error* report(std::string message) {
        if (!review_.isFaithful(miss_.function) || !certainty_.isSteady(miss_.range) ||
            (miss_.owner && !certainty_.hasSureType(*miss_.owner)))
            return nullptr;
        Error& error = review_.add({miss_.token, miss_.token}, std::move(message));
        error.miss = miss_.token;
        return &error;
    }

    Error* reportMissing(const Type& type, std::string_view meant) {
        Error* error = report(fmt::format(
            "`{}` has no {} `{}`{}", typeName(type), miss_.kind == Miss::Kind::Method ? "method" : "member",
            name_.text(), meant.empty() ? "" : fmt::format("; did you mean `{}`?", meant)));
        if (error)
            error->meant = meant;
        return error;
    }

    void judgeSwizzle(const Type& type) {
        const std::string_view name = name_.text();
        const bool isSwizzle = isSpeltWith(name, "xyzwrgba");
        // ReShade has a third set of letters, and Slang lets code extend a vector.
        if (isSpeltWith(name, "stpq") || type.columns > 4 || name == "Length" ||
            (type.is(Type::Kind::Matrix) && std::min(type.rows, type.columns) == 1) ||
            (review_.stream.isSlang &&
             !(isSwizzle && type.is(Type::Kind::Vector) && name.size() <= 4 && !review_.lacksCode)))
            return;
        if (Error* error = reportMissing(type, {}); error && isSwizzle && !type.is(Type::Kind::Matrix))
            error->help = name.size() > 4 ? "a swizzle picks at most 4 components"
                                          : fmt::format("it has only `{}`",
                                                        std::string_view("xyzw").substr(0, type.columns));
    }

    void judgeContainerMember(const Type& type) {
        if (name_ == "mips" || name_ == "sample" || !findIntrinsics(name_.text()).empty())
            return;
        if (Error* error = reportMissing(type, {}); error && !type.element->is(Type::Kind::Void))
            error->help = "index it first, to get one element";
    }

    void judgeMethod(const Type& type) {
        if (!type.object)
            return;
        const auto isOwn = [&](const Intrinsic* row) { return row->receivers.has(type.object->family); };
        const std::span<const Intrinsic* const> rows = findIntrinsics(name_.text());
        if (std::ranges::any_of(rows, isOwn)) {
            report(fmt::format("`{}` of `{}` does not take {}", name_.text(), typeName(type),
                               counted(miss_.arguments.size(), "argument")));
            return;
        }
        // A name that is neither near a method nor another type's may be one that a console adds.
        for (const Intrinsic& row : allIntrinsics()) {
            if (isOwn(&row) && isOneEditApart(row.name, name_.text())) {
                reportMissing(type, row.name);
                return;
            }
        }
        if (!rows.empty())
            reportMissing(type, {});
    }

    /// Whether a branch or a macro in the struct's text could give it the member.
    bool couldGain(const syntax::ScopeDecl& decl, bool isNearAnother) {
        const std::span<const Token> tokens = certainty_.written(decl.range);
        if (tokens.empty() || !certainty_.isSteady({decl.range.first, decl.range.first}))
            return true;
        for (std::size_t at = 1; at < tokens.size(); ++at) {
            const Token& token = tokens[at];
            const Token& before = tokens[at - 1];
            if (token.text == name_ || (token.text == "include" && before.is(TokenKind::Hash)))
                return true;
            const bool mayStartMember = before.is(TokenKind::Semicolon) || before.is(TokenKind::LeftBrace) ||
                                        token.has(Token::StartsLine);
            if (!mayStartMember || !token.is(TokenKind::Identifier))
                continue;
            const Unread::Macro* macro = certainty_.unread().macro(token.text);
            const bool isType = macro && macro->definitions[0]->body.size() == 1 &&
                                macro->definitions[0]->body[0].is(TokenKind::NumericType);
            if (isType || !(macro || isInCapitals(token.text.text())))
                continue;
            // A macro may paste the name together, so only a slip counts against it.
            if (!macro || !isNearAnother || certainty_.unread().macrosMention(name_))
                return true;
        }
        return false;
    }

    void judgeStructMember(const RecordScope& record) {
        const syntax::ScopeDecl* decl = record.declaration;
        if (!decl || decl->isInterface || !decl->bases.empty() || record.source ||
            review_.stream.shown(record.token).file->isStandIn())
            return;
        const bool isMethod = miss_.kind == Miss::Kind::Method;
        std::string_view meant;
        for (const Variable* field : record.fields)
            if (!isMethod && name_.text().size() > 2 && isOneEditApart(field->name.text(), name_.text()))
                meant = field->name.text();
        for (const syntax::Decl* member : decl->members)
            if (isMethod && member->kind == syntax::Decl::Kind::Function)
                if (const Name other = member->as<syntax::FunctionDecl>().name.parts.back().name;
                    isOneEditApart(other.text(), name_.text()))
                    meant = other.text();
        // In Slang, any module may extend a struct.
        if (review_.stream.isSlang && (meant.empty() || review_.lacksCode || isDeclaredElsewhere()))
            return;
        if (certainty_.unread().declares(record.name) || couldGain(*decl, !meant.empty()))
            return;
        if (Error* error = reportMissing(*record.type, meant))
            error->notes.push_back({{record.token, record.token}, "it is defined here"});
    }

    bool isDeclaredElsewhere() {
        return std::ranges::count(certainty_.declared(), name_, &Declared::name) != 0 ||
               certainty_.unread().mentions(name_);
    }

    void judgeIntrinsicCall() {
        std::vector<const Intrinsic*> rows;
        for (const Intrinsic* row : findIntrinsics(name_.text()))
            if (row->receivers.has(Family::Global))
                rows.push_back(row);
        if (rows.empty() || review_.lacksCode ||
            (review_.unit.target.declaresTextures && name_.text().starts_with("tex")) ||
            certainty_.unread().declares(name_))
            return;
        const std::string_view signature = rows[0]->signature;
        const std::size_t given = miss_.arguments.size();
        const auto wanted = static_cast<std::size_t>(std::ranges::count(signature, ' '));
        // Slang's library has more forms of many, but none of its arithmetic does with fewer arguments.
        if (review_.stream.isSlang && (given >= wanted || rows[0]->role() > Role::Pure ||
                                       rows[0]->id == Builtin::Other || certainty_.overloadsOf(name_) != 0))
            return;
        report(rows.size() == 1 && signature.find_first_of("?.") == std::string_view::npos
                   ? fmt::format("`{}` takes {}, not {}", name_.text(), counted(wanted, "argument"), given)
                   : fmt::format("`{}` does not take {}", name_.text(), counted(given, "argument")));
    }

    void judgeCall() {
        if (!review_.knowsAllOverloads() || !findIntrinsics(name_.text()).empty())
            return;
        const std::size_t given = miss_.arguments.size();
        std::vector<const LazyFunction*> overloads;
        bool takesCount = false;
        for (const Symbol* symbol = miss_.candidates; symbol; symbol = symbol->previous) {
            const LazyFunction* function = symbol->function;
            if (!function || !certainty_.hasSureSignature(*function, miss_.token))
                return;
            overloads.push_back(function);
            takesCount = takesCount || arityOf(*function->declaration, function->prototype).takes(given);
        }
        // A prototype that follows its definition may add defaults, and is no candidate of its own.
        const std::size_t expected = overloads.size() + (overloads[0]->prototype ? 1 : 0);
        if (certainty_.unread().declares(name_) || certainty_.overloadsOf(name_) > expected)
            return;
        const LazyFunction& first = *overloads[0];
        Error* error = nullptr;
        if (takesCount)
            error = overloads.size() == 1 ? judgeArguments(first) : nullptr;
        else if (overloads.size() == 1)
            error = report(fmt::format("`{}` takes {}, not {}", name_.text(),
                                       arityOf(*first.declaration, first.prototype).describe(), given));
        else
            error =
                report(fmt::format("no overload of `{}` takes {}", name_.text(), counted(given, "argument")));
        if (const std::uint32_t token = first.declaration->name.parts.back().token; error)
            error->notes.push_back({{token, token}, "it is declared here"});
    }

    Error* judgeArguments(const Function& function) {
        for (std::size_t index = 0; index < std::min(miss_.arguments.size(), function.parameters.size());
             ++index) {
            const Expr& argument = *miss_.arguments[index];
            const Variable& parameter = *function.parameters[index];
            if (!parameter.isInput() || !isRefused(review_, *argument.type, *parameter.type) ||
                !certainty_.hasSureType(argument) || !certainty_.hasSureType(parameter, miss_.token))
                continue;
            Error* error = report(fmt::format("cannot convert `{}` to `{}` for argument {} of `{}`",
                                              typeName(*argument.type), typeName(*parameter.type), index + 1,
                                              name_.text()));
            if (error)
                error->range = argument.range;
            return error;
        }
        return nullptr;
    }

    Review& review_;
    Certainty& certainty_;
    const Miss& miss_;
    Name name_;
};

} // namespace

void findBadUses(Review& review) {
    for (const Miss& miss : review.unit.program.misses)
        UseJudge(review, miss).run();
}

} // namespace clippy::sema::compile
