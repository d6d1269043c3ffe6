// Whatever the analysis calls uniform must be so when the shader runs.
#include "analysis/uniformity/shader.hpp"
#include "random_shader.hpp"
#include "snippet.hpp"

#include <fmt/core.h>

#include <cstdlib>

namespace clippy::analysis {
namespace {

class Auditor final : public ir::LaneObserver {
public:
    Auditor(const Shader& shader, const ir::Launch& launch)
        : stack_{shader.instances()[0]}, order_(ir::laneOrder(launch.groupSize)), waveSize_(launch.waveSize) {
    }

    void entered(Index call) override { stack_.push_back(stack_.back()->callees.at(call)); }
    void returned() override { stack_.pop_back(); }

    void executed(const ir::ActiveLanes& lanes, Index index) override {
        const Body& body = lanes.body();
        std::vector<bool> active(order_.size());
        std::vector<ir::Scalar> values(order_.size());
        bool hasValues = body[index].hasResult() && !body[index].is(Op::Call) && !body[index].is(Op::Handle);
        for (const std::uint32_t lane : lanes.lanes()) {
            const ir::Datum value = lanes.read(ir::Value(index), lane);
            active[order_[lane]] = true;
            values[order_[lane]] = value.number;
            hasValues = hasValues && value.hasNumber();
        }
        const Instance& instance = *stack_.back();
        const Flow& flow = instance.flow(index);
        const Fact& fact = instance.facts[index];
        if (!flow.isReachable)
            fail(body, index, "runs, but is called unreachable");
        // A loop's carried values take the flow of the pass before they are set, and so does the jump that
        // ends it.
        if (!flow.isUnknown && !body[index].is(Op::Carry) && !body[index].is(Op::Jump))
            forEachSet(flow.scope, [&](std::uint32_t a, std::uint32_t b) {
                if (active[a] != active[b])
                    fail(body, index, fmt::format("is reached by only one of threads {} and {}", a, b));
            });
        if (!hasValues || fact.isUnknown)
            return;
        claims += fact.scope > Scope::Lane ? 1 : 0;
        forEachSet(fact.scope, [&](std::uint32_t a, std::uint32_t b) {
            if (active[a] && active[b] && values[a] != values[b])
                fail(body, index, fmt::format("differs between threads {} and {}", a, b));
        });
        for (std::size_t thread = 0; fact.outcome && thread < active.size(); ++thread)
            if (active[thread] && values[thread].isTrue() != *fact.outcome)
                fail(body, index, "is not what its ranges decide");
    }

    std::string violation;
    std::size_t claims = 0;

private:
    /// Visits each pair of threads within one set of that scope.
    template <class Visit>
    void forEachSet(Scope scope, Visit visit) const {
        const std::size_t size = scope == Scope::Lane   ? 1
                                 : scope == Scope::Quad ? 4
                                 : scope == Scope::Wave ? waveSize_
                                                        : order_.size();
        for (std::size_t lane = 0; lane < order_.size(); ++lane)
            for (std::size_t other = lane - lane % size; other < lane; ++other)
                visit(order_[other], order_[lane]);
    }

    void fail(const Body& body, Index index, const std::string& what) {
        if (violation.empty())
            violation =
                fmt::format("instruction {} (op {}) {}", index, static_cast<int>(body[index].op), what);
    }

    std::vector<const Instance*> stack_;
    std::vector<std::uint32_t> order_;
    std::uint32_t waveSize_;
};

struct Audit {
    std::size_t violations = 0;
    std::size_t claims = 0;
    std::string first;
};

Audit audit(std::uint32_t firstSeed, std::uint32_t count, AnalysisOptions options) {
    Audit result;
    for (std::uint32_t seed = firstSeed; seed < firstSeed + count; ++seed) {
        const test::RandomShader random = test::makeRandomShader(seed);
        sema::UnitOptions unitOptions;
        unitOptions.target.native16BitTypes = true;
        const test::Snippet snippet(random.text, unitOptions);
        EXPECT_EQ(snippet.problems(), "") << random.text;
        // Every fourth shader keeps its calls, to test the memoised contexts.
        options.inlineBudget = seed % 4 == 0 ? 0 : AnalysisOptions().inlineBudget;
        options.smallFunction = 0;
        ir::Summaries summaries(snippet.unit().program);
        const Shader shader(snippet.unit().program.entryPoints.at(0), summaries, options);
        Auditor auditor(shader, random.launch);
        EXPECT_EQ(ir::Interpreter(shader.module(), false).run(random.launch, auditor).unsupported, nullptr)
            << random.text;
        result.claims += auditor.claims;
        if (!auditor.violation.empty() &&
            (result.violations++ == 0 || random.text.size() + 100 < result.first.size()))
            result.first = fmt::format("seed {}, waves of {}: {}\n{}", seed, random.launch.waveSize,
                                       auditor.violation, random.text);
    }
    return result;
}

std::uint32_t setting(const char* name, std::uint32_t fallback) {
    const char* value = std::getenv(name);
    return value ? static_cast<std::uint32_t>(std::strtoul(value, nullptr, 10)) : fallback;
}

TEST(Soundness, WhatIsCalledUniformIsSoInEveryRun) {
    const std::uint32_t count = setting("SOUNDNESS_SHADERS", 2000);
    const Audit result = audit(setting("SOUNDNESS_FIRST_SEED", 0), count, {});
    EXPECT_EQ(result.violations, 0U) << result.first;
    // Calling everything varying would be sound too.
    EXPECT_GT(result.claims, 20U * count);
}

TEST(Soundness, FailsWithoutVaryingJoins) {
    AnalysisOptions options;
    options.narrowsAtJoins = false;
    EXPECT_GT(audit(0, 200, options).violations, 0U);
}

TEST(Soundness, FailsWithoutVaryingLoopExits) {
    AnalysisOptions options;
    options.narrowsAtLoopExits = false;
    EXPECT_GT(audit(0, 200, options).violations, 0U);
}

TEST(Uniformity, DoublingCallsAreNotAllInlined) {
    std::string text =
        "uint F0(uint x, bool sync) { if (sync) GroupMemoryBarrierWithGroupSync(); return x + 1; }\n";
    for (int level = 1; level <= 60; ++level)
        text += fmt::format("uint F{0}(uint x, bool sync) {{ return F{1}(x, sync) + F{1}(x + 1, sync); }}\n",
                            level, level - 1);
    const test::Snippet snippet(
        text + "[numthreads(64, 1, 1)] void main(uint i : SV_GroupIndex) { F60(i, i < 3); }");
    ir::Summaries summaries(snippet.unit().program);
    const Shader shader(snippet.unit().program.entryPoints.at(0), summaries, {});
    std::size_t instructions = 0;
    bool findsBarrier = false;
    for (const Instance* instance : shader.instances()) {
        instructions += instance->body.size();
        for (const Index barrier : instance->all(Builtin::GroupSync))
            findsBarrier = findsBarrier || instance->flow(barrier).variesWithin(Scope::Group);
    }
    EXPECT_TRUE(findsBarrier);
    EXPECT_LT(instructions, 20000U);
}

} // namespace
} // namespace clippy::analysis
