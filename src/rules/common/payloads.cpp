#include "rules/common/payloads.hpp"

#include "rules/common/blanks.hpp"
#include "rules/common/floats.hpp"
#include "rules/common/tree.hpp"

namespace clippy::rules {
namespace {

std::vector<const Instance*> shadersTaking(Context& context, Stage stage, const sema::Type& payload) {
    std::vector<const Instance*> shaders;
    for (const Instance* instance : context.instances())
        if (const sema::List<sema::Variable> parameters = instance->entry.function->parameters;
            instance->entry.stage == stage && !instance->caller && !parameters.empty() &&
            parameters[0]->type == &payload)
            shaders.push_back(instance);
    return shaders;
}

bool readsPayloadSlot(const Instance& shader, std::uint32_t slot) {
    analysis::BlankSearch search(shader, [](analysis::Uses::Use) { return false; });
    return std::ranges::any_of(shader.all(Op::Input), [&](Index index) {
        const ir::Input& input = shader.body.input(shader.body[index]);
        return input.element.root == shader.entry.function->parameters[0] &&
               input.element.slot + input.component == slot && search.find(index);
    });
}

/// Whether anything in the shader writes the member, or a struct that may hold it.
bool mayWriteMember(const TokenStream& stream, const Instance& shader, const sema::Variable& member) {
    const auto writes = [&](const Expr* expr) {
        for (std::size_t at = 0; at < expr->operands.size(); ++at) {
            const Expr& target = *expr->operands[at];
            if (expr->writesOperand(at) &&
                (!target.type->isNumeric() || hasPart(target, [&](const Expr& part) {
                    return part.is(Expr::Kind::Field) && part.variable == &member;
                })))
                return true;
        }
        return expr->is(Expr::Kind::Unresolved);
    };
    return std::ranges::any_of(shader.entry.reached, [&](const sema::Function* function) {
        return std::ranges::any_of(function->expressions, writes) ||
               !inactiveWithin(stream, function->range).empty();
    });
}

/// Whether the caller uses the slot after the call, without asking the payload what was hit.
bool isUsedUntested(const Instance& caller, Index call, std::uint32_t slot, std::uint32_t slots) {
    const Body& body = caller.body;
    std::vector<Value> payload;
    for (std::uint32_t at = 0; at < slots; ++at)
        payload.emplace_back(call, at);
    return std::ranges::any_of(caller.queries.uses().of(call), [&](analysis::Uses::Use use) {
        const Instruction& user = body[use.user];
        const bool computes = (user.op >= Op::Unary && user.op <= Op::Convert) || user.is(Op::Math);
        return body.operand(user, use.operand).component() == slot && user.guard == body[call].guard &&
               (user.is(Op::Store) || (computes && hasUntestedEffect(caller, use.user, payload)));
    });
}

} // namespace

bool needsPayloadSlot(Context& context, const Instance& caller, Index call, std::uint32_t slot) {
    constexpr std::int64_t skipsClosestHit = 8;
    const Instruction& trace = caller.body[call];
    const sema::Type& payload = *trace.source->operands.back()->type;
    const auto holdsForAll = [&](Stage stage, const std::function<bool(const Instance*)>& test) {
        const std::vector<const Instance*> shaders = shadersTaking(context, stage, payload);
        return !shaders.empty() && std::ranges::all_of(shaders, test);
    };
    const auto reads = [&](const Instance* shader) { return readsPayloadSlot(*shader, slot); };
    if (!trace.is(Builtin::TraceRay))
        return trace.is(Builtin::CallShader) && holdsForAll(Stage::Callable, reads);
    // An any-hit shader may fill the payload in for the others.
    if (!shadersTaking(context, Stage::AnyHit, payload).empty())
        return false;
    const bool runsClosestHit =
        (caller.body.integer(caller.body.operand(trace, 1)).value_or(0) & skipsClosestHit) == 0;
    const sema::Variable* member = memberAt(payload, slot);
    const auto leaves = [&](const Instance* shader) {
        return member && !mayWriteMember(context.stream(), *shader, *member);
    };
    return holdsForAll(Stage::Miss, reads) || (runsClosestHit && holdsForAll(Stage::ClosestHit, reads)) ||
           (holdsForAll(Stage::Miss, leaves) && isUsedUntested(caller, call, slot, payload.slots));
}

} // namespace clippy::rules
