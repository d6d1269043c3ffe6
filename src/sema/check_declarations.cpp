#include "sema/checker.hpp"
#include "sema/constants.hpp"
#include "support/limits.hpp"
#include "support/scoped.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::sema {
namespace {

/// A default argument may call a function that has defaults of its own, and each call's tree holds them all.
bool isLargerThan(const Expr& expr, std::size_t nodes) {
    std::vector<const Expr*> found = {&expr};
    for (std::size_t next = 0; next < found.size() && found.size() <= nodes; ++next) {
        const List<Expr> operands = found[next]->operands;
        found.insert(found.end(), operands.begin(), operands.end());
    }
    return found.size() > nodes;
}

} // namespace

using DeclKind = syntax::Decl::Kind;

void Checker::declare(const syntax::Tree& tree) {
    program_.isEffect = !tree.compiledShaders.empty();
    program_.declarations = tree.declarations;
    if (isSlang_)
        return declareSlang(tree);
    declareAll(tree.declarations);
}

void Checker::declareAll(syntax::List<syntax::Decl> declarations) {
    if (isSlang_ && !context_.body && !buffer_)
        return deferAll(declarations);
    for (const syntax::Decl* decl : declarations)
        declareOne(*decl);
}

void Checker::declareOne(const syntax::Decl& decl) {
    const auto deeper = descend(3, decl.range.first);
    if (decl.isTemplate)
        return declareTemplate(decl);
    switch (decl.kind) {
    case DeclKind::Variables: declareVariables(decl.as<syntax::VariablesDecl>()); break;
    case DeclKind::Typedef: declareTypedefs(decl.as<syntax::VariablesDecl>()); break;
    case DeclKind::Function: declareFunction(decl.as<syntax::FunctionDecl>()); break;
    case DeclKind::Record: declareRecord(decl.as<syntax::ScopeDecl>()); break;
    case DeclKind::Enum: declareEnum(decl.as<syntax::EnumDecl>()); break;
    case DeclKind::Namespace: declareNamespace(decl.as<syntax::ScopeDecl>()); break;
    case DeclKind::ConstantBuffer: declareConstantBuffer(decl.as<syntax::ScopeDecl>()); break;
    case DeclKind::Using: declareUsing(decl.as<syntax::UsingDecl>()); break;
    case DeclKind::Technique: program_.isEffect = true; break;
    }
}

Variable* Checker::makeVariable(const syntax::TypeSpec& spec, const Type* base,
                                const syntax::Declarator& declarator) {
    auto* variable = arena_.make<Variable>();
    variable->name = declarator.name;
    variable->token = declarator.token;
    variable->type = withDimensions(base, declarator.dimensions);
    variable->typeRange = spec.range;
    variable->modifiers = spec.modifiers;
    if (base->withoutArrays().is(Type::Kind::Matrix))
        variable->modifiers.add(matrixOrderOf(spec));
    variable->semantic = declarator.semantic;
    variable->semanticToken = declarator.semanticToken;
    variable->packOffset = declarator.packOffset;
    variable->binding = declarator.binding;
    return variable;
}

/// The type's own word comes first, then that of its typedef, then the last pragma.
Modifiers Checker::matrixOrderOf(const syntax::TypeSpec& spec) {
    for (const Modifier order : {Modifier::RowMajor, Modifier::ColumnMajor})
        if (spec.modifiers.has(order))
            return {order};
    const Symbol* alias = spec.name.parts.empty() ? nullptr : find(spec.name, true);
    if (alias && !alias->matrixOrder.empty())
        return alias->matrixOrder;
    const auto after = matrixOrders_.upper_bound(spec.range.first);
    return after == matrixOrders_.begin() ? Modifiers() : Modifiers{std::prev(after)->second};
}

Storage Checker::storageOf(const Variable& variable) const {
    if (variable.has(Modifier::GroupShared))
        return Storage::GroupShared;
    if (variable.has(Modifier::Static))
        return Storage::Static;
    if (context_.scope->record)
        return Storage::Field;
    return context_.body ? Storage::Local : Storage::Uniform;
}

void Checker::addLocal(Variable& variable) {
    std::uint32_t& slots = context_.body->function->slots;
    variable.slot = slots;
    slots += variable.type->slots;
    if (slots > limits::instructions)
        exceed(variable.token,
               fmt::format("a function's variables have more than {} components", limits::instructions));
}

std::vector<Variable*> Checker::declareVariables(const syntax::VariablesDecl& decl) {
    const Type* base = resolveType(decl.type);
    const bool infersType =
        base->isUnknown() && decl.type.name.parts.size() == 1 && decl.type.name.parts[0].name == "auto";
    const Attributes attributes = checkAttributes(decl.attributes);
    std::vector<Variable*> locals;
    for (const syntax::Declarator& declarator : decl.declarators) {
        if (stream_.tokens[declarator.token - 1].is(TokenKind::ColonColon)) {
            // The definition of a static member, which its struct has declared.
            const Token& owner = stream_.tokens[declarator.token - 2];
            const NameScope* scope = scopeOf(findUnqualified(owner.text, declarator.token, true), {});
            const Symbol* member = scope ? findIn(*scope, declarator.name, UINT32_MAX) : nullptr;
            if (member && member->variable)
                initialize(*member->variable, declarator, false);
            continue;
        }
        Symbol symbol;
        Variable& variable = *(symbol.variable = makeVariable(decl.type, base, declarator));
        variable.attributes = attributes;
        variable.storage = storageOf(variable);
        if (isSlang_)
            adjustSlangVariable(variable, decl.type, declarator);
        if (decl.hasUnknownPrefix && variable.storage == Storage::Uniform &&
            !variable.type->withoutArrays().object && !buffer_)
            variable.storage = Storage::Undeclared;
        // The initializer can name the variable itself, unless it decides the type.
        const bool declaredAfter =
            infersType || (variable.type->is(Type::Kind::Array) && variable.type->length == 0);
        if (!declaredAfter)
            addSymbol(declarator.name, symbol, declarator.token);
        initialize(variable, declarator, infersType);
        if (declaredAfter)
            addSymbol(declarator.name, symbol, declarator.token);
        if (isSlang_ && !declarator.initializer && variable.storage == Storage::Local)
            variable.initializer = implicitInitializer(variable);

        if (variable.storage == Storage::Local) {
            addLocal(variable);
            context_.body->locals.push_back(&variable);
            locals.push_back(&variable);
        } else if (variable.storage == Storage::Field) {
            const Symbol* named =
                declarator.semantic ? findUnqualified(declarator.semantic, declarator.token, false) : nullptr;
            if (named && named->variable && named->variable->isConstant() && variable.type->isIntegral())
                variable.bitWidth = static_cast<std::uint8_t>(named->variable->value[0].integer());
            if (declarator.bitWidth)
                variable.bitWidth =
                    static_cast<std::uint8_t>(foldInteger(*check(*declarator.bitWidth)).value_or(0));
            if (members_)
                members_->push_back(&variable);
        } else {
            variable.slot = static_cast<std::uint32_t>(program_.globals.size());
            program_.globals.push_back(&variable);
            if (buffer_ && variable.storage == Storage::Uniform &&
                !variable.type->withoutArrays().is(Type::Kind::Object)) {
                variable.buffer = buffer_;
                members_->push_back(&variable);
            }
        }
    }
    return locals;
}

void Checker::initialize(Variable& variable, const syntax::Declarator& declarator, bool infersType) {
    if (!declarator.initializer)
        return;
    if (infersType) {
        variable.initializer = check(*declarator.initializer);
        variable.type = concrete(variable.initializer->type);
        variable.initializer = convert(variable.initializer, variable.type);
    } else {
        variable.initializer = checkInitializer(*declarator.initializer, variable.type);
        // An array declared with `[]` takes its length from the list.
        if (variable.type->is(Type::Kind::Array) && variable.type->length == 0)
            variable.type = variable.initializer->type;
    }
    std::vector<Scalar> value;
    if (variable.has(Modifier::Const) && variable.storage != Storage::GroupShared &&
        !(isSlang_ && (variable.storage == Storage::Undeclared || variable.storage == Storage::Field)) &&
        fold(*variable.initializer, value))
        variable.value = arena_.copy(value);
    countSteps(value.size(), variable.token);
}

Variable* Checker::makeConstant(Name name, std::uint32_t token, const Type* type, std::int64_t value) {
    auto* constant = arena_.make<Variable>();
    constant->name = name;
    constant->token = token;
    constant->type = type;
    constant->storage = Storage::Static;
    constant->modifiers = {Modifier::Static, Modifier::Const};
    constant->value = arena_.list({Scalar::ofInteger(type->scalar, value)});
    return constant;
}

void Checker::declareTypedefs(const syntax::VariablesDecl& decl) {
    const Type* base = resolveType(decl.type);
    for (const syntax::Declarator& declarator : decl.declarators) {
        Symbol symbol;
        symbol.type = withDimensions(base, declarator.dimensions);
        if (base->is(Type::Kind::Matrix))
            symbol.matrixOrder = matrixOrderOf(decl.type);
        addSymbol(declarator.name, symbol, declarator.token);
    }
}

LazyFunction* Checker::makeFunction(const syntax::FunctionDecl& decl, NameScope* scope) {
    auto* function = arena_.make<LazyFunction>();
    function->name = decl.name.parts.back().name;
    function->declaration = &decl;
    function->scope = scope;
    function->templateDepth = context_.templateDepth;
    function->isTemplateInstance = context_.templateDepth > 0;
    return function;
}

void Checker::declareFunction(const syntax::FunctionDecl& decl) {
    NameScope* qualifier = decl.name.parts.size() > 1 ? resolveQualifier(decl.name) : nullptr;
    const ScopedValue scope(context_.scope, qualifier ? qualifier : context_.scope);
    Symbol symbol;
    symbol.function = makeFunction(decl, context_.scope);
    if (completesPrototype(context_.scope->symbols.get(symbol.function->name), *symbol.function))
        return;
    addSymbol(symbol.function->name, symbol, decl.range.first);
    if (context_.templateDepth == 0 && decl.range.first >= slang_.firstOwn && moduleAt(decl.range.first) == 0)
        functions_.push_back(symbol.function);
}

/// A definition takes over its prototype's object, since calls may already refer to that.
bool Checker::completesPrototype(Symbol* earlier, LazyFunction& function) {
    for (; earlier; earlier = earlier->previous) {
        countSteps(1, function.declaration->range.first);
        LazyFunction* other = earlier->function;
        if (!other || (other->declaration->hasBody() && function.declaration->hasBody()) ||
            other->declaration->parameters.size() != function.declaration->parameters.size())
            continue;
        resolveSignature(*other);
        resolveSignature(function);
        if (!std::equal(other->parameters.begin(), other->parameters.end(), function.parameters.begin(),
                        [](const Variable* a, const Variable* b) { return a->type == b->type; }))
            continue;
        if (function.declaration->hasBody()) {
            other->prototype = std::exchange(other->declaration, function.declaration);
            other->scope = function.scope;
            other->hasSignature = false;
            resolveSignature(*other);
        }
        return true;
    }
    return false;
}

void Checker::resolveSignature(LazyFunction& function) {
    if (std::exchange(function.hasSignature, true))
        return;
    const syntax::FunctionDecl& decl = *function.declaration;
    const ScopedValue context(
        context_,
        {.scope = function.scope, .templateDepth = function.templateDepth, .silent = context_.silent});
    function.token = decl.name.parts.back().token;
    function.range = decl.range;
    function.isStandIn = stream_.map.outermostFile(stream_.tokens[function.token].origin)->isStandIn();
    function.result.type = unknownType();
    function.result = *makeVariable(decl.result, resolveType(decl.result), decl.suffix);
    function.result.token = function.token;
    function.attributes = checkAttributes(
        decl.attributes.empty() && function.prototype ? function.prototype->attributes : decl.attributes);

    const bool isStatic = decl.result.modifiers.has(Modifier::Static) ||
                          (function.prototype && function.prototype->result.modifiers.has(Modifier::Static));
    const NameScope* owner = function.scope;
    // The scopes between a method and its struct hold template parameters.
    while (owner && !owner->record && function.isTemplateInstance && owner->parent && owner->parent->record)
        owner = owner->parent;
    function.receiver = owner && owner->record && !isStatic ? owner->record->type : nullptr;

    std::vector<Variable*> parameters;
    for (const syntax::Parameter& written : decl.parameters) {
        Variable* parameter = makeVariable(written.type, resolveType(written.type), written.declarator);
        parameter->storage = Storage::Parameter;
        parameter->attributes = checkAttributes(written.attributes);
        if (isSlang_)
            adjustSlangVariable(*parameter, written.type, written.declarator);
        const syntax::Expr* fallback = written.declarator.initializer;
        if (!fallback && function.prototype)
            fallback = function.prototype->parameters[parameters.size()].declarator.initializer;
        if (fallback) {
            parameter->initializer = checkInitializer(*fallback, parameter->type);
            if (isLargerThan(*parameter->initializer, limits::defaultArgumentNodes))
                exceed(parameter->token, fmt::format("a default argument has more than {} expressions",
                                                     limits::defaultArgumentNodes));
        }
        parameters.push_back(parameter);
    }
    function.parameters = function.ownParameters = arena_.copy(parameters);
}

RecordScope* Checker::makeRecord(Name name, std::uint32_t token, const Type& shape) {
    auto* record = arena_.make<RecordScope>();
    Type* type = arena_.make(shape);
    type->record = record;
    record->name = name;
    record->token = token;
    record->type = record->layout = type;
    record->members = makeScope(context_.scope);
    // In Slang an enum has methods too.
    if (isSlang_ && !shape.is(Type::Kind::Struct)) {
        record->members->record = record;
        record->isDefined = true;
    }
    return record;
}

const Type* Checker::declareRecord(const syntax::ScopeDecl& decl) {
    const bool named = !decl.name.parts.empty();
    NameScope* qualifier = decl.name.parts.size() > 1 ? resolveQualifier(decl.name) : nullptr;
    const ScopedValue scope(context_.scope, qualifier ? qualifier : context_.scope);
    const Name name = named ? decl.name.parts.back().name : Name();
    const Symbol* earlier = named ? context_.scope->symbols.get(name) : nullptr;
    RecordScope* record = earlier && earlier->type && earlier->type->is(Type::Kind::Struct)
                              ? static_cast<const RecordScope*>(earlier->type->record)->members->record
                              : nullptr;
    if (!record || (record->isDefined && decl.hasBody)) {
        record = makeRecord(name, named ? decl.name.parts.back().token : decl.range.first, emptyStruct());
        record->members->record = record;
        Symbol symbol;
        symbol.type = record->type;
        addSymbol(name, symbol, decl.range.first);
    }
    if (decl.hasBody)
        defineRecord(*record, decl);
    return record->type;
}

void Checker::defineRecord(RecordScope& record, const syntax::ScopeDecl& decl) {
    record.attributes = checkAttributes(decl.attributes);
    record.declaration = &decl;
    std::vector<Variable*> fields;
    fields.reserve(decl.members.size());
    record.members->symbols.reserve(decl.members.size());
    const ScopedValue context(
        context_,
        {.scope = record.members, .templateDepth = context_.templateDepth, .silent = context_.silent});
    for (const syntax::TypeSpec& spec : decl.bases) {
        if (isSlang_ && addConformance(record, spec))
            continue;
        const Type* base = resolveType(spec);
        if (!base->is(Type::Kind::Struct) || base == record.type) {
            record.members->isIncomplete = true;
            continue;
        }
        if (!record.base || record.base->fields.empty())
            record.base = base->record;
        record.members->used.push_back(static_cast<const RecordScope*>(base->record)->members);
        for (const Variable* inherited : base->record->fields) {
            Symbol symbol;
            symbol.variable = fields.emplace_back(arena_.make(*inherited));
            addSymbol(inherited->name, symbol, 0);
        }
    }
    const ScopedValue members(members_, &fields);
    const ScopedValue buffer(buffer_, nullptr);
    declareAll(decl.members);

    Type layout = emptyStruct();
    for (Variable* field : fields) {
        // A struct can't hold itself, or one that is not defined yet.
        const Type& inner = field->type->withoutArrays();
        if (inner.is(Type::Kind::Struct) && !static_cast<const RecordScope*>(inner.record)->isDefined)
            field->type = unknownType();
        field->slot = layout.slots;
        field->component = layout.components;
        layout.slots += field->type->slots;
        layout.components += std::min(field->type->components, UINT32_MAX - layout.components);
        layout.depth = std::max(layout.depth, field->type->depth + 1);
        record.hasBitFields = record.hasBitFields || field->bitWidth != 0;
        checkDepth(&layout, field->token);
    }
    layout.record = &record;
    *record.layout = layout;
    record.fields = arena_.copy(fields);
    record.isDefined = true;
    program_.records.push_back(&record);
}

const Type* Checker::declareEnum(const syntax::EnumDecl& decl) {
    const Type* underlying = decl.underlying ? resolveType(*decl.underlying) : unknownType();
    RecordScope* record =
        makeRecord(decl.name, decl.range.first,
                   *scalarType(underlying->isNumeric() ? underlying->scalar : ScalarKind::Int));
    Symbol typeSymbol;
    typeSymbol.type = record->type;
    addSymbol(decl.name, typeSymbol, decl.range.first);

    const bool isFlags = std::ranges::any_of(
        decl.attributes, [](const syntax::Attribute& attribute) { return attribute.name == "Flags"; });
    std::optional<std::int64_t> next = isFlags ? 1 : 0;
    for (const syntax::Declarator& enumerator : decl.enumerators) {
        Symbol symbol;
        {
            const ScopedValue inside(context_.scope, record->members);
            if (enumerator.initializer)
                next = foldInteger(*check(*enumerator.initializer));
            if (!decl.underlying && next > INT32_MAX)
                record->layout->scalar = ScalarKind::Uint;
            symbol.variable = makeConstant(enumerator.name, enumerator.token, record->type, next.value_or(0));
            if (!next) {
                symbol.variable->value = {};
                symbol.variable->storage = Storage::Undeclared;
            }
            addSymbol(enumerator.name, symbol, enumerator.token);
        }
        if (!decl.scoped)
            addSymbol(enumerator.name, symbol, enumerator.token);
        if (next)
            next = static_cast<std::int64_t>(static_cast<std::uint64_t>(*next) +
                                             (isFlags && *next != 0 ? static_cast<std::uint64_t>(*next) : 1));
    }
    return record->type;
}

void Checker::declareNamespace(const syntax::ScopeDecl& decl) {
    const ScopedValue scope(context_.scope, context_.scope);
    for (const syntax::NamePart& part : decl.name.parts) {
        const Symbol* symbol = context_.scope->symbols.get(part.name);
        while (symbol && !symbol->scope)
            symbol = symbol->previous;
        if (!symbol) {
            Symbol fresh;
            fresh.scope = makeScope(context_.scope);
            symbol = addSymbol(part.name, fresh, part.token);
        }
        context_.scope = symbol->scope;
    }
    declareAll(decl.members);
}

void Checker::declareConstantBuffer(const syntax::ScopeDecl& decl) {
    auto* buffer = arena_.make<ConstantBuffer>();
    buffer->token = decl.name.parts.empty() ? decl.range.first : decl.name.parts.back().token;
    buffer->name = stream_.tokens[buffer->token].text;
    buffer->isTextureBuffer = decl.isTextureBuffer;
    std::vector<Variable*> members;
    const ScopedValue collecting(members_, &members);
    const ScopedValue current(buffer_, buffer);
    declareAll(decl.members);
    buffer->members = arena_.copy(members);
    program_.constantBuffers.push_back(buffer);
}

void Checker::declareUsing(const syntax::UsingDecl& decl) {
    const syntax::NamePart& last = decl.name.parts.back();
    const Symbol* symbol = find(decl.name, decl.wholeNamespace);
    if (decl.wholeNamespace && symbol && symbol->scope)
        return context_.scope->used.push_back(symbol->scope);
    if (symbol) {
        std::vector<Symbol> overloads;
        for (; symbol; symbol = symbol->previous)
            overloads.push_back(*symbol);
        for (auto overload = overloads.rbegin(); overload != overloads.rend(); ++overload)
            addSymbol(last.name, *overload, last.token);
    } else if (NameScope* scope = resolveQualifier(decl.name); scope && scope->builtInNamespace) {
        context_.scope->used.push_back(scope);
    } else {
        reportUnresolved(last.token, fmt::format("cannot find `{}`", spelling(decl.name)));
    }
}

} // namespace clippy::sema
