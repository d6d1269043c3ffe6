"""`clippy::compile`: what every compiler refuses, and nothing that some build or compiler takes."""
from harness import ProjectTest, places_of
from lsp_client import ServerTest

RULE = "clippy::compile"
COMMON = """struct Light { float3 direction; float range; float Fade(float d) { return d / range; } };
struct Pair { float a, b; };
cbuffer Frame { float4x4 viewProjection; float exposure; };
Texture2D Map; Texture3D Volume; SamplerState Linear; RWTexture2D<float4> Target; StructuredBuffer<Light> Lights;
static const float Gamma = 2.2;
float3 Shade(float3 normal, float gloss = 1) { return normal * gloss; }
float4 Fetch(Texture2D map) { return map[uint2(0, 0)]; }
void Split(float value, out float part) { part = value; }
"""
UNITY = """Shader "A" {{ SubShader {{ Pass {{
CGPROGRAM
#pragma vertex vert
#pragma fragment frag
#include "UnityCG.cginc"
struct v2f {{ float4 pos : SV_Position; float2 coords : TEXCOORD0;
    UNITY_FOG_COORDS(1)
    UNITY_VERTEX_OUTPUT_STEREO }};
sampler2D _MainTex; fixed4 _Tint;
float Own(float a) {{ return a; }}
v2f vert(appdata_base v) {{ v2f o = (v2f)0; {vertex} return o; }}
fixed4 frag(v2f i) : SV_Target {{ fixed3 albedo = _Tint.rgb; {pixel} return _Tint; }}
ENDCG
}} }} }}
"""


def pixel(body, before=""):
    head = "float4 main(float2 uv : TEXCOORD, float3 normal : NORMAL) : SV_Target"
    return f"{COMMON}{before}\n{head} {{\nfloat4 color = 1;\n{body}\nreturn color;\n}}\n"


def vertex(body, before=""):
    return f"{COMMON}{before}\nfloat4 main(float4 p : POSITION) : SV_Position {{\n{body}\nreturn p;\n}}\n"


def unity(pixel="", vertex=""):
    return UNITY.format(pixel=pixel, vertex=vertex)


def slang(body, before=""):
    head = '[shader("fragment")] float4 main(float2 uv : TEXCOORD) : SV_Target'
    return f"{before}\n{head} {{\nfloat4 color = 1;\n{body}\nreturn color;\n}}\n"


class CompileErrors(ProjectTest):
    def findings_of(self, shaders, suffix, flags):
        names = [self.write(f"s{number}{suffix}", text).name for number, text in enumerate(shaders)]
        found = self.lint(*names, *flags)
        return [[finding for finding in found if finding["file"] == name] for name in names]

    def assert_errors(self, cases, suffix=".hlsl", flags=()):
        """Each shader gets its message, and no other diagnostic."""
        for (text, message), found in zip(cases, self.findings_of([text for text, _ in cases], suffix, flags)):
            with self.subTest(message):
                own = [(f["rule"], f["message"]) for f in found if f["rule"].startswith("clippy::")]
                self.assertEqual(own, [(RULE, message)], text)

    def assert_spared(self, shaders, suffix=".hlsl", flags=()):
        for text, found in zip(shaders, self.findings_of(shaders, suffix, flags)):
            with self.subTest(text.replace(COMMON, "")):
                self.assertEqual([f["message"] for f in found if f["rule"] in (RULE, "clippy::parse")], [])

    def test_conversions(self):
        self.assert_errors([
            (pixel("float4 wide = normal;"), "cannot convert `float3` to `float4`"),
            (pixel("color.rgb += uv;"), "cannot convert `float2` to `float3`"),
            (pixel("if (uv.x > 0) return normal;"), "cannot convert `float3` to `float4`, which `main` returns"),
            (pixel("color.rgb = Shade(uv);"), "cannot convert `float2` to `float3` for argument 1 of `Shade`"),
            (pixel("color = Fetch(Volume);"),
             "cannot convert `Texture3D<float4>` to `Texture2D<float4>` for argument 1 of `Fetch`"),
            (pixel("color = Fetch(uv);"), "cannot convert `float2` to `Texture2D<float4>` for argument 1 of `Fetch`"),
            (pixel("color = Map.Load(int2(uv));"), "cannot convert `int2` to `int3` for argument 1 of `Load`"),
            (pixel("color = Volume[uint2(uv)];"), "cannot convert `uint2` to `uint3` to index `Texture3D<float4>`"),
            (pixel("Pair pair = 0;"), "cannot convert `int` to `Pair`"),
            (pixel("Pair pair = (Pair)0; color.x = pair;"), "cannot convert `Pair` to `float`"),
            (pixel("float x; color.x = Split(1, x);"), "cannot convert `void` to `float`"),
            (pixel("color = (float4)normal;"), "cannot cast `float3` to `float4`"),
            (pixel("color = viewProjection * color;"), "`*` does not take `float4x4` and `float4`"),
            (pixel("color.x = uv.x & 1;"), "`&` does not take `float`"),
            (pixel("if (uv > 0) color = 0;"), "a condition must be a scalar, but this is `bool2`"),
            (pixel("color = Map * 2;"), "`*` does not take `Texture2D<float4>`"),
        ])

    def test_constructors_and_lists(self):
        self.assert_errors([
            (pixel("color = float4(uv, 1);"), "`float4` needs 4 components, but is given 3"),
            (pixel("color = float4(normal);"), "`float4` needs 4 components, but is given 3"),
            (pixel("color = float4(Map.Sample(Linear, uv), 1);"), "`float4` needs 4 components, but is given 5"),
            (pixel("float weights[3] = { 1, 2 };"), "`float[3]` needs 3 components, but is given 2"),
            (pixel("Pair pair = { 1, 2, 3 };"), "`Pair` needs 2 components, but is given 3"),
            (pixel("", "static const float3 Up = float3(0, 1);"), "`float3` needs 3 components, but is given 2"),
            (pixel("color = WHITE;", "#define WHITE float4(1, 1, 1)"), "`float4` needs 4 components, but is given 3"),
        ])

    def test_members_and_calls(self):
        self.assert_errors([
            (pixel("color.x = normal.w;"), "`float3` has no member `w`"),
            (pixel("color.xy = normal.xg;"), "the swizzle `xg` mixes `xyzw` with `rgba`"),
            (pixel("color.x = Lights[0].power;"), "`Light` has no member `power`"),
            (pixel("color.x = Lights[0].rnage;"), "`Light` has no member `rnage`; did you mean `range`?"),
            (pixel("color.x = Lights[0].fade(1);"), "`Light` has no method `fade`; did you mean `Fade`?"),
            (pixel("color.x = Lights.range;"), "`StructuredBuffer<Light>` has no member `range`"),
            (pixel("color = Map.Sampel(Linear, uv);"),
             "`Texture2D<float4>` has no method `Sampel`; did you mean `Sample`?"),
            (pixel("color = Map.Sample(uv);"), "`Sample` of `Texture2D<float4>` does not take 1 argument"),
            (pixel("color = lerp(color, 0);"), "`lerp` takes 3 arguments, not 2"),
            (pixel("color.rgb = Shade(normal, 1, 2);"), "`Shade` takes 1 to 2 arguments, not 3"),
            (pixel("Split(1);"), "`Split` takes 2 arguments, not 1"),
        ])

    def test_writes(self):
        self.assert_errors([
            (pixel("Gamma = 1;"), "cannot write to `Gamma`, which is `const`"),
            (pixel("const float2 half_uv = uv / 2; half_uv.x++;"), "cannot write to `half_uv`, which is `const`"),
            (pixel("Split(1, Gamma);"), "cannot write to `Gamma`, which is `const`"),
            (pixel("Split(1, 2.0);"), "cannot write to a value that is no variable"),
            (pixel("exposure *= 2;"), "cannot write to `exposure`, which is set by the host"),
            (pixel("Map[uint2(uv)] = color;"), "cannot write to an element of the read-only `Texture2D<float4>`"),
            (pixel("color.xx = uv;"), "cannot write to a swizzle that names a component twice"),
        ])

    def test_redefinitions_and_flow(self):
        self.assert_errors([
            (pixel("float color = 2;"), "`color` is already defined"),
            (pixel("float2 uv = 0;"), "`uv` is already defined"),
            (pixel("", "float exposure;"), "`exposure` is already defined"),
            (pixel("", "struct Pair { int c; };"), "`Pair` is already defined"),
            (pixel("", "struct Twice { int c; float c; };"), "`c` is already defined"),
            (pixel("", "float4 Fetch(Texture2D other) { return 0; }"), "`Fetch` is already defined"),
            (pixel("", "float Half(float x) { x /= 2; }"), "`Half` ends without returning `float`"),
            (pixel("color.x = Sign(uv.x);", "float Sign(float x) { if (x > 0) return 1; else if (x < 0) return -1; }"),
             "`Sign` can end without returning `float`"),
            (pixel("if (uv.x > 0) return;"), "`main` must return `float4`"),
            (pixel("", "void Nothing() { return 1; }"), "`Nothing` is `void`, and can't return a value"),
            (pixel("for (int i = 0; i < 2; ++i) color *= 2;\nif (uv.x > 0) break;"),
             "`break` stands in no loop or switch"),
            (pixel("switch (int(uv.x)) { case 1: break; case 1: break; }"), "the switch already has a case for 1"),
        ])

    def test_names(self):
        self.assert_errors([
            (pixel("color.rgb = nromal;"), "`nromal` is not declared; did you mean `normal`?"),
            (pixel("color *= Exposure;"), "`Exposure` is not declared; did you mean `exposure`?"),
            (pixel("color.rgb = Shades(normal);"), "`Shades` is not declared; did you mean `Shade`?"),
            (pixel("color = fract(color);"), "`fract` is not declared; did you mean `frac`?"),
            (pixel("flaot3 x = 0;"), "`flaot3` is not declared; did you mean `float3`?"),
            (pixel("{ float inner = 1; }\ncolor *= inner;"), "`inner` is used outside the block that declares it"),
        ])

    def test_gradients_that_stay_in_a_stage_without_them(self):
        helper = "float Height(float2 at, bool flat) { if (flat) return 0; return Map.Sample(Linear, at).r; }"
        message = "`Sample` needs a gradient, which a vertex shader does not have"
        self.assert_errors([
            (vertex("p += Map.Sample(Linear, p.xy);"), message),
            (vertex("p.y += Height(p.xz, false);", helper), message),
        ])
        compute = COMMON + "[numthreads(8, 8, 1)] void main(uint2 id : SV_DispatchThreadID)"
        compute += "{ Target[id] = Map.Sample(Linear, id / 8.0); }"
        self.assert_errors([(compute, message.replace("vertex", "compute"))], flags=["-T", "cs_5_0"])
        bindless = compute.replace("{ Target", "{ SamplerState Linear = SamplerDescriptorHeap[0]; Target")
        self.assert_spared([bindless], flags=["-T", "cs_4_0"])
        self.assert_spared([
            compute,
            vertex("p.y += Height(p.xz, true);", helper),
            vertex("float unused = Height(p.xz, false);", helper),
            vertex("#ifndef IS_VERTEX\np += Map.Sample(Linear, p.xy);\n#endif"),
        ])

    def test_what_a_define_could_explain(self):
        self.write("extra.hlsli", "float4 colors; float3 Shade(float2 flat) { return flat.xyy; }")
        optional = '#ifdef EXTRA\n#include "extra.hlsli"\n#endif'
        self.assert_spared([
            pixel("color = float4(TINT, 1);", "#ifndef TINT\n#define TINT uv\n#endif"),
            pixel("Texel t = 0; color = t;", "#if WIDE\ntypedef float4 Texel;\n#else\ntypedef float2 Texel;\n#endif"),
            pixel("#if WIDE\nfloat3 t = 0;\n#else\nfloat2 t = 0;\n#endif\ncolor = float4(t, 1);"),
            pixel("color = float4(uv,\n#if WIDE\n0,\n#endif\n1);"),
            pixel("color = float4(uv, MORE 1);", "#if WIDE\n#define MORE 0,\n#else\n#define MORE\n#endif"),
            pixel("Fog f; color.x = f.depth;", "struct Fog { float a;\n#if DEEP\nfloat depth;\n#endif\n};"),
            pixel("#if !A\nfloat t = 0;\n#endif\n#if !B\nfloat t = 1;\n#endif"),
            pixel("", "float Pick() {\n#if A\nreturn 1;\n#elif B\nreturn 2;\n#endif\n}"),
            pixel("", "#if A\n#define END return 1\n#else\n#define END\n#endif\nfloat Pick() { END; }"),
            pixel("color *= GAMMA;", "static const float GAMMAS = 1;"),
            pixel("float weights[TAPS] = { 1, 2 };", "#ifndef TAPS\n#define TAPS 3\n#endif"),
            pixel("color = colors;", optional),
            pixel("color.rgb = Shade(uv);", optional),
        ], flags=["--no-explore"])

    def test_what_missing_code_could_explain(self):
        missing = '#include "missing.hlsli"'
        self.assert_spared([
            pixel("color = colors;", missing),
            pixel("color.rgb = Shade(uv);", missing),
            pixel("color.rgb = Shade(uv, 1, 2);", missing),
            pixel("In i; color = i.fog;", missing + "\nstruct In { float a;\nFOG_MEMBERS\n};"),
            pixel("", missing + "\nfloat Pick() { RETURN_ONE(); }"),
            pixel("color = colors * hostTint;"),
            pixel("color = color2;"),
            pixel("float time = Time;"),
            COMMON + "float Scaled() { return Exposure; }",
        ])
        found = self.findings_of([pixel("color = float4(uv, 1);", missing)], ".hlsl", [])[0]
        self.assertIn(RULE, [finding["rule"] for finding in found])

    def test_a_file_that_a_tool_cuts_up_or_puts_after_other_code(self):
        section = "static const float Weight = 1;\nvoid Pass%d(uint2 at) { Output[at] = float2(Weight, 0); }\n"
        stage = "cbuffer Own { float scale; };\nfloat4 main() : SV_Target { return scale; }\n"
        self.assert_spared(["Texture2D Output;\n" + section % 1 + section % 2, stage + "// pixel\n" + stage])
        self.assert_spared(["float Blur(float a, float b) { return Blur(a) * b; }"], ".hlsli")

    def test_in_a_folder_the_uses_of_one_missing_member_are_one_finding(self):
        self.write("a.hlsl", pixel("color.x = Lights[0].power;\ncolor.y = Lights[1].power;"))
        self.assertEqual(self.fields("rule", "a.hlsl").count(RULE), 2)
        self.assertEqual([len(places_of(f)) for f in self.lint(".") if f["rule"] == RULE], [2])

    def test_what_some_compiler_takes(self):
        lenient = [pixel("normal = float3(color);"), pixel("color.x = Late();") + "float Late() { return 1; }"]
        self.assert_spared([
            *lenient,
            pixel("color = float4(1); normal = color; color = float2x2(color); color.xy = uv.st;"),
            pixel("Twin t = (Pair)0;", "struct Twin { float c, d; };"),
            pixel("for (int i = 0; i < 2; ++i) {} for (int i = 0; i < 2; ++i) {} { float color = 0; }"),
            pixel("color.x = First();", "float First() { for (int i = 0; ; ++i) if (i > exposure) return i; }"),
            pixel("color.x = One();", "float One() { if (true) return 1; }"),
            pixel("loose = 1; Target[uint2(uv)].x = 1;", "float loose;"),
            pixel("", "float F(float x) { return x; } float F(half x) { return x; } float F(float x);"),
            pixel("color.x = First(uv);", "template <typename T> float First(T v) { return v.x; }"),
        ])
        self.assert_spared([pixel("exposure = 1;")], flags=["-T", "ps_5_0"])
        messages = ["`float3` needs 3 components, but is given 4", "`Late` is used before its declaration"]
        self.assert_errors(list(zip(lenient, messages)), flags=["-T", "ps_6_0"])

    def test_reshade(self):
        def effect(body):
            return (
                '#include "ReShade.fxh"\nfloat4 Shade(float4 p : SV_Position, float2 uv : TEXCOORD) : SV_Target {\n'
                f"float4 color = 1;\n{body}\nreturn color; }}\n"
                "technique T { pass { VertexShader = PostProcessVS; PixelShader = Shade; } }\n"
            )

        self.assert_errors([(effect("float4 wide = uv;"), "cannot convert `float2` to `float4`")], ".fx")
        self.assert_spared([
            effect("color = p.xyz; color += uv;"),
            effect("if (uv > 0) color.xy = float2(uv < 0.5 ? 1 : 0, 1);"),
            effect("switch (int(p.x)) { case 0: float k = 1; break; case 1: float k = 2; break; }"),
            effect("if (p.x > 0) float ratio = 1; else float ratio = 2;\ncolor *= ratio;"),
        ], ".fx")

    def test_a_unity_kernel_has_gradients_only_under_dxc(self):
        kernel = "#pragma kernel K\nRWTexture2D<float> Out;\n"
        kernel += "[numthreads(8, 8, 1)] void K(uint2 id : SV_DispatchThreadID) { Out[id] = ddx(sin(id.x)); }\n"
        self.assert_errors([(kernel, "`ddx` needs a gradient, which a compute shader does not have")], ".compute")
        self.assert_spared(["#pragma require Int64BufferAtomics\n" + kernel], ".compute")

    def test_shader_lab(self):
        self.assert_errors([
            (unity("return fixed4(albedo.rg, 1);"), "`half4` needs 4 components, but is given 3"),
            (unity("albedo *= albdeo;"), "`albdeo` is not declared; did you mean `albedo`?"),
            (unity("albedo.xy = i.cords;"), "`v2f` has no member `cords`; did you mean `coords`?"),
            (unity(vertex="o.pos = tex2D(_MainTex, v.texcoord.xy);"),
             "`tex2D` needs a gradient, which a vertex shader does not have"),
        ], ".shader")
        self.assert_spared([
            unity("albedo *= i.fogCoord * i.stereoTargetEyeIndexAsRTArrayIdx;"),
            unity("albedo *= _Tints;"),
            unity("albedo *= Own(1, 2);"),
            unity("_Tint.a = 1;"),
            unity(vertex="o.pos = v.instanceID;"),
        ], ".shader")

    def test_slang(self):
        self.assert_errors([
            (slang("color = uv;"), "cannot convert `float2` to `float4`"),
            (slang("color = float4(1, 2, 3);"), "`float4` needs 4 components, but is given 3"),
            (slang("color = lerp(color, 0);"), "`lerp` takes 3 arguments, not 2"),
            (slang("color.x = uv.z;"), "`float2` has no member `z`"),
            (slang("color *= colour;"), "`colour` is not declared; did you mean `color`?"),
            (slang("const float k = 1; k = 2;"), "cannot write to `k`, which is `const`"),
            (slang("float color = 2;"), "`color` is already defined"),
        ], ".slang")
        self.assert_spared([
            slang("float3 a = float3(1); float b[3] = { 1 }; color.x = Late();") + "float Late() { return 1; }",
            slang("S s = {}; color.x = s.widths;",
                  "struct S { float width; } extension S { property float widths { get { return 2; } } }"),
        ], ".slang")

    def test_an_error_is_a_warning_that_stops_no_rule_and_can_be_allowed(self):
        self.write("a.hlsl", pixel("color = float4(uv, 1);\ncolor.x += WaveReadLaneAt(color.y, 0);"))
        rules = self.fields("rule severity", "a.hlsl")
        self.assertIn((RULE, "warning"), rules)
        self.assertIn(("wavereadlaneat-constant-zero-to-readfirst", "warning"), rules)
        self.assertNotIn(RULE, self.fields("rule", "a.hlsl", "--allow", RULE))

    def test_a_slip_is_mended_only_on_request(self):
        path = self.write("a.hlsl", pixel("color.rgb = nromal;"))
        self.run_tool("fix", "a.hlsl")
        self.assertIn("nromal", path.read_text())
        self.run_tool("fix", "--unsafe-fixes", "a.hlsl")
        self.assertEqual(path.read_text(), pixel("color.rgb = normal;"))

    def test_a_header_is_judged_once_whether_or_not_its_function_is_called(self):
        self.write("a.hlsli", "float3 Used() { return float3(1, 2); }\nfloat3 Spare() { return float3(1, 2); }\n")
        for name in "bc":
            self.write(f"{name}.hlsl", pixel("color.rgb = Used();", '#include "a.hlsli"'))
        found = [row for row in self.fields("rule file line", ".") if row[0] == RULE]
        self.assertEqual(found, [(RULE, "a.hlsli", 1), (RULE, "a.hlsli", 2)])


class InAnEditor(ServerTest):
    def test_it_is_an_error_with_a_quick_fix(self):
        client = self.start()
        uri = self.open("a.hlsl", pixel("/* 😀 */ color.rgb = nromal;"))
        self.assertEqual(client.codes(uri), [RULE])
        shown = client.diagnostics[uri][0]
        self.assertEqual((shown["severity"], shown["range"]), (1, client.range_of(uri, "nromal")))
        client.apply(next(action for action in client.actions(uri, "nromal") if "`normal`" in action["title"]))
        self.assertEqual(client.codes(uri), [])
