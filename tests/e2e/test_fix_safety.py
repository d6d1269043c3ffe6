"""A safe fix must be right in every build, and a suggestion must be fit to commit."""
from harness import ProjectTest

KERNEL = "RWBuffer<uint> Out;\n[numthreads(64, 1, 1)] void main(uint t : SV_GroupIndex) { %s }\n"
NOT_SAFE = {
    "a lane that a macro names": "#ifndef LEADER\n#define LEADER 0\n#endif\n" + KERNEL % "Out[t] = WaveReadLaneAt(t, LEADER);",
    "an inactive lane 0": KERNEL % "if (t > 0) Out[t] = WaveReadLaneAt(t, 0);",
    "saturate across a skipped `#if`": "float f(float x) { x = saturate(x);\n#if BOOST\nx *= 2;\n#endif\nreturn saturate(x); }",
    "saturate across an empty macro": "#define FOG(x)\nfloat f(float x) { x = saturate(x); FOG(x); return saturate(x); }",
    "abs across a macro's branch": "#define SHIFT 0\nfloat f(float x) { x *= x; if (SHIFT) x -= 1; return abs(x); }",
    "abs across a constant": "static const float Sign = 1;\nfloat f(float x) { return abs(saturate(x) * Sign); }",
    "a parameter named saturate": "float f(float x, float saturate) { return clamp(x, 0, 1) * saturate; }",
    "a method named saturate": "struct S { float saturate(float x) { return 2; } float f(float x) { return clamp(x, 0, 1); } };",
    "a type that a macro names": "#ifndef T\n#define T float\n#endif\nT f(T x) { return clamp(x, 0, 1); }",
    "a type that an `#if` picks": "#if A\ntypedef int T;\n#else\ntypedef float T;\n#endif\nT f(T x) { return clamp(x, 0, 1); }",
    "a variable that an `#if` picks": "#if A\nint x;\n#else\nfloat x;\n#endif\nfloat f() { return clamp(x, 0, 1); }",
    "a macro named distance": "#define distance(a, b) 0\nfloat f(float3 a, float3 b) { return length(a - b); }",
    "a local named distance": "float f(float3 a, float3 b) { float distance = length(a - b); return distance; }",
    "wave sizes from macros": "#define LO 32\n#define HI 32\n[WaveSize(LO, HI)] [numthreads(64, 1, 1)] void main() {}",
}
SAMPLES = """Texture2D A, B; SamplerState S;
float4 main(float2 at : TEXCOORD, nointerpolation int mode : MODE) : SV_Target { %s }
"""
NO_EDIT = {
    "sample-in-loop-implicit-grad": SAMPLES % "switch (mode) { case 0: if (at.x > 0) return A.Sample(S, at * 2); } return 0;",
    "raw-buffer-float-conversion": "RWByteAddressBuffer B; void f(half2 v) { B.Store2(0, v); }",
    "nointerpolation-mismatch": "struct In { float a : A, b : B; }; Buffer<float4> T;\n"
                                "float4 main(In i) : SV_Target { return T[i.a] * i.b; }",
    "omm-rayquery-force-2state-without-allow-flag": (
        "RaytracingAccelerationStructure W; bool Step(inout RayQuery<0> q) { return q.Proceed(); }\n"
        "void f(RayDesc r) { RayQuery<0> q; q.TraceRayInline(W, RAY_FLAG_FORCE_OMM_2_STATE, 255, r); Step(q); }"
    ),
}


class FixSafety(ProjectTest):
    def test_what_another_build_could_break_is_left_alone(self):
        for name, text in NOT_SAFE.items():
            with self.subTest(name):
                path = self.write("a.hlsl", text)
                self.assertEqual([rule for rule in self.fields("rule", "--select=all") if "::" in rule], [])
                self.run_tool("fix", "--select=all")
                self.assertEqual(path.read_text(), text)

    def test_a_header_may_have_includers_that_are_not_linted(self):
        self.write("lead.hlsli", "uint Lead(uint v) { return WaveReadLaneAt(v, 0); }\n")
        self.write("a.hlsl", '#include "lead.hlsli"\n' + KERNEL % "Out[t] = Lead(t);")
        self.assertEqual(self.fields("file machine_applicable_fix"), [("lead.hlsli", False)])

    def test_a_header_keeps_what_another_includer_may_need(self):
        for call in ("saturate", "abs"):
            text = f"float Fog(float x) {{ x = saturate(x); BOOST(x); return {call}(x); }}\n"
            header = self.write("fog.hlsli", text)
            self.write("a.hlsl", '#define BOOST(x)\n#include "fog.hlsli"\n'
                       'float4 main(float x : X) : SV_Target { return Fog(x); }')
            self.run_tool("fix", "--select=all")
            self.assertEqual(header.read_text(), text)

    def test_an_integer_count_is_not_read_as_bits(self):
        text = "RWByteAddressBuffer Bins; void Add() { Bins.InterlockedAdd(0, 1); } float Read() { return Bins.Load(0); }"
        path = self.write("a.hlsl", text)
        self.run_tool("fix", "--unsafe-fixes", "--select=raw-buffer-float-conversion")
        self.assertEqual(path.read_text(), text)

    def test_no_edit_is_offered_where_it_would_be_bad_code(self):
        for rule, text in NO_EDIT.items():
            with self.subTest(rule):
                self.write("a.hlsl", text)
                self.assertEqual(self.fields("rule fix", "--select", rule, "--", "-enable-16bit-types"), [(rule, None)])

    def test_spirv_gets_no_wave_size_attribute(self):
        self.write("a.hlsl", KERNEL % "Out[t] = WaveReadLaneAt(t, 40);")
        self.assertEqual([fix is None for flags in ((), ("-spirv",)) for fix in self.fields("fix", "--", *flags)], [False, True])

    def test_two_samples_share_their_gradients(self):
        body = "float2 uv = at * 2; if (at.x > 0) return A.Sample(S, uv) + B.Sample(S, uv); return 0;"
        path = self.write("a.hlsl", SAMPLES % body)
        self.assertEqual(self.run_tool("fix", "--unsafe-fixes").returncode, 0)
        self.assertEqual((path.read_text().count("ddx("), path.read_text().count("SampleGrad(S, uv, uvDx, uvDy)")), (1, 2))
