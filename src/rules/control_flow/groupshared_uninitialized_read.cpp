#include "rules/common/races.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::groupshared_uninitialized_read {
namespace {

/// In Slang a mesh shader may read the variable that its amplification shader dispatched.
bool isPayload(const Context& context, const sema::Variable& variable) {
    return std::ranges::any_of(context.program().functions, [&](const sema::Function* function) {
        return std::ranges::any_of(function->intrinsicCalls, [&](const Expr* call) {
            return call->is(Builtin::DispatchMesh) && call->operands.back()->rootVariable() == &variable;
        });
    });
}

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        if (!hasThreadGroups(instance->entry.stage))
            continue;
        for (const analysis::BlankRead& blank : context.memoryOf(*instance).blankReads) {
            const sema::Variable& variable = *accessAt(*instance, blank.read.at).root;
            if (context.target().isSlang() && instance->entry.stage == Stage::Mesh &&
                isPayload(context, variable))
                continue;
            // One missing initialisation is one fault.
            if (needsOneWidth(*instance, blank.witness) || !context.isFirstVisit(&variable))
                continue;
            const std::string_view verb = instance->body[blank.read.at].is(Op::Atomic) ? "updates" : "reads";
            Report& report = context.report(*instance, blank.read.at,
                                            fmt::format("thread {} {} `{}`, which no thread has written",
                                                        blank.read.thread, verb, blank.cell));
            if (variable.initializer)
                report.note(*variable.initializer,
                            "this initializer is ignored: groupshared memory starts with whatever was there");
            else
                report.note(variable, blank.isPartlyWritten
                                          ? "the stores before cover only part of this"
                                          : "groupshared memory starts with whatever was there");
            noteWitness(report, *instance, blank.witness).help("write it first, and then sync the group");
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "groupshared-uninitialized-read",
    .category = "control-flow",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a read of groupshared memory that nothing has written",
    .check = check,
};

} // namespace clippy::rules::groupshared_uninitialized_read
