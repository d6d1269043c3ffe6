#include "sema/checker.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::sema {
namespace {

using Kind = Expr::Kind;
using Written = syntax::Expr::Kind;

std::string describeArguments(const std::vector<const Expr*>& arguments) {
    std::string text;
    for (const Expr* argument : arguments)
        text.append(text.empty() ? "" : ", ").append(typeName(*argument->type));
    return "(" + text + ")";
}

/// The families whose methods show what an undeclared object is.
constexpr Families resourceFamilies = {
    Family::Texture,   Family::MultisampleTexture, Family::TypedBuffer,   Family::StructuredBuffer,
    Family::RawBuffer, Family::AppendBuffer,       Family::ConsumeBuffer, Family::FeedbackTexture};

} // namespace

const Expr* Checker::checkCall(const syntax::Expr& expr) {
    Arguments arguments;
    arguments.reserve(expr.operands.size());
    for (const syntax::Expr* argument : expr.operands.subspan(1))
        arguments.push_back(check(*argument));
    const syntax::Expr* callee = expr.operands[0];
    while (callee->kind == Written::Parenthesized)
        callee = callee->operands[0];
    if (const syntax::Expr* name =
            isSlang_ && callee->kind == Written::Member ? asStaticMember(*callee) : nullptr)
        callee = name;
    if (callee->kind == Written::Name)
        return callNamed(expr, callee->name, arguments);
    if (callee->kind == Written::Member)
        return callMethod(expr, *callee, arguments);
    arguments.insert(arguments.begin(), check(*callee));
    const Expr* call = callOperator("()", expr.range, arguments);
    return call ? call : unresolvedCall(expr.range, nullptr, arguments);
}

const Expr* Checker::callNamed(const syntax::Expr& expr, const syntax::QualifiedName& name,
                               const Arguments& arguments) {
    const syntax::NamePart& last = name.parts.back();
    const bool isNumericType =
        name.parts.size() == 1 && stream_.tokens[last.token].is(TokenKind::NumericType);
    Symbol* symbol = isNumericType ? nullptr : find(name, false);
    if (const Expr* call =
            isSlang_ && !isNumericType ? callSlangNamed(expr, name, symbol, arguments) : nullptr)
        return call;
    if (symbol && symbol->variable && symbol->variable->type->is(Type::Kind::Struct)) {
        Arguments operands = arguments;
        operands.insert(operands.begin(), refer(*symbol->variable, expr.operands[0]->range));
        if (const Expr* call = callOperator("()", expr.range, operands))
            return call;
    }

    // Outer scopes are searched while nothing fits well, so that a variable or a method does not hide a
    // function.
    constexpr std::uint64_t poorFit = 1U << 28U;
    Choice choice = chooseOverload(symbol, last, arguments, {});
    for (const NameScope* scope = context_.scope;
         symbol && scope && name.parts.size() == 1 && choice.cost >= poorFit; scope = scope->parent)
        choice =
            chooseOverload(findIn(*scope, last.name, context_.templateDepth > 0 ? UINT32_MAX : last.token),
                           last, arguments, choice);
    for (const Expr* argument : arguments) {
        // A function is also found in the namespace of an argument's struct.
        if (!choice.function && argument->type->record && name.parts.size() == 1)
            choice = chooseOverload(
                findIn(*static_cast<const RecordScope*>(argument->type->record)->members->parent, last.name,
                       last.token),
                last, arguments, choice);
    }
    // The user's overload of an intrinsic wins if it fits as it is.
    constexpr std::uint64_t closeFit = 1U << 4U;
    const bool isMember = choice.function && choice.function->scope != global_ && choice.cost < poorFit;
    if (choice.cost >= closeFit && !isMember && !isNumericType) {
        const bool takesNumbers = std::all_of(arguments.begin(), arguments.end(), [](const Expr* argument) {
            return !argument->type->is(Type::Kind::Struct);
        });
        if (const Expr* call =
                !choice.function || takesNumbers ? callBuiltIn(expr, name, arguments) : nullptr)
            return call;
    }
    if (choice.isGuess)
        return unresolvedCall(expr.range, nullptr, arguments);
    if (choice.function)
        return makeCall(*choice.function, expr.range, last.token,
                        choice.function->receiver ? checkThis(expr.operands[0]->range) : nullptr, arguments);
    if (const Type* type = findType(name))
        return construct(type, expr.range, arguments);

    // Slang infers more of a generic's arguments than are deduced here.
    for (const Symbol* other = symbol; isSlang_ && other; other = other->previous)
        if (other->pattern)
            return unresolvedCall(expr.range, nullptr, arguments);
    const bool declared =
        symbol != nullptr || std::ranges::any_of(findIntrinsics(last.name.text()), [](const Intrinsic* row) {
            return row->receivers.has(Family::Global);
        });
    reportMiss({Miss::Kind::Call, last.token, expr.range, nullptr, arguments, symbol},
               declared
                   ? fmt::format("no overload of `{}` takes {}", spelling(name), describeArguments(arguments))
                   : fmt::format("cannot find function `{}`", spelling(name)));
    return unresolvedCall(expr.range, nullptr, arguments);
}

const Expr* Checker::callBuiltIn(const syntax::Expr& expr, const syntax::QualifiedName& name,
                                 const Arguments& arguments) {
    const syntax::NamePart& last = name.parts.back();
    if (name.parts.size() == 1)
        if (const Expr* call = callIntrinsic({Family::Global}, last, expr.range, nullptr, arguments))
            return call;
    if (name.parts.size() > 1) {
        const Type* owner = findType({name.parts.first(name.parts.size() - 1), name.global});
        if (owner && owner->object)
            return callIntrinsic({owner->object->family}, last, expr.range, nullptr, arguments);
    }
    const std::string full = builtInSpelling(name, name.parts.size());
    const Family family = full.starts_with("vk::")   ? Family::VkNamespace
                          : full.starts_with("dx::") ? Family::DxNamespace
                                                     : Family::Global;
    return family != Family::Global || full.starts_with("hlsl::")
               ? callIntrinsic({family}, last, expr.range, nullptr, arguments)
               : nullptr;
}

const Expr* Checker::callMethod(const syntax::Expr& expr, const syntax::Expr& member,
                                const Arguments& arguments) {
    const Expr* receiver = contentsOf(check(*member.operands[0]));
    const Type& type = *receiver->type;
    const syntax::NamePart& name = member.name.parts.back();
    if (observer_)
        observer_->accessed(name, type);
    if (const Expr* call = isSlang_ ? callSlangMethod(receiver, name, expr.range, arguments) : nullptr)
        return call;
    if (type.is(Type::Kind::Struct)) {
        const NameScope* qualifier = member.name.parts.size() > 1 ? resolveQualifier(member.name) : nullptr;
        const NameScope& members =
            qualifier ? *qualifier : *static_cast<const RecordScope*>(type.record)->members;
        Symbol* symbol = findIn(members, name.name, UINT32_MAX);
        Choice choice = chooseOverload(symbol, name, arguments, {});
        for (const NameScope* base : std::vector(members.used))
            if (!choice.function)
                choice = chooseOverload(findIn(*base, name.name, UINT32_MAX), name, arguments, choice);
        if (choice.isGuess ||
            (!choice.function && (members.isIncomplete || (isSlang_ && symbol && symbol->pattern))))
            return unresolvedCall(expr.range, receiver, arguments);
        if (choice.function)
            return makeCall(*choice.function, expr.range, name.token,
                            choice.function->receiver ? receiver : nullptr, arguments);
        if (symbol && symbol->variable) {
            Arguments operands = arguments;
            operands.insert(operands.begin(), checkMember(member, receiver));
            if (const Expr* call = callOperator("()", expr.range, operands))
                return call;
        }
    } else if (type.isUnknown() || type.object) {
        const Families families =
            type.object && !type.is(Family::HeapResource) ? Families{type.object->family} : resourceFamilies;
        if (const Expr* call = callIntrinsic(families, name, expr.range, receiver, arguments))
            return call;
        if (const Expr* call =
                name.name == "operator[]" && arguments.size() == 1
                    ? make(Kind::Index, indexedType(type), expr.range, {receiver, arguments[0]})
                    : nullptr)
            return call;
    }
    if (!type.isUnknown())
        reportMiss({Miss::Kind::Method, name.token, expr.range, receiver, arguments},
                   fmt::format("cannot find a method `{}{}` in `{}`", name.name.text(),
                               describeArguments(arguments), typeName(type)));
    return unresolvedCall(expr.range, receiver, arguments);
}

/// Null if nothing overloads the operator for these operands.
const Expr* Checker::callOperator(std::string_view symbol, TokenRange range, const Arguments& operands) {
    syntax::NamePart name;
    name.name = names_.intern(std::string("operator").append(symbol));
    name.token = range.first;
    if (const Type& type = *operands[0]->type; type.is(Type::Kind::Struct)) {
        const Arguments rest(operands.begin() + 1, operands.end());
        const Choice member = chooseOverload(
            findIn(*static_cast<const RecordScope*>(type.record)->members, name.name, UINT32_MAX), name, rest,
            {});
        if (member.function)
            return makeCall(*member.function, range, range.first,
                            member.function->receiver ? operands[0] : nullptr, rest);
    }
    const Choice global = chooseOverload(findUnqualified(name.name, range.first, false), name, operands, {});
    return global.function && !global.function->receiver
               ? makeCall(*global.function, range, range.first, nullptr, operands)
               : nullptr;
}

const Expr* Checker::construct(const Type* type, TokenRange range, const Arguments& arguments) {
    if (const Expr* made = isSlang_ ? constructSlang(type, range, arguments) : nullptr)
        return made;
    if (arguments.size() == 1)
        return cast(arguments[0], type, range);
    return make(Kind::Construct, type, range, List<Expr>(arena_.copy(arguments)));
}

Checker::Choice Checker::chooseOverload(Symbol* symbols, const syntax::NamePart& use,
                                        const Arguments& arguments, Choice best) {
    const bool hasUnknown = std::any_of(arguments.begin(), arguments.end(),
                                        [](const Expr* argument) { return argument->type->isUnknown(); });
    for (const Symbol* symbol = symbols; symbol; symbol = symbol->previous) {
        countSteps(1, use.token);
        if (!symbol->isFunction() ||
            (symbol->function &&
             (use.hasArguments || arguments.size() > symbol->function->declaration->parameters.size())))
            continue;
        if (symbol->pattern &&
            std::ranges::any_of(symbol->pattern->parameters, &syntax::TemplateParameter::isPack)) {
            constexpr std::uint64_t variadic = 1U << 27U;
            best = variadic < best.cost ? Choice{nullptr, variadic, true} : best;
            continue;
        }
        LazyFunction* function =
            symbol->function ? symbol->function : deduceFunction(*symbol->pattern, use, arguments);
        if (!function)
            continue;
        resolveSignature(*function);
        const List<Variable> parameters = function->parameters;
        if (arguments.size() > parameters.size() ||
            (arguments.size() < parameters.size() && !parameters[arguments.size()]->initializer))
            continue;

        // A plain function beats a template that fits as well, and a template with a pattern beats one that
        // takes any type.
        std::optional<std::uint64_t> cost = 0;
        if (symbol->pattern) {
            const auto& written = function->declaration->parameters;
            cost = std::any_of(written.begin(), written.end(),
                               [](const syntax::Parameter& parameter) {
                                   return !parameter.declarator.dimensions.empty() ||
                                          (!parameter.type.name.parts.empty() &&
                                           parameter.type.name.parts.back().hasArguments);
                               })
                       ? 1
                       : 2;
        }
        for (std::size_t index = 0; index < arguments.size() && cost; ++index) {
            const Type& given = *arguments[index]->type;
            const Type& wanted = *parameters[index]->type;
            const std::optional<std::uint64_t> step = isSlang_ ? slangConversionCost(given, wanted)
                                                      : parameters[index]->isInput()
                                                          ? conversionCost(given, wanted)
                                                          : conversionCost(wanted, given);
            cost = step ? std::optional(*cost + *step) : std::nullopt;
        }
        if (cost && *cost < best.cost)
            best = {function, *cost, false};
        else if (cost && *cost == best.cost && best.function &&
                 moduleAt(function->token) != moduleAt(best.function->token))
            best.function = moduleAt(function->token) == moduleAt(use.token) ? function : best.function;
        else if (cost && *cost == best.cost && function != best.function)
            best = {function, *cost, hasUnknown};
    }
    return best;
}

const Expr* Checker::makeCall(LazyFunction& chosen, TokenRange range, std::uint32_t token,
                              const Expr* receiver, const Arguments& arguments) {
    LazyFunction& function = isSlang_ ? specializeFor(chosen, arguments) : chosen;
    queue(function);
    Arguments operands;
    operands.reserve(function.parameters.size() + 1);
    if (receiver)
        operands.push_back(receiver);
    for (std::size_t index = 0; index < function.parameters.size(); ++index) {
        const Variable& parameter = *function.parameters[index];
        if (index >= arguments.size())
            operands.push_back(parameter.initializer ? parameter.initializer
                                                     : make(Kind::Unresolved, parameter.type, range));
        else
            operands.push_back(parameter.isOutput() || parameter.has(Modifier::GroupShared)
                                   ? arguments[index]
                                   : convert(arguments[index], parameter.type));
    }
    Expr* call = make(Kind::Call, function.result.type, range, List<Expr>(arena_.copy(operands)));
    call->function = &function;
    call->isExplicit = isSlang_ && !function.declaration->hasBody();
    call->hasReceiver = receiver != nullptr;
    call->token = token;
    return call;
}

const Expr* Checker::unresolvedCall(TokenRange range, const Expr* receiver, const Arguments& arguments) {
    Arguments operands = arguments;
    if (receiver)
        operands.insert(operands.begin(), receiver);
    return make(Kind::Unresolved, unknownType(), range, List<Expr>(arena_.copy(operands)));
}

} // namespace clippy::sema
