#include "rules/common/races.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::groupshared_passed_as_inout {
namespace {

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        if (!hasThreadGroups(instance->entry.stage))
            continue;
        for (const analysis::Race& race : context.memoryOf(*instance).collisions) {
            const ir::Access& access = accessAt(*instance, race.later.at);
            const Instruction& copy = instance->body[race.later.at];
            // A method works on its object in place.
            const auto isReceiver = [&](const Expr* call) {
                return call->hasReceiver && call->operands[0] == copy.source;
            };
            if (!access.isArgumentCopy || access.space != Space::GroupShared ||
                std::ranges::any_of(instance->body.sites[copy.site].function->calls, isReceiver))
                continue;
            context
                .report(*instance, race.later.at,
                        fmt::format("every thread gets its own copy of `{}` here, and writes all of it back "
                                    "over the others' work",
                                    race.cell))
                .help("let the function name the groupshared variable itself, or pass an index");
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "groupshared-passed-as-inout",
    .category = "workgroup",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "shared groupshared storage passed to an `out` or `inout` parameter",
    .check = check,
};

} // namespace clippy::rules::groupshared_passed_as_inout
