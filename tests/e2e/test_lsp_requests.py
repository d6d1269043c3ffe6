"""The language server's code actions, hover and inlay hints."""
from harness import FIXED, LANE_ZERO, WARNS, uri_of
from lsp_client import ServerTest
from lsp_samples import LIGHTS, PAINT, SCENE, SHADER, SHAPES, typing

WIDE = "/* 😀 漢字 */ "
PIXEL = """cbuffer Frame { float Cutoff; uint Count; };
#define SQUARE(x) ((x) * (x))
struct Varyings { float2 uv : TEXCOORD0; nointerpolation uint material : MATERIAL; };
float Twice(float given) { return given * 2; }
float Unused(float alone) { return alone; }
float main(Varyings input, float depth : DEPTH) : SV_Target {
    /* 😀 漢字 */ float2 scaled = input.uv * Cutoff;
    float lead = WaveReadLaneFirst(scaled.x);
    float sum = SQUARE(lead) + Twice(depth);
    if (scaled.y > Cutoff) sum += 1;
    if (input.material == 3) sum += 2;
    if (lead > 0) sum += 3;
    for (uint i = 0; i < Count; ++i) sum *= 2;
    for (uint j = 0; j < Count; ++j) {
        if (sum > j) break;
    }
    return sum;
}
"""
COMPUTE = """RWBuffer<uint> Out;
[numthreads(64, 1, 1)] void main(uint index : SV_GroupIndex, uint3 group : SV_GroupID) {
    uint n = index;
    while (n > 1) n /= 2;
    if (WaveActiveSum(index) > 9) n += 1;
    if (group.x == 0) n += 2;
    switch (index) { case 1: n = 7; break; }
    Out[group.x * 64 + index] = n;
}
"""


class CodeActions(ServerTest):
    def take(self, text, title):
        """The text after the action, which must leave nothing to report."""
        client = self.start()
        uri = self.open("a.hlsl", text)
        (action,) = [action for action in client.actions(uri, "WaveReadLaneAt") if title in action["title"]]
        self.assertEqual([diagnostic["code"] for diagnostic in action["diagnostics"]], [LANE_ZERO])
        client.apply(action)
        self.assertEqual(client.codes(uri), [])
        return client.texts[uri]

    def test_quick_fix(self):
        self.assertEqual(self.take(WIDE + WARNS, "Fix: "), WIDE + FIXED)

    def test_allow_on_this_line(self):
        line = WIDE + WARNS.rstrip()
        for before, after in (
            ("\r\n", f" // shader-clippy: allow({LANE_ZERO})\r\n"),
            (" // why", f" // why // shader-clippy: allow({LANE_ZERO})"),
            (" // shader-clippy: allow(discard-then-work)", f" // shader-clippy: allow({LANE_ZERO}, discard-then-work)"),
        ):
            self.assertEqual(self.take(line + before, "on this line"), line + after)
        self.assertIn(f"/* shader-clippy: allow({LANE_ZERO}) */ Wave", self.take(line + " /* long\n*/", "on this line"))

    def test_allow_in_this_file(self):
        text = "\r\n" + WARNS
        self.assertEqual(self.take(text, "in this file"), f"// shader-clippy: allow-file({LANE_ZERO})\r\n" + text)

    def test_fix_all_changes_only_the_document(self):
        client = self.start()
        self.write("lead.hlsli", WARNS)
        nested = "uint Both(uint v) { return Lead(WaveReadLaneAt(WaveReadLaneAt(v, 0) + v, 0)); }\n"
        uri = self.open("a.hlsl", '#include "lead.hlsli"\n' + WIDE + nested)
        (action,) = client.actions(uri, "#", only=["source.fixAll"])
        self.assertEqual(list(action["edit"]["changes"]), [uri])
        client.apply(action)
        self.assertIn(WIDE + "uint Both(uint v) { return Lead(WaveReadLaneFirst(WaveReadLaneFirst(v) + v)); }", client.texts[uri])
        self.assertEqual(client.actions(uri, "#", only=["source"]), [])

    def test_a_suggestion_is_offered_but_is_no_part_of_fix_all(self):
        client = self.start()
        self.write(".shader-clippy.toml", '[rules]\nacos-without-saturate = "warn"\n')
        uri = self.open("a.hlsl", "float Angle(float3 a, float3 b) { return acos(dot(normalize(a), normalize(b))); }\n")
        offered = [(action["title"].split()[0], action["isPreferred"]) for action in client.actions(uri, "acos(dot")]
        self.assertEqual(offered, [("Suggestion:", False), ("Allow", False), ("Allow", False)])

    def test_edits_name_the_version_for_a_client_that_checks_it(self):
        client = self.start(capabilities={"workspace": {"workspaceEdit": {"documentChanges": True}}})
        uri = self.open("a.hlsl", WARNS)
        client.replace(uri, "Lead", "First")
        (change,) = client.actions(uri, "WaveReadLaneAt")[0]["edit"]["documentChanges"]
        self.assertEqual(change["textDocument"], {"uri": uri, "version": 2})

    def test_a_client_without_literals_gets_commands(self):
        client = self.start(capabilities={"workspace": {"applyEdit": True}})
        uri = self.open("a.hlsl", WARNS)
        command = client.actions(uri, "WaveReadLaneAt")[0]
        self.assertIn(command["command"], self.capabilities["executeCommandProvider"]["commands"])
        client.request("workspace/executeCommand", {"command": command["command"], "arguments": command["arguments"]})
        client.apply(*client.sent("workspace/applyEdit"))
        self.assertEqual(client.texts[uri], FIXED)

    def test_a_finding_away_from_the_cursor_counts_only_if_it_is_listed(self):
        client = self.start()
        uri = self.open("a.hlsl", WARNS)
        self.assertEqual(client.actions(uri, "uint", only=["quickfix"]), [])
        self.assertEqual(len(client.actions(uri, "uint", only=["quickfix"], diagnostics=client.diagnostics[uri])), 3)


class Hover(ServerTest):
    def check(self, text, cases):
        uri = self.start().open(uri_of(self.root / "a.hlsl"), text)
        for piece, type_name, sentence in cases:
            with self.subTest(piece):
                self.assertEqual(self.client.hover(uri, piece).split("\n\n---")[0], f"```hlsl\n{type_name}\n```\n\n{sentence}")

    def test_a_pixel_shader(self):
        per_lane = "varies per lane, from `uv : TEXCOORD0`"
        per_wave = "is uniform across the wave, but varies between waves, from `WaveReadLaneFirst(scaled.x)`"
        self.check(PIXEL, [
            ("scaled =", "float2 scaled", f"`scaled` {per_lane}"),
            ("uv * Cutoff", "float2 uv : TEXCOORD0", f"`input.uv` {per_lane}"),
            ("* Cutoff", "float2", f"`input.uv * Cutoff` {per_lane}"),
            ("Cutoff) sum", "float Cutoff",
             "At offset 0, 4 bytes, in `cbuffer Frame`.\n\n`Cutoff` is uniform across the draw or dispatch"),
            ("lead > 0", "float lead", f"`lead` {per_wave}"),
            ("SQUARE(lead)", "#define SQUARE(x) ((x) * (x))",
             f"Expands to\n```hlsl\n((lead) * (lead))\n```\n\n`SQUARE(lead)` {per_wave}"),
            ("material == 3", "nointerpolation uint material : MATERIAL",
             "`input.material` is uniform across the quad, but varies within the wave, from `material : MATERIAL`"),
            ("depth :", "float depth : DEPTH", "`depth` varies per lane, from `depth : DEPTH`"),
            ("given * 2", "float given", "`given` varies per lane, from `depth : DEPTH`"),
            ("alone;", "float alone", "`alone` may vary: that depends on the caller, and no entry point reaches this"),
            ("i < Count", "uint i", "`i` is uniform across the draw or dispatch"),
        ])
        self.assertIsNone(self.client.hover(next(iter(self.client.texts)), "😀"))

    def test_a_compute_shader(self):
        self.check(COMPUTE, [
            ("group.x == 0", "uint3 group : SV_GroupID",
             "`group.x` is uniform across the group, but varies between groups, from `group : SV_GroupID`"),
            ("index) > 9", "uint index : SV_GroupIndex", "`index` varies per lane, from `index : SV_GroupIndex`"),
        ])

    def test_what_did_not_resolve_is_not_called_uniform(self):
        self.check("float main() : SV_Target { real lit = Missing(); return lit; }", [
            ("lit;", "real lit", "`lit` may vary: that depends on code that did not resolve"),
        ])

    def test_a_header_shows_each_entry_point_that_differs(self):
        client = self.start()
        header = self.open("twice.hlsli", "float Twice(float given) { return given * 2; }\nint Spare() { return 7; }\n")
        self.open("a.hlsl", """#include "twice.hlsli"
            float Scale;
            float Near(float z : Z) : SV_Target { return Twice(z); }
            float Far() : SV_Target { return Twice(Scale); }""")
        self.assertCountEqual(client.hover(header, "given *").splitlines()[-2:], [
            "- in `Near`, `given` varies per lane, from `z : Z`",
            "- in `Far`, `given` is uniform across the draw or dispatch",
        ])
        self.assertIn("`7` is a constant", client.hover(header, "7"))

    def test_a_finding_shows_a_few_lines_and_a_link(self):
        client = self.start()
        uri = self.open("a.hlsl", WIDE + WARNS)
        about = client.hover(uri, "WaveReadLaneAt").split("\n---\n")[1]
        self.assertIn(f"`{LANE_ZERO}`: ", about)
        self.assertLess(len(about.splitlines()), 12)
        self.assertIn(f"]({client.diagnostics[uri][0]['codeDescription']['href']})", about)

    def test_declarations_comments_and_layouts(self):
        client = self.start()
        self.save("lights.hlsli", LIGHTS.replace("/* 😀 */ float3 Shade", "float3 Shade"))
        self.save("shapes.slang", SHAPES)
        paint = self.open("paint.hlsl", typing(PAINT, "Light lamp = Sun.direction + Jitter + ;"))
        for uri, piece, parts in (
            (paint, "Shade(Sun", ["float3 Shade(Light light, float3 normal)\n```\n\nLambert's law."]),
            (paint, "Light lamp", ["struct Light\n```\n\nOne lamp. 😀"]),
            (paint, "direction +", ["Towards the lamp."]),
            (paint, "Jitter", ["At offset 16, 8 bytes, in `cbuffer Frame : register(b2)`."]),
            (paint, "colour *", ["offset 16, 12 bytes, in `Light` in a constant",
                                 "offset 12, 12 bytes, in `Light` in a structured"]),
            (paint, "Lights[i].c", ["StructuredBuffer<Light> Lights", "Register `t3`, space 1."]),
            (paint, "MAX_LIGHTS", ["#define MAX_LIGHTS 4"]),
            (paint, "Sample(", ["float4 Sample(SamplerState sampler, float2 location"]),
            (self.open("tint.shader", SHADER), "_Tint + second", ["float4 _Tint", "is uniform"]),
            (self.open("scene.slang", SCENE), "disc.area", ["Disc disc"]),
        ):
            for part in parts:
                self.assertIn(part, client.hover(uri, piece))

    def test_markdown_goes_only_to_a_client_that_asks(self):
        client = self.start(capabilities={})
        contents = client.ask("hover", self.open("a.hlsl", WARNS), "|WaveReadLaneAt")["contents"]
        self.assertEqual(contents["kind"], "plaintext")
        self.assertNotRegex(contents["value"], r"```|\]\(")


class InlayHints(ServerTest):
    def test_a_pixel_shader(self):
        self.assertEqual(self.start().hints(self.open("a.hlsl", PIXEL)), [
            ("if (scaled.y > Cutoff)", "splits quads"),
            ("if (input.material == 3)", "splits waves"),
            ("for (uint j = 0; j < Count; ++j)", "splits quads"),
            ("if (sum > j)", "splits quads"),
        ])

    def test_a_compute_shader_and_turning_them_off(self):
        client = self.start(capabilities={"workspace": {"inlayHint": {"refreshSupport": True}}})
        uri = self.open("a.hlsl", COMPUTE)
        self.assertEqual(client.hints(uri), [
            ("while (n > 1)", "splits waves"),
            ("if (WaveActiveSum(index) > 9)", "splits groups"),
            ("switch (index)", "splits waves"),
        ])
        client.log.clear()
        client.notify("workspace/didChangeConfiguration", {"settings": {"shaderClippy": {"inlayHints": False}}})
        self.assertEqual(client.hints(uri), [])
        self.assertEqual(len(client.sent("workspace/inlayHint/refresh")), 1)
