"""Random shaders that can be written with their statements in place, or with runs of them in helper functions."""
import random
import re

GLOBALS = """cbuffer Constants { uint Count; }; RWStructuredBuffer<uint> Out; groupshared uint Tile[64];
Texture2D<float4> Albedo, Materials[]; SamplerState Linear;
"""
# The entry point's first line, its last, its inputs as a helper's parameters, its conditions and its statements.
COMPUTE = (
    "[numthreads(64, 1, 1)] void main(uint t : SV_GroupIndex, uint3 g : SV_GroupID) { uint a = Count, b = t;",
    "Out[g.x * 64 + t] = a + b; }",
    "uint t, uint3 g, inout uint a, inout uint b",
    ["t < 32", "t == 0", "a > 2", "b > 2", "Count > 1", "g.x == 1", "WaveIsFirstLane()"],
    ["Tile[t] = b;", "b += Tile[63 - t];", "a = Tile[0];", "Tile[0] = t;", "Tile[t + 1] = a;", "a = b;", "b = Count;",
     "GroupMemoryBarrierWithGroupSync();", "GroupMemoryBarrierWithGroupSync();", "DeviceMemoryBarrierWithGroupSync();",
     "b = WaveActiveSum(b);", "a = WaveReadLaneFirst(b);", "b = WaveReadLaneAt(b, 5);", "InterlockedAdd(Tile[1], b);",
     "b += Materials[a].Load(0).x;", "Out[0] = b;"],
)
PIXEL = (
    "float4 main(float2 uv : TEXCOORD) : SV_Target { float4 a = Count, b = uv.xyxy;",
    "return a + b; }",
    "float2 uv, inout float4 a, inout float4 b",
    ["uv.x > 0.5", "a.x > 2", "b.y < 1", "Count > 1"],
    ["b += Albedo.Sample(Linear, uv);", "b += Albedo.Sample(Linear, b.xy);", "a = Albedo.Sample(Linear, a.xy);",
     "b = ddx(b);", "a = b;", "a = Count;", "b = frac(b);", "if (b.x > 3) discard;", "b = WaveActiveMax(b);",
     "b += Materials[uint(a.x)].Load(0);", "b = QuadReadAcrossX(b);"],
)


class MovableShader:
    def __init__(self, seed):
        self.dice = random.Random(seed)
        self.first, self.last, self.parameters, self.conditions, self.statements = self.dice.choice([COMPUTE, PIXEL])
        self.count = 0
        self.body = self.block(0)

    def block(self, depth):
        """Runs of statements, each with whether it moves. A statement is a line, or a head with a block."""
        return [
            (self.dice.random() < 0.5, [self.statement(depth) for _ in range(self.dice.randint(1, 2))])
            for _ in range(self.dice.randint(1, 3 - depth))
        ]

    def statement(self, depth):
        # The number makes each line unique, so that a finding can be matched to it in both forms.
        self.count += 1
        mark = f" // {self.count}"
        if depth == 2 or self.dice.random() < 0.65:
            return self.dice.choice(self.statements) + mark, None
        condition = self.dice.choice(self.conditions)
        loop = f"for (uint k{depth} = 0; k{depth} < 3 && {condition}; ++k{depth})"
        return self.dice.choice([f"if ({condition})", f"if ({condition})", loop]) + " {" + mark, self.block(depth + 1)

    def text(self, with_helpers):
        helpers = []
        arguments = ", ".join(re.findall(r"(\w+)(?:,|$)", self.parameters))

        def write(block):
            text = ""
            for moves, run in block:
                code = "".join(line + "\n" + (write(inner) + "}\n" if inner else "") for line, inner in run)
                if moves and with_helpers:
                    helpers.append(f"void Helper{len(helpers)}({self.parameters}) {{\n{code}}}\n")
                    code = f"Helper{len(helpers) - 1}({arguments});\n"
                text += code
            return text

        body = write(self.body)
        return f"{GLOBALS}{''.join(helpers)}{self.first}\n{body}{self.last}\n"
