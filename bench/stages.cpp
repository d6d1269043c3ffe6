#include "lint/discovery.hpp"
#include "lint/unit_lint.hpp"
#include "source/paths.hpp"
#include "support/heap.hpp"
#include "syntax/parser.hpp"

#include <benchmark/benchmark.h>

// usage: bench-stages FOLDER [INCLUDE_FOLDER...]
// Each stage is timed together with those before it, from an empty cache.
namespace clippy {
namespace {

enum class LastStage : std::uint8_t { Preprocess, Parse, Check, Rules };

void runStages(benchmark::State& state, LastStage last, const std::vector<lint::InputFile>& inputs,
               const sema::UnitOptions& options) {
    while (state.KeepRunning()) {
        lint::Session session("", {});
        const Config config;
        for (const lint::InputFile& input : inputs) {
            const SourceFile* file = session.cache.files.load(input.path).file.get();
            if (!file || lint::isHeaderName(input.path))
                continue;
            if (last >= LastStage::Check) {
                const std::unique_ptr<sema::Unit> unit = sema::analyze(session.cache, *file, options);
                if (last == LastStage::Rules)
                    lint::lintUnit(session, {.file = file, .config = &config, .options = options}, *unit);
                continue;
            }
            Problems problems;
            Arena arena;
            TokenStream stream = preprocess(session.cache, *file, options, problems);
            if (last == LastStage::Parse)
                syntax::Parser(stream, arena, session.cache.names, problems).parseUnit();
        }
    }
}

} // namespace
} // namespace clippy

int main(int argc, char** argv) {
    using namespace clippy;
    benchmark::Initialize(&argc, argv);
    keepFreedMemory();
    prepareHeapForLongRun();
    try {
        SourceCache cache;
        Project project = openProject(cache);
        ConfigFinder configs(cache.files, "");
        std::vector<lint::InputFile> inputs;
        lint::findShaders(project, configs,
                          paths::resolve(paths::currentDirectory(), argc > 1 ? argv[1] : "."), inputs);
        sema::UnitOptions options;
        for (int at = 2; at < argc; ++at)
            options.includes.folders.push_back(paths::resolve(paths::currentDirectory(), argv[at]));
        for (const auto& [name, last] : {std::pair("preprocess", LastStage::Preprocess),
                                         {"parse", LastStage::Parse},
                                         {"check", LastStage::Check},
                                         {"rules", LastStage::Rules}})
            benchmark::RegisterBenchmark(name, runStages, last, inputs, options)
                ->Unit(benchmark::kMillisecond);
        benchmark::RunSpecifiedBenchmarks();
    } catch (const std::exception& error) {
        std::fputs(error.what(), stderr);
        return 2;
    }
}
