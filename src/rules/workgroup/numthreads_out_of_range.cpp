#include "rules/frame/context.hpp"

namespace clippy::rules::numthreads_out_of_range {
namespace {

void check(Context& context) {
    for (const sema::EntryPoint& entry : context.entryPoints()) {
        const sema::Attribute* size = entry.attribute("numthreads");
        if (!size)
            continue;
        // A mesh or amplification group that is merely too large has a rule of its own.
        const bool hasOwnLimit = entry.stage == Stage::Mesh || entry.stage == Stage::Amplification;
        std::string fault;
        for (std::size_t axis = 0; axis < 3 && fault.empty(); ++axis) {
            const std::int64_t limit = axis == 2 ? 64 : 1024;
            const std::int64_t value = size->integer(axis).value_or(1);
            if (value < 1 || (value > limit && !hasOwnLimit))
                fault = fmt::format("the group's {} size is {}, and must be from 1 to {}", "XYZ"[axis], value,
                                    limit);
        }
        if (fault.empty() && entry.threads() > 1024 && !hasOwnLimit)
            fault = fmt::format("the group has {} threads, and the limit is 1024", entry.threads());
        if (!fault.empty())
            context.report(*size, fault).help("use a smaller group and dispatch more of them");
    }
}

} // namespace

extern const Rule rule = {
    .id = "numthreads-out-of-range",
    .category = "workgroup",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a thread group that Direct3D does not allow",
    .check = check,
};

} // namespace clippy::rules::numthreads_out_of_range
