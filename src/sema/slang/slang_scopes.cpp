// Slang's declarations have no order, so each waits until its name is looked up. That also spares the parts
// of imported modules that a file does not use.
#include "sema/checker.hpp"

#include <algorithm>

namespace clippy::sema {

std::size_t Checker::moduleAt(std::uint32_t token) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(stream_.moduleStarts, token) -
                                    stream_.moduleStarts.begin());
}

void Checker::declareSlang(const syntax::Tree& tree) {
    slang_.core = global_->parent = makeScope(nullptr);
    slang_.unknownScope = makeScope(nullptr);
    slang_.unknown.type = unknownType();
    for (const syntax::Decl* const& decl : tree.declarations) {
        const bool isCore =
            moduleAt(decl->range.first) == 0 && stream_.shown(decl->range.first).file->isBuiltIn();
        const ScopedValue scope(context_.scope, isCore ? slang_.core : global_);
        deferAll({&decl, 1});
        if (isCore)
            slang_.firstOwn = decl->range.last + 1;
    }
    slang_.isListed = true;
    for (Deferred* used : slang_.usings)
        declareDeferred(*used);
    for (std::size_t next = 0; next < slang_.own.size(); ++next) {
        Deferred& own = *slang_.own[next];
        const syntax::Decl& decl = *own.declaration;
        if (decl.isTemplate && decl.kind == syntax::Decl::Kind::Function)
            addGenericEntry(own);
        if (decl.range.first < slang_.firstOwn || decl.isTemplate)
            continue;
        if (decl.kind != syntax::Decl::Kind::Record || !decl.as<syntax::ScopeDecl>().extended) {
            declareDeferred(own);
            continue;
        }
        const ScopedValue scope(context_.scope, own.scope);
        if (const Type* type = resolveConstraint(*decl.as<syntax::ScopeDecl>().extended); !type->isUnknown())
            extend(recordOf(*type));
    }
}

/// The host gives a generic entry point its arguments, so here they are unknown.
void Checker::addGenericEntry(Deferred& generic) {
    const auto& decl = generic.declaration->as<syntax::FunctionDecl>();
    if (std::ranges::none_of(decl.attributes, [](const syntax::Attribute& attribute) {
            return attribute.name == "shader" || attribute.name == "numthreads";
        }))
        return;
    const std::vector<TemplateValue> values(decl.templateParameters.size(), {.type = unknownType()});
    const ScopedValue instance(context_.templateDepth, 1);
    functions_.push_back(makeFunction(decl, bind(generic.scope, decl.templateParameters, values)));
}

void Checker::deferAll(syntax::List<syntax::Decl> declarations) {
    std::vector<const syntax::Decl*> fields;
    for (const syntax::Decl* decl : declarations) {
        const bool isField = decl->kind == syntax::Decl::Kind::Variables && context_.scope->record &&
                             !decl->as<syntax::VariablesDecl>().type.modifiers.has(Modifier::Static);
        if (isField)
            fields.push_back(decl);
        else if (decl->kind == syntax::Decl::Kind::Namespace)
            declareOne(*decl);
        else
            defer(*decl);
    }
    for (const syntax::Decl* field : fields)
        declareOne(*field);
}

void Checker::defer(const syntax::Decl& decl) {
    countSteps(1, decl.range.first);
    Deferred& deferred = *arena_.make(Deferred{&decl, context_.scope, context_.templateDepth});
    if (context_.templateDepth == 0 && moduleAt(decl.range.first) == 0)
        slang_.own.push_back(&deferred);
    if (decl.kind == syntax::Decl::Kind::Using)
        return slang_.isListed ? declareDeferred(deferred) : slang_.usings.push_back(&deferred);
    if (decl.kind == syntax::Decl::Kind::Record) {
        const auto& record = decl.as<syntax::ScopeDecl>();
        for (const syntax::TypeSpec& base : record.bases)
            if (!base.name.parts.empty())
                slang_.heirs.emplace(base.name.parts.back().name.identity(), &deferred);
        if (record.extended)
            return slang_.extensions.push_back(&deferred);
    }
    listUnderNames(decl, deferred);
}

void Checker::listUnderNames(const syntax::Decl& decl, Deferred& deferred) {
    const auto list = [&](Name name) {
        if (!name)
            return;
        DeferredList*& head = deferred.scope->deferred[name];
        head = arena_.make(DeferredList{&deferred, head});
        if (observer_)
            observer_->deferred(name, *deferred.scope, *deferred.declaration);
    };
    switch (decl.kind) {
    case syntax::Decl::Kind::Variables:
    case syntax::Decl::Kind::Typedef:
        if (const syntax::Decl* definition = decl.as<syntax::VariablesDecl>().type.definition)
            listUnderNames(*definition, deferred);
        for (const syntax::Declarator& declarator : decl.as<syntax::VariablesDecl>().declarators)
            list(declarator.name);
        break;
    case syntax::Decl::Kind::Function: return list(decl.as<syntax::FunctionDecl>().name.parts.back().name);
    case syntax::Decl::Kind::Record:
        for (const syntax::NamePart& part : decl.as<syntax::ScopeDecl>().name.parts)
            list(part.name);
        break;
    case syntax::Decl::Kind::Enum:
        list(decl.as<syntax::EnumDecl>().name);
        if (!decl.as<syntax::EnumDecl>().scoped)
            for (const syntax::Declarator& enumerator : decl.as<syntax::EnumDecl>().enumerators)
                list(enumerator.name);
        break;
    case syntax::Decl::Kind::ConstantBuffer:
        for (const syntax::Decl* member : decl.as<syntax::ScopeDecl>().members)
            listUnderNames(*member, deferred);
        break;
    default: break;
    }
}

void Checker::declareDeferred(Deferred& deferred) {
    if (std::exchange(deferred.isDeclared, true))
        return;
    const ScopedValue context(context_, {.scope = deferred.scope, .templateDepth = deferred.templateDepth});
    const ScopedValue members(members_, nullptr);
    const ScopedValue buffer(buffer_, nullptr);
    declareOne(*deferred.declaration);
}

Symbol* Checker::findOwn(const NameScope& scope, Name name, std::uint32_t position) {
    if (DeferredList* newest = scope.deferred.get(name); newest && !newest->isTaken) {
        std::vector<Deferred*> waiting;
        for (const DeferredList* link = newest; link; link = link->earlier)
            waiting.push_back(link->deferred);
        countSteps(waiting.size(), 0);
        for (auto deferred = waiting.rbegin(); deferred != waiting.rend(); ++deferred)
            declareDeferred(**deferred);
        newest->isTaken = true;
    }
    Symbol* found = scope.symbols.get(name);
    if (position == UINT32_MAX)
        return found;
    while (found && (position < found->from || found->until < position))
        found = found->previous;
    // Modules share one scope here, so a module's own name has to win over another's.
    if (found && found->previous && found->until == UINT32_MAX && !found->isFunction())
        for (Symbol* symbol = found; symbol; symbol = symbol->previous)
            if (moduleAt(symbol->token) == moduleAt(position))
                return symbol;
    return found;
}

/// The scope itself, and then all that it takes names from.
std::vector<const NameScope*> Checker::scopesBehind(const NameScope& scope) {
    std::vector<const NameScope*> scopes = {&scope};
    for (std::size_t next = 0; next < scopes.size(); ++next) {
        if (RecordScope* record = scopes[next]->record; record && record->isDefined)
            extend(*record);
        countSteps(scopes[next]->used.size(), 0);
        for (const NameScope* used : scopes[next]->used)
            if (std::ranges::find(scopes, used) == scopes.end())
                scopes.push_back(used);
    }
    return scopes;
}

Symbol* Checker::findInSlang(const NameScope& scope, Name name, std::uint32_t position) {
    if (&scope == slang_.unknownScope)
        return &slang_.unknown;
    if (Symbol* symbol = findOwn(scope, name, position))
        return symbol;
    if (scope.record && name == "This")
        return arena_.make(Symbol{.type = scope.record->type});
    if (!scope.record && scope.used.empty())
        return nullptr;
    for (const NameScope* behind : scopesBehind(scope))
        if (Symbol* symbol = behind == &scope ? nullptr : findOwn(*behind, name, UINT32_MAX))
            return symbol;
    const bool isUnmodelled =
        scope.record &&
        (position == UINT32_MAX ? isUnmodelledMember(*scope.record, name) : name == "Differential");
    return isUnmodelled ? &slang_.unknown : nullptr;
}

/// Whether the core module, or a base that is not known, may give the type a member of this name.
bool Checker::isUnmodelledMember(const RecordScope& record, Name name) {
    if (name.text().starts_with("get ") || name.text().starts_with("operator"))
        return false;
    const bool isBuiltIn = !record.type->is(Type::Kind::Struct) || record.token < slang_.firstOwn;
    const Symbol* members =
        slang_.core->symbols.get(names_.intern(isBuiltIn ? "__builtInMembers" : "__madeMembers"));
    return record.members->isIncomplete ||
           (members && members->scope && members->scope->deferred.get(name)) || name == "Differential";
}

NameScope* Checker::resolveSlangQualifier(const syntax::QualifiedName& name) {
    const syntax::QualifiedName owner{name.parts.first(name.parts.size() - 1), name.global};
    if (owner.parts.empty())
        return global_;
    const auto deeper = descend(2, name.parts[0].token);
    const Symbol* symbol = find(owner, true);
    if (symbol && symbol->scope)
        return symbol->scope;
    const Type* type = typeNamed(owner, symbol);
    if (!type)
        return nullptr;
    return type->isUnknown() ? slang_.unknownScope : recordOf(*type).members;
}

/// Makes `Type.member` a qualified name. Null if what stands before the dot is a value.
const syntax::Expr* Checker::asStaticMember(const syntax::Expr& expr) {
    const auto deeper = descend(1, expr.range.first);
    const syntax::Expr* owner = expr.operands[0];
    if (owner->kind == syntax::Expr::Kind::Member)
        owner = asStaticMember(*owner);
    if (!owner || owner->kind != syntax::Expr::Kind::Name)
        return nullptr;
    const Symbol* symbol = find(owner->name, false);
    if (symbol ? symbol->variable || symbol->isFunction() : !typeNamed(owner->name, nullptr))
        return nullptr;
    std::vector<syntax::NamePart> parts(owner->name.parts.begin(), owner->name.parts.end());
    parts.insert(parts.end(), expr.name.parts.begin(), expr.name.parts.end());
    return arena_.make(syntax::Expr{.kind = syntax::Expr::Kind::Name,
                                    .range = expr.range,
                                    .name = {arena_.copy(parts), owner->name.global}});
}

} // namespace clippy::sema
