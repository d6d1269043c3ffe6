#pragma once

#include "analysis/uniformity/instance.hpp"
#include "ir/lower.hpp"
#include "sema/unit.hpp"

namespace clippy::analysis {

struct AnalysisOptions : ir::LowerOptions {
    std::uint32_t narrowestWave = 4;
    /// Each of these, turned off, makes the analysis unsound. They let the soundness test show that it can
    /// fail.
    bool narrowsAtJoins = true;
    bool narrowsAtLoopExits = true;
};

/// An entry point, lowered and analysed. Throws `ir::TooComplex`.
class Shader {
public:
    Shader(sema::EntryPoint entry, ir::Summaries& summaries, const AnalysisOptions& options);
    Shader(const Shader&) = delete;
    Shader& operator=(const Shader&) = delete;

    const sema::EntryPoint& entry() const { return entry_; }
    const ir::Module& module() const { return module_; }
    /// The entry point's own first. There are more only where calls were not inlined.
    std::span<const Instance* const> instances() const { return live_; }

private:
    sema::EntryPoint entry_;
    ir::Module module_;
    std::deque<BodyQueries> queries_;
    std::deque<Instance> instances_;
    std::vector<const Instance*> live_;
};

/// Stands for a function whose callers are not known.
sema::EntryPoint detachedEntry(const sema::Function& function);

/// Analyses the entry points, and then as detached entries the main file's functions that nothing calls; of
/// these, all for which `optionsFor` gives options. It stops at one that is past a limit, since its
/// neighbours would most likely take as long to fail, and returns the problem.
std::optional<Problem>
analyzeRoots(const sema::Unit& unit, ir::Summaries& summaries,
             const std::function<std::optional<AnalysisOptions>(const sema::EntryPoint&)>& optionsFor,
             std::deque<Shader>& shaders);

} // namespace clippy::analysis
