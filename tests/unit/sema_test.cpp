#include "sema/constants.hpp"
#include "sema/layout.hpp"
#include "snippet.hpp"

namespace clippy::sema {
namespace {

using test::Snippet;

const char* const declarations = R"(
struct Base { float weight; float Twice() { return 2 * weight; } };
struct Light : Base { float3 color; uint flags[3]; float operator[](int i) { return color[i]; } };
template <typename T, int N> vector<T, N> Same(vector<T, N> v) { return v; }
template <typename T> struct Box { T value; };
template <> struct Box<bool> { uint value; };
template <uint N> struct Factorial { enum { value = N * Factorial<N - 1>::value }; };
template <> struct Factorial<0> { enum { value = 1 }; };
namespace shapes { enum class Kind : uint { Disc = 3, Quad }; static const int2 Size = int2(4, 2) * 3; }
int Pick(int a); float Pick(float a); uint2 Pick(uint2 a); half Pick(half a);
Texture2D<float2> Flow; RWByteAddressBuffer Raw; SamplerState Point; ConstantBuffer<Light> Sun;
static const float Table[] = {1, float2(2, 3), {4}};
float3 v; half h; uint u; float4x3 m; Light light; Box<half3> box; Box<bool> flag;
)";

template <class Describe>
std::string inspect(const std::string& expression, Describe describe) {
    const Snippet snippet(declarations + ("void Probe() { " + expression + "; }"));
    for (const Function* function : snippet.unit().program.functions)
        if (function->name == "Probe")
            return snippet.problems() + describe(*function->body->children[0]->value);
    return "no function";
}

TEST(Sema, TypesExpressions) {
    const std::pair<const char*, const char*> cases[] = {
        {"v.zyx * 2", "float3"},
        {"h * 0.5", "half"},
        {"u * 0.5", "float"},
        {"u - 1", "uint"},
        {"v.xy + v", "float2"},
        {"v > 0", "bool3"},
        {"true + true", "int"},
        {"u.xxx << 1", "uint3"},
        {"m[0]", "float3"},
        {"m._m00_m11", "float2"},
        {"mul(m, v)", "float4"},
        {"transpose(m)", "float3x4"},
        {"dot(v, 1)", "float"},
        {"lerp(h, 1, 0.5)", "half"},
        {"sqrt(u)", "float"},
        {"asuint(v)", "uint3"},
        {"Flow.Sample(Point, v.xy)", "float2"},
        {"Flow.GatherRed(Point, 0)", "float4"},
        {"Flow.mips[1][u.xx]", "float2"},
        {"Raw.Load<Light>(0).flags", "uint[3]"},
        {"Sun.Twice()", "float"},
        {"light[1]", "float"},
        {"Same(u.xx)", "uint2"},
        {"box.value", "half3"},
        {"flag.value", "uint"},
        {"Pick(1)", "int"},
        {"Pick(1.0)", "float"},
        {"Pick(h)", "half"},
        {"Pick(u.xx)", "uint2"},
        {"Table", "float[4]"},
        {"(Base)light", "Base"},
        {"u ? 1 : v", "float3"},
        {"(u) - 1", "uint"},
    };
    for (const auto& [expression, type] : cases)
        EXPECT_EQ(inspect(expression, [](const Expr& expr) { return typeName(*expr.type); }), type)
            << expression;
}

TEST(Sema, FoldsConstants) {
    const std::pair<const char*, const char*> cases[] = {
        {"7 / 2", "3"},
        {"0u - 1", "4294967295"},
        {"1u << 33", "2"},
        {"(int)-2.7", "-2"},
        {"shapes::Size.y", "6"},
        {"(uint)shapes::Kind::Quad", "4"},
        {"Table[2] + Table.Length", "7"},
        {"Factorial<5>::value", "120"},
        {"sizeof(Light)", "28"},
        {"max(2, 3) > 2 ? 8 : 9", "8"},
        {"asuint(1.0f)", "1065353216"},
        {"1.5e2f", "150"},
        {"RAY_FLAG_CULL_OPAQUE", "64"},
        {"1 / 0", "none"},
        {"u", "none"},
        {"Table[9]", "none"},
    };
    const auto value = [](const Expr& expr) {
        const std::optional<Scalar> folded = foldScalar(expr);
        return folded ? folded->text() : "none";
    };
    for (const auto& [expression, expected] : cases)
        EXPECT_EQ(inspect(expression, value), expected) << expression;
}

TEST(Sema, InfersEntryPointsAndStages) {
    const Snippet snippet(R"(
struct In { float4 p : POSITION; }; struct Out { float4 p : SV_Position; }; struct Load { uint n; };
Out Project(In i) { Out o = { i.p }; return o; }
Out Vertex(In i) { return Project(i); }
float4 Pixel(Out o) : SV_Target1 { return o.p; }
[NUMTHREADS(8, 4, 1)] void Compute() {}
[numthreads(1, 1, 1)] void Task() { Load load = { 1 }; DispatchMesh(1, 1, 1, load); }
[outputtopology("triangle")] [numthreads(1, 1, 1)] void Mesh() {}
[maxvertexcount(1)] void Geometry(point Out i[1], inout PointStream<Out> s) {}
[shader("miss")] void Miss(inout Load load) {}
float Helper(float x) { return x; }
)");
    std::string found;
    for (const EntryPoint& entry : snippet.unit().program.entryPoints)
        found.append(entry.function->name.text()).append("=").append(stageName(entry.stage)).append(" ");
    EXPECT_EQ(snippet.problems() + found, "Vertex=vertex Pixel=pixel Compute=compute Task=amplification "
                                          "Mesh=mesh Geometry=geometry Miss=miss ");
}

TEST(Sema, PacksConstantBuffersInRows) {
    const Snippet snippet("struct S { float2 a; }; cbuffer B { float a; float3 b; float2 c; float3 d; float "
                          "e[3]; float f; S g; float h; float2x3 i; };");
    std::vector<std::uint64_t> offsets;
    for (const MemberPlacement& placed :
         placeInRows(snippet.unit().program.constantBuffers[0]->members, false)
             .value_or(std::vector<MemberPlacement>()))
        offsets.push_back(placed.offset);
    EXPECT_EQ(offsets, (std::vector<std::uint64_t>{0, 4, 16, 32, 48, 84, 96, 104, 112}));
}

} // namespace
} // namespace clippy::sema
