#include "analysis/uniformity/shader.hpp"

#include "analysis/uniformity/uniformity.hpp"
#include "support/limits.hpp"

#include <fmt/core.h>

namespace clippy::analysis {
namespace {

std::vector<const sema::Function*> uncalledFunctions(const sema::Unit& unit) {
    const sema::Program& program = unit.program;
    std::vector<bool> isCovered(program.functions.size());
    for (const sema::EntryPoint& entry : program.entryPoints)
        isCovered[entry.function->index] = true;
    for (const sema::Function* function : program.functions)
        for (const sema::Expr* call : function->calls)
            if (call->function->body && call->function != function)
                isCovered[call->function->index] = true;
    std::vector<const sema::Function*> uncalled;
    for (const sema::Function* function : program.functions)
        if (!isCovered[function->index] && unit.stream.isInMainFile(function->token))
            uncalled.push_back(function);
    return uncalled;
}

} // namespace

Shader::Shader(sema::EntryPoint entry, ir::Summaries& summaries, const AnalysisOptions& options)
    : entry_(std::move(entry)), module_(ir::lower(entry_, summaries, options)) {
    entry_.narrowestWave = options.narrowestWave;
    for (const Body& body : module_.bodies)
        queries_.emplace_back(body, entry_);
    analyzeUniformity(module_, entry_, options, queries_, instances_);

    // Contexts from before a loop settled are left out.
    std::vector<Instance*> reached = {&instances_.front()};
    for (std::size_t next = 0; next < reached.size(); ++next) {
        Instance& instance = *reached[next];
        instance.buildIndex();
        for (const Index call : instance.all(Op::Call)) {
            Instance* callee = instance.callees[call];
            if (!callee || callee->caller)
                continue;
            callee->caller = &instance;
            callee->call = call;
            reached.push_back(callee);
        }
    }
    live_.assign(reached.begin(), reached.end());
    for (Instance* instance : reached)
        instance->family = live_;
}

sema::EntryPoint detachedEntry(const sema::Function& function) {
    sema::EntryPoint entry;
    entry.function = &function;
    entry.stage = Stage::Library;
    entry.reached = sema::reachedFrom({&entry.function, 1});
    return entry;
}

std::optional<Problem>
analyzeRoots(const sema::Unit& unit, ir::Summaries& summaries,
             const std::function<std::optional<AnalysisOptions>(const sema::EntryPoint&)>& optionsFor,
             std::deque<Shader>& shaders) {
    // A function takes about as long to inline as this many operations do, even if it is empty.
    constexpr std::size_t costOfFunction = 4;
    const std::vector<sema::EntryPoint>& entries = unit.program.entryPoints;
    const std::vector<const sema::Function*> uncalled = uncalledFunctions(unit);
    std::size_t cost = 0;
    for (std::size_t at = 0; at < entries.size() + uncalled.size(); ++at) {
        sema::EntryPoint root =
            at < entries.size() ? entries[at] : detachedEntry(*uncalled[at - entries.size()]);
        const sema::Function& function = *root.function;
        try {
            cost += costOfFunction * root.reached.size();
            if (cost > limits::instructionsPerUnit)
                throw ir::TooComplex(
                    fmt::format("the entry points before it have more than {} operations in all",
                                limits::instructionsPerUnit));
            if (const std::optional<AnalysisOptions> options = optionsFor(root))
                for (const Body& body :
                     shaders.emplace_back(std::move(root), summaries, *options).module().bodies)
                    cost += body.size();
        } catch (const ir::TooComplex& error) {
            return Problem{.kind = Problem::Kind::Limit,
                           .at = unit.stream.shown(function.token),
                           .message =
                               fmt::format("`{}` was not analysed: {}", function.name.text(), error.what())};
        }
    }
    return std::nullopt;
}

} // namespace clippy::analysis
