#include "sema/checker.hpp"
#include "sema/constants.hpp"
#include "sema/layout.hpp"
#include "support/limits.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::sema {
namespace {

using Kind = Expr::Kind;
using Written = syntax::Expr::Kind;

/// The tokens of binary operators, and of their compound assignments, are in the operators' order.
Operator operatorOf(TokenKind token) {
    const TokenKind first = token > TokenKind::Assign ? TokenKind::StarAssign : TokenKind::Star;
    return token == TokenKind::Assign
               ? Operator::None
               : static_cast<Operator>(static_cast<int>(token) - static_cast<int>(first));
}

struct Swizzle {
    std::array<std::uint8_t, 4> components{};
    std::uint32_t count = 0;
};

std::optional<Swizzle> parseSwizzle(std::string_view text, const Type& type) {
    Swizzle swizzle;
    while (!text.empty() && swizzle.count < swizzle.components.size()) {
        std::size_t row = 0;
        std::size_t column = std::string_view("xyzwrgba").find(text[0]);
        std::size_t length = 1;
        if (type.is(Type::Kind::Matrix)) {
            const bool fromZero = text.starts_with("_m");
            length = fromZero ? 4 : 3;
            if (text[0] != '_' || text.size() < length)
                return std::nullopt;
            row = static_cast<std::size_t>(text[length - 2] - (fromZero ? '0' : '1'));
            column = static_cast<std::size_t>(text[length - 1] - (fromZero ? '0' : '1'));
        } else if (column != std::string_view::npos) {
            column %= 4;
        }
        if (row >= type.rows || column >= (type.isUnknown() ? 4 : type.columns))
            return std::nullopt;
        swizzle.components[swizzle.count++] = static_cast<std::uint8_t>(row * type.columns + column);
        text.remove_prefix(length);
    }
    return text.empty() ? std::optional(swizzle) : std::nullopt;
}

/// `texture.mips[level]` or `texture.sample[index]`, which a second subscript completes.
bool selectsLevel(const syntax::Expr& expr) {
    if (expr.kind != Written::Index || expr.operands[0]->kind != Written::Member)
        return false;
    const Name member = expr.operands[0]->name.parts.back().name;
    return member == "mips" || member == "sample";
}

} // namespace

Expr* Checker::make(Kind kind, const Type* type, TokenRange range, List<Expr> operands) {
    if (!expressions_.spend(1))
        exceed(range.first, fmt::format("its code has more than {} expressions", limits::expressions));
    auto* expr = arena_.make<Expr>();
    expr->kind = kind;
    expr->type = type;
    expr->range = range;
    expr->token = range.first;
    expr->operands = operands;
    expr->isExplicit = isSlang_ && kind == Kind::Unresolved;
    if (context_.body)
        context_.body->expressions.push_back(expr);
    if (observer_)
        observer_->made(*expr);
    return expr;
}

const Expr* Checker::makeConstant(Scalar value, TokenRange range) {
    Expr* expr = make(Kind::Constant, scalarType(value.kind()), range);
    expr->constant = value;
    return expr;
}

const Expr* Checker::check(const syntax::Expr& expr) {
    const auto deeper = descend(expr.kind == Written::Call ? 2 : 1, expr.range.first);
    switch (expr.kind) {
    case Written::Literal: return checkLiteral(expr);
    case Written::Name: return checkName(expr);
    case Written::This: return checkThis(expr.range);
    case Written::Member:
        if (const syntax::Expr* name = isSlang_ ? asStaticMember(expr) : nullptr)
            return checkName(*name);
        return checkMember(expr, check(*expr.operands[0]));
    case Written::Index: return checkIndex(expr);
    case Written::Call: return checkCall(expr);
    case Written::Cast: {
        const Type* type = resolveType(*expr.type);
        return expr.operands[0]->kind == Written::InitList ? checkInitializer(*expr.operands[0], type)
                                                           : cast(check(*expr.operands[0]), type, expr.range);
    }
    case Written::Prefix:
    case Written::Postfix: return checkUnary(expr);
    case Written::Binary:
    case Written::Comma: {
        const Expr* left = check(*expr.operands[0]);
        return checkBinary(expr, left, check(*expr.operands[1]));
    }
    case Written::Assign: return checkAssign(expr);
    case Written::Conditional: return checkConditional(expr);
    case Written::InitList: return checkInitializer(expr, unknownType());
    case Written::Sizeof: return checkSizeof(expr);
    case Written::Parenthesized: return check(*expr.operands[0]);
    case Written::Opaque: return checkOpaque(expr);
    case Written::Invalid: break;
    }
    return make(Kind::Unresolved, voidType(), expr.range);
}

const Expr* Checker::checkLiteral(const syntax::Expr& expr) {
    const std::string_view text = stream_.tokens[expr.range.first].text.text();
    if (expr.op == TokenKind::String) {
        Expr* string = make(Kind::String, stringType(), expr.range);
        string->string = arena_.make(text);
        return string;
    }
    if (expr.op == TokenKind::Character)
        return makeConstant(Scalar::ofInteger(ScalarKind::LiteralInt, characterValue(text)), expr.range);
    if (expr.op != TokenKind::Number)
        return makeConstant(Scalar::ofBool(expr.op == TokenKind::True), expr.range);
    std::optional<Scalar>& number = numbers_[stream_.tokens[expr.range.first].text];
    if (!number)
        number = parseNumber(text, target_.native16BitTypes);
    if (number)
        return makeConstant(*number, expr.range);
    // Slang has more suffixes.
    if (isSlang_)
        return make(Kind::Unresolved, unknownType(), expr.range);
    problems_.push_back({.kind = Problem::Kind::Parse,
                         .at = stream_.shown(expr.range),
                         .position = expr.range.first,
                         .message = fmt::format("`{}` is not a number", text)});
    return make(Kind::Unresolved, unknownType(), expr.range);
}

const Expr* Checker::checkName(const syntax::Expr& expr) {
    const Symbol* symbol = find(expr.name, false);
    // A variable may share its name with a type or a function.
    for (const Symbol* other = symbol; other && !symbol->variable; other = other->previous)
        if (other->variable)
            symbol = other;
    if (symbol && symbol->pattern && !symbol->isFunction())
        symbol = instantiate(*symbol->pattern, expr.name.parts.back());
    const bool isNear = symbol && symbol->variable && symbol->variable->storage <= Storage::Field;
    if (const Expr* own = isSlang_ && !isNear ? checkSlangName(expr, symbol) : nullptr)
        return own;
    return symbol && symbol->variable ? refer(*symbol->variable, expr.range) : checkUndeclared(expr);
}

const Expr* Checker::checkUndeclared(const syntax::Expr& expr) {
    const syntax::NamePart& last = expr.name.parts.back();
    std::optional<std::uint32_t> constant = findBuiltInConstant(last.name.text());
    if (!constant)
        constant = findBuiltInConstant(builtInSpelling(expr.name, expr.name.parts.size()));
    if (constant)
        return makeConstant(Scalar::ofInteger(ScalarKind::Uint, *constant), expr.range);

    Variable*& variable = undeclared_[last.name];
    if (!variable) {
        variable = arena_.make<Variable>();
        variable->name = last.name;
        variable->token = last.token;
        const bool isHeap = last.name == "ResourceDescriptorHeap" || last.name == "SamplerDescriptorHeap";
        variable->storage = isHeap ? Storage::Uniform : Storage::Undeclared;
        variable->type =
            isHeap ? types_.object(
                         findObject(last.name == "SamplerDescriptorHeap" ? "sampler heap" : "resource heap"),
                         voidType())
                   : unknownType();
    }
    if (variable->type->isUnknown())
        reportMiss({Miss::Kind::Value, last.token, expr.range},
                   fmt::format("cannot find `{}`", spelling(expr.name)));
    return refer(*variable, expr.range);
}

const Expr* Checker::refer(Variable& variable, TokenRange range) {
    variable.isReferenced = true;
    if (variable.storage == Storage::Field) {
        const Expr* self = checkThis(range);
        if (!self->is(Kind::This) || variable.slot + variable.type->slots > self->type->slots)
            return make(Kind::Unresolved, variable.type, range);
        Expr* field = make(Kind::Field, variable.type, range, {self});
        field->variable = &variable;
        return field;
    }
    // A local struct's method can see the locals around it, but has no way to them.
    const bool isLocal = variable.storage == Storage::Local || variable.storage == Storage::Parameter;
    if (isLocal && !variable.isConstant() &&
        (!context_.body || variable.token < context_.body->function->range.first ||
         variable.token > context_.body->function->range.last))
        return make(Kind::Unresolved, variable.type, range);
    Expr* expr = make(Kind::Variable, variable.type, range);
    expr->variable = &variable;
    return expr;
}

const Expr* Checker::checkThis(TokenRange range) {
    const Type* receiver = context_.body ? context_.body->function->receiver : nullptr;
    return receiver ? make(Kind::This, receiver, range) : make(Kind::Unresolved, unknownType(), range);
}

const Expr* Checker::contentsOf(const Expr* expr) {
    if (isSlang_ && isCoreStruct(*expr->type, "DescriptorHandle"))
        expr = openHandle(expr, false);
    return expr->type->is(Family::ConstantBuffer)
               ? make(Kind::Contents, expr->type->element, expr->range, {expr})
               : expr;
}

const Expr* Checker::checkMember(const syntax::Expr& expr, const Expr* base) {
    base = contentsOf(base);
    const Type& type = *base->type;
    const syntax::NamePart& member = expr.name.parts.back();
    if (observer_)
        observer_->accessed(member, type);
    if (type.isUnknown())
        return make(Kind::Swizzle, unknownType(), expr.range, {base});
    if (type.is(Type::Kind::Struct)) {
        const NameScope* qualifier = expr.name.parts.size() > 1 ? resolveQualifier(expr.name) : nullptr;
        const NameScope& members =
            qualifier ? *qualifier : *static_cast<const RecordScope*>(type.record)->members;
        const Symbol* symbol = findIn(members, member.name, UINT32_MAX);
        while (symbol && !symbol->variable)
            symbol = symbol->previous;
        if (symbol && symbol->variable->storage != Storage::Field)
            return refer(*symbol->variable, expr.range);
        if (symbol && symbol->variable->slot + symbol->variable->type->slots <= type.slots) {
            Expr* field = make(Kind::Field, symbol->variable->type, expr.range, {base});
            symbol->variable->isReferenced = true;
            field->variable = symbol->variable;
            field->token = member.token;
            return field;
        }
        if (members.isIncomplete && !isSlang_)
            return make(Kind::Unresolved, unknownType(), expr.range);
    } else if (const Expr* swizzle = type.isNumeric() ? checkSwizzle(expr, base) : nullptr) {
        return swizzle;
    } else if (member.name == "Length" && (type.is(Type::Kind::Array) || type.is(Family::Patch))) {
        return makeConstant(
            Scalar::ofInteger(ScalarKind::Uint, type.is(Family::Patch) ? type.arguments[0] : type.length),
            expr.range);
    }
    if (const Expr* own = isSlang_ ? checkSlangMember(expr, base) : nullptr)
        return own;
    reportMiss({Miss::Kind::Member, member.token, expr.range, base},
               fmt::format("cannot find member `{}` in `{}`", member.name.text(), typeName(type)));
    return make(Kind::Unresolved, unknownType(), expr.range);
}

const Expr* Checker::checkSwizzle(const syntax::Expr& expr, const Expr* base) {
    const std::optional<Swizzle> parsed = parseSwizzle(expr.name.parts.back().name.text(), *base->type);
    if (!parsed)
        return nullptr;
    Expr* swizzle =
        make(Kind::Swizzle, types_.scalarOrVector(base->type->scalar, parsed->count), expr.range, {base});
    swizzle->swizzle = parsed->components;
    swizzle->token = expr.name.parts.back().token;
    return swizzle;
}

const Type* Checker::indexedType(const Type& base) {
    switch (base.kind) {
    case Type::Kind::Array: return base.element;
    case Type::Kind::Scalar:
    case Type::Kind::Vector: return scalarType(base.scalar);
    case Type::Kind::Matrix: return types_.vector(base.scalar, base.columns);
    case Type::Kind::Object: break;
    default: return unknownType();
    }
    switch (base.object->family) {
    case Family::ResourceHeap: return types_.object(findObject("heap resource"), voidType());
    case Family::SamplerHeap: return types_.object(findObject("heap sampler"), voidType());
    case Family::NodeOutputArray:
        return types_.object(
            findObject(base.element->is(Type::Kind::Void) ? "EmptyNodeOutput" : "NodeOutput"), base.element);
    default: return base.element->is(Type::Kind::Void) ? unknownType() : base.element;
    }
}

const Expr* Checker::checkIndex(const syntax::Expr& expr) {
    const Expr* base = nullptr;
    const Expr* level = nullptr;
    if (const syntax::Expr& inner = *expr.operands[0]; selectsLevel(inner)) {
        base = check(*inner.operands[0]->operands[0]);
        level = check(*inner.operands[1]);
        if (!base->type->is(Family::Texture) && !base->type->is(Family::MultisampleTexture)) {
            const Expr* member = checkMember(*inner.operands[0], base);
            base = make(Kind::Index, indexedType(*member->type), inner.range,
                        {member, convert(level, scalarType(ScalarKind::Int))});
            level = nullptr;
        }
    } else {
        base = contentsOf(check(inner));
    }
    if (const Expr* own = isSlang_ ? checkSlangIndex(expr, base) : nullptr)
        return own;
    const Expr* index = check(*expr.operands[1]);
    const Type& type = *base->type;
    if (type.is(Type::Kind::Struct)) {
        if (const Expr* call = callOperator("[]", expr.range, {base, index}))
            return call;
        reportUnresolved(expr.range.last, fmt::format("cannot find `operator[]` in `{}`", typeName(type)));
        return make(Kind::Unresolved, unknownType(), expr.range, {index});
    }
    if (!type.isUnknown()) {
        const auto count =
            static_cast<std::uint32_t>(type.object ? std::max(type.object->coordinates(), 1) : 1);
        const bool keepsKind = index->type->isIntegral() && !isLiteral(index->type->scalar);
        index =
            convert(index, types_.scalarOrVector(keepsKind ? index->type->scalar : ScalarKind::Int, count));
    }
    if (level)
        return make(Kind::Index, indexedType(type), expr.range,
                    {base, index, convert(level, scalarType(ScalarKind::Uint))});
    return make(Kind::Index, indexedType(type), expr.range, {base, index});
}

const Expr* Checker::checkUnary(const syntax::Expr& expr) {
    const Expr* operand = check(*expr.operands[0]);
    const Type* type = operand->type;
    const bool postfix = expr.kind == Written::Postfix;
    if (expr.op == TokenKind::Star || expr.op == TokenKind::Amp)
        return checkPointerOperator(expr, operand);
    if (type->is(Type::Kind::Struct)) {
        Arguments operands = {operand};
        if (postfix)
            operands.push_back(makeConstant(Scalar(), expr.range));
        const Expr* call = callOperator(
            stream_.tokens[postfix ? expr.range.last : expr.range.first].text.text(), expr.range, operands);
        return call ? call : make(Kind::Unresolved, unknownType(), expr.range, {operand});
    }
    if (expr.op == TokenKind::PlusPlus || expr.op == TokenKind::MinusMinus) {
        const Expr* one =
            convert(makeConstant(Scalar::ofInteger(ScalarKind::LiteralInt, 1), expr.range), type);
        Expr* step = make(Kind::Assign, type, expr.range, {operand, one});
        step->op = expr.op == TokenKind::PlusPlus ? Operator::Add : Operator::Subtract;
        step->operationType = type;
        step->isPostfix = postfix;
        return isSlang_ ? finishSlangAssignment(step) : step;
    }
    if (expr.op == TokenKind::Bang)
        operand = toBool(operand);
    else if (!type->isNumeric())
        operand = convert(operand, unknownType());
    else if (type->scalar == ScalarKind::Bool || type->record)
        operand = convert(operand, types_.withScalar(type, commonKind(type->scalar, ScalarKind::Bool)));
    if (expr.op == TokenKind::Plus)
        return operand;
    Expr* unary = make(Kind::Unary, operand->type, expr.range, {operand});
    unary->op = expr.op == TokenKind::Minus  ? Operator::Negate
                : expr.op == TokenKind::Bang ? Operator::Not
                                             : Operator::BitNot;
    return unary;
}

const Expr* Checker::checkBinary(const syntax::Expr& expr, const Expr* left, const Expr* right) {
    if (expr.kind == Written::Comma)
        return make(Kind::Comma, right->type, expr.range, {left, right});
    const std::uint32_t token = expr.operands[0]->range.last + 1;
    if (left->type->is(Type::Kind::Struct) || right->type->is(Type::Kind::Struct))
        if (const Expr* call = callOperator(stream_.tokens[token].text.text(), expr.range, {left, right}))
            return call;
    const Operator op = operatorOf(expr.op);
    if (isSlang_ && left->type->is(Family::BufferPointer) && right->type->isIntegral() && !isComparison(op)) {
        Expr* moved = make(Kind::Binary, left->type, expr.range, {left, right});
        moved->op = op;
        return moved;
    }
    // An interface of the core module may give a struct its operators.
    if (isSlang_ && (left->type->is(Type::Kind::Struct) || right->type->is(Type::Kind::Struct)))
        return make(Kind::Unresolved,
                    isComparison(op) || left->type != right->type ? unknownType() : left->type, expr.range,
                    {left, right});
    const Type* type = operationType(op, left->type, right->type);
    if (type->isUnknown() && (op == Operator::And || op == Operator::Or))
        type = scalarType(ScalarKind::Bool);
    const Type* result = isComparison(op) ? types_.withScalar(type, ScalarKind::Bool) : type;
    Expr* binary = make(Kind::Binary, result, expr.range, {convert(left, type), convert(right, type)});
    binary->op = op;
    binary->token = token;
    return binary;
}

const Expr* Checker::checkAssign(const syntax::Expr& expr) {
    const Expr* target = check(*expr.operands[0]);
    const Operator op = operatorOf(expr.op);
    const Type* type = target->type;
    const Expr* value =
        op == Operator::None ? checkInitializer(*expr.operands[1], type) : check(*expr.operands[1]);
    if (op != Operator::None) {
        const std::string_view symbol = stream_.tokens[expr.operands[0]->range.last + 1].text.text();
        if (const Expr* call =
                type->is(Type::Kind::Struct) ? callOperator(symbol, expr.range, {target, value}) : nullptr)
            return call;
        const Type* computed = operationType(op, type, value->type);
        type = computed->isUnknown() ? computed : types_.withScalar(type, computed->scalar);
        value = convert(value, type);
    }
    Expr* assign = make(Kind::Assign, target->type, expr.range, {target, value});
    assign->op = op;
    assign->operationType = type;
    return isSlang_ ? finishSlangAssignment(assign) : assign;
}

const Expr* Checker::checkConditional(const syntax::Expr& expr) {
    const Expr* condition = toBool(check(*expr.operands[0]));
    const Expr* yes = check(*expr.operands[1]);
    const Expr* no = check(*expr.operands[2]);
    const Type* type = commonType(yes->type, no->type);
    // Literals that a run-time condition chooses between are constants no longer.
    if (!foldScalar(*condition))
        type = concrete(type);
    if (condition->type->components > 1 && type->isNumeric()) {
        type = types_.withScalar(commonShape(condition->type, type), type->scalar);
        condition = convert(condition, types_.withScalar(type, ScalarKind::Bool));
    } else {
        condition = convert(condition, scalarType(ScalarKind::Bool));
    }
    return make(Kind::Conditional, type, expr.range, {condition, convert(yes, type), convert(no, type)});
}

const Expr* Checker::checkSizeof(const syntax::Expr& expr) {
    const syntax::Expr* operand = expr.type ? nullptr : expr.operands[0];
    while (operand && operand->kind == Written::Parenthesized)
        operand = operand->operands[0];
    const Type* type = !operand ? resolveType(*expr.type)
                       : operand->kind == Written::Name && !find(operand->name, false)
                           ? findType(operand->name)
                           : nullptr;
    if (!type)
        type = check(*operand)->type;
    const std::optional<Extent> extent = packedExtent(*type);
    return extent ? makeConstant(Scalar::ofInteger(ScalarKind::Uint, static_cast<std::int64_t>(extent->size)),
                                 expr.range)
                  : make(Kind::Unresolved, scalarType(ScalarKind::Uint), expr.range);
}

const Expr* Checker::checkInitializer(const syntax::Expr& expr, const Type* type) {
    const bool unsized = type->is(Type::Kind::Array) && type->length == 0;
    if (expr.kind != Written::InitList) {
        const Expr* value = check(expr);
        return unsized && value->type->is(Type::Kind::Array) ? value : convert(value, type);
    }
    if (const Expr* list = isSlang_ ? checkSlangList(expr, type) : nullptr)
        return list;
    // Inner braces mean nothing in HLSL: the components are taken in order.
    Arguments items;
    std::uint64_t components = 0;
    bool counted = true;
    for (std::vector<const syntax::Expr*> pending = {&expr}; !pending.empty();) {
        const syntax::Expr* next = pending.back();
        pending.pop_back();
        if (next->kind == Written::InitList) {
            pending.insert(pending.end(), next->operands.rbegin(), next->operands.rend());
            continue;
        }
        const Expr* item = check(*next);
        items.push_back(type->withoutArrays().isNumeric() ? contentsOf(item) : item);
        components += items.back()->type->components;
        counted = counted && !item->type->isUnknown();
    }
    if (unsized && counted && type->element->components != 0 && !type->withoutArrays().isUnknown())
        type = types_.array(type->element, static_cast<std::uint32_t>(std::min<std::uint64_t>(
                                               components / type->element->components, UINT32_MAX)));
    return make(Kind::Construct, type, expr.range, List<Expr>(arena_.copy(items)));
}

} // namespace clippy::sema
