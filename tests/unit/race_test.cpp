#include "analysis/memory/cell_history.hpp"
#include "analysis/uniformity/shader.hpp"
#include "random_shader.hpp"
#include "snippet.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <set>

namespace clippy::analysis {
namespace {

/// `Keys` is each thread's own data, and `Step` the host's.
std::string randomIndex(test::Dice& dice) {
    if (dice.oneIn(4))
        return dice.word({"Keys[i] & 63u", "Keys[i] % 8u + 8u", "(Keys[i] & 1u) * 32u + i / 2u",
                          "(i + Keys[i] % 2u) % 64u", "(i ^ Step) % 64u", "i / Step * Step"});
    const std::string start = dice.word({"i", "i", "i", "i * 2u", "i / 2u", "63u - i", "n", "0u"});
    const std::string operation = dice.word({"+", "^", "+ n +"});
    return fmt::format("({} {} {}) % 64u", start, operation, dice.word({"0u", "0u", "1u", "8u", "32u"}));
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

    void synchronized(ir::Fences /*fences*/) override { sinceBarrier_.clear(); }

    void accessed(const ir::ActiveLanes& active, Index index, const ir::CellVisit& visit) override {
        const Body& body = active.body();
        const std::uint32_t thread = visit.lane;
        if (body.access(body[index]).space != ir::Space::GroupShared)
            return;
        std::set<Access>& earlier = sinceBarrier_[visit.cell];
        for (const Access& other : earlier)
            if (other.second != thread &&
                (body[index].is(Op::Store) || body[other.first].op != body[index].op))
                pairs.emplace(other, Access(index, thread));
        earlier.emplace(index, thread);
    }

    std::set<std::pair<Access, Access>> pairs;

private:
    std::unordered_map<ir::Cell, std::set<Access>, ir::CellHash> sinceBarrier_;
};

using RacePairs = std::set<std::pair<RaceRecorder::Access, RaceRecorder::Access>>;

bool holds(const RacePairs& observed, const Race& race) {
    const auto matches = [](RaceRecorder::Access access, Touch touch) {
        return access.first == touch.at && (touch.thread == someThread || access.second == touch.thread);
    };
    return std::ranges::any_of(observed, [&](const auto& pair) {
        return matches(pair.first, race.earlier) && matches(pair.second, race.later);
    });
}

/// Adds the races of a run in which the threads' keys are `keyOf`.
void observe(const Shader& shader, std::int64_t mode, std::int64_t step,
             const std::function<std::int64_t(std::int64_t thread)>& keyOf, RacePairs& observed) {
    ir::Launch launch;
    launch.groupSize = {64, 1, 1};
    launch.memory = [&](const ir::Cell& cell, ScalarKind) {
        const std::string_view name = cell.root->name.text();
        return static_cast<double>(name == "Keys"   ? keyOf(cell.coordinates[0])
                                   : name == "Step" ? step
                                                    : mode);
    };
    RaceRecorder recorder;
    ASSERT_EQ(ir::Interpreter(shader.module(), true).run(launch, recorder).outcome, ir::RunOutcome::Finished);
    observed.merge(recorder.pairs);
}

/// Looks for keys that bring the race's two threads together, under the host's value that it states.
bool occursWithSomeKeys(const Shader& shader, const Race& race) {

    const std::int64_t step = race.witness.values.empty() ? 8 : race.witness.values[0].number.integer();

    // The cell's name ends in its index, which is the key that each form of index takes to reach it, or 0
    // or 1.
    const std::int64_t cell = std::strtoll(race.cell.c_str() + race.cell.find('[') + 1, nullptr, 10);
    for (const std::int64_t first : {cell, std::int64_t{0}, std::int64_t{1}}) {
        for (const std::int64_t second : {cell, std::int64_t{0}, std::int64_t{1}}) {
            RacePairs observed;
            for (const std::int64_t mode : {0, 1})
                observe(
                    shader, mode, step,
                    [&](std::int64_t thread) {
                        return thread == race.earlier.thread ? first
                               : thread == race.later.thread ? second
                                                             : thread;
                    },
                    observed);
            if (holds(observed, race))
                return true;
        }
    }
    return false;
}

TEST(Races, EachWitnessOccursInSomeRun) {
    constexpr std::uint32_t kernels = 400;
    std::uint32_t racy = 0;
    std::uint32_t reported = 0;
    std::uint32_t atData = 0;
    std::uint32_t atHostValues = 0;
    for (std::uint32_t seed = 0; seed < kernels; ++seed) {
        test::Dice dice(seed);
        const std::string text =
            "groupshared uint Tile[64]; StructuredBuffer<uint> Mode, Keys; RWStructuredBuffer<uint> Out; "
            "uint Step;\n"
            "[numthreads(64, 1, 1)] void main(uint i : SV_GroupIndex) {\nuint sum = 0u, n = 0u;\n" +
            randomStatements(dice, 2, true) + "Out[i] = sum; }";
        const test::Snippet snippet(text);
        ASSERT_EQ(snippet.problems(), "") << text;
        ir::Summaries summaries(snippet.unit().program);
        const Shader shader(snippet.unit().program.entryPoints.at(0), summaries, {});
        RacePairs observed;
        for (const std::int64_t mode : {0, 1})
            observe(
                shader, mode, 8, [](std::int64_t thread) { return 63 - thread; }, observed);
        MemoryFindings findings = analyzeMemory(*shader.instances().front());
        findings.races.insert(findings.races.end(), findings.collisions.begin(), findings.collisions.end());
        for (const Race& race : findings.races) {
            atData += race.witness.data != 0 ? 1U : 0U;
            atHostValues += race.witness.values.empty() ? 0U : 1U;
            EXPECT_TRUE(holds(observed, race) || occursWithSomeKeys(shader, race))
                << "seed " << seed << ", " << race.cell << "\n"
                << text;
        }
        racy += observed.empty() ? 0U : 1U;
        reported += findings.races.empty() ? 0U : 1U;
    }
    // Reporting nothing would pass the check above too.
    EXPECT_GT(racy, kernels / 4);
    EXPECT_GT(reported, racy * 8 / 10);
    EXPECT_GT(atData, kernels / 20);
    EXPECT_GT(atHostValues, kernels / 40);
}

} // namespace
} // namespace clippy::analysis
