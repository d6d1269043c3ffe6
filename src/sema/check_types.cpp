#include "sema/checker.hpp"
#include "sema/constants.hpp"
#include "support/limits.hpp"
#include "support/scoped.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

namespace clippy::sema {

const Type* Checker::resolveType(const syntax::TypeSpec& spec) {
    const auto deeper = descend(2, spec.range.first);
    const Type* type = scalarType(ScalarKind::Int);
    if (spec.typeOf) {
        // It is never run, so it belongs to no body.
        const ScopedValue outside(context_.body, nullptr);
        type = concrete(check(*spec.typeOf)->type);
    } else if (spec.definition) {
        type = spec.definition->kind == syntax::Decl::Kind::Enum
                   ? declareEnum(spec.definition->as<syntax::EnumDecl>())
                   : declareRecord(spec.definition->as<syntax::ScopeDecl>());
    } else if (!spec.name.parts.empty()) {
        type = findType(spec.name);
        if (!type && spec.name.parts.size() == 1 &&
            stream_.tokens[spec.name.parts[0].token - 1].is(TokenKind::Struct)) {
            // `struct Node` declares a struct that nothing has yet.
            syntax::ScopeDecl forward;
            forward.name = spec.name;
            forward.range = spec.range;
            type = declareRecord(forward);
        } else if (!type) {
            reportMiss({Miss::Kind::Type, spec.name.parts.back().token, spec.range},
                       fmt::format("cannot find type `{}`", spelling(spec.name)));
            type = unknownType();
        }
    }
    // Each unsigned kind follows its signed one.
    if (spec.modifiers.has(Modifier::Unsigned) && type->isIntegral() && !isUnsigned(type->scalar))
        type = types_.withScalar(type, static_cast<ScalarKind>(static_cast<int>(type->scalar) + 1));
    return withDimensions(type, spec.dimensions);
}

const Type* Checker::findType(const syntax::QualifiedName& name) {
    const syntax::NamePart& last = name.parts.back();
    if (name.parts.size() == 1 && stream_.tokens[last.token].is(TokenKind::NumericType)) {
        const Type*& known = numericTypes_[last.name];
        if (!known)
            known = numericType(numericTypeNamed(last.name.text()).value_or(NumericTypeName()));
        return known;
    }
    const Symbol* symbol = find(name, true);
    if (isSlang_) {
        const Type* type = typeNamed(name, symbol);
        if (type && isInterface(*type))
            layOutInterface(recordOf(*type));
        return type;
    }
    if (Template* pattern = templateNamed(symbol, last)) {
        symbol = instantiate(*pattern, last);
        if (!symbol)
            return unknownType();
    }
    return symbol && symbol->type ? symbol->type : findBuiltInType(name, name.parts.size());
}

const Type* Checker::findBuiltInType(const syntax::QualifiedName& name, std::size_t parts) {
    const syntax::NamePart& last = name.parts[parts - 1];
    if (last.name == "void")
        return voidType();
    if (last.name == "string")
        return stringType();
    if (last.name == "auto")
        return unknownType();
    if (last.name != "vector" && last.name != "matrix") {
        const ObjectInfo* info = findObject(builtInSpelling(name, parts));
        return info ? checkDepth(objectType(*info, last), last.token) : nullptr;
    }
    const Type* element =
        last.arguments.empty() ? scalarType(ScalarKind::Float) : resolveArgument(last.arguments[0]).type;
    if (!element || !element->isNumeric())
        return unknownType();
    const auto size = [&](std::size_t index) {
        return index < last.arguments.size()
                   ? static_cast<std::uint32_t>(resolveArgument(last.arguments[index]).number)
                   : 4;
    };
    return last.name == "vector" ? types_.vector(element->scalar, size(1))
                                 : matrixType(element->scalar, size(1), size(2));
}

const Type* Checker::numericType(NumericTypeName name) {
    if (target_.native16BitTypes) {
        if (name.scalar == ScalarKind::Half || name.scalar == ScalarKind::MinFloat)
            name.scalar = ScalarKind::Float16;
        if (name.scalar == ScalarKind::MinInt)
            name.scalar = ScalarKind::Int16;
        if (name.scalar == ScalarKind::MinUint)
            name.scalar = ScalarKind::Uint16;
    }
    const auto first = static_cast<std::uint32_t>(name.first);
    if (name.second != 0)
        return matrixType(name.scalar, first, static_cast<std::uint32_t>(name.second));
    return first != 0 ? types_.vector(name.scalar, first) : scalarType(name.scalar);
}

const Type* Checker::objectType(const ObjectInfo& info, const syntax::NamePart& part) {
    const bool typed =
        Families{Family::Texture, Family::MultisampleTexture, Family::TypedBuffer, Family::SubpassInput}.has(
            info.family);
    const Type* element = typed ? types_.vector(ScalarKind::Float, 4) : voidType();
    std::array<std::int64_t, 2> numbers{};
    std::size_t numberCount = 0;
    bool normalized = false;
    for (const syntax::TemplateArgument& argument : part.arguments) {
        const TemplateValue value = resolveArgument(argument);
        const bool takesType = &argument == part.arguments.data() && info.family != Family::RayQuery &&
                               info.family != Family::FeedbackTexture;
        if (takesType && value.type)
            element = value.type;
        else if (numberCount < numbers.size())
            numbers[numberCount++] = value.type ? -1 : value.number;
        normalized = normalized ||
                     (argument.type && argument.type->modifiers.hasAny({Modifier::Unorm, Modifier::Snorm}));
    }
    return types_.object(&info, element, numbers, normalized);
}

const Type* Checker::withDimensions(const Type* element, syntax::List<syntax::Expr> dimensions) {
    for (auto size = dimensions.rbegin(); size != dimensions.rend(); ++size) {
        const std::int64_t length = *size ? foldSize(*check(**size)).value_or(0) : 0;
        element = types_.array(element,
                               length > 0 && length <= UINT32_MAX ? static_cast<std::uint32_t>(length) : 0);
        if (*size)
            checkDepth(element, (*size)->range.first);
    }
    return element->depth > limits::nesting ? unknownType() : element;
}

const Type* Checker::checkDepth(const Type* type, std::uint32_t token) const {
    if (type->depth > limits::nesting)
        exceed(token, fmt::format("types nest more than {} deep", limits::nesting));
    if (type->slots > limits::typeComponents)
        exceed(token, fmt::format("a struct has more than {} components", limits::typeComponents));
    return type;
}

/// A number that does not fold comes back as the unknown type.
TemplateValue Checker::resolveArgument(const syntax::TemplateArgument& argument) {
    const syntax::QualifiedName& name = argument.type ? argument.type->name : argument.value->name;
    if (!name.parts.empty() && (argument.type || argument.value->kind == syntax::Expr::Kind::Name)) {
        // The parser can only guess whether a name is a type or a value.
        const Symbol* symbol = find(name, false);
        if (isSlang_ && symbol &&
            (symbol->isFunction() || (symbol->variable && !symbol->variable->isConstant())))
            return {.type = unknownType()};
        if (isSlang_ && !symbol && findBuiltInConstant(name.parts.back().name.text()))
            return {.number = findBuiltInConstant(name.parts.back().name.text()).value_or(0)};
        if (symbol && symbol->pattern && !name.parts.back().hasArguments && !isSlang_)
            return {.pattern = symbol->pattern};
        if (symbol && symbol->pattern)
            symbol = instantiate(*symbol->pattern, name.parts.back());
        if (symbol && symbol->variable && !symbol->variable->value.empty())
            return {.number = symbol->variable->value[0].integer()};
        if (const Type* type = argument.type ? nullptr : findType(name))
            return {.type = type};
    }
    if (argument.type)
        return {.type = resolveType(*argument.type)};
    const std::optional<std::int64_t> number = foldSize(*check(*argument.value));
    return {.type = number ? nullptr : unknownType(), .number = number.value_or(0)};
}

Attributes Checker::checkAttributes(syntax::Attributes attributes) {
    if (attributes.empty())
        return {};
    std::vector<Attribute> checked;
    for (const syntax::Attribute& attribute : attributes) {
        // Other attributes name things that are in no scope, such as a later parameter or a stage.
        const bool takesValues = equalsIgnoringCase(attribute.name.text(), "numthreads") ||
                                 equalsIgnoringCase(attribute.name.text(), "WaveSize");
        const ScopedValue silent(context_.silent, context_.silent || !takesValues);
        Arguments arguments;
        for (const syntax::Expr* argument : attribute.arguments)
            arguments.push_back(check(*argument));
        checked.push_back({attribute.scope, attribute.name, arena_.copy(arguments), attribute.range});
    }
    return arena_.copy(checked);
}

} // namespace clippy::sema
