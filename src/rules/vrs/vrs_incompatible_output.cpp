#include "rules/frame/context.hpp"

namespace clippy::rules::vrs_incompatible_output {
namespace {

void check(Context& context) {
    for (const sema::EntryPoint& entry : context.entryPoints()) {
        if (entry.stage != Stage::Pixel)
            continue;
        const sema::Variable* rate = nullptr;
        const sema::Variable* perSample = nullptr;
        for (const sema::SignatureElement& element : sema::signatureOf(*entry.function)) {
            if (element.isInput && element.hasSemantic("SV_ShadingRate"))
                rate = element.variable;
            if (element.isInput &&
                (element.hasSemantic("SV_SampleIndex") || element.modifiers.has(Modifier::Sample)))
                perSample = element.variable;
        }
        if (rate && perSample)
            context.report(*rate, "a pixel shader that runs per sample can't take `SV_ShadingRate`")
                .note(*perSample, "this input makes it run per sample");
    }
}

} // namespace

extern const Rule rule = {
    .id = "vrs-incompatible-output",
    .category = "vrs",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "`SV_ShadingRate` in a pixel shader that runs per sample",
    .check = check,
};

} // namespace clippy::rules::vrs_incompatible_output
