"""Existing settings, baselines and SARIF."""
import json

from harness import FAILS, LANE_ZERO, WARNS, ProjectTest


class ExistingProjects(ProjectTest):
    def test_an_include_is_found_by_the_end_of_its_path(self):
        self.write("lib/math/noise.hlsli", WARNS)
        self.write("one/twin.hlsli", "")
        self.write("two/twin.hlsli", "")
        self.write("src/a.hlsl", '#include "math/noise.hlsli"\n#include "twin.hlsli"\nuint F() { return Lead(1); }\n')
        self.assertEqual(
            self.fields("file rule", "src"), [("lib/math/noise.hlsli", LANE_ZERO), ("src/a.hlsl", "clippy::include")]
        )

    def test_gitignore_is_honoured(self):
        self.write(".gitignore", "# built\n/out/\n*.gen.hlsl\n!keep.gen.hlsl\n")
        self.write("src/.gitignore", "old\n")
        for name in ("out/a.hlsl", "src/out/a.hlsl", "src/a.gen.hlsl", "src/keep.gen.hlsl", "src/old/a.hlsl"):
            self.write(name, WARNS)
        for folder in (".", "src"):
            self.assertEqual(self.fields("file", folder), ["src/keep.gen.hlsl", "src/out/a.hlsl"])
        self.assertEqual(self.fields("file", "out"), ["out/a.hlsl"])

    def test_the_settings_of_hlsl_tools_are_read_and_init_keeps_them(self):
        (self.root / ".shader-clippy.toml").unlink()
        self.write("shadertoolsconfig.json", (
            '\ufeff{ // shared\n"root": true, "hlsl.preprocessorDefinitions": {"N": 2, "ON": "1",},\n'
            '"hlsl.virtualDirectoryMappings": {"/Mine": "one"}, "hlsl.additionalIncludeDirectories": ["two"]}'
        ))
        self.write("one/x.hlsli", "#define ONE 1\n")
        self.write("two/x.hlsli", "#define TWO 1\n")
        self.write("src/a.hlsl", '#include "/Mine/x.hlsli"\n#include "x.hlsli"\n#if ONE + TWO == N && ON\n' + WARNS + "#endif\n")
        self.assertEqual(self.fields("rule", "--warn", LANE_ZERO), [LANE_ZERO])
        self.write("ThirdParty/b.hlsl", FAILS)
        self.assertEqual(self.run_tool("init").returncode, 0)
        self.assertEqual(self.fields("rule", "--warn", LANE_ZERO), [LANE_ZERO])

    def test_init_never_overwrites(self):
        config = self.write(".shader-clippy.toml", "# mine\n")
        self.assertEqual(self.run_tool("init").returncode, 2)
        self.assertEqual(config.read_text(), "# mine\n")


class Baselines(ProjectTest):
    def test_old_findings_stay_hidden_when_lines_move(self):
        self.write("src/a.hlsl", WARNS)
        self.assertEqual(self.run_tool("lint", "--write-baseline", "known.json").returncode, 0)
        self.write("src/a.hlsl", WARNS.replace("Lead", "New") + "\n\n\t" + WARNS.replace("\n", " // old\r\n"))
        self.assertEqual(self.fields("line", "--baseline", "known.json"), [1])
        self.assertEqual(len(self.lint("--baseline", "../known.json", cwd=self.root / "src")), 1)

    def test_format_1_is_stable(self):
        self.write("a.hlsl", WARNS)
        self.run_tool("lint", "--write-baseline", "known.json")
        entry = {"file": "a.hlsl", "rule": LANE_ZERO, "fingerprint": "7e4be13f0b26e872", "count": 1}
        self.assertEqual(json.loads((self.root / "known.json").read_text()), {"version": 1, "findings": [entry]})

    def test_other_files_are_neither_read_nor_replaced(self):
        shader = self.write("a.hlsl", WARNS)
        self.write("later.json", '{"version": 2}')
        self.assertIn("later release", self.run_tool("lint", "--baseline", "later.json").err)
        self.assertIn("cannot read the baseline", self.run_tool("lint", "--baseline", "none.json").err)
        self.assertEqual(self.run_tool("lint", "--write-baseline", "a.hlsl").returncode, 2)
        self.assertEqual(shader.read_text(), WARNS)


class Reports(ProjectTest):
    def test_sarif_has_rules_fixes_and_flows(self):
        barrier = "[numthreads(64, 1, 1)] void main(uint i : SV_GroupIndex) { if (i > 3) GroupMemoryBarrierWithGroupSync(); }"
        self.write("a b.hlsl", WARNS + barrier)
        run = json.loads(self.run_tool("lint", "--format=sarif").out)["runs"][0]
        lane, split = run["results"]
        self.assertEqual(run["tool"]["driver"]["rules"][lane["ruleIndex"]]["id"], LANE_ZERO)
        self.assertEqual(lane["fixes"][0]["artifactChanges"][0]["artifactLocation"]["uri"], "a%20b.hlsl")
        self.assertIn("SV_GroupIndex", split["codeFlows"][0]["threadFlows"][0]["locations"][0]["location"]["message"]["text"])
        self.assertNotEqual(lane["partialFingerprints"], split["partialFingerprints"])

    def test_statistics_leave_json_whole(self):
        self.write("a.hlsl", WARNS + WARNS.replace("Lead", "Other"))
        self.assertIn(f"2  {LANE_ZERO}\n", self.run_tool("lint", "--statistics").out)
        self.assertEqual(len(self.lint("--statistics")), 2)
