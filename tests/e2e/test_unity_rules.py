"""The Unity rules, where they depend on keywords, options or the project round a shader."""
from harness import CONFIG, ROOT, ProjectTest

STEREO = "unity-stereo-setup-missing"


def shader(code):
    return f'Shader "Test" {{ SubShader {{ Pass {{\nCGPROGRAM\n#pragma vertex Place\n{code}\nENDCG\n}} }} }}\n'


def placing(fields="", body=""):
    return (f'#include "AutoLight.cginc"\nstruct Placed {{ float4 pos : SV_Position; float2 uv : TEXCOORD1; {fields} }};\n'
            f"Placed Place(float4 local : POSITION) {{ Placed placed = (Placed)local.x;\n{body}\nreturn placed; }}")


class UnityRules(ProjectTest):
    def test_an_interpolator_clashes_only_in_the_variants_that_have_it(self):
        for pragma, macro, keyword in (
            ("multi_compile_fog", "UNITY_FOG_COORDS(1)", "FOG_LINEAR"),
            ("multi_compile_fwdbase", "SHADOW_COORDS(1)", "SHADOWS_SCREEN"),
        ):
            with self.subTest(macro):
                self.write("a.shader", shader(f"#pragma {pragma}\n" + placing(macro)))
                self.assertEqual(self.fields("rule defines"), [("duplicate-semantic", [keyword])])
                self.write("a.shader", shader(placing(macro)))
                self.assertEqual(self.lint(), [])

    def test_a_pragma_that_unity_ignores_makes_no_variant(self):
        self.write("keys.cginc", "#pragma multi_compile_fog\n")
        for include, rules in (("include", []), ("include_with_pragmas", ["duplicate-semantic"])):
            self.write("a.shader", shader(f'#{include} "keys.cginc"\n' + placing("UNITY_FOG_COORDS(1)")))
            self.assertEqual(self.fields("rule"), rules)

    def test_a_keyword_may_be_tested_in_a_header_that_only_a_variant_reads(self):
        self.write("rain.cginc", "#ifdef _PUDDLES\n#endif\n")
        code = '#pragma multi_compile _ _RAIN\n#pragma multi_compile _ _PUDDLES\n'
        code += '#ifdef _RAIN\n#include "rain.cginc"\n#elif _PUDDLE\n#endif\n'
        self.write("a.shader", shader(code + placing()))
        self.assertEqual(self.lint(), [])

    def test_strict_reports_each_keyword_that_else_cannot_stand_for(self):
        code = "#pragma multi_compile LOW HIGH\n#pragma shader_feature _GLOW\n#pragma multi_compile _ FOG_EXP\n"
        code += "#ifdef HIGH\n#endif\n"
        self.write("a.shader", shader(code + "float4 Place() : SV_Position { return 0; }"))
        self.assertEqual(self.lint(), [])
        self.write(CONFIG, "[rules]\nunity-keyword-unused = { strict = true }\n")
        self.assertEqual(self.fields("message"), ["nothing in this program tests the keyword `_GLOW`"])

    def test_a_compute_shader_has_the_keywords_of_its_plain_includes(self):
        self.write("keys.hlsl", "#pragma multi_compile _ WIDE\n#ifdef WIDE\n#endif\n")
        self.write("a.compute", '#pragma kernel Run\n#include "keys.hlsl"\n[numthreads(64, 1, 1)] void Run() {}\n')
        self.assertEqual(self.lint(), [])

    def test_a_pragma_may_end_in_a_semicolon(self):
        self.write("a.compute", "#pragma kernel Run;\n[numthreads(64, 1, 1)] void Run() {}\n")
        self.assertEqual(self.lint(), [])

    def test_a_pass_that_borrows_another_material_buffer_is_named(self):
        passes = ""
        for name, members in (("own", "float4 _Tint, _Rim;"), ("borrowed", "float4 _Tint;")):
            self.write(name + ".hlsl", f"cbuffer UnityPerMaterial {{ {members} }};")
            passes += f'Pass {{ HLSLPROGRAM\n#pragma fragment Paint\n#include "{name}.hlsl"\n'
            passes += "float4 Paint() : SV_Target { return _Tint; }\nENDHLSL }\n"
        self.write("a.shader", f'Shader "Test" {{ SubShader {{\n{passes}}} }}')
        self.assertEqual(self.fields("file line rule"), [("a.shader", 7, "unity-srp-batcher-incompatible")])

    def test_samplers_are_not_counted_with_more_features_on_than_a_material_has(self):
        self.write("a.shader", (ROOT / "tests/fixtures/rules/unity-too-many-samplers.shader").read_text())
        self.assertEqual(self.fields("defines", "--select", "unity"), [["_SNOWY"]])
        self.write(CONFIG, "[rules]\nunity-too-many-samplers = { most-features = 0 }\n")
        self.assertEqual(self.lint("--select", "unity"), [])

    def test_stereo_warns_by_default_only_with_a_headset_package(self):
        self.write("Assets/a.shader", (ROOT / f"tests/fixtures/rules/{STEREO}.shader").read_text())
        self.write("Packages/manifest.json", '{"dependencies": {"com.unity.modules.xr": "1.0.0"}}')
        self.assertNotIn(STEREO, self.fields("rule"))
        self.write("Packages/manifest.json", '{"dependencies": {"com.unity.xr.openxr": "1.9.1"}}')
        self.assertIn((STEREO, "warning"), self.fields("rule severity"))
        self.assertNotIn(STEREO, self.fields("rule", "--allow", STEREO))

    def test_strict_stereo_reports_a_stage_that_has_none_of_it(self):
        self.write("a.shader", shader(placing()))
        self.assertEqual(self.lint("--warn", STEREO), [])
        self.write(CONFIG, f'[rules]\n{STEREO} = {{ level = "warn", strict = true }}\n')
        self.assertEqual(self.fields("rule"), [STEREO])
