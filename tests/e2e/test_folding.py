"""One cause gives one finding, and the formats for CI say where it is."""
import json

from harness import ProjectTest, places_of

SKIPS = """[numthreads(64, 1, 1)] void main(uint t : SV_GroupIndex) {
    if (t > 9) return;
    GroupMemoryBarrierWithGroupSync();%s
    AllMemoryBarrierWithGroupSync();
    DeviceMemoryBarrierWithGroupSync();
}
"""
ONE_LINE = "float Half() { return 1 / 2; }\n"


class Folding(ProjectTest):
    def lines(self, *arguments):
        return [[place["line"] for place in places_of(finding)] for finding in self.lint(*arguments)]

    def test_the_other_places_are_notes(self):
        self.write("a.hlsl", SKIPS % "")
        self.assertEqual(self.lines(), [[3, 4, 5]])

    def test_a_marker_hides_its_own_place_alone(self):
        self.write("a.hlsl", SKIPS % " // shader-clippy: allow(barrier-in-divergent-cf)")
        self.assertEqual(self.lines(), [[4, 5]])

    def test_a_baseline_holds_each_place(self):
        self.write("a.hlsl", SKIPS % "")
        self.run_tool("lint", "--write-baseline", "known.json")
        self.assertEqual(self.lines("--baseline", "known.json"), [])
        self.write("a.hlsl", SKIPS % "\n    Barrier(GROUP_SHARED_MEMORY, GROUP_SYNC);")
        self.assertEqual(self.lines("--baseline", "known.json"), [[4]])

    def test_descriptors_from_one_record_are_one_finding_through_a_subscript_operator_too(self):
        self.write("a.hlsl", """struct Heap { Texture2D operator[](uint at) { return ResourceDescriptorHeap[at]; } };
            static const Heap Textures;
            StructuredBuffer<uint2> Materials;
            float4 main(uint id : ID) : SV_Target {
                uint2 material = Materials[id];
                return Textures[material.x][uint2(0, 0)] +
                       Textures[material.y][uint2(0, 0)]; }""")
        self.assertEqual(self.lines(), [[6, 7]])

    def test_a_line_in_many_files_is_shown_once_and_third_party_code_is_counted(self):
        for name in ("a", "b", "External/c", "External/d"):
            self.write(name + ".hlsl", ONE_LINE)
        text = self.run_tool("lint").out
        self.assertEqual(text.count("warning:"), 1)
        self.assertIn("in 3 more places", text)
        self.assertRegex(text.splitlines()[-1], r'^4 warnings .* 2 in third-party code, which `excludes = \["External/\*\*"\]`')


class ContinuousIntegration(ProjectTest):
    def test_paths_start_at_the_repository_and_the_log_has_the_cause(self):
        folder = self.write("game/shaders/a.hlsl", SKIPS % "").parent
        log = self.run_tool("lint", "--format=github-annotations", cwd=folder).out.splitlines()
        self.assertTrue(log[0].startswith("::error file=game/shaders/a.hlsl,line=3,"))
        self.assertEqual(log[1], "  at game/shaders/a.hlsl:3:5")
        self.assertTrue(log[2].startswith("  note: game/shaders/a.hlsl:2: some of the threads"))
        (result,) = json.loads(self.run_tool("lint", "--format=sarif", cwd=folder).out)["runs"][0]["results"]
        self.assertEqual(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "game/shaders/a.hlsl")
        self.assertEqual(len(result["relatedLocations"]), 2)

    def test_a_syntax_error_in_sarif_and_for_msbuild(self):
        self.write("a.hlsl", "void f() { float x = }\n")
        run = json.loads(self.run_tool("lint", "--format=sarif").out)["runs"][0]
        self.assertIn("`}}`", run["results"][0]["message"]["text"])
        self.assertTrue(all(run["tool"]["driver"]["rules"][0][key]["text"] for key in ("fullDescription", "help")))
        output = self.run_tool("lint", "--format=msvc").out
        self.assertRegex(output, r"^a\.hlsl\(1,\d+\): error clippy-parse: .*\[clippy::parse\]")

    def test_a_refused_baseline_says_why(self):
        self.write("a.hlsl", ONE_LINE)
        causes = {'{"version": 1,\n<<<<<<< HEAD': "line 2", '{"version": 1, "findings": [{}]}': "entry 1, key 'rule'"}
        for text, cause in causes.items():
            self.write("known.json", text)
            self.assertIn(cause, self.run_tool("lint", "--baseline", "known.json").err)
