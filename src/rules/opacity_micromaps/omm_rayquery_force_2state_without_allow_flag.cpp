#include "rules/common/rays.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::omm_rayquery_force_2state_without_allow_flag {
namespace {

void check(Context& context) {
    const std::string allow = "RAYQUERY_FLAG_ALLOW_OPACITY_MICROMAPS";
    for (const Trace& trace : findTraces(context)) {
        const std::int64_t options = trace.isInline() ? trace.call.operands[0]->type->arguments[1] : -1;
        if (options < 0 || (options & flagNamed(allow)) != 0 || !trace.has("RAY_FLAG_FORCE_OMM_2_STATE") ||
            !context.isFirstVisit(&trace.call))
            continue;
        Report& report =
            context.report(trace.instance, trace.index,
                           fmt::format("`RAY_FLAG_FORCE_OMM_2_STATE` needs a query with `{}`", allow));
        const sema::Variable* query = trace.call.operands[0]->rootVariable();
        if (!query)
            continue;
        report.note(*query, "the query is declared here")
            .help("give it as the second argument of the query's type");
        const std::uint32_t close = query->typeRange.last;
        // A helper that takes the query names its type too.
        const auto takesQuery = [&](const sema::Function* function) {
            return std::ranges::count(function->parameters, query->type, &sema::Variable::type) != 0;
        };
        if (std::ranges::none_of(context.program().functions, takesQuery) &&
            context.stream().tokens[close].is(TokenKind::Greater) &&
            context.stream().spelling(query->typeRange).find(',') == std::string::npos)
            report.suggestion("allow micromaps", {context.edit().insertBefore({close, close}, ", " + allow)});
    }
}

} // namespace

extern const Rule rule = {
    .id = "omm-rayquery-force-2state-without-allow-flag",
    .category = "opacity-micromaps",
    .group = Group::Correctness,
    .fix = FixKind::Suggestion,
    .summary = "two-state micromaps forced on a query that allows none",
    .check = check,
};

} // namespace clippy::rules::omm_rayquery_force_2state_without_allow_flag
