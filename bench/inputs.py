"""Generated shaders: some that grow with a count, and some past a limit. The tests use the latter too."""
from collections.abc import Callable

RESOURCES = """RWStructuredBuffer<uint> Out; groupshared uint Tile[64]; cbuffer Constants { uint Count; };
Texture2D<float4> Albedo, Materials[]; SamplerState Linear; RaytracingAccelerationStructure Scene;
"""
SYNC = "GroupMemoryBarrierWithGroupSync();"
MANY = 200_000


def repeat(line: str, count: int) -> str:
    """`@` counts from 0, and `@@` from 1."""
    return "".join(line.replace("@@", str(n + 1)).replace("@", str(n)) + "\n" for n in range(count))


def kernel(body: str, top: str = "") -> str:
    return f"{RESOURCES}{top}\n[numthreads(64, 1, 1)] void main(uint t : SV_GroupIndex) {{\nuint i = t;\n{body}Out[t] = i; }}\n"


def pixel_shader(body: str) -> str:
    return f"{RESOURCES}float4 main(float4 uv : TEXCOORD) : SV_Target {{\nfloat4 c = uv;\n{body}return c; }}\n"


def functions(count: int) -> str:
    return repeat("uint F@(uint x) { if (x > @) x ^= x >> 3; return x * @ + 1; }", count)


def entry_points(count: int, value: str) -> str:
    return repeat(f"[numthreads(64, 1, 1)] void Main@(uint t : SV_GroupIndex) {{ Out[t] = {value}; }}", count)


def shader_lab(shared: str, passes: int) -> str:
    program = "Pass { HLSLPROGRAM\n#pragma fragment F\nfloat4 F() : SV_Target { return @; }\nENDHLSL }"
    return f'Shader "Many" {{ HLSLINCLUDE\n{shared}\nENDHLSL\nSubShader {{ {repeat(program, passes)} }} }}\n'


GROWING: dict[str, Callable[[int], str]] = {
    "uncalled functions": lambda n: kernel("", functions(n)),
    "called functions": lambda n: kernel(repeat("i = F@(i);", n), functions(n)),
    "entry points": lambda n: RESOURCES + entry_points(n, "@"),
    "locals": lambda n: kernel("uint v0 = i;\n" + repeat("uint v@@ = v@ * 3;", n) + f"i = v{n};"),
    "branches": lambda n: kernel(repeat("if (i > @) i = i * 3 + Out[@];", n)),
    "loops": lambda n: kernel(repeat("for (uint k = 0; k < Count; ++k) i += Out[k + @];", n)),
    "early returns": lambda n: kernel(repeat("if (Out[@] == i) return;", n)),
    "breaks": lambda n: kernel("for (uint k = 0; k < Count; ++k) {" + repeat("if (Out[@] == i) break; ++i;", n) + "}"),
    "cases": lambda n: kernel("switch (t) {" + repeat("case @: i += @; break;", n) + "}"),
    "samples": lambda n: pixel_shader(repeat("c += Albedo.Sample(Linear, c.xy);", n)),
    "groupshared accesses": lambda n: kernel(repeat(f"Tile[t] = i; {SYNC} i += Tile[(t + @) % 64]; {SYNC}", n)),
    "races": lambda n: kernel(repeat("Tile[t] = i; i += Tile[(t + @) % 64];", n)),
    "findings with a cause": lambda n: pixel_shader(repeat("c += Materials[uint(c.x)].Load(0);", n)),
    "findings on one line": lambda n: kernel("i += WaveReadLaneAt(i, 0); " * n),
    "suppressions": lambda n: kernel(repeat("i += WaveReadLaneAt(i, 0); // shader-clippy: allow(*)", n)),
}

DOUBLING = "#define M0 x\n" + repeat("#define M@@ M@ M@", 50) + "M50"
TEMPLATE = """template<int N> struct T; template<> struct T<0> {{ static const int v = 1; }};
template<int N> struct T {{ {} }}; static T<60> Deep;"""
QUERY = "{ RayQuery<0> q; q.TraceRayInline(Scene, 0, 255, (RayDesc)0); q.Proceed(); i += q.CommittedStatus(); }"

PAST_A_LIMIT: dict[str, Callable[[], str]] = {
    "brackets.hlsl": lambda: "float F() { return " + "(" * MANY + "1" + ")" * MANY + "; }",
    "blocks.hlsl": lambda: "void F() " + "{" * MANY + "}" * MANY,
    "signs.hlsl": lambda: "float F(float x) { return " + "- " * MANY + "x; }",
    "sum.hlsl": lambda: "float F(float x) { return x" + " + x" * 100_000 + "; }",
    "members.hlsl": lambda: "float F(float x) { return x" + ".x" * 100_000 + "; }",
    "itself.hlsl": lambda: '#include "itself.hlsl"\n' * 2,
    "doubling.hlsl": lambda: DOUBLING,
    "doubling.shader": lambda: shader_lab(DOUBLING, 100),
    "passes.shader": lambda: shader_lab("", 1001),
    "arguments.hlsl": lambda: "#define M(x) x\n" + "M(" * 5000 + "1" + ")" * 5000,
    "aliases.hlsl": lambda: "#define M0 uint x;\n" + repeat("#define M@@ M@", 5000) + "M5000",
    "templates.hlsl": lambda: "template<int N> struct S { S<N + 1> next; };\nS<0> Endless;\nvoid F() { Endless; }",
    "template sums.hlsl": lambda: TEMPLATE.format("static const int v = T<N - 1>::v" + " + 1" * 900 + ";"),
    "template structs.hlsl": lambda: TEMPLATE.format(repeat("struct S@ {", 100) + "T<N - 1> next;" + "};" * 100),
    "defaults.hlsl": lambda: "uint F0(uint x = 1) { return x; }" + repeat("uint F@@(uint x = F@() + 1) { return x; }", 5000),
    "references.hlsl": lambda: kernel(
        "F3000(Tile);",
        "void F0(groupshared uint x[64]) { x[0] = 1; }" + repeat("void F@@(groupshared uint x[64]) { F@(x); }", 3000),
    ),
    "arms.hlsl": lambda: kernel(("".join(f"if (i < {n}) ++i; else " for n in range(1, 901)) + "{") * 50 + "}" * 50),
    "instances.hlsl": lambda: kernel(
        repeat("i = F<@>(i);", 1000), "template<int N> uint F(uint x) {" + "x += N;" * 1000 + "return x; }"
    ),
    "overloads.hlsl": lambda: repeat("struct S@ { uint a; }; uint F(S@ s) { return s.a; }", 10_000),
    "constants.hlsl": lambda: "static const uint A0[] = {" + "1," * 50_000 + "};\n"
    + repeat("static const uint A@@[50000] = A@;", 5000),
    "entries.hlsl": lambda: RESOURCES + "uint F(uint i) {" + repeat("i = i * 3 + @;", 2000) + "return i; }"
    + entry_points(2000, "F(t)"),
    "carries.hlsl": lambda: kernel(
        repeat("uint v@ = 0;", 10_001) + "while (Count > 0) {" + repeat("v@ = v@@;", 10_000) + "v10000 = t; }"
    ),
    "queries.hlsl": lambda: kernel(repeat(QUERY, 5000)),
    "findings.hlsl": lambda: kernel("i += WaveReadLaneAt(i, 0);\n" * 60_000),
    "statements.hlsl": lambda: "void F() {" + ";" * 2_000_000 + "}",
    "declarations.hlsl": lambda: "uint x;" * 1_000_000,
    "constraints.slang": lambda: "void F<T>(T x) " + "where T : I " * MANY + "{}",
    "lambdas.slang": lambda: "void F() { let f = " + "(int x) => " * 100_000 + "1; }",
    "generics.slang": lambda: "struct Box<T> { T v; }\nvoid F<T>(T x) { Box<T> box; F(box); }\nvoid G() { F(1); }",
    "interfaces.slang": lambda: repeat("interface I@ : I@@ {}", 5000) + "struct S : I0 {}\nvoid F() { S s; I0 i = s; }",
    "binary.hlsl": lambda: "".join(map(chr, range(128))) * 128,
}
