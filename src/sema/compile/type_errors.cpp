// Conversions, constructors, operators and writes.
#include "sema/compile/review.hpp"
#include "sema/symbols.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::sema::compile {
namespace {

/// The loose names of effects stand for a texture or sampler of any kind.
bool isTypedResource(const Type& type) {
    return type.object && isUpper(type.object->name[0]) && type.object->name != "Texture" &&
           (type.object->family <= Family::ConsumeBuffer || type.object->isSampler());
}

bool isRefusedShape(const Type& from, const Type& to) {
    if (from.components == 1 || to.components == 1 || from.components == to.components)
        return false;
    if (from.kind == to.kind)
        return from.rows < to.rows || from.columns < to.columns;
    const Type& matrix = from.is(Type::Kind::Matrix) ? from : to;
    return from.components < to.components || std::min(matrix.rows, matrix.columns) > 1;
}

bool isImplicit(const Expr& expr) {
    return expr.is(Expr::Kind::Convert) && !expr.isExplicit;
}

bool isBitwise(Operator op) {
    return (op >= Operator::ShiftLeft && op <= Operator::BitOr) || op == Operator::BitNot;
}

/// As the user would write it: a literal has no type of its own.
std::string shownType(const Type& type) {
    return type.is(Type::Kind::Scalar) && isLiteral(type.scalar)
               ? std::string(kindName(concreteKind(type.scalar)))
               : typeName(type);
}

class TypeJudge {
public:
    TypeJudge(Review& review, const Function* function)
        : review_(review), certainty_(review.certainty), function_(function) {}

    void judge(const Expr& expr) {
        switch (expr.kind) {
        case Expr::Kind::Convert: return expr.isExplicit ? judgeCast(expr) : void();
        case Expr::Kind::Construct: return judgeConstructor(expr);
        case Expr::Kind::Assign: return judgeAssignment(expr);
        case Expr::Kind::Swizzle: return judgeLetters(expr);
        case Expr::Kind::Unary:
        case Expr::Kind::Binary: return judgeOperator(expr);
        case Expr::Kind::Index: return judgeIndex(expr);
        case Expr::Kind::Call: return judgeCall(expr);
        case Expr::Kind::Intrinsic: return judgeIntrinsic(expr);
        default: return;
        }
    }

    void judge(const Stmt& stmt) {
        if (!stmt.value || !isImplicit(*stmt.value))
            return;
        if (stmt.kind == Stmt::Kind::If || stmt.isLoop())
            judgeCondition(*stmt.value->operands[0]);
        else if (stmt.kind == Stmt::Kind::Return && isBad(*stmt.value) &&
                 certainty_.hasSureSignature(*function_, stmt.range.first) &&
                 certainty_.hasSureType(function_->result, stmt.range.first))
            reportConversion(*stmt.value, stmt.range,
                             fmt::format(", which `{}` returns", function_->name.text()));
    }

    void judge(const Variable& variable) {
        const Expr* value = variable.initializer;
        if (!value)
            return;
        if (value->is(Expr::Kind::Construct) && isList(*value))
            judgeList(variable, *value);
        else if (isBad(*value) && certainty_.hasSureType(variable, variable.token))
            reportConversion(*value, statementOf(variable), "");
    }

private:
    /// Null unless the text of `whole` is certain.
    Error* report(TokenRange at, TokenRange whole, std::string message) {
        return review_.isFaithful(function_) && certainty_.isSteady(whole)
                   ? &review_.add(at, std::move(message))
                   : nullptr;
    }

    bool isList(const Expr& expr) const {
        return review_.stream.tokens[expr.range.first].is(TokenKind::LeftBrace);
    }

    /// With the token after it, since a macro there may carry the expression on.
    TokenRange statementOf(const Variable& variable) const {
        return {variable.token, variable.initializer->range.last + 1};
    }

    bool isBad(const Expr& operand) const {
        return isImplicit(operand) && isRefused(review_, *operand.operands[0]->type, *operand.type) &&
               certainty_.hasSureType(*operand.operands[0]);
    }

    /// Likewise for a value that is assigned, passed or operated on.
    bool isBadOperand(const Expr& operand) const {
        return isBad(operand) && !(operand.type->isNumeric() && operand.operands[0]->type->isNumeric() &&
                                   review_.mayBeForReShade());
    }

    Error* reportConversion(const Expr& conversion, TokenRange whole, const std::string& purpose) {
        const Type& from = *conversion.operands[0]->type;
        const Type& to = *conversion.type;
        Error* error =
            report(conversion.range, whole,
                   fmt::format("cannot convert `{}` to `{}`{}", shownType(from), typeName(to), purpose));
        if (error && from.is(Type::Kind::Vector) && to.is(Type::Kind::Vector))
            error->help = fmt::format("add {}, as in `{}(value, ...)`",
                                      counted(to.columns - from.columns, "component"), typeName(to));
        else if (error && from.is(Type::Kind::Scalar) && to.is(Type::Kind::Struct))
            error->help = fmt::format("a cast, as in `({})0`, fills a struct", typeName(to));
        return error;
    }

    void reportCount(const Expr& expr, TokenRange whole, std::uint64_t given) {
        report(expr.range, whole,
               fmt::format("`{}` needs {}, but is given {}", typeName(*expr.type),
                           counted(expr.type->components, "component"), given));
    }

    void judgeCondition(const Expr& test) {
        if (!test.type->is(Type::Kind::Vector) || test.type->columns == 1 || review_.mayBeForReShade() ||
            !certainty_.hasSureType(test))
            return;
        if (Error* error =
                report(test.range, {test.range.first - 1, test.range.last + 1},
                       fmt::format("a condition must be a scalar, but this is `{}`", typeName(*test.type))))
            error->help = "use `any` or `all`";
    }

    void judgeCast(const Expr& expr) {
        const Type& from = *expr.operands[0]->type;
        const Type& to = *expr.type;
        if (!from.isNumeric() || !to.isNumeric() || from.components == to.components ||
            from.components == 1 || review_.stream.isSlang)
            return;
        const bool isConstructor = review_.stream.tokens[expr.range.first].is(TokenKind::NumericType);
        const bool isWrong = from.components < to.components ||
                             (isConstructor && to.components > 1 && review_.isForMicrosoftCompiler());
        if (!isWrong || !certainty_.hasSureType(expr) || !certainty_.hasSureType(*expr.operands[0]))
            return;
        if (isConstructor)
            reportCount(expr, expr.range, from.components);
        else
            report(expr.range, expr.range,
                   fmt::format("cannot cast `{}` to `{}`", typeName(from), typeName(to)));
    }

    /// The components of its operands, if they are all numbers and add up wrongly in every build.
    std::optional<std::uint64_t> wrongCount(const Expr& expr) const {
        std::uint64_t given = 0;
        for (const Expr* operand : expr.operands) {
            if (!operand->type->isNumeric())
                return std::nullopt;
            given += operand->type->components;
        }
        const auto isSure = [&](const Expr* operand) { return certainty_.hasSureType(*operand); };
        return given != 0 && given != expr.type->components && std::ranges::all_of(expr.operands, isSure)
                   ? std::optional(given)
                   : std::nullopt;
    }

    void judgeConstructor(const Expr& expr) {
        // Slang fills a matrix from rows that it converts.
        if (!expr.type->isNumeric() || isList(expr) ||
            (review_.stream.isSlang && !expr.type->is(Type::Kind::Vector)))
            return;
        // It also spreads a scalar over the rest of a vector.
        if (const std::optional<std::uint64_t> given = wrongCount(expr);
            given && certainty_.hasSureType(expr) &&
            (!review_.stream.isSlang || *given > expr.type->components || expr.operands.size() == *given))
            reportCount(expr, expr.range, *given);
    }

    void judgeList(const Variable& variable, const Expr& list) {
        // The host of an effect may read a uniform's default itself.
        const Type& element = list.type->withoutArrays();
        if (review_.stream.isSlang || variable.storage == Storage::Uniform || list.type->components == 0)
            return;
        const std::optional<std::uint64_t> given = wrongCount(list);
        if (!given || !certainty_.hasSureType(variable, variable.token) || !certainty_.hasSureSize(element))
            return;
        const TokenRange sizes = {variable.token, list.range.first};
        const bool isPlain = std::ranges::none_of(
            std::span(review_.stream.tokens).subspan(sizes.first + 1, sizes.last - sizes.first),
            &Token::isName);
        if (isPlain && certainty_.isSteady(sizes, Certainty::Match::Exact))
            reportCount(list, statementOf(variable), *given);
    }

    void judgeLetters(const Expr& swizzle) {
        if (swizzle.type->components < 2 || review_.stream.isSlang)
            return;
        const std::string_view letters = review_.stream.tokens[swizzle.token].text.text();
        const auto isAxis = [](char letter) { return letter >= 'w'; };
        if (letters[0] != '_' && std::ranges::any_of(letters, isAxis) &&
            !std::ranges::all_of(letters, isAxis))
            report({swizzle.token, swizzle.token}, swizzle.range,
                   fmt::format("the swizzle `{}` mixes `xyzw` with `rgba`", letters));
    }

    void judgeOperator(const Expr& expr) {
        if (review_.stream.isSlang)
            return;
        const std::string_view symbol = review_.stream.tokens[expr.token].text.text();
        for (const Expr* operand : expr.operands) {
            const Expr& written = operand->asWritten();
            const Type& type = *written.type;
            const bool isWrong = type.isNumeric()
                                     ? type.isFloating() && isBitwise(expr.op)
                                     : expr.is(Expr::Kind::Binary) && expr.op < Operator::Less &&
                                           (isTypedResource(type) || certainty_.hasSureSize(type));
            const bool meetsStruct = std::ranges::any_of(expr.operands, [&](const Expr* other) {
                return isWrong && other != operand && !other->asWritten().type->isNumeric();
            });
            if (isWrong && !meetsStruct && certainty_.hasSureType(written, true)) {
                report(expr.range, expr.range,
                       fmt::format("`{}` does not take `{}`", symbol, shownType(type)));
                return;
            }
        }
        const auto isMisshapen = [&](const Expr* operand) { return isBadOperand(*operand); };
        if (expr.is(Expr::Kind::Binary) && expr.type->isNumeric() &&
            std::ranges::any_of(expr.operands, isMisshapen) && certainty_.hasSureType(expr))
            if (Error* error = report(expr.range, expr.range,
                                      fmt::format("`{}` does not take `{}` and `{}`", symbol,
                                                  shownType(*expr.operands[0]->asWritten().type),
                                                  shownType(*expr.operands[1]->asWritten().type)));
                error && expr.op == Operator::Multiply)
                error->help = "the product of a matrix and a vector is `mul`";
    }

    void judgeIndex(const Expr& expr) {
        if (expr.operands.size() > 1 && isTypedResource(*expr.operands[0]->type) &&
            isBadOperand(*expr.operands[1]) && certainty_.hasSureType(*expr.operands[0]))
            reportConversion(*expr.operands[1], expr.range,
                             fmt::format(" to index `{}`", typeName(*expr.operands[0]->type)));
    }

    /// Back-compatible compilers, which engines and effects use, let a shader write a copy of a uniform.
    bool isReadOnlyUniform(const Variable& variable) const {
        const Target& target = review_.unit.target;
        return variable.storage == Storage::Uniform && !variable.type->withoutArrays().object &&
               !review_.hasStandIns && !review_.unit.program.isEffect &&
               !review_.unit.program.entryPoints.empty() && target.hlslVersion > 2016 &&
               target.compiler != Compiler::Fxc && (variable.buffer || target.profile.model >= 600);
    }

    /// What keeps the target from being written; empty if nothing certain does.
    std::string whyReadOnly(const Expr& target) const {
        const Expr* part = &target;
        while (part->is(Expr::Kind::Field) || part->is(Expr::Kind::Swizzle) || part->is(Expr::Kind::Index)) {
            const Expr& whole = *part->operands[0];
            if (part->is(Expr::Kind::Swizzle) && part == &target && repeatsComponent(*part))
                return "a swizzle that names a component twice";
            if (whole.type->object)
                return isTypedResource(*whole.type) &&
                               !whole.type->object->has(ObjectInfo::Trait::Writable) &&
                               !review_.stream.isSlang && certainty_.hasSureType(whole)
                           ? fmt::format("an element of the read-only `{}`", typeName(*whole.type))
                           : "";
            if (whole.type->withoutArrays().isUnknown())
                return {};
            part = &whole;
        }
        if (part->is(Expr::Kind::Constant) || part->is(Expr::Kind::Binary))
            return review_.stream.isSlang || !certainty_.hasSureType(*part) ? ""
                                                                            : "a value that is no variable";
        if (part->is(Expr::Kind::Contents) && !review_.stream.isSlang && certainty_.hasSureType(*part))
            return "the contents of a constant buffer";
        if (!part->is(Expr::Kind::Variable))
            return {};
        const Variable& variable = *part->variable;
        const bool isConst =
            variable.has(Modifier::Const) && !variable.isOutput() &&
            (!review_.stream.isSlang || (variable.type->isNumeric() && variable.initializer));
        if (!(isConst || isReadOnlyUniform(variable)) || !certainty_.hasSureType(variable, part->token))
            return {};
        return fmt::format("`{}`, which is {}", variable.name.text(),
                           isConst ? "`const`" : "set by the host");
    }

    static bool repeatsComponent(const Expr& swizzle) {
        const std::span<const std::uint8_t> picked =
            std::span(swizzle.swizzle)
                .first(swizzle.type->is(Type::Kind::Vector) ? std::min(swizzle.type->columns, 4U) : 0);
        return std::ranges::any_of(picked,
                                   [&](std::uint8_t one) { return std::ranges::count(picked, one) > 1; });
    }

    void judgeWrite(const Expr& target, TokenRange whole) {
        const std::string why = whyReadOnly(target);
        if (why.empty())
            return;
        Error* error = report(target.range, whole, "cannot write to " + why);
        if (const Variable* variable = target.rootVariable(); error && variable)
            error->notes.push_back({{variable->token, variable->token}, "it is declared here"});
    }

    void judgeAssignment(const Expr& expr) {
        const Expr& target = *expr.operands[0];
        const Expr& value = *expr.operands[1];
        judgeWrite(target, target.range);
        if (isBitwise(expr.op) && target.type->isFloating() && !review_.stream.isSlang &&
            certainty_.hasSureType(target, true))
            report(expr.range, expr.range,
                   fmt::format("`{}` does not take `{}`",
                               review_.stream.tokens[target.range.last + 1].text.text(),
                               typeName(*target.type)));
        else if ((expr.op == Operator::None || target.type->isNumeric()) && isBadOperand(value) &&
                 certainty_.hasSureType(target))
            reportConversion(value, {expr.range.first, expr.range.last + 1}, "");
    }

    std::string forArgument(const Expr& call, std::size_t operand) const {
        return fmt::format(" for argument {} of `{}`", operand + (call.hasReceiver ? 0 : 1),
                           review_.stream.tokens[call.token].text.text());
    }

    void judgeCall(const Expr& call) {
        if (!review_.knowsAllOverloads())
            return;
        const Function& callee = *call.function;
        const std::size_t first = call.hasReceiver ? 1 : 0;
        for (std::size_t index = first; index < call.operands.size(); ++index) {
            const Expr& argument = *call.operands[index];
            const Variable& parameter = *callee.parameters[index - first];
            if (parameter.isOutput() ? whyReadOnly(argument).empty() : !isBadOperand(argument))
                continue;
            if (!certainty_.hasSureSignature(callee, call.token) ||
                certainty_.unread().declares(callee.name) || !certainty_.hasSureType(parameter, call.token) ||
                !findIntrinsics(callee.name.text()).empty() ||
                certainty_.overloadsOf(callee.name) !=
                    (static_cast<const LazyFunction&>(callee).prototype ? 2 : 1))
                return;
            if (parameter.isOutput())
                judgeWrite(argument, call.range);
            else if (Error* error = reportConversion(argument, call.range, forArgument(call, index)))
                error->notes.push_back(
                    {{parameter.token, parameter.token}, "the parameter is declared here"});
        }
    }

    void judgeIntrinsic(const Expr& call) {
        if (review_.stream.isSlang)
            return;
        for (std::size_t index = 0; index < call.operands.size(); ++index) {
            const Expr& argument = *call.operands[index];
            if (!isBadOperand(argument))
                continue;
            const Name name = review_.stream.tokens[call.token].text;
            const bool isSure =
                call.hasReceiver
                    ? isTypedResource(*call.operands[0]->type) && certainty_.hasSureType(*call.operands[0])
                    : !review_.lacksCode && certainty_.overloadsOf(name) == 0 &&
                          !certainty_.unread().declares(name) &&
                          std::ranges::all_of(call.operands, [&](const Expr* operand) {
                              return certainty_.hasSureType(*operand);
                          });
            if (isSure)
                reportConversion(argument, call.range, forArgument(call, index));
            return;
        }
    }

    Review& review_;
    Certainty& certainty_;
    const Function* function_;
};

} // namespace

bool isRefused(Review& review, const Type& from, const Type& to) {
    if (review.stream.isSlang)
        return from.is(Type::Kind::Vector) && to.is(Type::Kind::Vector) && isRefusedShape(from, to);
    if (from.isNumeric() && to.isNumeric())
        return isRefusedShape(from, to);
    if (from.is(Type::Kind::Void))
        return to.isNumeric();
    if (isTypedResource(from) && isTypedResource(to))
        return from.object->isSampler() != to.object->isSampler() ||
               (from.is(Family::Texture) && from.object->dimensions != to.object->dimensions);
    if (from.object || to.object)
        return (isTypedResource(from) && to.isNumeric()) || (from.isNumeric() && isTypedResource(to));
    if (from.is(Type::Kind::Array))
        return to.is(Type::Kind::Scalar) && from.components > 1 && from.element->isNumeric();
    // FXC converts between types whose components match one for one.
    return from.components != to.components && !to.is(Type::Kind::Array) && !to.isUnknown() &&
           !from.isUnknown() && review.certainty.hasSureSize(from) && review.certainty.hasSureSize(to);
}

void findTypeErrors(Review& review) {
    for (const Function* function : review.unit.program.functions) {
        if (function->isTemplateInstance || function->isStandIn)
            continue;
        TypeJudge judge(review, function);
        for (const Expr* expr : function->expressions)
            judge.judge(*expr);
        for (const Stmt* stmt : function->statements)
            judge.judge(*stmt);
        for (const Variable* local : function->locals)
            judge.judge(*local);
    }
    TypeJudge judge(review, nullptr);
    std::vector<const Expr*> pending;
    for (const Variable* global : review.unit.program.globals) {
        // A named type may be a template's parameter.
        if (!global->initializer || !review.stream.tokens[global->typeRange.first].is(TokenKind::NumericType))
            continue;
        judge.judge(*global);
        for (pending = {global->initializer}; !pending.empty();) {
            const Expr& next = *pending.back();
            pending.pop_back();
            if (next.is(Expr::Kind::Construct) || next.is(Expr::Kind::Convert)) {
                judge.judge(next);
                pending.insert(pending.end(), next.operands.begin(), next.operands.end());
            }
        }
    }
}

} // namespace clippy::sema::compile
