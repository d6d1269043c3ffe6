#include "rules/frame/context.hpp"

namespace clippy::rules::mesh_numthreads_over_128 {
namespace {

void check(Context& context) {
    constexpr std::uint64_t largest = 128;
    for (const sema::EntryPoint& entry : context.entryPoints())
        if (const sema::Attribute* size = entry.attribute("numthreads");
            size && (entry.stage == Stage::Mesh || entry.stage == Stage::Amplification) &&
            entry.threads() > largest)
            noteStage(
                context.report(*size, fmt::format("the group has {} threads, but {} may have at most {}",
                                                  entry.threads(), describeStage(entry.stage), largest)),
                entry);
}

} // namespace

extern const Rule rule = {
    .id = "mesh-numthreads-over-128",
    .category = "mesh",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a mesh or amplification group of more than 128 threads",
    .check = check,
};

} // namespace clippy::rules::mesh_numthreads_over_128
