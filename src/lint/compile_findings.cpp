#include "lint/compile_findings.hpp"

#include "lint/discovery.hpp"

#include <algorithm>

namespace clippy::lint {
namespace {

/// Such a shader needs model 6.6, whatever a stale build file says.
bool usesDescriptorHeap(const sema::EntryPoint& entry) {
    return std::ranges::any_of(entry.reached, [](const sema::Function* function) {
        return std::ranges::any_of(function->expressions, [](const sema::Expr* expr) {
            return expr->type->is(sema::Family::ResourceHeap) || expr->type->is(sema::Family::SamplerHeap);
        });
    });
}

bool lacksGradients(const rules::Context& context, const sema::EntryPoint& entry) {
    // ReShade and OBS, whose passes name no profile, also compile for OpenGL, which samples the first level.
    if ((context.program().isEffect || context.target().declaresTextures) && entry.model == 0)
        return false;
    if (entry.stage == Stage::Compute)
        return (entry.model != 0 ? entry.model < 606 && !context.target().spirv : context.isForFxc(entry)) &&
               !usesDescriptorHeap(entry);
    return entry.stage != Stage::Pixel && entry.stage != Stage::Library && entry.stage != Stage::Unknown &&
           !hasThreadGroups(entry.stage);
}

bool reachesGradient(const sema::EntryPoint& entry) {
    return std::ranges::any_of(entry.reached, [](const sema::Function* function) {
        return std::ranges::any_of(function->intrinsicCalls,
                                   [](const sema::Expr* call) { return call->intrinsic->takesGradient(); });
    });
}

} // namespace

CompileFindings::CompileFindings(SourceCache& cache, const sema::Unit& unit, const Job& job)
    : review_(cache, unit, job.options.includes), isInFolder_(job.mayBeHeader) {
    review_.isLoneHeader =
        unit.program.entryPoints.empty() && (job.mayBeHeader || isHeaderName(job.file->path()));
    sema::compile::findErrors(review_);
}

ProblemFinding CompileFindings::describe(const sema::compile::Error& error) const {
    const TokenStream& stream = review_.stream;
    const FileRange at = stream.shown(error.range);
    Finding finding = makeDiagnostic(diagnostics::compile, Place::of(at), error.message, error.help);
    for (const ExpansionStep& step : stream.map.expansions(stream.tokens[error.range.first].location()))
        if (!step.written.file->isBuiltIn())
            finding.notes.push_back(
                {Place::of(step.written), fmt::format("in the macro `{}`", step.macro.text())});
    for (const sema::compile::Error::Note& note : error.notes)
        if (const FileRange place = stream.shown(note.range); !place.file->isBuiltIn())
            finding.notes.push_back({Place::of(place), note.message});
    // One member that was renamed, say, spoils each of its uses. A named file shows them all.
    if (isInFolder_ && error.miss != 0 && !finding.notes.empty())
        finding.cause = fmt::format("{}\n{}\n{}", finding.notes.back().place.file,
                                    finding.notes.back().place.beginOffset, error.message);
    if (const std::optional<FileRange> name =
            error.meant.empty() ? std::nullopt : stream.editable(error.range);
        name && !stream.isFromMacroBody(error.range.first))
        finding.fix = Fix{
            fmt::format("write `{}`", error.meant), false, {{Place::of(*name), std::string(error.meant)}}};
    return {at, std::move(finding)};
}

void CompileFindings::addTo(std::vector<ProblemFinding>& problems) {
    for (const sema::compile::Error& error : review_.errors) {
        if (error.miss != 0)
            std::erase_if(problems, [&](const ProblemFinding& problem) {
                return problem.finding.rule == diagnostics::unresolved && problem.finding.gap &&
                       problem.at == review_.stream.shown(error.miss) &&
                       problem.finding.gap->subjects.size() == 1;
            });
        problems.push_back(describe(error));
    }
}

std::optional<sema::compile::Error> CompileFindings::judge(const rules::Instance& instance,
                                                           rules::Index index) {
    const ir::Body& body = instance.body;
    const ir::Instruction& instruction = body[index];
    const sema::Function& entry = *instance.entry.function;
    sema::compile::Certainty& certainty = review_.certainty;
    const auto isSure = [&](const sema::Expr& call) {
        return certainty.isSteady(call.range) && !certainty.isOptional(call.token, entry.token);
    };
    // The gradient of a constant folds away.
    const bool isFolded = instruction.hasRole(sema::Role::Derivative) &&
                          instance.agreeAcross(body.operands(instruction), sema::Scope::Dispatch);
    if (!instruction.source->intrinsic->takesGradient() || isFolded || instance.flow(index).isUnknown ||
        !instance.queries.uses().isLive(index) || !isSure(*instruction.source))
        return std::nullopt;
    sema::compile::Error error{instruction.source->range,
                               fmt::format("`{}` needs a gradient, which {} does not have",
                                           instruction.source->intrinsic->name,
                                           rules::describeStage(instance.entry.stage))};
    if (instruction.hasRole(sema::Role::ImplicitSample))
        error.help = instruction.is(sema::Builtin::LegacySample) ? "give a level, as `tex2Dlod` does"
                                                                 : "give a level, as `SampleLevel` does";
    for (std::uint32_t site = instruction.site; site != 0; site = body.sites[site].parent) {
        const ir::Site& call = body.sites[site];
        if (!call.call || !isSure(*call.call) || certainty.unread().declares(call.function->name))
            return std::nullopt;
        error.notes.push_back(
            {call.call->range, fmt::format("`{}` is called here", call.function->name.text())});
    }
    error.notes.push_back(
        {{entry.token, entry.token},
         fmt::format("`{}` is {}", entry.name.text(), rules::describeStage(instance.entry.stage))});
    return error;
}

std::vector<ProblemFinding> CompileFindings::inWrongStage(rules::Context& context) {
    std::vector<ProblemFinding> found;
    const auto isSuspect = [&](const sema::EntryPoint& entry) {
        return lacksGradients(context, entry) && reachesGradient(entry);
    };
    if (!review_.isReadable() || review_.stream.isSlang ||
        std::ranges::none_of(context.entryPoints(), isSuspect))
        return found;
    std::unordered_set<const sema::Expr*> reported;
    for (const rules::Instance* instance : context.instances()) {
        if (instance->caller || !lacksGradients(context, instance->entry))
            continue;
        for (const rules::Index index : instance->all(ir::Op::Intrinsic)) {
            const sema::Expr* call = instance->body[index].source;
            if (const auto error = reported.contains(call) ? std::nullopt : judge(*instance, index)) {
                reported.insert(call);
                found.push_back(describe(*error));
            }
        }
    }
    return found;
}

} // namespace clippy::lint
