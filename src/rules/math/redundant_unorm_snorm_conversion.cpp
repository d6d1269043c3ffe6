#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

#include <cmath>

namespace clippy::rules::redundant_unorm_snorm_conversion {
namespace {

void check(Context& context) {
    context.forEach(Op::Binary, [&](const Instance& instance, Index index, const Instruction& scaling) {
        const Body& body = instance.body;
        if (scaling.operation > Operator::Divide)
            return;
        const std::optional<Value> scaled =
            withConstant(body, scaling, scaling.operation, [&](double constant) {
                const double divisor = scaling.operation == Operator::Divide ? constant
                                       : constant > 0                        ? 1 / constant
                                                                             : 0;
                return std::ranges::any_of(std::array{127.0, 255.0, 32767.0, 65535.0}, [&](double full) {
                    return std::abs(divisor - full) < full * 1e-3;
                });
            });
        if (!scaled)
            return;
        const Instruction& read = body[*scaled];
        const bool isFetch =
            (read.hasRole(Role::Fetch) || read.hasRole(Role::ImplicitSample)) && read.source->hasReceiver;
        const sema::Type* resource = read.is(Op::Load) ? body.access(read).resource
                                     : isFetch         ? read.source->operands[0]->type
                                                       : nullptr;
        if (!resource || !resource->normalized || !context.isFirstVisit(scaling.source))
            return;
        context
            .report(instance, index,
                    "this value is already normalised, so scaling it again leaves next to nothing")
            .note(*read.source, "it is read here from a resource of `unorm` or `snorm` elements")
            .help("remove the scale");
    });
}

} // namespace

extern const Rule rule = {
    .id = "redundant-unorm-snorm-conversion",
    .category = "math",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a normalised texel that is scaled down again",
    .check = check,
};

} // namespace clippy::rules::redundant_unorm_snorm_conversion
