#include "rules/common/blanks.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::uninitialized_read {
namespace {

void check(Context& context) {
    forEachBlankFault(context, [&](const BlankFault& fault) {
        const Body& body = fault.instance->body;
        const sema::Variable& variable = *fault.blank.variable;
        if (fault.writer || !fault.user().source)
            return;
        Report& report = context.report(*fault.instance, fault.first.use.user, "").causedBy(variable);
        const bool isOnSomePaths = noteSkips(report, fault);
        report.message = fmt::format("this uses {}, which {}", describeSlots(variable, fault.slots),
                                     isOnSomePaths ? "one path leaves unwritten" : "nothing has written");
        // The data may never take that path, and nothing may read what is only passed on.
        if (isOnSomePaths || fault.first.isCopy)
            report.atMost(Level::Warning);
        if (variable.isOutput()) {
            report
                .note(variable,
                      fmt::format("an `out` parameter starts with no value, whatever is passed to `{}`",
                                  body.sites[body[fault.blank.index].site].function->name.text()))
                .help("write it first, or make it `inout` to start from the caller's value");
            return;
        }
        report.note(variable, fmt::format("`{}` is declared here with no value", variable.name.text()))
            .help(isOnSomePaths ? "write it on every path" : "write it before this");
        if (fault.user().is(Op::Intrinsic) && fault.user().source->inouts != 0)
            report.help(
                "give it a value first: the shaders that this runs read it, or a miss leaves it as it is");
        suggestZero(context, report, variable);
    });
}

} // namespace

extern const Rule rule = {
    .id = "uninitialized-read",
    .category = "values",
    .group = Group::Correctness,
    .fix = FixKind::Suggestion,
    .summary = "a value that is used before anything writes it",
    .check = check,
};

} // namespace clippy::rules::uninitialized_read
