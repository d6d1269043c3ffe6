"""Threads share headers, configs and engine lookups. CI also runs this under TSan."""
import shutil

from harness import ROOT, WARNS, ProjectTest

PASS = """Shader "Lit" { SubShader { Pass { HLSLPROGRAM
#pragma fragment Fragment
#pragma multi_compile _ FOG DETAIL
#include "Packages/com.studio.core/Lead.hlsl"
#include "Packages/com.unity.render-pipelines.core/ShaderLibrary/Common.hlsl"
TEXTURE2D(_Map); SAMPLER(sampler_Map);
float4 Fragment(float2 uv : TEXCOORD) : SV_Target {
#ifdef DETAIL
    if (uv.x > 0) return SAMPLE_TEXTURE2D(_Map, sampler_Map, uv * 2);
#endif
    return Lead(uv.y);
}
ENDHLSL } } }
"""


class Parallel(ProjectTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "tests/fixtures", self.root / "fixtures")
        self.write("common/deep/lead.hlsli", "// shader-clippy: allow(redundant-abs)\n" + WARNS)
        self.write("unity/Packages/core/package.json", '{"name": "com.studio.core"}')
        self.write("unity/Packages/core/Lead.hlsl", WARNS)
        self.write("unreal/Game.uproject", "{}")
        self.write("plain/1/.shader-clippy.toml", '[rules]\npedantic = "warn"\n')
        self.write("plain/2/shadertoolsconfig.json", '{"hlsl.preprocessorDefinitions": {"FAST": 1}}')
        user = "uint Use(uint v) {\n#if FAST\nv = abs(v);\n#endif\nreturn Lead(v); }\n"
        for number in range(12):
            self.write(f"plain/{number % 3}/{number}.hlsl", '#include "deep/LEAD.hlsli"\n' + user)
            self.write(f"unity/Assets/{number}.shader", PASS)
            self.write(f"unreal/Shaders/{number}.usf", '#include "/Engine/Public/Platform.ush"\n' + WARNS + user)

    def test_the_output_is_the_same_on_any_number_of_threads(self):
        for flags in (["--format=json"], ["--format=msvc", "--select=all", "--explore"], ["--diff", "--unsafe-fixes"]):
            command = "fix" if "--diff" in flags else "lint"
            with self.subTest(flags):
                one, *others = (self.run_tool(command, *flags, threads) for threads in ("-j1", "-j2", "-j8"))
                for folder in ("fixtures/", "common/", "unity/", "unreal/"):
                    self.assertIn(folder, one.out)
                for other in others:
                    self.assertEqual((other.returncode, other.out, other.err), (one.returncode, one.out, one.err))
