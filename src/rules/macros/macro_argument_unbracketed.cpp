#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::macro_argument_unbracketed {
namespace {

/// Text that was written as one piece: an argument of one use of a macro, or all that the use expands to.
struct Piece {
    const Origin* origin = nullptr;
    bool isArgument = false;

    bool operator==(const Piece& other) const {
        return isArgument == other.isArgument && origin->useFirst.origin == other.origin->useFirst.origin &&
               origin->useFirst.offset == other.origin->useFirst.offset;
    }
};

std::vector<Piece> piecesOf(const TokenStream& stream, std::uint32_t token) {
    std::vector<Piece> pieces;
    for (const Origin* origin = &stream.map.origin(stream.tokens[token].origin);
         origin->kind != Origin::Kind::File;) {
        const bool isArgument = origin->kind == Origin::Kind::MacroArgument;
        if (isArgument)
            pieces.push_back({origin, true});
        pieces.push_back({origin, false});
        origin = &stream.map.origin(isArgument ? origin->before : origin->useFirst.origin);
    }
    return pieces;
}

/// Whether `(x inner a) outer b` is `x inner (a outer b)`, or with the operand on the right, its mirror
/// image.
bool regroupsHarmlessly(const Expr& outer, const Expr& inner, bool isLeft) {
    if (!outer.is(Expr::Kind::Binary))
        return false;
    const bool scales = outer.op == Operator::Multiply || outer.op == Operator::Divide;
    if (inner.is(Expr::Kind::Unary))
        return inner.op == Operator::Negate && scales;
    if (inner.op == Operator::Add)
        return isLeft && (outer.op == Operator::Add || outer.op == Operator::Subtract);
    if (inner.op == Operator::Multiply)
        return scales || outer.op == Operator::ShiftLeft;
    return inner.op == outer.op && inner.op >= Operator::BitAnd && !sema::isComparison(inner.op);
}

void checkOperand(Context& context, const Expr& outer, std::uint32_t sign, bool isLeft) {
    const TokenStream& stream = context.stream();
    const Expr& inner = (isLeft ? outer.operands.front() : outer.operands.back())->asWritten();
    const bool canReachOut = inner.is(Expr::Kind::Binary) || (isLeft && inner.is(Expr::Kind::Unary));
    if (!canReachOut || isBracketed(stream, inner) || regroupsHarmlessly(outer, inner, isLeft))
        return;
    for (const Piece& piece : piecesOf(stream, sign)) {
        const auto holds = [&](std::uint32_t token) {
            return std::ranges::count(piecesOf(stream, token), piece) != 0;
        };
        if (!holds(sign - 1) || !holds(sign + 1) || holds(inner.token) ||
            stream.map.written(stream.tokens[inner.token].location()).file->isBuiltIn() ||
            stream.map.written(stream.tokens[sign].location()).file->isBuiltIn())
            continue;
        TokenRange torn{sign, sign};
        while (torn.first > outer.range.first && holds(torn.first - 1))
            --torn.first;
        while (torn.last < outer.range.last && holds(torn.last + 1))
            ++torn.last;
        const std::string_view macro = piece.origin->macro.text();
        Report& report = context.report(
            torn, fmt::format("the `{}` beside {} `{}` takes only a part of it: this expands to `{}`",
                              stream.tokens[inner.token].text.text(),
                              piece.isArgument ? "this argument of" : "macro", macro,
                              stream.spelling(outer.range)));
        if (piece.isArgument)
            report.notes.push_back({stream.map.written(stream.tokens[inner.token].location()),
                                    "the parameter has no brackets here"});
        report
            .help(piece.isArgument ? "put brackets round the parameter in the macro"
                                   : "put brackets round the macro's body")
            .suggestion("bracket it here", context.edit().wrap(torn, "(", ")"));
        return;
    }
}

void check(Context& context) {
    const TokenStream& stream = context.stream();
    for (const Expr::Kind kind : {Expr::Kind::Binary, Expr::Kind::Conditional}) {
        forEachWritten(context, kind, [&](const Expr& outer) {
            const std::uint32_t sign =
                kind == Expr::Kind::Binary ? outer.token : operatorToken(stream, outer);
            if (stream.map.origin(stream.tokens[sign].origin).kind == Origin::Kind::File)
                return;
            for (const bool isLeft : {true, false})
                checkOperand(context, outer, sign, isLeft);
        });
    }
}

} // namespace

extern const Rule rule = {
    .id = "macro-argument-unbracketed",
    .category = "macros",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a macro's argument or body that the operators beside it tear apart",
    .check = check,
};

} // namespace clippy::rules::macro_argument_unbracketed
