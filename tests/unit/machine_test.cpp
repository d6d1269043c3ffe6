// What the interpreter does across lanes, waves and memory.
#include "kernel.hpp"

namespace clippy::test {
namespace {

std::string inGroupOf(int threads, const std::string& code, const ir::Launch& launch = {},
                      const std::string& globals = "") {
    return Kernel(globals + "\n[numthreads(" + std::to_string(threads) +
                      ", 1, 1)] void main(uint i : SV_GroupIndex) {" + code + "}",
                  launch)
        .text();
}

/// One quad, where `i` is the lane and `uv` is 0 or 1 across and down.
std::string inQuad(const std::string& code, ir::Launch launch = {}, const std::string& globals = "") {
    launch.groupSize = {2, 2, 1};
    launch.input = [](const ir::Input& input, ScalarKind kind, std::uint32_t lane) {
        return !sema::isFloat(kind) ? lane : input.component == 0 ? lane % 2 : lane / 2;
    };
    return Kernel(globals + "\nfloat4 main(float2 uv : UV, uint i : LANE) : SV_Target {" + code +
                      "return 0; }",
                  launch)
        .text();
}

TEST(Machine, DerivativesAreDifferencesAcrossTheQuad) {
    const std::string value = "float v = 3 * uv.x - 5 * uv.y + 10 * uv.x * uv.y;";
    EXPECT_EQ(inQuad(value + "Out[i] = ddx_coarse(v);"), "3 3 3 3");
    EXPECT_EQ(inQuad(value + "Out[i] = ddx_fine(v);"), "3 3 13 13");
    EXPECT_EQ(inQuad(value + "Out[i] = ddy_fine(v);"), "-5 5 -5 5");
    EXPECT_EQ(inQuad(value + "Out[i] = fwidth(v);"), "8 8 8 8");
    EXPECT_EQ(inQuad(value + "if (i != 3) Out[i] = 1 + ddx(v);"), "? ? ?");
}

TEST(Machine, HelpersComputeButWriteNothing) {
    EXPECT_EQ(inQuad("if (i == 1) discard; Out[i] = ddx(4 * uv.x);"), "4 4 4");
    EXPECT_EQ(inQuad("clip(0.5 - uv.y); Out[i] = WaveActiveCountBits(true);"), "2 2");
    EXPECT_EQ(inQuad("Out[i] = WaveActiveCountBits(true);", {.uncovered = 1, .waveOpsIncludeHelpers = true}),
              "4 4 4");
    EXPECT_EQ(inQuad("Out[i] = QuadReadAcrossX(IsHelperLane());", {.uncovered = 1}), "1 0 0");
    EXPECT_EQ(inQuad("Out[i] = QuadReadAcrossX(WaveActiveSum(i));", {.uncovered = 1}), "? 6 6");
}

TEST(Machine, SamplesPickTheirLevelAndTexel) {
    // A texel's digits are its level, row and column.
    const ir::Launch launch{.resourceSize = 8, .memory = [](const ir::Cell& cell, ScalarKind) {
                                return static_cast<double>(100 * cell.coordinates[3] +
                                                           10 * cell.coordinates[1] + cell.coordinates[0]);
                            }};
    const auto sampled = [&](const std::string& code) {
        return inQuad(code, launch, "Texture2D<float> T; SamplerState S; SamplerComparisonState C;");
    };
    EXPECT_EQ(sampled("Out[i] = T.Sample(S, uv / 8);"), "0 1 10 11");
    EXPECT_EQ(sampled("Out[i] = T.Sample(S, uv / 2);"), "200 201 210 211");
    EXPECT_EQ(sampled("Out[i] = T.SampleBias(S, uv / 8, 1);"), "100 100 100 100");
    EXPECT_EQ(sampled("Out[0] = T.CalculateLevelOfDetail(S, uv / 4); Out[1] = "
                      "T.CalculateLevelOfDetailUnclamped(S, uv / 32);"),
              "1 -2");
    EXPECT_EQ(
        sampled(
            "Out[0] = T.SampleLevel(S, float2(1.3, -0.1), 1); Out[1] = T.SampleLevel(S, 0, 0, int2(2, 3));"),
        "131 32");
    EXPECT_EQ(sampled("Out[0] = T.SampleGrad(S, 0.6, float2(0.5, 0), 0);"), "211");
    EXPECT_EQ(sampled("Out[i] = T.Gather(S, float2(2, 3) / 8)[i];"), "31 32 22 21");
    EXPECT_EQ(sampled("Out[i] = T.SampleCmpLevelZero(C, uv / 8, 5);"), "0 0 1 1");
    EXPECT_EQ(sampled("Out[0] = T.Load(int3(1, 2, 1), int2(1, 1)); Out[1] = T.mips[2][uint2(1, 0)];"),
              "132 201");
    EXPECT_EQ(
        sampled(
            "uint w, h, n; T.GetDimensions(1, w, h, n); Out[0] = w; Out[1] = n; Out[2] = T[uint2(8, 1)];"),
        "4 4 0");
    EXPECT_EQ(sampled("if (i < 2) Out[i] = T.Sample(S, uv / 8);"), "? ?");
}

TEST(Machine, WaveOperationsCoverTheActiveLanes) {
    const ir::Launch narrow{.waveSize = 4};
    EXPECT_EQ(inGroupOf(8, "if (i != 1) Out[i] = WaveActiveSum(i);", narrow), "5 5 5 22 22 22 22");
    EXPECT_EQ(inGroupOf(4, "Out[i] = WavePrefixProduct(i + 2);"), "1 2 6 24");
    EXPECT_EQ(inGroupOf(4, "Out[i] = WaveMatch(i / 3).x;"), "7 7 7 8");
    EXPECT_EQ(inGroupOf(4, "Out[i] = WaveMultiPrefixSum(i + 1, WaveMatch(i % 2));"), "0 0 1 2");
    EXPECT_EQ(inGroupOf(64, "Out[0] = WaveActiveBallot(i == 35).y;", {.waveSize = 64}), "8");
    EXPECT_EQ(inGroupOf(4, "if (i != 2) Out[i] = WaveReadLaneAt(i, i + 1);", narrow), "1 ? ?");
}

TEST(Machine, BarriersWaitForEveryWaveInAnyOrder) {
    const std::string shared = "groupshared uint S[8];";
    const std::string racy = "S[i] = i; Out[i] = S[7 - i];";
    const std::string synced = "S[i] = i; GroupMemoryBarrierWithGroupSync(); Out[i] = S[7 - i];";
    EXPECT_EQ(inGroupOf(8, racy, {.waveSize = 4, .order = ir::Order::FirstWaveFirst}, shared),
              "? ? ? ? 3 2 1 0");
    EXPECT_EQ(inGroupOf(8, racy, {.waveSize = 4, .order = ir::Order::LastWaveFirst}, shared),
              "7 6 5 4 ? ? ? ?");
    for (const ir::Order order : {ir::Order::Lockstep, ir::Order::FirstWaveFirst, ir::Order::LastWaveFirst})
        EXPECT_EQ(inGroupOf(8, synced, {.waveSize = 4, .order = order, .delaysStores = true}, shared),
                  "7 6 5 4 3 2 1 0");
    EXPECT_EQ(inGroupOf(2, "S[i] = 5; DeviceMemoryBarrierWithGroupSync(); Out[i] = S[0];",
                        {.delaysStores = true}, shared),
              "5 ?");
}

TEST(Machine, AnUndefinedValueSpreads) {
    EXPECT_EQ(inGroupOf(2, "float v; if (i == 0) v = 4; Out[i] = length(float2(3, v));"), "5 ?");
    EXPECT_EQ(inGroupOf(2, "float v; if (i == 0) v = 4; Out[i] = WaveActiveMax(v);"), "? ?");
    EXPECT_EQ(inGroupOf(2, "float v; if (i == 0) v = 4; Out[i] = i == 0 && v > 1 ? v : 9;"), "4 9");
    EXPECT_EQ(inGroupOf(3, "float a[2] = { 1, 2 }; Out[i] = a[i];"), "1 2 ?");
}

TEST(Machine, MemoryKeepsItsTypes) {
    EXPECT_EQ(inGroupOf(1, "R.Store2(8, asuint(float2(1.5, 2.5))); Out[0] = R.Load<float>(12);", {},
                        "RWByteAddressBuffer R;"),
              "2.5");
    EXPECT_EQ(
        inGroupOf(3, "uint old; InterlockedAdd(A[0], i + 1, old); Out[i] = old;", {}, "RWBuffer<uint> A;"),
        "0 1 3");
    EXPECT_EQ(inGroupOf(3, "uint old; InterlockedCompareExchange(A[0], 0, i + 5, old); Out[i] = old;", {},
                        "RWBuffer<uint> A;"),
              "0 5 5");
    EXPECT_EQ(inGroupOf(2, "A[i][0] = i + 1; Out[i] = A[1 - i][0];", {}, "RWBuffer<uint> A[];"), "2 1");
}

TEST(Machine, LongLocalArraysKeepEachElement) {
    EXPECT_EQ(inGroupOf(3, "uint2 a[100]; for (uint n = 0; n < 99; ++n) a[n] = uint2(n, n * n); a[97].y = 1; "
                           "Out[i] = a[97 + i].y;"),
              "1 9604 ?");
    const ir::Launch counting{
        .memory = [](const ir::Cell& cell, ScalarKind) { return static_cast<double>(cell.offset); }};
    EXPECT_EQ(inGroupOf(2, "Big copy = B; Out[i] = copy.list[70 + i].y + copy.last;", counting,
                        "struct Big { float2 list[80]; float last; }; Big B;"),
              "301 303");
}

TEST(Machine, WhatItCannotRunHasNoResult) {
    const Kernel aside("[numthreads(1, 1, 1)] void main() { Out[0] = 1 + noise(F(1)); Out[1] = 2; }");
    EXPECT_EQ(aside.text(), "x 2");
    EXPECT_FALSE(aside.ranEverything);
    const Kernel branching(
        "[numthreads(1, 1, 1)] void main() { if (noise(F(1)) > 0) Out[0] = 1; else Out[1] = 2; }");
    EXPECT_EQ(branching.outcome, ir::RunOutcome::Unsupported);
    EXPECT_EQ(branching.text(), "");
    EXPECT_EQ(
        Kernel("[numthreads(1, 1, 1)] void main() { while (Zero == 0) Out[0] = 1; }", {.mostSteps = 1000})
            .outcome,
        ir::RunOutcome::OutOfSteps);
}

} // namespace
} // namespace clippy::test
