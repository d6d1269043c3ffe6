#include "rules/common/consensus.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::length_comparison {
namespace {

bool isOnlyCompared(const Instance& instance, Index index) {
    const Body& body = instance.body;
    const auto uses = instance.queries.uses().of(index);
    return body[index].kind == ScalarKind::Float && !uses.empty() &&
           std::ranges::all_of(uses, [&](analysis::Uses::Use use) {
               const Instruction& test = body[use.user];
               const bool orders = test.is(Op::Binary) && test.operation >= Operator::Less &&
                                   test.operation <= Operator::GreaterEqual;
               return orders && test.site == body[index].site &&
                      instance.queries.ranges.ofOperand(test, 1 - use.operand).low >= 0;
           });
}

void check(Context& context) {
    Consensus compared;
    for (const Builtin id : {Builtin::Length, Builtin::Distance})
        context.forEach(id, [&](const Instance& instance, Index index, const Instruction&) {
            compared.vote(instance, index, isOnlyCompared(instance, index));
        });
    for (const Consensus::Witness& witness : compared.unanimous())
        context
            .report(*witness.instruction().source,
                    "this length is only compared, so its square root is not needed")
            .help("compare `dot(v, v)` with the square of the bound");
}

} // namespace

extern const Rule rule = {
    .id = "length-comparison",
    .category = "math",
    .group = Group::Pedantic,
    .fix = FixKind::None,
    .summary = "a length that is only compared, and needs no square root",
    .check = check,
};

} // namespace clippy::rules::length_comparison
