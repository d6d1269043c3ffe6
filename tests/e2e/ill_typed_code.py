"""Random shaders that parse but that no compiler would take, as half-typed code in an editor is."""
import random
import re

from harness import ROOT

TABLE = (ROOT / "src/sema/intrinsic_table.cpp").read_text()
INTRINSICS = sorted({name for names in re.findall(r'\{"([A-Za-z][\w ]*)",', TABLE) for name in names.split()})
OBJECTS = sorted(set(re.findall(r'\{"([\w:]+)",\s*Family::', (ROOT / "src/sema/objects.cpp").read_text())))
GLOBALS = """struct Empty {}; struct Pair { float a; uint b[3]; void Set() { a = 1; } }; void Nothing() {}
void Fill(out float4 x, inout Pair p) { x = p.a; } enum Mode { On }; groupshared uint Tile[64]; groupshared Pair Shared;
Texture2D Map, Maps[]; SamplerState Linear; RWStructuredBuffer<Pair> Out; RaytracingAccelerationStructure Scene;
cbuffer Constants { uint Count; }; static const uint Table[] = { 1, 2 };
"""
LOCALS = "float4 v = t; uint u = t; Empty e; Pair p; float3x2 m = t; float few[2], many[900]; RayQuery<0> q; RayDesc ray;"
VALUES = """t t t t u u v v v.xy v.xyz 0 0 1 -1 0.5 1e99 0xFFFFFFFF true Count On Nothing() e p m few many q ray Map Maps Maps[t]
Linear Scene Out Out[t] Out[0].a Tile Tile[t] Tile[0] Shared Table missing missing.x Missing() "text" ResourceDescriptorHeap[t]
(Empty)0 (vector<float,9>)t (double)t frac(v) WaveGetLaneIndex() o o[t] o[0].a o.Get()""".split()
TYPES = "void float uint4 half bool Empty Pair Missing Mode float3x2 Texture2D 1 0 vector<float,9>".split()
EXPRESSIONS = ["$"] * 8 + [
    "$[$]", "$.x", "$._m00_m11", "$.wzyx", "$.b", "($ + $)", "($ < $)", "($ / $)", "($ && $)", "($ ? $ : $)", "-$", "!$",
    "(($) = $)", "($)++", "((%)$)", "%($, $)", "($, $)",
]
STATEMENTS = [
    "@;", "@;", "Out[t].a = @;", "v = @; Out[0].a = v.y;", "if (t < 3) u = @; Tile[u] = u;", "if (@) Out[t].a = ddx(v);",
    "while (@) Tile[t] = Tile[u++];", "Tile[@] = t;", "($) = @;", "@ = $;", "($) *= @;", "% x = { $, @ }; Out[t].a = x;",
    "switch (@) { case $: Nothing(); }", "for (% k = $; k < $; k += $) Out[k].a = @;", "return @;", "Fill(@, $);",
    "clip($); Out[t].a = @;", "[unroll($)] for (u = 0; u < 4; ++u) @;", "% x[$]; x[@] = $; Out[t].a = x[t];",
]
HEADS = ["[numthreads(64, 1, 1)] void #(uint t : SV_GroupIndex, ^ o)", "float4 #(uint t : TEXCOORD, ^ o : O) : SV_Target",
         "void #(uint t, inout ^ o)", '[shader("raygeneration")] void #(uint t, ^ o)', '[shader("anyhit")] void #(uint t, ^ o)',
         '[outputtopology("line")] [numthreads(32, 1, 1)] void #(uint t : SV_GroupIndex, out vertices % w[8], ^ o)',
         '[shader("node")] [numthreads(4, 1, 1)] void #(uint t : SV_GroupIndex, [MaxRecords($)] ^ o)',
         "[WaveSize($)] [numthreads($, 2, 1)] % #(% t : SV_DispatchThreadID, ^ o)"]


def ill_typed_shader(seed, functions=100):
    dice = random.Random(seed)

    def call():
        receiver = dice.choice(["", "", "", "", "o.", "o.", "Map.", "q.", "Out.", "missing.", "dx::", "vk::", "dx::HitObject::"])
        name = dice.choice(INTRINSICS) + dice.choice([""] * 9 + ["<%>"])
        arguments = dice.choices(EXPRESSIONS, k=dice.choice([0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 8]))
        return f"{receiver}{name}({', '.join(arguments)})"

    makers = {
        "@": lambda: fill(call() if dice.random() < 0.85 else dice.choice(EXPRESSIONS)),
        "$": lambda: dice.choice(VALUES),
        "%": lambda: dice.choice(TYPES),
        "^": lambda: fill(dice.choice(OBJECTS) + dice.choice(["", "<%>", "<%, %>"])),
    }

    def fill(form):
        return re.sub("[@$%^]", lambda match: makers[match[0]](), form)

    return GLOBALS + "".join(
        f"{fill(dice.choice(HEADS)).replace('#', f'F{n}')} {{ {LOCALS} {fill(dice.choice(STATEMENTS))} }}\n"
        for n in range(functions)
    )
