#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::redundant_normalize {
namespace {

void check(Context& context) {
    std::unordered_map<const Expr*, const Expr*> firstCalls;
    const auto isRedundant = [&](const Instance& instance, const Instruction& outer) {
        const Body& body = instance.body;
        const Values vector = body.operands(outer);
        const Index inner = body.resolve(vector.front()).index();
        if (!body[inner].is(Builtin::Normalize) || body[inner].source->type != outer.source->type ||
            context.stream().isFromMacroBody(body[inner].source->token))
            return false;
        for (std::uint32_t at = 0; at < vector.size(); ++at)
            if (body.resolve(vector[at]) != Value(inner, at))
                return false;
        firstCalls[outer.source] = body[inner].source;
        return true;
    };
    for (const Expr* call : findRedundantCalls(context, Builtin::Normalize, Builtin::Normalize, isRedundant))
        context.report(*call, "this vector is normalized already")
            .note(*firstCalls[call], "it is normalized here")
            .suggestion("remove the second `normalize`", context.edit().unwrap(*call));
}

} // namespace

extern const Rule rule = {
    .id = "redundant-normalize",
    .category = "saturate-redundancy",
    .group = Group::Pedantic,
    .fix = FixKind::Suggestion,
    .summary = "`normalize` of a vector that is normalized already",
    .check = check,
};

} // namespace clippy::rules::redundant_normalize
