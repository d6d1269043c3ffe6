#pragma once

#include "rules/frame/context.hpp"

namespace clippy::rules {

/// Suggests `[WaveSize(width)]` where the entry point can take it and has none.
inline void suggestPinning(Context& context, Report& report, const sema::EntryPoint& entry,
                           std::int64_t width) {
    constexpr std::int64_t widestWave = 128;
    const bool takesAttribute = (entry.stage == Stage::Compute || entry.stage == Stage::Node) &&
                                (entry.model == 0 || entry.model >= 606);
    if (takesAttribute && !context.target().spirv && width <= widestWave && !entry.attribute("WaveSize"))
        report.suggestion(
            fmt::format("add `[WaveSize({})]`", width),
            {context.edit().insertLineBefore(entry.function->range, fmt::format("[WaveSize({})]", width))});
}

} // namespace clippy::rules
