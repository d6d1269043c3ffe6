#include "analysis/memory/memory.hpp"
#include "analysis/uniformity/shader.hpp"
#include "random_shader.hpp"
#include "snippet.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <set>

namespace clippy::analysis {
namespace {

std::string randomIndex(test::Dice& dice) {
    return fmt::format("({} {} {}) % 64u",
                       dice.word({"i", "i", "i", "i * 2u", "i / 2u", "63u - i", "n", "0u"}),
                       dice.word({"+", "^", "+ n +"}), dice.word({"0u", "0u", "1u", "8u", "32u"}));
}

/// Barriers stand only where the whole group arrives.
std::string randomStatements(test::Dice& dice, int depth, bool isUniform) {
    std::string text;
    for (std::uint32_t count = 1 + dice.below(4); count > 0; --count) {
        const std::uint32_t kind = dice.below(depth > 0 ? 9 : 6);
        if (kind < 4) {
            const std::string cell = "Tile[" + randomIndex(dice) + "]";
            text += kind < 2    ? "sum += " + cell + ";\n"
                    : kind == 2 ? cell + " = sum + i;\n"
                                : "InterlockedAdd(" + cell + ", 1u);\n";
        } else if (kind < 6) {
            text += isUniform ? "GroupMemoryBarrierWithGroupSync();\n" : "";
        } else if (kind == 6) {
            text += "if (" + dice.word({"i < 16u", "i == 0u", "i % 2u == 1u", "i >= n"}) + ") {\n";
            text += randomStatements(dice, depth - 1, false) + "}\n";
        } else {
            text += kind == 7 ? "if (Mode[0] != 0u) {\n" : "for (uint n = 1u; n < 8u; n *= 2u) {\n";
            text += randomStatements(dice, depth - 1, isUniform) + "}\n";
        }
    }
    return text;
}

/// Lists each pair of accesses by different threads to one cell with no barrier between.
class RaceRecorder final : public ir::LaneObserver {
public:
    using Access = std::pair<Index, std::uint32_t>;

    void executed(const Body& body, Index index, const ir::LaneMask& /*active*/,
                  std::span<const ir::Scalar> /*values*/) override {
        if (body[index].is(Builtin::GroupSync))
            sinceBarrier_.clear();
    }

    void accessed(const Body& body, Index index, std::uint32_t thread, const ir::Cell& cell) override {
        if (body.access(body[index]).space != ir::Space::GroupShared)
            return;
        std::set<Access>& earlier = sinceBarrier_[cell];
        for (const Access& other : earlier)
            if (other.second != thread &&
                (body[index].is(Op::Store) || body[other.first].op != body[index].op))
                pairs.emplace(other, Access(index, thread));
        earlier.emplace(index, thread);
    }

    std::set<std::pair<Access, Access>> pairs;

private:
    std::map<ir::Cell, std::set<Access>> sinceBarrier_;
};

TEST(Races, EachWitnessOccursInSomeRun) {
    constexpr std::uint32_t kernels = 400;
    std::uint32_t racy = 0;
    std::uint32_t reported = 0;
    for (std::uint32_t seed = 0; seed < kernels; ++seed) {
        test::Dice dice(seed);
        const std::string text =
            "groupshared uint Tile[64]; StructuredBuffer<uint> Mode; RWStructuredBuffer<uint> Out;\n"
            "[numthreads(64, 1, 1)] void main(uint i : SV_GroupIndex) {\nuint sum = 0u, n = 0u;\n" +
            randomStatements(dice, 2, true) + "Out[i] = sum; }";
        const test::Snippet snippet(text);
        ASSERT_EQ(snippet.problems(), "") << text;
        ir::Summaries summaries(snippet.unit().program);
        const Shader shader(snippet.unit().program.entryPoints.at(0), summaries, {});
        std::set<std::pair<RaceRecorder::Access, RaceRecorder::Access>> observed;
        for (const std::int64_t mode : {0, 1}) {
            ir::Launch launch;
            launch.groupSize = {64, 1, 1};
            launch.memory = [mode](const ir::Cell& /*cell*/) { return mode; };
            RaceRecorder recorder;
            ASSERT_EQ(ir::interpret(shader.module(), launch, recorder), ir::RunOutcome::Finished) << text;
            observed.merge(recorder.pairs);
        }
        MemoryFindings findings = analyzeMemory(*shader.instances().front());
        findings.races.insert(findings.races.end(), findings.collisions.begin(), findings.collisions.end());
        for (const Race& race : findings.races)
            EXPECT_TRUE(observed.contains(
                {{race.earlier.at, race.earlier.thread}, {race.later.at, race.later.thread}}))
                << "seed " << seed << ", " << race.cell << "\n"
                << text;
        racy += observed.empty() ? 0U : 1U;
        reported += findings.races.empty() ? 0U : 1U;
    }
    // Reporting nothing would pass the check above too.
    EXPECT_GT(racy, kernels / 4);
    EXPECT_GT(reported, racy * 9 / 10);
}

} // namespace
} // namespace clippy::analysis
