#include "rules/common/races.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::same_address_store_race {
namespace {

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        if (!hasThreadGroups(instance->entry.stage))
            continue;
        for (const analysis::Race& race : context.memoryOf(*instance).collisions) {
            const Expr& store = *instance->body[race.later.at].source;
            if (accessAt(*instance, race.later.at).isArgumentCopy || needsOneWidth(*instance, race.witness) ||
                !context.isFirstVisit(&store))
                continue;
            Report& report =
                context
                    .report(
                        *instance, race.later.at,
                        fmt::format(
                            "threads {} and {} both write `{}` here, so only one of their results is kept",
                            race.earlier.thread, race.later.thread, race.cell))
                    .help(
                        "use an `Interlocked` operation, give each thread its own element, or let one thread "
                        "write");
            const Body& body = instance->body;
            if (const Index branch = body.guards[body[race.later.at].guard].branch;
                branch != 0 && instance->fact(body.operand(body[branch], 0)).variesWithin(Scope::Group))
                report.note(*body[branch].source, "this condition lets both through")
                    .causedBy(*body[branch].source);
            noteWitness(report, *instance, race.witness);
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "same-address-store-race",
    .category = "workgroup",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "several threads storing different values to one address",
    .check = check,
};

} // namespace clippy::rules::same_address_store_race
