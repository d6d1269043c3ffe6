// Slang's members and calls: properties, subscripts, pointers and methods of interfaces.
#include "sema/checker.hpp"
#include "sema/constants.hpp"

#include <algorithm>

namespace clippy::sema {
namespace {

bool isGetterCall(const Expr& expr) {
    return expr.is(Expr::Kind::Call) && expr.hasReceiver &&
           (expr.function->name.text().starts_with("get ") || expr.function->name == "operator[]");
}

} // namespace

Checker::Choice Checker::chooseMember(const Type& type, const syntax::NamePart& name,
                                      const Arguments& arguments) {
    Choice best;
    for (const NameScope* scope : scopesBehind(*recordOf(type).members)) {
        const Choice choice = chooseOverload(findOwn(*scope, name.name, UINT32_MAX), name, arguments, {});
        const bool givesBody = choice.cost == best.cost && choice.function && best.function &&
                               !best.function->declaration->hasBody() &&
                               choice.function->declaration->hasBody();
        if (choice.cost < best.cost || givesBody)
            best = choice;
    }
    return best;
}

/// Null if the receiver's type has no such method.
const Expr* Checker::callMember(const Expr* receiver, const syntax::NamePart& name, TokenRange range,
                                const Arguments& arguments) {
    const Type* type = concrete(receiver->type);
    const Choice choice = chooseMember(*type, name, arguments);
    if (choice.isGuess)
        return unresolvedCall(range, receiver, arguments);
    if (!choice.function)
        return nullptr;
    if (!choice.function->receiver)
        return makeCall(*choice.function, range, name.token, nullptr, arguments);
    if (isInterface(*type))
        return dispatch(receiver, name, range, arguments, choice.function->result.type);
    return makeCall(*choice.function, range, name.token, convert(receiver, type), arguments);
}

/// Calls the method of whichever struct the value holds: a chain of tests of its tag, from the lowest up.
/// Each is marked as explicit, so that lowering keeps only those for the tags that the code itself has set.
const Expr* Checker::dispatch(const Expr* receiver, const syntax::NamePart& name, TokenRange range,
                              const Arguments& arguments, const Type* result) {
    const List<Variable> fields = receiver->type->record->fields;
    Arguments operands = arguments;
    operands.insert(operands.begin(), receiver);
    const Expr* chain = make(Expr::Kind::Unresolved, result, range, List<Expr>(arena_.copy(operands)));
    if (result->isUnknown() || hasSideEffects(*receiver))
        return chain;
    for (std::size_t tag = fields.size(); tag-- > 1;) {
        const Expr* call = callMember(makeField(receiver, *fields[tag]), name, range, arguments);
        const Expr* number =
            makeConstant(Scalar::ofInteger(ScalarKind::Uint, static_cast<std::int64_t>(tag)), range);
        Expr* holds = make(Expr::Kind::Binary, scalarType(ScalarKind::Bool), receiver->range,
                           {makeField(receiver, *fields[0]), number});
        holds->op = Operator::Equal;
        Expr* link =
            make(Expr::Kind::Conditional, result, range,
                 {holds, call ? convert(call, result) : make(Expr::Kind::Unresolved, result, range), chain});
        link->isExplicit = true;
        chain = link;
    }
    return chain;
}

/// A function that takes an interface is as good as generic, so it gets an instance for the structs it is
/// given.
LazyFunction& Checker::specializeFor(LazyFunction& function, const Arguments& arguments) {
    std::vector<const Type*> types;
    bool differs = false;
    for (const Variable* parameter : function.parameters) {
        const Type* given = types.size() < arguments.size() ? arguments[types.size()]->type : parameter->type;
        const bool isConcrete =
            isInterface(*parameter->type) && given->is(Type::Kind::Struct) && !isInterface(*given);
        types.push_back(isConcrete ? given : parameter->type);
        differs = differs || isConcrete;
    }
    if (!differs)
        return function;
    LazyFunction*& instance = slang_.specialized[{&function, types}];
    if (!instance) {
        countSteps(types.size(), function.token);
        instance = arena_.make(function);
        std::vector<Variable*> parameters;
        for (const Variable* parameter : function.parameters) {
            const Type* type = types[parameters.size()];
            parameters.emplace_back(arena_.make(*parameter))->type = type;
        }
        instance->parameters = instance->ownParameters = arena_.copy(parameters);
        instance->isTemplateInstance = true;
        instance->isQueued = false;
        instance->body = nullptr;
    }
    return *instance;
}

const Expr* Checker::dereference(const Expr* pointer, TokenRange range) {
    if (!pointer->type->is(Family::BufferPointer))
        return pointer;
    return make(Expr::Kind::Index, indexedType(*pointer->type), range,
                {pointer, makeConstant(Scalar::ofInteger(ScalarKind::Int, 0), range)});
}

/// Null where HLSL's way applies.
const Expr* Checker::callSlangMethod(const Expr* receiver, const syntax::NamePart& name, TokenRange range,
                                     const Arguments& arguments) {
    const Type& type = *receiver->type;
    if (type.isUnknown())
        return unresolvedCall(range, receiver, arguments);
    if (const Expr* call = isAtomic(type) ? callAtomic(receiver, name, range, arguments) : nullptr)
        return call;
    if (const Expr* call =
            type.object ? callIntrinsic({type.object->family}, name, range, receiver, arguments) : nullptr)
        return call;
    if (const Expr* call = callMember(receiver, name, range, arguments))
        return call;
    if (type.is(Family::BufferPointer))
        return callSlangMethod(dereference(receiver, receiver->range), name, range, arguments);
    if (name.name == "getCount" && type.length != 0)
        return makeConstant(Scalar::ofInteger(ScalarKind::Int, type.length), range);
    const Symbol* member = findIn(*recordOf(type).members, name.name, UINT32_MAX);
    if (member && member->type)
        return construct(member->type, range, arguments.empty() ? Arguments{receiver} : arguments);
    if (!member || !member->variable)
        return nullptr;
    const Variable& field = *member->variable;
    if (field.type->isUnknown())
        return unresolvedCall(range, receiver, arguments);
    // An extension can make an enum callable.
    const bool isEnum = field.storage == Storage::Field && field.type->isNumeric() && field.type->record;
    return isEnum ? callMember(makeField(receiver, field),
                               {.name = names_.intern("operator()"), .token = name.token}, range, arguments)
                  : nullptr;
}

/// Calls through a type's name, or from within a method. Null where HLSL's way applies.
const Expr* Checker::callSlangNamed(const syntax::Expr& expr, const syntax::QualifiedName& name,
                                    const Symbol* symbol, const Arguments& arguments) {
    const syntax::NamePart& last = name.parts.back();
    if ((last.name == "nonuniform" || last.name == "NonUniformResourceIndex") && arguments.size() == 1 &&
        isCoreStruct(*arguments[0]->type, "DescriptorHandle"))
        return openHandle(arguments[0], true);
    if (symbol && symbol->variable && symbol->variable->type->isUnknown())
        return unresolvedCall(expr.range, refer(*symbol->variable, expr.operands[0]->range), arguments);
    const NameScope* owner = name.parts.size() > 1 ? resolveQualifier(name) : context_.scope;
    while (name.parts.size() == 1 && owner && !owner->record)
        owner = owner->parent;
    if (!owner || !owner->record)
        return nullptr;
    const Type& type = *owner->record->type;
    if (!symbol) {
        const Expr* self =
            name.parts.size() == 1 && type.object ? checkThis(expr.operands[0]->range) : nullptr;
        return self ? callIntrinsic({type.object->family}, last, expr.range, self, arguments) : nullptr;
    }
    constexpr std::uint64_t poorFit = 1U << 28U;
    const Choice choice = chooseMember(type, last, arguments);
    if (!choice.function || choice.isGuess || (choice.cost >= poorFit && name.parts.size() == 1))
        return nullptr;
    return makeCall(*choice.function, expr.range, last.token,
                    choice.function->receiver ? checkThis(expr.operands[0]->range) : nullptr, arguments);
}

const Expr* Checker::readProperty(const Expr* base, const syntax::NamePart& name, TokenRange range) {
    return callMember(base,
                      {.name = names_.intern("get " + std::string(name.name.text())), .token = name.token},
                      range, {});
}

/// For a member that is neither a field nor a swizzle. Null if there is none.
const Expr* Checker::checkSlangMember(const syntax::Expr& expr, const Expr* base) {
    const syntax::NamePart& name = expr.name.parts.back();
    if (const Expr* property = readProperty(base, name, expr.range))
        return property;
    if (base->type->is(Family::BufferPointer))
        return checkMember(expr, dereference(base, base->range));
    Symbol* symbol = findIn(*recordOf(*base->type).members, name.name, UINT32_MAX);
    if (symbol && symbol->variable)
        return refer(*symbol->variable, expr.range);
    return symbol ? make(Expr::Kind::Unresolved, unknownType(), expr.range) : nullptr;
}

/// For a name that is no local or field. Null where HLSL's way applies.
const Expr* Checker::checkSlangName(const syntax::Expr& expr, const Symbol* symbol) {
    const Type* receiver = context_.body ? context_.body->function->receiver : nullptr;
    const syntax::NamePart& name = expr.name.parts.back();
    const Name getter = names_.intern("get " + std::string(name.name.text()));
    if (expr.name.parts.size() > 1) {
        const NameScope* owner = symbol ? nullptr : resolveQualifier(expr.name);
        if (owner && findIn(*owner, getter, UINT32_MAX))
            return make(Expr::Kind::Unresolved, unknownType(), expr.range);
    } else if (receiver && findIn(*recordOf(*receiver).members, getter, UINT32_MAX)) {
        return readProperty(checkThis(expr.range), name, expr.range);
    } else if (const Expr* swizzle = receiver && receiver->isNumeric() && !symbol
                                         ? checkSwizzle(expr, checkThis(expr.range))
                                         : nullptr) {
        return swizzle;
    }
    // A type or a function may be handed to what is not modelled.
    const bool isNoValue =
        symbol ? !symbol->variable : typeNamed(expr.name, nullptr) || findIn(*global_, getter, UINT32_MAX);
    return isNoValue ? make(Expr::Kind::Unresolved, unknownType(), expr.range) : nullptr;
}

/// Null where HLSL's way applies.
const Expr* Checker::checkSlangIndex(const syntax::Expr& expr, const Expr* base) {
    const syntax::Expr* index = expr.operands[1];
    if (!base->type->is(Type::Kind::Struct) && index->kind != syntax::Expr::Kind::Comma)
        return nullptr;
    std::vector<const syntax::Expr*> written;
    for (; index->kind == syntax::Expr::Kind::Comma; index = index->operands[0])
        written.push_back(index->operands[1]);
    Arguments indices = {check(*index)};
    for (auto next = written.rbegin(); next != written.rend(); ++next)
        indices.push_back(check(**next));
    const syntax::NamePart name{.name = names_.intern("operator[]"), .token = expr.range.first};
    const Expr* call = base->type->isUnknown() ? nullptr : callMember(base, name, expr.range, indices);
    return call ? call : unresolvedCall(expr.range, base, indices);
}

/// Turns the assignment that was just made into the call that it is, if its target has a setter or is atomic.
const Expr* Checker::finishSlangAssignment(const Expr* assign) {
    const Expr* target = assign->operands[0];
    const Expr* root = target;
    while (root->is(Expr::Kind::Field) || root->is(Expr::Kind::Swizzle) ||
           (root->is(Expr::Kind::Index) && !root->operands[0]->type->object))
        root = root->operands[0];
    const bool isUnknown = root->is(Expr::Kind::Unresolved) || root->is(Expr::Kind::Conditional);
    if (!isGetterCall(*root) && !isAtomic(*target->type) && !isUnknown)
        return assign;
    if (context_.body)
        context_.body->expressions.pop_back();
    const Expr* value = assign->operands[1];
    if (isAtomic(*target->type)) {
        const std::string_view method = assign->op == Operator::None     ? "store"
                                        : assign->op == Operator::BitOr  ? "or"
                                        : assign->op == Operator::BitAnd ? "and"
                                        : assign->op == Operator::BitXor ? "xor"
                                        : assign->op == Operator::Add    ? "add"
                                                                         : "sub";
        return callAtomic(target, {.name = names_.intern(method), .token = assign->token}, assign->range,
                          {value});
    }
    if (root == target && !isUnknown) {
        Arguments arguments(root->arguments().begin(), root->arguments().end());
        arguments.push_back(value);
        if (assign->op != Operator::None) {
            Expr* result = make(Expr::Kind::Binary, assign->operationType, assign->range,
                                {convert(target, assign->operationType), value});
            result->op = assign->op;
            arguments.back() = result;
        }
        const std::string_view getter = root->function->name.text();
        const Name setter = names_.intern("set " + std::string(getter.substr(getter.find(' ') + 1)));
        if (const Expr* call = callMember(root->operands[0], {.name = setter, .token = root->token},
                                          assign->range, arguments))
            return call;
    }
    // The write goes somewhere into the object, or through it.
    Arguments operands(root->operands.begin(), root->operands.end());
    operands.push_back(value);
    return unresolvedCall(assign->range, nullptr, operands);
}

const Expr* Checker::checkOpaque(const syntax::Expr& expr) {
    Arguments operands;
    for (const syntax::Expr* operand : expr.operands) {
        // The parser only guesses which of the words that it skipped are locals.
        const bool isGuess = operand->kind == syntax::Expr::Kind::Name;
        const Symbol* symbol = isGuess ? find(operand->name, false) : nullptr;
        if (!isGuess || (symbol && symbol->variable))
            operands.push_back(check(*operand));
    }
    return unresolvedCall(expr.range, nullptr, operands);
}

/// `*pointer` and `&place`
const Expr* Checker::checkPointerOperator(const syntax::Expr& expr, const Expr* operand) {
    if (expr.op == TokenKind::Amp)
        return make(Expr::Kind::Unresolved, types_.object(findObject("vk::BufferPointer"), operand->type),
                    expr.range, {operand});
    if (operand->type->is(Family::BufferPointer))
        return dereference(operand, expr.range);
    const Expr* contents = contentsOf(operand);
    return contents != operand ? contents : unresolvedCall(expr.range, operand, {});
}

/// A constructor's body, with `return;` at its end.
const syntax::Stmt* Checker::withFinalReturn(const syntax::Stmt& body) {
    std::vector<const syntax::Stmt*> children(body.children.begin(), body.children.end());
    if (children.empty() || children.back()->kind != Stmt::Kind::Return)
        children.push_back(arena_.make(
            syntax::Stmt{.kind = Stmt::Kind::Return, .range = {body.range.last, body.range.last}}));
    return arena_.make(syntax::Stmt{.range = body.range, .children = arena_.copy(children)});
}

} // namespace clippy::sema
