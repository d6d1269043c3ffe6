#include "analysis/shader.hpp"

#include "analysis/uniformity.hpp"

namespace clippy::analysis {

Shader::Shader(sema::EntryPoint entry, ir::Summaries& summaries, const AnalysisOptions& options)
    : entry_(std::move(entry)), module_(ir::lower(entry_, summaries, options)) {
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
}

sema::EntryPoint detachedEntry(const sema::Function& function) {
    sema::EntryPoint entry;
    entry.function = &function;
    entry.stage = Stage::Library;
    entry.reached = sema::reachedFrom({&entry.function, 1});
    return entry;
}

std::vector<sema::EntryPoint> rootsOf(const sema::Program& program,
                                      const std::function<bool(const sema::Function&)>& isInMainFile) {
    std::vector<sema::EntryPoint> roots = program.entryPoints;
    std::vector<bool> isCovered(program.functions.size());
    for (const sema::EntryPoint& entry : roots)
        isCovered[entry.function->index] = true;
    for (const sema::Function* function : program.functions)
        for (const sema::Expr* call : function->calls)
            if (call->function->body && call->function != function)
                isCovered[call->function->index] = true;
    for (const sema::Function* function : program.functions) {
        if (!isCovered[function->index] && isInMainFile(*function))
            roots.push_back(detachedEntry(*function));
    }
    return roots;
}

} // namespace clippy::analysis
