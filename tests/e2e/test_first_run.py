"""A first run with no settings: hidden entry points, inferred defines, build files, and what could not be read."""
import json

from harness import CONFIG, ProjectTest, native

RACE = "groupshared-write-then-no-barrier-read"
BARRIER = "barrier-in-divergent-cf"
GRADIENT = "sample-in-loop-implicit-grad"
REVERSE = """RWStructuredBuffer<uint> Values;
groupshared uint Tile[GROUP];
[numthreads(GROUP, 1, 1)] void main(uint t : SV_GroupIndex) { Tile[t] = Values[t]; Values[t] = Tile[GROUP - 1 - t]; }
"""
SKIPS = "[numthreads(64, 1, 1)] void {}(uint t : SV_GroupIndex) {{ if (t == 1) GroupMemoryBarrierWithGroupSync(); }}\n"
BUILD_FILES = {
    "Shaders.cfg": '"my shaders/a b.hlsl" -T cs -D GROUP={64,128}\n',
    "build.bat": 'set FLAGS=/T cs_6_0 /D GROUP=64\ndxc.exe %FLAGS% ^\n /E main "my shaders\\a b.hlsl"\n',
    "build.sh": 'SIZE=64\ndxc -T cs_6_0 \\\n -DGROUP=$SIZE "my shaders/a b.hlsl"\n',
    "Game.vcxproj": """<Project><ItemGroup>
<FxCompile Include="my shaders\\a b.hlsl"><ShaderType>Compute</ShaderType>
<PreprocessorDefinitions>GROUP=64</PreprocessorDefinitions></FxCompile>
</ItemGroup></Project>
""",
}


class HiddenCode(ProjectTest):
    def coverage(self, *arguments):
        return json.loads(self.run_tool("coverage", "--format=json", *arguments).stdout)

    def test_entry_points_behind_defines_are_linted_and_listed(self):
        self.write("a.hlsl", f"#ifdef __BLUR__\n{SKIPS.format('Blur')}#elif PASS == 2\n{SKIPS.format('Sharpen')}#endif\n")
        self.assertEqual(self.fields("rule defines"), [(BARRIER, ["__BLUR__"]), (BARRIER, ["PASS=2"])])
        for flags, status in (((), "analysed"), (("--no-explore",), "skipped")):
            listed = [(entry["name"], entry["status"]) for entry in self.coverage(*flags)["entry_points"]]
            self.assertEqual(listed, [("Blur", status), ("Sharpen", status)])
        self.assertIn("2 skipped", self.run_tool("lint", "--no-explore").out)

    def test_the_define_of_a_shared_header_is_inferred_and_written_down(self):
        self.write("shared.h", "#ifdef ON_GPU\ntypedef uint Word;\n#else\ntypedef std::uint32_t Word;\n#endif\n")
        self.write("a.hlsl", '#include "shared.h"\n' + SKIPS.format("main").replace("uint t", "Word t"))
        self.assertEqual(self.fields("rule defines"), [(BARRIER, ["ON_GPU"])])
        (self.root / CONFIG).unlink()
        self.run_tool("init")
        self.assertIn("ON_GPU", (self.root / CONFIG).read_text())
        self.assertEqual(self.fields("rule", "--no-explore"), [BARRIER])

    def test_a_permutation_that_an_error_directive_refuses_gives_no_finding(self):
        self.write("a.hlsl", f"#ifdef OLD\n#error not built\n{SKIPS.format('main')}#endif\n")
        self.assertEqual(self.fields("rule severity"), [("clippy::unresolved", "note")])

    def test_a_named_shader_is_not_blamed_for_an_entry_point_that_suits_other_includers(self):
        self.write("stages.hlsli", "#ifdef PIXEL\nfloat4 main(Varyings input) : SV_Target { return input.color; }\n#endif\n")
        self.write("a.hlsl", 'struct Varyings { float4 at : SV_Position; };\n#include "stages.hlsli"\n' + SKIPS.format("Cull"))
        self.assertEqual(self.fields("rule", "a.hlsl"), [BARRIER])
        self.assertIn("1 skipped", self.run_tool("lint", "a.hlsl").out)

    def test_an_entry_point_in_a_header_is_linted_beside_those_of_its_includer(self):
        self.write("blur.hlsli", SKIPS.format("Blur"))
        self.write("a.hlsl", '#include "blur.hlsli"\n' + SKIPS.format("main"))
        self.assertEqual(self.fields("file rule"), [("a.hlsl", BARRIER), ("blur.hlsli", BARRIER)])
        self.write("blur.hlsli", "#ifdef PIXEL\nfloat4 Shade() : SV_Target { return 0; }\n#endif\n")
        self.assertEqual([entry["name"] for entry in self.coverage()["entry_points"]], ["main", "Shade"])

    def test_a_prelude_declares_what_the_host_injects(self):
        self.write("host.inc", "#define GROUP 64\n")
        self.write("a.hlsl", REVERSE)
        self.assertEqual(self.fields("rule"), ["clippy::unresolved"])
        self.assertEqual(self.fields("rule", "--prelude", "host.inc"), [RACE])
        self.write(CONFIG, '[shader]\nprelude = ["host.inc"]\n')
        self.assertEqual(self.fields("rule"), [RACE])

    def test_a_header_named_alone_is_judged_through_its_includers(self):
        self.write("sync.hlsli", "void Sync(Word t) { if (t == 1) GroupMemoryBarrierWithGroupSync(); }\n")
        self.write("a.hlsl", 'typedef uint Word;\n#include "sync.hlsli"\n'
                   "[numthreads(64, 1, 1)] void main(uint t : SV_GroupIndex) { Sync(t); }\n")
        self.assertEqual(self.fields("file rule", "sync.hlsli"), [("sync.hlsli", BARRIER)])

    def test_an_argument_for_a_macro_of_a_missing_header_is_no_syntax_error(self):
        self.write("a.hlsl", '#include "lists.h"\n#define FIELD(pair) float SECOND pair;\nFIELD((1, x))\n' + SKIPS.format("main"))
        self.assertEqual(self.fields("rule"), ["clippy::include", BARRIER])

    def test_templates_and_fragments_are_one_note_each(self):
        for name in "ab":
            self.write(f"{name}.hlsl", "float4 Shade() {\n@3\n}\n")
        self.write("body.hlsl", "float x = 1;\nif (x > 0) x = 2;\nreturn x;\n")
        self.assertEqual(self.fields("rule severity"), [("clippy::unresolved", "note")] * 2)
        self.assertEqual(len(self.coverage()["causes"]), 2)


class BuildFiles(ProjectTest):
    def setUp(self):
        super().setUp()
        self.write("my shaders/a b.hlsl", REVERSE)

    def test_each_kind_reads_alike_however_it_is_saved(self):
        for name, text in BUILD_FILES.items():
            for encoding, ending in (("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")):
                with self.subTest(name=name, encoding=encoding):
                    path = self.write(name, text.replace("\n", ending).encode(encoding))
                    self.assertEqual(self.fields("rule"), [RACE])
            path.unlink()

    def test_a_broken_one_costs_one_note(self):
        self.write("build.bat", BUILD_FILES["build.bat"])
        self.write("Game.vcxproj", BUILD_FILES["Game.vcxproj"][:70])
        self.assertEqual(self.fields("file severity"), [("Game.vcxproj", "note"), ("my shaders/a b.hlsl", "error")])

    def test_flags_win(self):
        self.write("build.bat", BUILD_FILES["build.bat"])
        self.assertEqual(self.lint("-D", "GROUP=1"), [])


class Effects(ProjectTest):
    EFFECT = """#include "ReShadeUI.fxh"
uniform float Reach < __UNIFORM_SLIDER_FLOAT1 > = 0.5;
texture Blurred { Width = BUFFER_WIDTH; Height = BUFFER_HEIGHT; %s };
sampler Map { Texture = Blurred; };
float4 Edge(float2 uv : TEXCOORD) : SV_Target { [branch] if (uv.x < Reach) return tex2D(Map, uv * 2); return 0; }
technique Edges { pass { PixelShader = Edge; } }
"""

    def test_a_gradient_matters_only_to_a_texture_with_levels(self):
        for states, expected in (("", []), ("MipLevels = 1;", []), ("MipLevels = 4;", [GRADIENT])):
            self.write("a.fx", self.EFFECT % states)
            self.assertEqual(self.fields("rule"), expected, states)

    def test_an_installed_unity_editor_gives_its_headers(self):
        self.write("game/ProjectSettings/ProjectVersion.txt", "m_EditorVersion: 2022.3.5f1\n")
        self.write("game/Assets/a.compute", '#pragma kernel main\n#include "UnityCG.cginc"\n' + REVERSE)
        self.write("home/Unity/Hub/Editor/2022.3.5f1/Editor/Data/CGIncludes/UnityCG.cginc", "#define GROUP 64\n")
        findings = self.lint("game", env={"HOME": native(self.root / "home")})
        self.assertEqual([finding["rule"] for finding in findings], [RACE])
