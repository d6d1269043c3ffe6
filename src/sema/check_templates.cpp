#include "sema/checker.hpp"
#include "support/limits.hpp"
#include "support/scoped.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::sema {
namespace {

using DeclKind = syntax::Decl::Kind;
using Parameters = std::span<const syntax::TemplateParameter>;

std::optional<std::size_t> parameterNamed(Parameters parameters, const syntax::QualifiedName& name) {
    for (std::size_t index = 0; index < parameters.size() && name.parts.size() == 1; ++index)
        if (parameters[index].name == name.parts[0].name)
            return index;
    return std::nullopt;
}

TemplateValue number(std::int64_t value) {
    return {.number = value};
}

/// The template arguments that `type` would be written with.
std::vector<TemplateValue> argumentsOf(const Type& type) {
    const TemplateValue scalar{.type = scalarType(concreteKind(type.scalar))};
    switch (type.kind) {
    case Type::Kind::Scalar:
    case Type::Kind::Vector: return {scalar, number(type.columns)};
    case Type::Kind::Matrix: return {scalar, number(type.rows), number(type.columns)};
    case Type::Kind::Object:
        if (type.is(Family::RayQuery))
            return {number(type.arguments[0]), number(type.arguments[1])};
        return {{type.element, nullptr, 0}, number(type.arguments[0])};
    case Type::Kind::Struct: {
        const auto* record = static_cast<const RecordScope*>(type.record);
        while (!record->source && record->base)
            record = static_cast<const RecordScope*>(record->base);
        return {record->arguments.begin(), record->arguments.end()};
    }
    default: return {};
    }
}

bool hasBody(const syntax::Decl& decl) {
    return decl.kind == DeclKind::Function
               ? decl.as<syntax::FunctionDecl>().hasBody()
               : decl.kind != DeclKind::Record || decl.as<syntax::ScopeDecl>().hasBody;
}

} // namespace

void Checker::declareTemplate(const syntax::Decl& decl) {
    Name name;
    if (decl.kind == DeclKind::Function || decl.kind == DeclKind::Record) {
        const syntax::QualifiedName& written = decl.kind == DeclKind::Function
                                                   ? decl.as<syntax::FunctionDecl>().name
                                                   : decl.as<syntax::ScopeDecl>().name;
        if (written.parts.empty())
            return;
        if (written.parts.size() > 1 || written.parts.back().hasArguments || decl.templateParameters.empty())
            return addSpecialization(decl, written);
        name = written.parts.back().name;
    } else if (decl.kind == DeclKind::Variables || decl.kind == DeclKind::Typedef) {
        if (decl.as<syntax::VariablesDecl>().declarators.empty())
            return;
        const auto& variables = decl.as<syntax::VariablesDecl>();
        name = variables.declarators[0].name;
        if (const Symbol* general = context_.scope->symbols.get(name);
            !variables.specializedFor.empty() && general && general->pattern &&
            general->pattern->declaration->kind == decl.kind)
            return general->pattern->specializations.push_back(&decl);
    } else {
        return;
    }
    for (Symbol* earlier = context_.scope->symbols.get(name); earlier; earlier = earlier->previous) {
        Template* pattern = earlier->pattern;
        if (!pattern || pattern->declaration->kind != decl.kind ||
            pattern->parameters.size() != decl.templateParameters.size() ||
            (hasBody(*pattern->declaration) && hasBody(decl)))
            continue;
        if (decl.kind == DeclKind::Function &&
            pattern->declaration->as<syntax::FunctionDecl>().parameters.size() !=
                decl.as<syntax::FunctionDecl>().parameters.size())
            continue;
        if (hasBody(decl)) {
            pattern->declaration = &decl;
            defineEarlyInstances(*pattern);
        }
        return;
    }
    Symbol symbol;
    symbol.pattern = &templates_.emplace_back(
        Template{.declaration = &decl, .scope = context_.scope, .parameters = decl.templateParameters});
    addSymbol(name, symbol, decl.range.first);
}

/// A struct may be named with arguments while its template is only declared.
void Checker::defineEarlyInstances(Template& pattern) {
    if (pattern.declaration->kind != DeclKind::Record)
        return;
    for (const auto& [values, instance] : std::map(pattern.instances)) {
        RecordScope* record = instance && instance->type
                                  ? static_cast<const RecordScope*>(instance->type->record)->members->record
                                  : nullptr;
        if (!record || record->isDefined)
            continue;
        const ScopedValue context(
            context_, {.scope = bind(pattern.scope, pattern.declaration->templateParameters, values),
                       .templateDepth = context_.templateDepth + 1,
                       .silent = context_.silent});
        record->members->parent = context_.scope;
        addSymbol(record->name, *instance, 0);
        defineRecord(*record, pattern.declaration->as<syntax::ScopeDecl>());
    }
}

/// Also takes a member that is defined outside its struct.
void Checker::addSpecialization(const syntax::Decl& decl, const syntax::QualifiedName& name) {
    if (!hasBody(decl))
        return;
    const syntax::NamePart& last = name.parts.back();
    if (decl.kind == DeclKind::Function && name.parts.size() > 1 &&
        name.parts[name.parts.size() - 2].hasArguments) {
        if (decl.templateParameters.empty())
            return declareFunction(decl.as<syntax::FunctionDecl>());
        const Symbol* owner = find({name.parts.first(name.parts.size() - 1), name.global}, true);
        if (owner && owner->pattern)
            owner->pattern->methods.push_back(&decl.as<syntax::FunctionDecl>());
        return;
    }
    const bool definesMember = !last.hasArguments && !decl.templateParameters.empty();
    for (const Symbol* symbol = find(name, false); symbol; symbol = symbol->previous) {
        if (!symbol->pattern || symbol->pattern->declaration->kind != decl.kind)
            continue;
        if (!definesMember)
            symbol->pattern->specializations.push_back(&decl);
        else if (!hasBody(*symbol->pattern->declaration))
            symbol->pattern->declaration = &decl;
    }
}

NameScope* Checker::bind(NameScope* parent, Parameters parameters, std::span<const TemplateValue> values) {
    const ScopedValue context(
        context_,
        {.scope = makeScope(parent), .templateDepth = context_.templateDepth, .silent = context_.silent});
    for (std::size_t index = 0; index < values.size() && index < parameters.size(); ++index) {
        const syntax::TemplateParameter& parameter = parameters[index];
        Symbol symbol;
        if (parameter.valueType) {
            const Type* type = resolveType(*parameter.valueType);
            symbol.variable = makeConstant(parameter.name, parameter.valueType->range.last,
                                           type->is(Type::Kind::Scalar) ? type : scalarType(ScalarKind::Int),
                                           values[index].number);
            if (values[index].type) {
                symbol.variable->value = {};
                symbol.variable->storage = Storage::Undeclared;
            }
        } else if (values[index].pattern) {
            symbol.pattern = values[index].pattern;
        } else {
            symbol.type = values[index].type ? values[index].type : unknownType();
        }
        addSymbol(parameter.name, symbol, 0);
    }
    return context_.scope;
}

Checker::Bindings Checker::explicitBindings(const Template& pattern, const syntax::NamePart& use) {
    Bindings bindings(pattern.parameters.size());
    for (std::size_t index = 0; index < use.arguments.size() && index < bindings.size(); ++index)
        bindings[index] = pattern.parameters[index].isPack ? TemplateValue{.type = unknownType()}
                                                           : resolveArgument(use.arguments[index]);
    return bindings;
}

std::optional<std::vector<TemplateValue>> Checker::completeBindings(const Template& pattern,
                                                                    const Bindings& bindings) {
    std::vector<TemplateValue> values;
    for (const std::optional<TemplateValue>& binding : bindings) {
        if (binding) {
            values.push_back(*binding);
            continue;
        }
        const Parameters defining = pattern.declaration->templateParameters;
        const auto hasFallback = [&](Parameters list) {
            return values.size() < list.size() &&
                   (list[values.size()].fallback.type || list[values.size()].fallback.value);
        };
        const Parameters list = hasFallback(defining) ? defining : pattern.parameters;
        if (!hasFallback(list))
            return std::nullopt;
        if (context_.templateDepth >= limits::templateDepth)
            exceed(pattern.declaration->range.first,
                   fmt::format("templates nest more than {} deep", limits::templateDepth));
        const ScopedValue context(context_, {.scope = bind(pattern.scope, list, values),
                                             .templateDepth = context_.templateDepth + 1,
                                             .silent = context_.silent});
        values.push_back(resolveArgument(list[values.size()].fallback));
    }
    return values;
}

Symbol* Checker::instantiate(Template& pattern, const syntax::NamePart& use) {
    const std::optional<std::vector<TemplateValue>> values =
        completeBindings(pattern, explicitBindings(pattern, use));
    return values ? instantiate(pattern, *values, use.token) : nullptr;
}

Symbol* Checker::instantiate(Template& pattern, const std::vector<TemplateValue>& values,
                             std::uint32_t token) {
    Symbol*& known = pattern.instances[values];
    if (known)
        return known;
    if (context_.templateDepth >= limits::templateDepth)
        exceed(token, fmt::format("templates nest more than {} deep", limits::templateDepth));
    if (!instances_.spend(1))
        exceed(token, fmt::format("templates have more than {} instances", limits::templateInstances));
    // Each of these is matched against the instance, which takes far longer than a comparison.
    constexpr std::size_t stepsToMatch = 16;
    countSteps(stepsToMatch * (pattern.specializations.size() + pattern.methods.size()), token);
    Symbol& instance = *(known = arena_.make<Symbol>());
    const syntax::Decl& decl = *pattern.declaration;
    const ScopedValue context(context_, {.scope = bind(pattern.scope, decl.templateParameters, values),
                                         .templateDepth = context_.templateDepth + 1,
                                         .silent = context_.silent});
    const ScopedValue members(members_, nullptr);
    const ScopedValue buffer(buffer_, nullptr);
    if (decl.kind == DeclKind::Record) {
        instantiateRecord(pattern, values, instance);
    } else if (decl.kind == DeclKind::Function) {
        instantiateFunction(pattern, values, instance);
    } else {
        const auto& variables = chooseSpecialization(pattern, values).as<syntax::VariablesDecl>();
        if (decl.kind == DeclKind::Typedef)
            declareTypedefs(variables);
        else
            declareVariables(variables);
        if (const Symbol* declared = context_.scope->symbols.get(variables.declarators[0].name))
            instance = *declared;
    }
    return &instance;
}

const syntax::Decl& Checker::chooseSpecialization(const Template& pattern,
                                                  const std::vector<TemplateValue>& values) {
    const syntax::Decl* chosen = nullptr;
    for (const syntax::Decl* candidate : pattern.specializations) {
        // Of several that match, the one with the fewest parameters left is the most specialised.
        if (chosen && candidate->templateParameters.size() >= chosen->templateParameters.size())
            continue;
        if (NameScope* scope = matchSpecialization(pattern, *candidate, values)) {
            chosen = candidate;
            context_.scope = scope;
        }
    }
    return chosen ? *chosen : *pattern.declaration;
}

void Checker::instantiateRecord(Template& pattern, const std::vector<TemplateValue>& values,
                                Symbol& instance) {
    const auto* decl = &chooseSpecialization(pattern, values).as<syntax::ScopeDecl>();
    const bool specialized = decl != pattern.declaration;
    const syntax::NamePart& name = decl->name.parts.back();
    RecordScope* record = makeRecord(name.name, name.token, emptyStruct());
    record->members->record = record;
    record->source = &pattern;
    record->arguments = arena_.copy(values);
    instance.type = record->type;
    addSymbol(name.name, instance, 0);
    if (decl->hasBody)
        defineRecord(*record, *decl);
    for (const syntax::FunctionDecl* method : pattern.methods) {
        const Name methodName = method->name.parts.back().name;
        if (specialized || method->templateParameters.size() != values.size())
            continue;
        completesPrototype(record->members->symbols.get(methodName),
                           *makeFunction(*method, bind(record->members, method->templateParameters, values)));
    }
}

NameScope* Checker::matchSpecialization(const Template& pattern, const syntax::Decl& candidate,
                                        const std::vector<TemplateValue>& values) {
    const std::span<const syntax::TemplateArgument> written =
        candidate.kind == DeclKind::Record ? candidate.as<syntax::ScopeDecl>().name.parts.back().arguments
                                           : candidate.as<syntax::VariablesDecl>().specializedFor;
    if (written.size() > values.size())
        return nullptr;
    Bindings bindings(candidate.templateParameters.size());
    for (std::size_t index = 0; index < written.size(); ++index)
        deduce(candidate.templateParameters, written[index], values[index], bindings);
    std::vector<TemplateValue> deduced;
    for (const std::optional<TemplateValue>& binding : bindings) {
        if (!binding)
            return nullptr;
        deduced.push_back(*binding);
    }
    const ScopedValue scope(context_.scope, bind(pattern.scope, candidate.templateParameters, deduced));
    const ScopedValue silent(context_.silent, true);
    for (std::size_t index = 0; index < written.size(); ++index)
        if (resolveArgument(written[index]) != values[index])
            return nullptr;
    return context_.scope;
}

void Checker::instantiateFunction(Template& pattern, const std::vector<TemplateValue>& values,
                                  Symbol& instance) {
    LazyFunction* general = instance.function =
        makeFunction(pattern.declaration->as<syntax::FunctionDecl>(), context_.scope);
    {
        // A signature that does not resolve only rules the template out.
        const ScopedValue silent(context_.silent, true);
        resolveSignature(*general);
    }
    for (const syntax::Decl* decl : pattern.specializations) {
        const ScopedValue scope(context_.scope, pattern.scope);
        LazyFunction* special = makeFunction(decl->as<syntax::FunctionDecl>(), pattern.scope);
        resolveSignature(*special);
        const Bindings written = explicitBindings(pattern, special->declaration->name.parts.back());
        const bool matches =
            std::equal(written.begin(), written.end(), values.begin(),
                       [](const auto& a, const auto& b) { return !a || *a == b; }) &&
            special->result.type == general->result.type &&
            std::equal(special->parameters.begin(), special->parameters.end(), general->parameters.begin(),
                       general->parameters.end(),
                       [](const Variable* a, const Variable* b) { return a->type == b->type; });
        if (matches)
            instance.function = special;
    }
}

LazyFunction* Checker::deduceFunction(Template& pattern, const syntax::NamePart& use,
                                      const Arguments& arguments) {
    const auto& decl = pattern.declaration->as<syntax::FunctionDecl>();
    if (use.arguments.size() > pattern.parameters.size() || arguments.size() > decl.parameters.size())
        return nullptr;
    Bindings bindings = explicitBindings(pattern, use);
    // A literal takes the type that another argument deduces, so literals go last.
    for (const bool literals : {false, true}) {
        for (std::size_t index = 0; index < arguments.size(); ++index) {
            const Type* type = arguments[index]->type;
            if ((type->isUnknown() || (type->isNumeric() && isLiteral(type->scalar))) == literals)
                deduce(decl.templateParameters, decl.parameters[index].type,
                       decl.parameters[index].declarator.dimensions, concrete(type), bindings);
        }
    }
    if (isSlang_ && !meetsConstraints(pattern.parameters, pattern.scope, bindings))
        return nullptr;
    const std::optional<std::vector<TemplateValue>> values = completeBindings(pattern, bindings);
    LazyFunction* function = values ? instantiate(pattern, *values, use.token)->function : nullptr;
    const auto isKnown = [](const TemplateValue& value) { return !value.type || !value.type->isUnknown(); };
    const bool ruledOut = !isSlang_ && function && values && function->result.type->isUnknown() &&
                          decl.result.name.parts.size() > 1 &&
                          std::all_of(values->begin(), values->end(), isKnown);
    return ruledOut ? nullptr : function;
}

void Checker::deduce(Parameters parameters, const syntax::TypeSpec& spec,
                     syntax::List<syntax::Expr> dimensions, const Type* actual, Bindings& bindings) {
    for (const syntax::Expr* size : dimensions.empty() ? spec.dimensions : dimensions) {
        if (!actual->is(Type::Kind::Array))
            return;
        if (size)
            deduce(parameters, {nullptr, size}, number(actual->length), bindings);
        actual = actual->element;
    }
    if (spec.name.parts.empty())
        return;
    const syntax::NamePart& last = spec.name.parts.back();
    if (isSlang_ && actual->is(Family::ConstantBuffer) && !last.hasArguments)
        actual = actual->element;
    const std::optional<std::size_t> index = parameterNamed(parameters, spec.name);
    if (index && *index < bindings.size() && !bindings[*index] && !last.hasArguments)
        bindings[*index] = {.type = actual};
    if ((last.name == "vector" && actual->is(Type::Kind::Matrix)) ||
        (last.name == "matrix" && !actual->is(Type::Kind::Matrix)))
        return;
    const std::vector<TemplateValue> values = argumentsOf(*actual);
    for (std::size_t at = 0; at < last.arguments.size() && (at < values.size() || actual->isUnknown()); ++at)
        deduce(parameters, last.arguments[at],
               actual->isUnknown() ? TemplateValue{.type = actual} : values[at], bindings);
}

void Checker::deduce(Parameters parameters, const syntax::TemplateArgument& argument, TemplateValue actual,
                     Bindings& bindings) {
    if (argument.type && actual.type)
        return deduce(parameters, *argument.type, {}, actual.type, bindings);
    if (argument.value && argument.value->kind != syntax::Expr::Kind::Name)
        return;
    const std::optional<std::size_t> index =
        parameterNamed(parameters, argument.type ? argument.type->name : argument.value->name);
    if (index && *index < bindings.size() && !bindings[*index])
        bindings[*index] = actual;
}

} // namespace clippy::sema
