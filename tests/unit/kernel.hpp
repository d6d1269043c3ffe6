#pragma once

#include "ir/lower.hpp"
#include "machine/interpreter.hpp"
#include "snippet.hpp"

#include <map>

namespace clippy::test {

/// Runs a shader, and keeps what it leaves in `RWStructuredBuffer<float> Out`, which is declared for it.
/// `F`, `I` and `U` make a float, an int and a uint that are no constants, so that nothing is folded.
class Kernel final : private ir::LaneObserver {
public:
    explicit Kernel(const std::string& text, ir::Launch launch = {}) {
        sema::UnitOptions options;
        options.target.native16BitTypes = true;
        const Snippet snippet("RWStructuredBuffer<float> Out; uint Zero;\n"
                              "#define F(x) (Zero == 0 ? float(x) : -7.0f)\n"
                              "#define I(x) (int(x) + int(Zero))\n"
                              "#define U(x) (uint(x) + Zero)\n" +
                                  text,
                              options);
        problems = snippet.problems();
        const sema::EntryPoint& entry = snippet.unit().program.entryPoints.at(0);
        launch.groupSize = entry.groupSize.value_or(launch.groupSize);
        ir::Summaries summaries(snippet.unit().program);
        const ir::Module module = ir::lower(entry, summaries, {});
        const ir::RunSummary summary = ir::Interpreter(module, true).run(launch, *this);
        outcome = summary.outcome;
        ranEverything = !summary.unsupported;
    }

    /// The elements that were written, in order, with `?` for an undefined one and `x` for an unknown one.
    std::string text() const {
        std::string all;
        for (const auto& [index, value] : out)
            all += (all.empty() ? "" : " ") + (value.isKnown()       ? value.number.text()
                                               : value.isUndefined() ? "?"
                                                                     : "x");
        return problems + all;
    }

    std::map<std::int64_t, ir::Datum> out;
    std::string problems;
    ir::RunOutcome outcome = ir::RunOutcome::Finished;
    bool ranEverything = false;

private:
    void accessed(const ir::ActiveLanes& /*active*/, ir::Index /*index*/,
                  const ir::CellVisit& visit) override {
        if (visit.cell.root->name == "Out")
            out[visit.cell.coordinates[0]] = visit.after;
    }
};

} // namespace clippy::test
