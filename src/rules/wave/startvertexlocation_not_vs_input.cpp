#include "rules/frame/context.hpp"
#include "sema/signature.hpp"

namespace clippy::rules::startvertexlocation_not_vs_input {
namespace {

void check(Context& context) {
    for (const sema::EntryPoint& entry : context.entryPoints()) {
        for (const sema::SignatureElement& element : sema::signatureOf(*entry.function)) {
            if (!element.hasSemantic("SV_StartVertexLocation") &&
                !element.hasSemantic("SV_StartInstanceLocation"))
                continue;
            if (!element.isOutput && (entry.stage == Stage::Vertex || entry.stage == Stage::Unknown))
                continue;
            const sema::Variable& holder = *element.semanticHolder;
            const std::string shader =
                entry.stage == Stage::Unknown ? "a shader" : describeStage(entry.stage);
            Report& report = context.report(
                TokenRange{holder.semanticToken, holder.semanticToken},
                fmt::format("`{}` is an {} of {}, but only a vertex shader's input can have it",
                            holder.semantic.text(), element.isOutput ? "output" : "input", shader));
            if (element.root != &holder)
                report.note(element.root->typeRange,
                            fmt::format("it is part of the signature of `{}` through this type",
                                        entry.function->name.text()));
            report.help("read it in the vertex shader, and pass it on under a semantic of your own");
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "startvertexlocation-not-vs-input",
    .category = "wave",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a draw's start location used anywhere but as a vertex shader's input",
    .check = check,
};

} // namespace clippy::rules::startvertexlocation_not_vs_input
