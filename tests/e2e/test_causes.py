from harness import ProjectTest

PIXEL = """Texture2D Tex; SamplerState Smp;
float4 Detail(float2 at) { return Tex.Sample(Smp, at * 2); }
float4 main(float2 uv : TEXCOORD, uint style : STYLE) : SV_Target {
    bool near = false;
    if (Tex.Sample(Smp, uv).a > 0) near = true;
    HINT if (TEST)
        return 0;
    return Detail(uv);
}
"""


class Causes(ProjectTest):
    def finding(self, *flags, hint="", test="near"):
        self.write("a.hlsl", PIXEL)
        [finding] = self.lint("-D", f"HINT={hint}", "-D", f"TEST={test}", *flags)
        return finding

    def test_notes_walk_from_the_call_to_the_source(self):
        self.assertEqual([(note["line"], note["message"]) for note in self.finding()["notes"]], [
            (8, "`Detail` is called here"),
            (7, "some of the lanes of a quad return here, and the others go on"),
            (6, "this condition can differ between the lanes of a quad"),
            (5, "the value depends on which way this condition went"),
            (5, "the lanes of a quad read this from different places"),
            (3, "`uv : TEXCOORD` can be different in each pixel"),
        ])

    def test_an_integer_input_gets_advice_of_its_own(self):
        self.assertIn("`nointerpolation`", self.finding(test="style==1")["help"])

    def test_under_fxc_it_is_no_finding_unless_a_hint_forbids_the_repair(self):
        self.finding()
        self.assertEqual(self.lint("-D", "HINT=", "-D", "TEST=near", "-T", "ps_5_0"), [])
        self.assertEqual(self.finding("-T", "ps_5_0", hint="[branch]")["severity"], "warning")

    def test_options_and_the_smallest_wave_come_from_the_config(self):
        self.write("a.hlsl", "RWBuffer<uint> Out;\n[numthreads(64, 1, 1)] void main(uint i : SV_GroupIndex) {\n"
                   "Out[i] = WaveReadLaneAt(i, 20);\nif (Out[i]) return;\nOut[i] = WaveActiveSum(i); }")
        self.assertEqual(self.fields("line"), [])
        self.write(".shader-clippy.toml", "rules.wave-intrinsic-non-uniform.strict = true\nshader.min-wave-size = 16")
        self.assertEqual(self.fields("line"), [3, 5])
