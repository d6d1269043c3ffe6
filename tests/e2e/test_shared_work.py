"""What units share or skip must never show in the findings."""
from harness import LANE_ZERO, WARNS, ProjectTest

ENTRY = "RWBuffer<uint> Out;\n[numthreads(64, 1, 1)] void main(uint t : SV_GroupIndex) {{ {} }}\n"
PASS = """Shader "Lit" {{ SubShader {{ Pass {{ HLSLPROGRAM
#pragma fragment Fragment
#pragma multi_compile {}
{}
ENDHLSL }} }} }}
"""


class Headers(ProjectTest):
    def test_a_header_is_read_under_each_shaders_own_macros(self):
        self.write("sync.hlsli", (
            "#if defined(SPLIT) && LEVEL > 1\n#define WHEN(t) (t < 3)\n#else\n#define WHEN(t) TEST\n#endif\n"
            "void Sync(uint t) {\nif (WHEN(t)) GroupMemoryBarrierWithGroupSync(); }\n"
        ))
        quiet = ["static const bool TEST = true;\n", "#define TEST true\n", "#define SPLIT\n#define LEVEL 1\n#define TEST 1\n"]
        for number, start in enumerate(quiet * 3):
            self.write(f"{number}.hlsl", start + '#include "sync.hlsli"\n' + ENTRY.format("Sync(t);"))
        self.assertEqual(self.lint("-j1"), [])
        for start in ("#define TEST (t < 3)\n", "#define SPLIT\n#define LEVEL 2\n#define TEST 1\n"):
            with self.subTest(start):
                self.write("z.hlsl", start + '#include "sync.hlsli"\n' + ENTRY.format("Sync(t);"))
                self.assertEqual(self.fields("rule line", "-j1"), [("barrier-in-divergent-cf", 7)])

    def test_one_include_line_finds_the_header_beside_each_includer(self):
        self.write("common.hlsli", '#include "local.hlsli"\n')
        for folder, text in (("a", "uint Lead(uint v) { return v; }\n"), ("b", WARNS)):
            self.write(f"{folder}/local.hlsli", text)
            self.write(f"{folder}/main.hlsl", '#include "../common.hlsli"\n' + ENTRY.format("Out[t] = Lead(t);"))
        self.assertEqual(self.fields("file rule", "-j1", "a/main.hlsl", "b/main.hlsl"), [("b/local.hlsli", LANE_ZERO)])

    def test_what_a_header_declares_is_found_through_other_declarations(self):
        self.write("h.hlsli", (
            f"static const uint Step = 2;\n{WARNS}uint Outer(uint v) {{ return Lead(v * Step); }}\n"
            "struct Box { uint Get(uint v) { return Outer(v); } };\n"
        ))
        self.write("a.hlsl", '#include "h.hlsli"\n' + ENTRY.format("Box box; Out[t] = box.Get(t);"))
        self.assertEqual(self.fields("rule line", "a.hlsl"), [(LANE_ZERO, 2)])

    def test_a_declaration_that_nothing_names_still_has_its_errors_and_its_name(self):
        self.write("h.hlsli", "uint Broken(uint a uint b) { return a; }\nstatic const uint Table[] = {1 2};\n")
        self.write("a.hlsl", '#include "h.hlsli"\n' + ENTRY.format("Out[t] = t;"))
        self.assertEqual(self.fields("rule line", "a.hlsl"), [("clippy::parse", 1), ("clippy::parse", 2)])
        self.write("h.hlsli", "uint Scramble(uint a) { return a * 7; }\n")
        self.write("a.hlsl", '#include "h.hlsli"\n' + ENTRY.format("Out[t] = Scrambl(t);"))
        self.assertIn("did you mean `Scramble`", self.lint("a.hlsl")[0]["message"])

    def test_a_marked_function_of_a_header_is_an_entry_point_unless_others_are_named(self):
        self.write("h.hlsli", WARNS + ENTRY.format("Out[t] = Lead(t);").replace("main", "Scatter"))
        self.write("a.hlsl", '#include "h.hlsli"\nfloat4 Shade() : SV_Target { return 0; }\n')
        self.assertEqual(self.fields("rule", "a.hlsl"), [LANE_ZERO])
        self.assertEqual(self.lint("a.hlsl", "-E", "Shade"), [])

    def test_a_header_has_the_same_outline_wherever_it_lands(self):
        self.write("h.hlsli", f"uint Idle(uint v) {{ return v; }}\n{WARNS}")
        for number in range(3):
            self.write(f"{number}.hlsl", '#include "h.hlsli"\n' + ENTRY.format("Out[t] = Idle(t);"))
        self.write("z.hlsl", 'struct Box {\n#include "h.hlsli"\n};\n' + ENTRY.format("Box box; Out[t] = box.Lead(t);"))
        self.assertEqual(self.fields("rule line", "-j1", "0.hlsl", "1.hlsl", "2.hlsl", "z.hlsl"), [(LANE_ZERO, 2)])


class Repeats(ProjectTest):
    def found(self, code, keywords="_ OTHER"):
        self.write("a.shader", PASS.format(keywords, code))
        return self.fields("rule defines")

    def test_the_same_function_is_linted_again_if_what_it_uses_differs(self):
        function = "float4 Fragment(float2 uv : TEXCOORD) : SV_Target { float4 a[2] = {uv.xxxx, uv.yyyy}; return a[At]; }"
        for one, other in (("static const int At = 1;", "static const int At = 2;"), ("#define At 1", "#define At 2")):
            with self.subTest(one):
                found = self.found(f"#ifdef OTHER\n{other}\n#else\n{one}\n#endif\n{function}")
                self.assertEqual([defines for _, defines in found], [["OTHER"]])

    def test_a_keyword_that_changes_no_function_is_still_checked_for_its_directives(self):
        found = self.found("#define N 1\n#ifdef OTHER\n#define N 2\n#endif\nfloat4 Fragment() : SV_Target { return 0; }")
        self.assertEqual(found, [("macro-redefined", ["OTHER"])])

    def test_a_repeat_leaves_a_fix_safe(self):
        self.write("a.shader", PASS.format("_ OTHER", (
            f"#ifdef OTHER\nfloat Spare;\n#endif\n{WARNS}float4 Fragment() : SV_Target {{ return 0; }}")))
        self.assertEqual(self.fields("rule machine_applicable_fix"), [(LANE_ZERO, True)])

    def test_a_function_that_nothing_calls_is_linted_in_each_of_its_forms(self):
        fragment = "float4 Fragment() : SV_Target { return 0; }"
        for code in (
            f"#ifdef B\n{WARNS}#endif\n",
            "uint Lead(uint v) {\n#ifdef B\nv = WaveReadLaneAt(v, 0);\n#endif\nreturn v; }\n",
            "#ifdef B\n#define LANE 0\n#else\n#define LANE v\n#endif\nuint Lead(uint v) { return WaveReadLaneAt(v, LANE); }\n",
        ):
            with self.subTest(code):
                text = f"#ifdef A\nfloat Spare;\n#endif\n{code}{fragment}"
                self.write("a.shader", PASS.format("_ A\n#pragma multi_compile _ B", text))
                self.assertEqual(self.fields("rule defines"), [(LANE_ZERO, ["B"])])

    def test_a_uniform_that_a_keyword_changes_counts_once_code_names_it(self):
        code = ("#ifdef OTHER\nfloat2 Tint;\n#else\nfloat4 Tint;\n#endif\n"
                "float4 Fragment() : SV_Target { float a[3] = {0, 1, 2}; return a[sizeof(Tint) == 8 ? 3 : 0]; }")
        self.assertEqual([defines for _, defines in self.found(code)], [["OTHER"]])

    def test_a_function_that_is_not_analysed_again_keeps_its_fix_safe(self):
        step = "#ifdef OTHER\n#define STEP 2\n#else\n#define STEP 1\n#endif\n"
        self.write("a.hlsl", WARNS + step + ENTRY.format("Out[t] = STEP;"))
        self.assertEqual(self.fields("rule machine_applicable_fix", "--explore"), [(LANE_ZERO, True)])
