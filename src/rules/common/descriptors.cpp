#include "rules/common/descriptors.hpp"

namespace clippy::rules {

bool isMarked(const Body& body, const Instruction& handle) {
    return std::ranges::any_of(body.indicesOf(handle), [&](Value index) {
        index = body.withoutCasts(index);
        // A marked float keeps its mark as it becomes an integer.
        return body[body[index].is(Op::Convert) ? body.resolve(body.operand(body[index], 0)) : index].is(
            Builtin::NonUniformResourceIndex);
    });
}

Index findLostMarker(const Instance& instance, Value index) {
    const Body& body = instance.body;
    if (instance.all(Builtin::NonUniformResourceIndex).empty())
        return 0;
    return analysis::walkBack(body, {&index, 1},
                              [&](Value value) {
                                  const Instruction& source = body[value];
                                  if (source.is(Builtin::NonUniformResourceIndex))
                                      return Walk::Stop;
                                  return (source.op >= Op::Unary && source.op <= Op::Math) ||
                                                 source.op >= Op::Phi
                                             ? Walk::Continue
                                             : Walk::Prune;
                              })
        .value_or(Value())
        .index();
}

void offerMarker(Context& context, Report& report, const ir::Step& step, bool isSafe) {
    const Expr& subscript = *step.source;
    const std::uint32_t close = subscript.range.last;
    std::uint32_t open = subscript.operands[1]->range.first - 1;
    while (context.stream().tokens[open].is(TokenKind::LeftParen) && open > subscript.range.first)
        --open;
    const bool hasBrackets = context.stream().tokens[open].is(TokenKind::LeftBracket) &&
                             !subscript.operands[1]->is(Expr::Kind::Comma);
    // Where Slang opens a `DescriptorHandle`, no subscript is written.
    if (context.target().isSlang() && subscript.operands[1]->range == subscript.range) {
        report.help("wrap the handle in `nonuniform(...)`");
        return;
    }
    report.offer(isSafe, "wrap the whole index in `NonUniformResourceIndex(...)`",
                 hasBrackets ? context.edit().wrap({open + 1, close - 1}, "NonUniformResourceIndex(", ")")
                             : std::vector<MaybeEdit>());
}

} // namespace clippy::rules
