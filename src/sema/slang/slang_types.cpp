// Extensions, interfaces and the constraints of generics.
#include "sema/checker.hpp"

#include <algorithm>

namespace clippy::sema {
namespace {

/// The core module's interfaces are not declared in full, so their names tell what conforms.
bool fitsCoreInterface(const Type& type, std::string_view name) {
    if (!name.starts_with("__Builtin"))
        return true;
    if (!type.is(Type::Kind::Scalar))
        return false;
    if (name == "__BuiltinFloatingPointType" || name == "__BuiltinRealType")
        return type.isFloating();
    return name != "__BuiltinIntegerType" || type.isIntegral();
}

bool isCopiedExactly(const Type& type) {
    if (type.is(Type::Kind::Struct) && type.slots != 0)
        return !type.record->hasBitFields &&
               std::ranges::all_of(type.record->fields,
                                   [](const Variable* field) { return isCopiedExactly(*field->type); });
    return type.slots == type.components && !type.withoutArrays().isUnknown();
}

} // namespace

/// Any type may have members, through an extension.
RecordScope& Checker::recordOf(const Type& type) {
    if (type.record) {
        NameScope& members = *static_cast<const RecordScope*>(type.record)->members;
        return *members.record;
    }
    RecordScope*& record = slang_.builtInRecords[&type];
    if (!record) {
        record = arena_.make<RecordScope>();
        record->type = &type;
        record->members = makeScope(global_);
        record->members->record = record;
        record->isDefined = true;
    }
    return *record;
}

/// The type that `name` gives, where `symbol` is what it finds; or null.
const Type* Checker::typeNamed(const syntax::QualifiedName& name, const Symbol* symbol) {
    const syntax::NamePart& last = name.parts.back();
    if (name.parts.size() == 1 && stream_.tokens[last.token].is(TokenKind::NumericType))
        return numericType(numericTypeNamed(last.name.text()).value_or(NumericTypeName()));
    if (Template* pattern = templateNamed(symbol, last)) {
        symbol = instantiate(*pattern, last);
        if (!symbol)
            return unknownType();
        if (pattern->scope == slang_.core && last.name == "Atomic" && symbol->type)
            return atomicType(*symbol->type);
    }
    return symbol && symbol->type ? symbol->type : findBuiltInType(name, name.parts.size());
}

/// Like an enum, an `Atomic<T>` is a number with a record.
const Type* Checker::atomicType(const Type& value) {
    if (!value.is(Type::Kind::Scalar))
        return unknownType();
    const Type*& type = slang_.atomics[value.scalar];
    if (!type) {
        const ScopedValue scope(context_.scope, slang_.core);
        type = makeRecord(names_.intern("Atomic"), 0, value)->type;
    }
    return type;
}

/// Unlike `resolveType`, it leaves an interface without a layout.
const Type* Checker::resolveConstraint(const syntax::TypeSpec& spec) {
    const Type* type = spec.name.parts.empty() || !spec.dimensions.empty()
                           ? nullptr
                           : typeNamed(spec.name, find(spec.name, true));
    return type ? type : resolveType(spec);
}

/// False if the base is a struct, whose fields are still to be taken over.
bool Checker::addConformance(RecordScope& record, const syntax::TypeSpec& spec) {
    const Type* base = resolveConstraint(spec);
    if (base->isUnknown()) {
        const Symbol* symbol = spec.name.parts.empty() ? nullptr : find(spec.name, true);
        record.members->isIncomplete =
            record.members->isIncomplete || !symbol || symbol->token >= slang_.firstOwn;
        return true;
    }
    if (!isInterface(*base))
        return false;
    std::vector<const RecordScope*> added = recordOf(*base).members->interfaces;
    added.insert(added.begin(), &recordOf(*base));
    for (const RecordScope* contract : added) {
        std::vector<const RecordScope*>& known = record.members->interfaces;
        if (contract == &record || std::ranges::count(known, contract) != 0)
            continue;
        known.push_back(contract);
        if (record.isInterface()) {
            record.members->used.push_back(contract->members);
            continue;
        }
        // The bodies that the interface has are checked anew for each type.
        std::vector<const syntax::Decl*> defaults;
        for (const syntax::Decl* member : contract->declaration->members)
            if (member->kind != syntax::Decl::Kind::Function || member->as<syntax::FunctionDecl>().hasBody())
                defaults.push_back(member);
        if (!defaults.empty())
            addMembers(record, contract->members->parent, defaults, 1);
    }
    return true;
}

void Checker::addMembers(RecordScope& record, NameScope* around, syntax::List<syntax::Decl> members,
                         int templateDepth) {
    NameScope* scope = makeScope(around);
    scope->record = &record;
    scope->used.push_back(record.members);
    // What an extension declares comes before what an interface gives by default.
    std::vector<NameScope*>& used = record.members->used;
    used.insert(templateDepth == 0 ? used.begin() : used.end(), scope);
    const ScopedValue context(context_, {.scope = scope, .templateDepth = templateDepth});
    const ScopedValue fields(members_, nullptr);
    const ScopedValue buffer(buffer_, nullptr);
    deferAll(members);
}

/// Gives the type the members of each extension that it has not met yet.
void Checker::extend(RecordScope& record) {
    while (slang_.isListed && record.extensionsSeen < slang_.extensions.size()) {
        const Deferred& extension = *slang_.extensions[record.extensionsSeen++];
        const auto& decl = extension.declaration->as<syntax::ScopeDecl>();
        const auto deeper = descend(3, decl.range.first);
        countSteps(1, decl.range.first);
        const ScopedValue context(
            context_, {.scope = extension.scope, .templateDepth = extension.templateDepth, .silent = true});
        if (decl.isTemplate) {
            Bindings bindings(decl.templateParameters.size());
            deduce(decl.templateParameters, *decl.extended, {}, record.type, bindings);
            if (!bindings.empty() && !namesSameGeneric(*decl.extended, decl.templateParameters, *record.type))
                continue;
            if (!meetsConstraints(decl.templateParameters, extension.scope, bindings))
                continue;
            std::vector<TemplateValue> values;
            for (const std::optional<TemplateValue>& binding : bindings)
                values.push_back(binding.value_or(TemplateValue{.type = unknownType()}));
            context_.scope = bind(extension.scope, decl.templateParameters, values);
        }
        const Type* target = resolveConstraint(*decl.extended);
        const bool isOfInterface = isInterface(*target) && conformsTo(*record.type, *target);
        if (target != record.type && !isOfInterface)
            continue;
        addMembers(record, context_.scope, decl.members, decl.isTemplate || target != record.type ? 1 : 0);
        for (const syntax::TypeSpec& base : decl.bases)
            addConformance(record, base);
    }
}

/// Spares making an instance of a generic struct only to find that it is another type.
bool Checker::namesSameGeneric(const syntax::TypeSpec& spec,
                               std::span<const syntax::TemplateParameter> parameters, const Type& type) {
    if (spec.name.parts.empty() ||
        std::ranges::count(parameters, spec.name.parts[0].name, &syntax::TemplateParameter::name) != 0)
        return true;
    const Symbol* symbol = find(spec.name, true);
    const bool namesStruct =
        symbol && symbol->pattern && symbol->pattern->declaration->kind == syntax::Decl::Kind::Record;
    return !namesStruct || symbol->pattern->declaration->as<syntax::ScopeDecl>().isInterface ||
           (type.record && recordOf(type).source == symbol->pattern);
}

bool Checker::conformsTo(const Type& type, const Type& contract) {
    return conformanceOf(type, *recordOf(contract).declaration) != nullptr;
}

/// The instance of the interface `decl` that the type conforms to, or null.
const RecordScope* Checker::conformanceOf(const Type& type, const syntax::Decl& decl) {
    for (const NameScope* scope : scopesBehind(*recordOf(type).members)) {
        if (scope->record && scope->record->declaration == &decl)
            return scope->record;
        for (const RecordScope* contract : scope->interfaces)
            if (contract->declaration == &decl)
                return contract;
    }
    return nullptr;
}

/// Also deduces the parameters that only a constraint mentions, as `T` in `<T, U : IList<T>>`.
bool Checker::meetsConstraints(std::span<const syntax::TemplateParameter> parameters, NameScope* scope,
                               Bindings& bindings) {
    const ScopedValue around(context_.scope, scope);
    for (std::size_t index = 0; index < parameters.size() && index < bindings.size(); ++index) {
        const Type* type = bindings[index].value_or(TemplateValue()).type;
        if (!type || type->isUnknown())
            continue;
        for (const syntax::TypeSpec& constraint : parameters[index].constraints) {
            if (constraint.name.parts.empty())
                continue;
            if (!fitsCoreInterface(*type, constraint.name.parts.back().name.text()))
                return false;
            const Symbol* symbol = find(constraint.name, true);
            const syntax::Decl* decl = !symbol           ? nullptr
                                       : symbol->pattern ? symbol->pattern->declaration
                                       : symbol->type && isInterface(*symbol->type)
                                           ? recordOf(*symbol->type).declaration
                                           : nullptr;
            if (!decl || decl->kind != syntax::Decl::Kind::Record)
                continue;
            if (const RecordScope* contract = conformanceOf(*type, *decl))
                deduce(parameters, constraint, {}, contract->type, bindings);
            else if (!recordOf(*type).members->isIncomplete)
                return false;
        }
    }
    return true;
}

/// The structs that a value of the interface may hold; none if they are many, large or not all known.
std::vector<const Type*> Checker::casesOf(const RecordScope& contract) {
    constexpr std::size_t mostCases = 4;
    constexpr std::uint32_t mostSlots = 32;
    std::vector<Deferred*> heirs;
    for (auto [heir, end] = slang_.heirs.equal_range(contract.name.identity()); heir != end; ++heir)
        heirs.push_back(heir->second);
    if (contract.source || heirs.size() > mostCases)
        return {};
    std::vector<const Type*> cases;
    for (const Deferred* heir : heirs) {
        const auto& decl = heir->declaration->as<syntax::ScopeDecl>();
        if (decl.isTemplate || decl.isInterface || decl.name.parts.empty() || heir->templateDepth != 0)
            return {};
        const Symbol* symbol = findOwn(*heir->scope, decl.name.parts[0].name, decl.range.first);
        const Type* type = symbol ? symbol->type : nullptr;
        if (!type || !type->is(Type::Kind::Struct) || !recordOf(*type).isDefined || type->slots > mostSlots ||
            !isCopiedExactly(*type) || !conformsTo(*type, *contract.type))
            return {};
        cases.push_back(type);
    }
    return cases;
}

/// A value of an interface type is a tag, and a field for each case. With no cases, it is unknown.
void Checker::layOutInterface(RecordScope& contract) {
    if (!contract.isDefined || std::exchange(contract.hasLayout, true))
        return;
    std::vector<const Type*> types;
    {
        // A case that holds such a value itself gets an unknown field.
        const ScopedValue open(contract.isDefined, false);
        types = casesOf(contract);
    }
    types.insert(types.begin(), types.empty() ? unknownType() : scalarType(ScalarKind::Uint));
    std::vector<const Variable*> fields;
    Type& layout = *contract.layout;
    layout.slots = layout.components = 0;
    for (const Type* type : types) {
        fields.push_back(arena_.make(Variable{.name = contract.name,
                                              .type = type,
                                              .storage = Storage::Field,
                                              .isReferenced = true,
                                              .token = contract.token,
                                              .slot = layout.slots,
                                              .component = layout.slots}));
        layout.components = layout.slots += type->slots;
        layout.depth = std::max(layout.depth, type->depth + 1);
    }
    contract.fields = arena_.copy(fields);
}

/// What Slang's attributes, types and defaults say of a variable that HLSL says with a modifier.
void Checker::adjustSlangVariable(Variable& variable, const syntax::TypeSpec& spec,
                                  const syntax::Declarator& declarator) const {
    const std::string_view type = spec.name.parts.empty() ? "" : spec.name.parts.back().name.text();
    if (type == "OutputVertices")
        variable.modifiers.add({Modifier::Out, Modifier::Vertices});
    else if (type == "OutputIndices")
        variable.modifiers.add({Modifier::Out, Modifier::Indices});
    else if (type == "OutputPrimitives")
        variable.modifiers.add({Modifier::Out, Modifier::Primitives});
    if (variable.storage != Storage::Uniform && variable.storage != Storage::Static)
        return;
    const bool isLinked = variable.has(Modifier::Extern) && variable.storage == Storage::Static;
    if (isLinked || variable.modifiers.hasAny({Modifier::In, Modifier::Out}))
        variable.storage = Storage::Undeclared;
    else if (std::ranges::any_of(variable.attributes, [](const Attribute& attribute) {
                 return attribute.name == "SpecializationConstant" || attribute.name == "constant_id" ||
                        attribute.name == "specialization_constant";
             }))
        variable.storage = Storage::Uniform;
    else if (variable.has(Modifier::Const) && !variable.has(Modifier::Uniform) && declarator.initializer &&
             !buffer_)
        variable.storage = Storage::Static;
}

} // namespace clippy::sema
