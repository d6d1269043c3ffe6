// Each expected value comes from an identity, a table or pencil and paper, and none from the interpreter.
#include "kernel.hpp"

#include <fmt/core.h>

#include <cmath>

namespace clippy::test {
namespace {

struct Worked {
    const char* expression;
    std::vector<double> components;
};

void expectWorked(std::initializer_list<Worked> sums) {
    for (const Worked& sum : sums) {
        const Kernel kernel(
            fmt::format("[numthreads(1, 1, 1)] void main() {{ float a, b; uint low, high; "
                        "float all[{0}] = {{ {1} }}; for (uint i = 0; i < {0}; ++i) Out[i] = all[i]; }}",
                        sum.components.size(), sum.expression));
        ASSERT_EQ(kernel.problems, "") << sum.expression;
        ASSERT_EQ(kernel.out.size(), sum.components.size()) << sum.expression;
        for (const auto& [index, value] : kernel.out) {
            const double expected = sum.components[static_cast<std::size_t>(index)];
            EXPECT_TRUE(value.isKnown()) << sum.expression;
            EXPECT_NEAR(value.number.real(), expected, 2e-6 * std::abs(expected) + 1e-7)
                << sum.expression << " at " << index;
        }
    }
}

TEST(Maths, Angles) {
    expectWorked({{"sin(F(0.52359878)), cos(F(1.04719755)), tan(F(0.78539816))", {0.5, 0.5, 1}},
                  {"asin(F(0.5)), acos(F(-1)), atan(F(1))", {0.52359878, 3.14159265, 0.78539816}},
                  {"atan2(F(1), F(-1)), atan2(F(-1), F(0))", {2.35619449, -1.57079633}},
                  {"degrees(F(1)), radians(F(90))", {57.2957795, 1.57079633}},
                  {"sinh(F(0.69314718)), cosh(F(0.69314718)), tanh(F(0.69314718))", {0.75, 1.25, 0.6}},
                  {"(sincos(F(0.64350111), a, b), a), b", {0.6, 0.8}}});
}

TEST(Maths, PowersAndLogarithms) {
    expectWorked(
        {{"exp(F(1)), exp2(F(-3)), ldexp(F(3), F(4))", {2.71828183, 0.125, 48}},
         {"log(F(10)), log2(F(1024)), log10(F(0.001))", {2.30258509, 10, -3}},
         {"pow(F(27), F(1.0 / 3)), sqrt(F(2)), rsqrt(F(16)), rcp(F(-8))", {3, 1.41421356, 0.25, -0.125}},
         {"isnan(pow(F(-2), F(2))), isnan(sqrt(F(-1))), isinf(1 / F(0)), isfinite(log(F(0)))", {1, 1, 1, 0}},
         {"isnormal(F(1e-40)), isnormal(F(1))", {0, 1}},
         {"frexp(F(48), a), a, modf(F(-2.75), b), b", {0.75, 6, -0.75, -2}}});
}

TEST(Maths, RoundingAndRanges) {
    expectWorked(
        {{"floor(F(-1.5)), ceil(F(-1.5)), trunc(F(-1.5)), frac(F(-1.25))", {-2, -1, -1, 0.75}},
         {"round(F(0.5)), round(F(1.5)), round(F(2.5)), round(F(-2.6))", {0, 2, 2, -3}},
         {"fmod(F(-7), F(3)), F(7.5) % 2, I(-7) % 3, I(-7) / 2", {-1, 1.5, -1, -3}},
         {"saturate(F(1.5)), saturate(sqrt(F(-1))), clamp(I(9), 2, 5), max(sqrt(F(-1)), 3)", {1, 0, 5, 3}},
         {"abs(I(-4)), sign(F(-0.1)), step(F(2), F(2)), step(F(2), F(1)), mad(I(3), 4, 5)",
          {4, -1, 1, 0, 17}},
         {"lerp(F(10), F(20), F(0.25)), smoothstep(F(2), F(6), F(3)), smoothstep(F(1), F(0), F(2))",
          {12.5, 0.15625, 0}},
         {"uint(F(-3)), int(F(-3.9)), uint(F(1e20)) == 0xFFFFFFFF, U(5) / U(0) == 0xFFFFFFFF",
          {0, -3, 1, 1}}});
}

TEST(Maths, Bits) {
    expectWorked(
        {{"countbits(U(0xF0F1)), firstbitlow(U(0x50)), firstbithigh(U(0x50)), firstbithigh(I(-256))",
          {9, 4, 6, 7}},
         {"int(firstbitlow(U(0))), firstbithigh(uint64_t(U(1)) << 40), reversebits(U(0x60000000))",
          {-1, 40, 6}},
         {"asfloat(U(0x40490FDB)), asuint(F(-2)) >> 16, U(1) << 33", {3.14159265, 0xC000, 2}},
         {"f16tof32(U(0x3555)), f16tof32(U(0xC500)), f16tof32(U(1)) * 16777216", {0.333251953, -5, 1}},
         {"f32tof16(F(1)), f32tof16(F(-2.5)), f32tof16(F(65504)), f32tof16(F(0.000030517578125))",
          {0x3C00, 0xC100, 0x7BFF, 0x200}},
         {"asuint16(float16_t(F(0.5))), asdouble(U(0), U(0x40240000))", {0x3800, 10}},
         {"(asuint(double(F(-1)), low, high), low), high >> 16", {0, 0xBFF0}},
         {"unpack_s8s32(U(0x80FF0201)), unpack_u8u32(U(0x80FF0201))", {1, 2, -1, -128, 1, 2, 255, 128}},
         {"pack_u8(uint4(U(257), 2, 0, 0)), pack_clamp_s8(int4(I(300), -300, 0, 0))", {0x201, 0x807F}},
         {"dot4add_u8packed(U(0x01020304), U(0x05060708), 100), dot4add_i8packed(U(0xFF02), U(0x0304), 1)",
          {170, 6}},
         {"msad4(U(0x00000A05), uint2(0x04030201, 0x08070605), uint4(0, 0, 0, 100))", {12, 10, 8, 106}},
         {"AddUint64(uint2(U(0xFFFFFFFF), 1), uint2(2, 3))", {1, 5}},
         {"D3DCOLORtoUBYTE4(float4(F(1), 0.5, 0, 0.2))", {0, 127, 255, 51}}});
}

TEST(Maths, Vectors) {
    expectWorked({{"dot(float3(F(1), 2, 3), float3(4, -5, 6)), dot(int2(I(3), 4), int2(5, 6))", {12, 39}},
                  {"length(float3(F(2), 3, 6)), distance(float2(F(1), 1), float2(6, 13))", {7, 13}},
                  {"normalize(float2(F(3), -4))", {0.6, -0.8}},
                  {"cross(float3(F(1), 2, 3), float3(4, 5, 6))", {-3, 6, -3}},
                  {"reflect(float2(F(1), -2), float2(0, 1))", {1, 2}},
                  // By Snell's law, the sine 0.8 becomes 0.6.
                  {"refract(float2(F(0.8), -0.6), float2(0, 1), 0.75), refract(float2(F(0.8), -0.6), "
                   "float2(0, 1), 1.5)",
                   {0.6, -0.8, 0, 0}},
                  {"faceforward(float2(F(1), 2), float2(0, 1), float2(0, 1))", {-1, -2}},
                  {"lit(F(0.5), 0.5, 3), dst(float4(F(9), 2, 3, 9), float4(9, 5, 9, 7))",
                   {1, 0.5, 0.125, 1, 1, 10, 3, 7}},
                  {"any(float2(F(0), 2)), all(float2(F(0), 2)), dot2add(half2(F(1), 2), half2(3, 4), 5)",
                   {1, 0, 16}}});
}

TEST(Maths, Matrices) {
    expectWorked(
        {{"mul(float2x3(F(1), 2, 3, 4, 5, 6), float3(1, 0, -1))", {-2, -2}},
         {"mul(float2(1, -2), float2x3(F(1), 2, 3, 4, 5, 6))", {-7, -8, -9}},
         {"mul(float2x3(F(1), 2, 3, 4, 5, 6), float3x2(7, 8, 9, 10, 11, 12))", {58, 64, 139, 154}},
         {"mul(F(2), float2x2(1, 2, 3, 4)), mul(float2(F(1), 2), float2(3, 4))", {2, 4, 6, 8, 11}},
         {"transpose(float2x3(F(1), 2, 3, 4, 5, 6))", {1, 4, 2, 5, 3, 6}},
         {"determinant(float3x3(F(6), 1, 1, 4, -2, 5, 2, 8, 7)), determinant(float2x2(F(3), 8, 4, 6))",
          {-306, -14}}});
}

} // namespace
} // namespace clippy::test
