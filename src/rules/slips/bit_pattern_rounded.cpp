#include "rules/frame/context.hpp"

namespace clippy::rules::bit_pattern_rounded {
namespace {

/// The `asuint` or `asint` of a float whose result the value is, perhaps as the least or greatest of several.
const Instruction* findBits(const Body& body, Value value) {
    const std::optional<Value> found = analysis::walkBack(body, {&value, 1}, [&](Value part) {
        const Instruction& source = body[part];
        if (source.is(Builtin::Reinterpret))
            return sema::isInteger(source.kind) && sema::bytesOf(source.kind) == 4 &&
                           source.source->operands[0]->asWritten().type->isFloating()
                       ? Walk::Stop
                       : Walk::Prune;
        const bool picksOne = source.is(Builtin::WaveMin) || source.is(Builtin::WaveMax) ||
                              source.is(Builtin::WaveReadLaneFirst) || body.resolve(part) != part;
        return picksOne ? Walk::Continue : Walk::Prune;
    });
    return found ? &body[*found] : nullptr;
}

/// Where the float is made an integer again, with nothing done to it between.
Index findReturnToInteger(const Instance& instance, Index conversion) {
    for (const analysis::Uses::Use use : instance.queries.uses().of(conversion))
        if (const Instruction& user = instance.body[use.user];
            (user.is(Op::Convert) && sema::isInteger(user.kind)) || user.is(Op::Atomic))
            return use.user;
    return 0;
}

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        const Body& body = instance->body;
        for (const Index bits : instance->all(Builtin::Reinterpret)) {
            instance->queries.uses().walkForward(bits, [&](analysis::Uses::Use use) {
                const Instruction& user = body[use.user];
                if (!user.is(Op::Convert))
                    return user.is(Op::Intrinsic) && user.source->intrinsic->isWaveOperation()
                               ? Walk::Continue
                               : Walk::Prune;
                const Instruction* origin = sema::isFloat(user.kind) && user.kind != ScalarKind::Double
                                                ? findBits(body, body.operand(user, 0))
                                                : nullptr;
                const Index back = origin ? findReturnToInteger(*instance, use.user) : 0;
                if (back != 0 && context.isFirstVisit(user.source))
                    context
                        .report(*instance, use.user,
                                "this converts the bits of a float to a float, which keeps only 24 of the 32")
                        .note(*writtenSource(body, *origin), "the bits are taken here")
                        .note(*writtenSource(body, body[back]), "and used as an integer again here")
                        .help("keep them in a `uint`");
                return Walk::Prune;
            });
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "bit-pattern-rounded",
    .category = "slips",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "the bits from `asuint` kept in a float, which rounds them",
    .check = check,
};

} // namespace clippy::rules::bit_pattern_rounded
