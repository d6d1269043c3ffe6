#include "rules/frame/context.hpp"

namespace clippy::rules::numthreads_not_wave_aligned {
namespace {

void check(Context& context) {
    for (const sema::EntryPoint& entry : context.entryPoints()) {
        const std::uint64_t threads = entry.threads();
        const std::uint64_t width = entry.minWaveSize != 0 ? entry.minWaveSize : 32;
        if (entry.stage != Stage::Compute || threads <= 32)
            continue;
        const std::uint64_t lanes = (threads + width - 1) / width * width;
        if (5 * (lanes - threads) < lanes)
            continue;
        context
            .report(*entry.attribute("numthreads"),
                    fmt::format("{} threads fill waves of {} only in part, which leaves {} of {} lanes idle",
                                threads, width, lanes - threads, lanes))
            .help(fmt::format("use a multiple of {} threads, and change the dispatch to match", width));
    }
}

} // namespace

extern const Rule rule = {
    .id = "numthreads-not-wave-aligned",
    .category = "workgroup",
    .group = Group::Pedantic,
    .fix = FixKind::None,
    .summary = "a thread group that leaves much of its last wave idle",
    .check = check,
};

} // namespace clippy::rules::numthreads_not_wave_aligned
