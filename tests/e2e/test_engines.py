"""Unity and Unreal projects with no settings."""
from harness import ProjectTest

GRADIENT = "sample-in-loop-implicit-grad"
PIPELINE = '#include "Packages/com.unity.render-pipelines.universal/ShaderLibrary/Core.hlsl"\n'


def shader(code, program="HLSLPROGRAM", end="ENDHLSL", outer=""):
    return f"""Shader "Test/Don't {{" {{
    Properties {{ [Header(It's)] _Map ("Map", 2D) = "white" {{}} }}
    {outer}
    SubShader {{ Pass {{
        {program}
        #pragma fragment frag
{code}
        {end}
    }} }}
}}
"""


def fragment(sample, attribute="[branch]"):
    return f"float4 frag(float2 uv : TEXCOORD0) : SV_Target {{ {attribute} if (uv.x > 0) return {sample}; return 0; }}"


def line_of(text, part):
    return text[: text.index(part)].count("\n") + 1


SRP_TEXTURE = PIPELINE + "TEXTURE2D(_Map); SAMPLER(sampler_Map);\n"
SRP_SAMPLE = "SAMPLE_TEXTURE2D(_Map, sampler_Map, uv * 2)"


class Unity(ProjectTest):
    def test_a_missing_pipeline_is_stood_in_for(self):
        text = shader(SRP_TEXTURE + fragment(SRP_SAMPLE))
        self.write("Assets/a.shader", text)
        self.assertEqual(self.fields("rule line"), [(GRADIENT, line_of(text, "float4 frag"))])

    def test_the_built_in_pipeline_needs_no_headers(self):
        code = '#include "UnityCG.cginc"\n#pragma vertex vert_img\nUNITY_DECLARE_TEX2D(_Map); fixed4 _Tint;\n'
        self.write("a.shader", shader(code + fragment("UNITY_SAMPLE_TEX2D(_Map, uv * _Time.y)"), "CGPROGRAM", "ENDCG"))
        self.assertEqual(self.fields("rule"), [GRADIENT])

    def test_the_wind_of_speedtree_is_stood_in_for(self):
        code = ('#include "SpeedTreeWind.cginc"\nfloat4 frag(float3 at : TEXCOORD0) : SV_Target {\n'
                "return GlobalWind(at, 0, true, _ST_WindVector.xyz, _ST_WindGlobal.x).xyzz; }")
        self.write("a.shader", shader(code))
        self.assertEqual(self.lint(), [])

    def test_what_fxc_repairs_is_reported_only_if_strict(self):
        code = SRP_TEXTURE + fragment(SRP_SAMPLE, "")
        self.write("dxc.shader", shader("#pragma use_dxc\n" + code))
        self.write("fxc.shader", shader(code))
        self.assertEqual(self.fields("file severity"), [("dxc.shader", "warning")])
        self.write(".shader-clippy.toml", f'[rules]\n{GRADIENT} = {{ level = "warn", strict = true }}')
        self.assertEqual(self.fields("file severity"), [("dxc.shader", "warning"), ("fxc.shader", "warning")])

    def test_include_blocks_apply_to_every_program_of_the_file(self):
        shared = "SubShader { HLSLINCLUDE\n" + SRP_TEXTURE + "ENDHLSL }"
        self.write("a.shader", shader(fragment(SRP_SAMPLE), outer=shared))
        self.assertEqual(self.fields("rule"), [GRADIENT])

    def test_a_keyword_is_named_and_a_header_finding_stands_once(self):
        self.write("keys.hlsl", "#pragma multi_compile _ LOW HIGH\n#pragma shader_feature_local _DETAIL\n")
        self.write("pass.hlsl", SRP_TEXTURE + "#ifdef HIGH\n" + fragment(SRP_SAMPLE) + "\n#else\n" + fragment("1") + "\n#endif\n")
        for name in "ab":
            program = '#pragma multi_compile A B C\n#include_with_pragmas "keys.hlsl"\n#include "pass.hlsl"'
            self.write(name + ".shader", shader(program))
        self.assertEqual(self.fields("file rule defines"), [("pass.hlsl", GRADIENT, ["HIGH"])])

    def test_packages_are_found_in_the_project_and_its_cache(self):
        self.write("ProjectSettings/ProjectVersion.txt", "")
        self.write("Packages/mine/package.json", '{"name": "com.studio.own"}')
        self.write("Packages/mine/own.hlsl", "#define OWN 1\n")
        self.write("Library/PackageCache/com.studio.fog@1.2.3/fog.hlsl", "#define FOG 2\n")
        self.write("Library/PackageCache/com.studio.fog@1.2.3/broken.shader", shader("not hlsl"))
        includes = '#include "Packages/com.studio.own/own.hlsl"\n#include "Packages/com.studio.fog/fog.hlsl"\n'
        self.write("Assets/a.shader", shader(includes + fragment("OWN + FOG")))
        self.assertEqual(self.lint(), [])

    def test_each_kernel_gets_its_defines(self):
        kernels = "#pragma kernel Whole NAME=Whole LIMIT=64\n#pragma kernel Part NAME=Part LIMIT=32\n"
        body = "[numthreads(64, 1, 1)] void NAME(uint i : SV_GroupIndex) { if (i < LIMIT) GroupMemoryBarrierWithGroupSync(); }"
        self.write("a.compute", kernels + body)
        self.assertEqual(self.fields("rule defines"), [("barrier-in-divergent-cf", ["NAME=Part", "LIMIT=32"])])

    def test_an_open_block_is_an_error_and_other_shader_files_are_passed_over(self):
        self.write("a.shader", shader("", end=""))
        self.write("godot.shader", "shader_type spatial;\nvoid fragment() { ALBEDO = vec3(1.0); }\n")
        self.assertEqual(self.fields("file rule line"), [("a.shader", "clippy::parse", 5)])


class Unreal(ProjectTest):
    def test_a_missing_engine_is_stood_in_for(self):
        code = '#include "/Engine/Private/Common.ush"\nTexture2D Map; SamplerState Wrap;\n'
        self.write("a.usf", code + fragment("Texture2DSample(Map, Wrap, uv * 2)", "BRANCH"))
        self.assertEqual(self.fields("rule line"), [(GRADIENT, 3)])

    def test_virtual_paths_follow_the_layout(self):
        self.write("Game/Game.uproject", "{}")
        self.write("Game/Plugins/Art/Water/Water.uplugin", "{}")
        self.write("Engine/Shaders/Private/Shared.ush", "#define ENGINE 1\n")
        self.write("Game/Shaders/Private/Shared.ush", "#define PROJECT 1\n")
        self.write("Game/Plugins/Art/Water/Shaders/Private/Shared.ush", "#define PLUGIN 1\n")
        includes = "".join(f'#include "/{mount}/Private/Shared.ush"\n' for mount in ("Engine", "Project", "Plugin/Water"))
        self.write("Game/Shaders/a.usf", includes + fragment("ENGINE + PROJECT + PLUGIN"))
        self.assertEqual(self.lint(), [])
