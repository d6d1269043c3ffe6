#include "analysis/flow/paths.hpp"
#include "rules/common/stages.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::outputcomplete_missing {
namespace {

constexpr analysis::States settled = 1;
constexpr analysis::States pending = 2;

bool isRequest(const Instruction& step) {
    return step.is(Builtin::GetThreadRecords) || step.is(Builtin::GetGroupRecords);
}

bool isLeftPending(const Instance& instance, Index request) {
    const Body& body = instance.body;
    const auto states = analysis::followPaths(
        instance,
        [&](Index index, analysis::States before) {
            if (!body[index].is(Builtin::OutputComplete))
                return index == request ? pending : before;
            // Records whose origin is lost may be these.
            const std::vector<Index> origins =
                analysis::originsOf(body, body.operand(body[index], 0), isRequest);
            return origins.empty() || std::ranges::count(origins, request) != 0 ? settled : before;
        },
        body.loopOf(request) == 0 ? analysis::conditionsOf(body, body[request].guard)
                                  : std::vector<analysis::Condition>());
    // A loop may fill an array of records that a later loop completes.
    const bool isCollected = std::ranges::any_of(instance.queries.uses().of(request),
                                                 [&](auto use) { return body[use.user].is(Op::Insert); });
    return states && !isCollected && ((states->back() | (*states)[request]) & pending) != 0;
}

void check(Context& context) {
    const std::string help =
        "request and complete records from every thread, with a count of zero where it has none";
    for (const Instance* instance : context.instances()) {
        if (instance->entry.stage != Stage::Node)
            continue;
        bool diverges = false;
        for (const Builtin id :
             {Builtin::GetThreadRecords, Builtin::GetGroupRecords, Builtin::OutputComplete})
            for (const Index call : instance->all(id))
                diverges = (instance->entry.launch != sema::NodeLaunch::Thread &&
                            reportIfDivergent(context, *instance, call, help)) ||
                           diverges;
        for (const Index index : instance->all(Op::Intrinsic))
            if (!diverges && isRequest(instance->body[index]) && isLeftPending(*instance, index))
                context.report(*instance, index, "some path never calls `OutputComplete` on these records")
                    .help("call it on every path, even for a count of zero");
    }
}

} // namespace

extern const Rule rule = {
    .id = "outputcomplete-missing",
    .category = "work-graphs",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "node records that the whole group does not complete",
    .check = check,
};

} // namespace clippy::rules::outputcomplete_missing
