#include "rules/common/floats.hpp"

#include "rules/common/consensus.hpp"
#include "sema/constants.hpp"

namespace clippy::rules {

Value plainFloat(const Body& body, Value value) {
    for (value = body.resolve(value); body[value].is(Op::Convert) && sema::isFloat(body[value].kind) &&
                                      sema::isFloat(body[value].operandKind());)
        value = body.resolve(body.operand(body[value], 0));
    return value;
}

std::optional<double> realOf(const Body& body, Value value) {
    const std::optional<sema::Scalar> constant = body.constant(body.resolve(value));
    return constant ? std::optional(constant->real()) : std::nullopt;
}

std::optional<Value> withConstant(const Body& body, const Instruction& instruction, Operator op,
                                  const std::function<bool(double)>& matches) {
    if (!instruction.isBinary(op))
        return std::nullopt;
    const bool commutes = op == Operator::Add || op == Operator::Multiply || op == Operator::BitAnd;
    for (std::size_t side = commutes ? 0 : 1; side < 2; ++side)
        if (const std::optional<double> constant = realOf(body, body.operand(instruction, side));
            constant && matches(*constant))
            return plainFloat(body, body.operand(instruction, 1 - side));
    return std::nullopt;
}

namespace {

bool testsAnyOf(const Body& body, Value condition, Values subjects) {
    // A test that is far removed from the subject says little of it.
    int steps = 0;
    return analysis::walkBack(body, {&condition, 1},
                              [&](Value value) {
                                  if (std::ranges::any_of(subjects, [&](Value subject) {
                                          return body.same(value, subject, 4);
                                      }))
                                      return Walk::Stop;
                                  return ++steps > 48 || body[value].accessesMemory() ||
                                                 body[value].hasRole(Role::Fetch)
                                             ? Walk::Prune
                                             : Walk::Continue;
                              })
        .has_value();
}

bool guardTestsAnyOf(const Body& body, std::uint32_t guard, Values subjects) {
    for (int count = 0; guard != 0 && count < 16; guard = body.guards[guard].parent, ++count)
        if (testsAnyOf(body, body.guards[guard].condition, subjects))
            return true;
    return false;
}

} // namespace

bool hasUntestedEffect(const Instance& instance, Index index, Values subjects) {
    const Body& body = instance.body;
    int steps = 0;
    return !guardTestsAnyOf(body, body[index].guard, subjects) &&
           instance.queries.uses().walkForward(index, [&](analysis::Uses::Use use) {
               const Instruction& user = body[use.user];
               const std::uint32_t guard =
                   user.is(Op::Phi) ? body[body.edgeInto(user, use.operand)].guard : user.guard;
               if (++steps > 256 || (guard != body[index].guard && guardTestsAnyOf(body, guard, subjects)) ||
                   (user.is(Op::Select) && testsAnyOf(body, body.operand(user, 0), subjects)))
                   return Walk::Prune;
               return user.is(Op::Store) || user.is(Op::Atomic) || user.is(Op::Output) ? Walk::Stop
                                                                                       : Walk::Continue;
           });
}

bool isTested(const Instance& instance, Index index, Values subjects) {
    const Body& body = instance.body;
    const auto testsSubject = [&](Value condition) { return testsAnyOf(body, condition, subjects); };
    if (guardTestsAnyOf(body, body[index].guard, subjects))
        return true;
    int steps = 0;
    return instance.queries.uses().walkForward(index, [&](analysis::Uses::Use use) {
        const Instruction& user = body[use.user];
        const Index region = body.branchOrLoopOf(user);
        const Index branch = user.is(Op::Phi) ? user.construct() : region > index ? region : 0;
        if (user.is(Builtin::IsNan) || user.is(Builtin::IsFinite) ||
            (user.is(Op::Select) && use.operand != 0 && testsSubject(body.operand(user, 0))))
            return Walk::Stop;
        if ((body[branch].is(Op::If) && testsSubject(body.operand(body[branch], 0))) ||
            (user.guard != body[index].guard && user.guard != 0 &&
             testsSubject(body.guards[user.guard].condition)))
            return Walk::Stop;
        return ++steps > 64 ? Walk::Prune : Walk::Continue;
    });
}

bool isAlwaysClamped(const Instance& instance, Index index) {
    const analysis::Uses& uses = instance.queries.uses();
    return uses.isLive(index) && !uses.walkForward(index, [&](analysis::Uses::Use use) {
        const Instruction& user = instance.body[use.user];
        if (user.is(Builtin::Saturate) || user.is(Builtin::Max) || user.is(Builtin::Clamp))
            return Walk::Prune;
        const bool isArithmetic = (user.op >= Op::Unary && user.op <= Op::Convert) ||
                                  user.is(Builtin::Lerp) || user.is(Builtin::Mad);
        return isArithmetic && user.site == instance.body[index].site ? Walk::Continue : Walk::Stop;
    });
}

bool feedsPrecise(const sema::Function& function, const Expr& expr) {
    const auto isPrecise = [](const sema::Variable* variable) {
        return variable && variable->has(Modifier::Precise);
    };
    if (isPrecise(&function.result))
        return true;
    // Each pair is a variable and an expression that is assigned to it.
    std::vector<std::pair<const sema::Variable*, TokenRange>> assignments;
    for (const sema::Variable* local : function.locals)
        if (local->initializer)
            assignments.emplace_back(local, local->initializer->range);
    for (const Expr* other : function.expressions) {
        if (!other->is(Expr::Kind::Assign))
            continue;
        const Expr& target = *other->operands[0];
        assignments.emplace_back(target.is(Expr::Kind::Field) && isPrecise(target.variable)
                                     ? target.variable
                                     : target.rootVariable(),
                                 other->range);
    }
    if (std::ranges::none_of(assignments, isPrecise, &decltype(assignments)::value_type::first))
        return false;
    std::unordered_set<const sema::Variable*> reached;
    for (std::vector<std::uint32_t> pending = {expr.token}; !pending.empty();) {
        const std::uint32_t token = pending.back();
        pending.pop_back();
        for (const auto& [variable, range] : assignments) {
            if (token < range.first || token > range.last || !reached.insert(variable).second)
                continue;
            if (isPrecise(variable))
                return true;
            for (const Expr* use : function.expressions)
                if (use->is(Expr::Kind::Variable) && use->variable == variable)
                    pending.push_back(use->token);
        }
    }
    return false;
}

bool areAlike(const Context& context, const Expr& a, const Expr& b) {
    const auto tokensOf = [&](const Expr& expr) {
        return std::span(context.stream().tokens)
            .subspan(expr.range.first, expr.range.last - expr.range.first + 1);
    };
    return std::ranges::equal(tokensOf(a), tokensOf(b), {}, &Token::text, &Token::text) &&
           !sema::hasSideEffects(a);
}

std::optional<double> literalOf(const Context& context, const Expr& expr) {
    const Expr& written = expr.asWritten();
    if (written.is(Expr::Kind::Unary) && written.op == Operator::Negate) {
        const std::optional<double> magnitude = literalOf(context, *written.operands[0]);
        return magnitude ? std::optional(-*magnitude) : std::nullopt;
    }
    const bool isLiteral = written.is(Expr::Kind::Constant) &&
                           context.stream().tokens[written.token].is(TokenKind::Number) &&
                           !context.stream().isFromMacroBody(written.token);
    return isLiteral ? std::optional(written.constant.real()) : std::nullopt;
}

std::vector<const Expr*>
findRedundantCalls(Context& context, Builtin id, Builtin needs,
                   const std::function<bool(const Instance&, const Instruction&)>& isRedundant) {
    Consensus redundant;
    for (const sema::Function* function : context.program().functions) {
        const auto count = [&](Builtin which) {
            return std::ranges::count_if(function->intrinsicCalls,
                                         [&](const Expr* call) { return call->is(which); });
        };
        if (function->isTemplateInstance || count(id) == 0 ||
            (needs != Builtin::Other && count(needs) < (needs == id ? 2 : 1)))
            continue;
        const Instance* instance = context.isolated(*function);
        for (const Index index : instance ? instance->all(id) : std::span<const Index>())
            redundant.vote(*instance, index, isRedundant(*instance, instance->body[index]));
    }
    std::vector<const Expr*> calls;
    for (const Consensus::Witness& witness : redundant.unanimous()) {
        const Expr& call = *witness.instruction().source;
        // A component that is constant was folded away, and had no vote.
        const auto votes = std::ranges::count_if(witness.instance->all(id), [&](Index index) {
            return witness.instance->body[index].source == &call;
        });
        if (!context.stream().isFromMacroBody(call.token) &&
            (witness.instruction().is(Op::Intrinsic) || votes == call.type->slots))
            calls.push_back(&call);
    }
    return calls;
}

bool isRedundantInEveryBuild(const Context& context, const Expr& call) {
    const Expr& argument = *call.operands[0];
    const bool isSquare = (argument.isBinary(Operator::Multiply) || argument.is(Builtin::Dot)) &&
                          areAlike(context, *argument.operands[0], *argument.operands[1]);
    if (argument.is(Builtin::Saturate))
        return context.edit().isPlainlyWritten({call.range.first, argument.token + 1}) &&
               context.edit().isPlainlyWritten({argument.range.last, call.range.last});
    if (isSquare)
        return context.edit().isPlainlyWritten(call.range);
    const auto owner = std::ranges::find_if(context.program().functions, [&](const sema::Function* function) {
        return function->range.first <= call.token && call.token <= function->range.last;
    });
    const auto isGlobalConstant = [](const Expr* expr) {
        return expr->is(Expr::Kind::Variable) && expr->variable->storage == sema::Storage::Static;
    };
    return owner != context.program().functions.end() && context.edit().isPlainlyWritten((*owner)->range) &&
           std::ranges::none_of((*owner)->expressions, isGlobalConstant);
}

bool holdsOnEveryPath(const Body& body, Value value, const std::function<bool(const Instruction&)>& matches,
                      int depth) {
    const Instruction& source = body[body.resolve(value)];
    if (!source.is(Op::Phi) && !source.is(Op::Select))
        return matches(source);
    return depth > 0 && std::ranges::all_of(body.operands(source).subspan(source.is(Op::Select) ? 1 : 0),
                                            [&](Value operand) {
                                                return holdsOnEveryPath(body, operand, matches, depth - 1);
                                            });
}

} // namespace clippy::rules
