#include "rules/common/stages.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::long_vector_non_elementwise_intrinsic {
namespace {

void check(Context& context) {
    constexpr std::string_view shortOnly[] = {"AddUint64",
                                              "D3DCOLORtoUBYTE4",
                                              "cross",
                                              "distance",
                                              "dst",
                                              "faceforward",
                                              "length",
                                              "normalize",
                                              "reflect",
                                              "refract",
                                              "NonUniformResourceIndex",
                                              "EvaluateAttributeAtSample",
                                              "EvaluateAttributeCentroid",
                                              "EvaluateAttributeSnapped",
                                              "GetAttributeAtVertex"};
    context.forEachExpression(
        Expr::Kind::Intrinsic, [&](const sema::Function& /*function*/, const Expr& call) {
            if (std::ranges::any_of(
                    call.operands,
                    [](const Expr* operand) { return isLongVector(*operand->asWritten().type); }) &&
                std::ranges::count(shortOnly, call.intrinsic->name) != 0)
                context
                    .report(call, fmt::format("`{}` is not defined for vectors of more than four elements",
                                              call.intrinsic->name))
                    .help("spell it out with `dot` and arithmetic on the elements");
        });
}

} // namespace

extern const Rule rule = {
    .id = "long-vector-non-elementwise-intrinsic",
    .category = "long-vectors",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a long vector passed to an intrinsic that is only defined for short ones",
    .check = check,
};

} // namespace clippy::rules::long_vector_non_elementwise_intrinsic
