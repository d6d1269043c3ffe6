"""`replay`: its statuses, its three formats, and the editor's action."""
import json
import re
from html.parser import HTMLParser

from harness import ROOT, SANITIZED, ProjectTest
from lsp_client import CAPABILITIES, ServerTest
from test_cases import flags_of

BARRIER = """\
uint count; RWBuffer<uint> Out;
[numthreads(16, 1, 1)] void main(uint id : SV_DispatchThreadID) {
    if (id >= count)
        return;
    GroupMemoryBarrierWithGroupSync();
    Out[id] = id;
}
"""
RACE = """\
groupshared uint tile[64]; RWBuffer<uint> Out;
[numthreads(64, 1, 1)] void main(uint id : SV_GroupIndex) {
    tile[id] = 7;
    GroupMemoryBarrierWithGroupSync();
    tile[id] = id + 100;
    Out[id] = tile[63 - id];
}
"""
WIDTH = """\
RWBuffer<uint> Out;
[numthreads(64, 1, 1)] void main(uint id : SV_GroupIndex) {
    uint all = countbits(WaveActiveBallot(id != 3).x);
    if (WaveIsFirstLane()) InterlockedAdd(Out[0], all);
}
"""
GRADIENT = """\
uint mode; float edge;
float4 main(float2 uv : TEXCOORD) : SV_Target {
    if (%s && uv.x > edge) return ddx(uv.x * uv.y);
    return 0;
}
"""
FOLDERS = ("tests/fixtures/cases", "tests/cases/field", "tests/cases/lanes")
CASES = sorted(case for folder in FOLDERS for case in (ROOT / folder).glob("*.hlsl"))


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attrs)

    def handle_data(self, data):
        self.text += data


class Replay(ProjectTest):
    def replay(self, text, *arguments):
        self.write("a.hlsl", text)
        (finding,) = json.loads(self.run_tool("replay", "a.hlsl", "--format=json", *arguments).out)
        return finding["replay"]

    def test_the_terminal_grid_needs_no_colour(self):
        self.write("a.hlsl", BARRIER)
        result = self.run_tool("replay")
        self.assertEqual(result.returncode, 2)
        self.assertIn(
            """
  replay: reproduced in `main`: only 5 of the group's 16 threads reach this `GroupMemoryBarrierWithGroupSync`
      wave | 0
    thread | 0    4    8    12
         3 | FFFF FTTT TTTT TTTT  if (id >= count)
           |                      ^ the lanes split here
         4 | .... .### #### ####      return;
         5 | !!!! !... .... ....  GroupMemoryBarrierWithGroupSync();
           |                      ^ not all threads are here
    key:    . inactive   # active   T condition true   F condition false   ! goes wrong
    inputs: count = 5
""",
            result.out,
        )
        self.assertEqual(re.sub(r"\x1b\[[\d;]*m", "", self.run_tool("replay", "--color=always").out), result.out)

    def test_json_is_that_of_lint_with_one_more_field(self):
        self.write("a.hlsl", BARRIER + "uint Lead(uint v) { return WaveReadLaneAt(v, 0); }\n")
        findings = json.loads(self.run_tool("replay", "--format=json").out)
        replays = [finding.pop("replay") for finding in findings]
        self.assertEqual(findings, self.lint())
        statuses = [(replay["status"], replay["lane_finding"]) for replay in replays]
        self.assertEqual(statuses, [("reproduced", True), ("unsupported", False)])

    def test_a_race_has_two_orders_and_two_results(self):
        first, second = self.replay(RACE)["runs"]
        self.assertEqual(first["caption"], "If the first wave goes first, thread 63 reads `tile[0]` as 100")
        self.assertEqual(second["caption"], "If the last wave goes first, thread 63 reads `tile[0]` as 7")
        ends = [re.sub("[#.]", "", "".join(row["lanes"] for row in run["rows"])) for run in (first, second)]
        self.assertEqual(ends, ["WR", "RW"])

    def test_a_built_in_width_has_two_widths_and_two_results(self):
        message = self.replay(WIDTH)["message"]
        counts = re.fullmatch(r"`Out\[0\]` is (\d+) with waves of 32 lanes, and (\d+) with waves of 64", message)
        self.assertEqual(int(counts[1]) - int(counts[2]), 32)

    def test_the_search_finds_the_one_value_that_leads_there(self):
        replay = self.replay(GRADIENT % "mode == 40503")
        self.assertEqual(replay["status"], "reproduced")
        self.assertIn({"name": "mode", "value": "40503"}, replay["inputs"])

    def test_it_says_when_it_finds_no_input(self):
        replay = self.replay(GRADIENT % "mode * mode % 4 == 2")
        self.assertEqual((replay["status"], replay["runs"]), ("not-reproduced", []))
        self.assertIn("none led to the line", replay["message"])

    def test_it_makes_up_no_result(self):
        replay = self.replay(GRADIENT % "noise(edge) > 0")
        self.assertEqual(replay["status"], "unsupported")
        self.assertIn("`noise(edge)`", replay["message"])
        indexing = "Buffer<float> All[]; float main(float x : X) : SV_Target { return All[x + noise(x)][0]; }"
        self.assertEqual(self.replay(indexing)["status"], "unsupported")

    def test_the_wave_size_and_the_seed_are_followed(self):
        (run,) = self.replay(BARRIER, "--wave-size=8")["runs"]
        self.assertEqual([column["wave"] for column in run["columns"]], [0] * 8 + [1] * 8)
        shader = GRADIENT % "true"
        self.assertEqual(self.replay(shader, "--seed=1"), self.replay(shader, "--seed=1"))
        self.assertNotEqual(self.replay(shader, "--seed=1"), self.replay(shader))

    def test_a_header_is_run_through_its_includers_alike_for_any_j(self):
        self.write("sync.hlsli", "void Sync() { GroupMemoryBarrierWithGroupSync(); }\n")
        shader = '#include "sync.hlsli"\n' + BARRIER.replace("GroupMemoryBarrierWithGroupSync", "Sync")
        for size in range(8, 16):
            self.write(f"k{size}.hlsl", shader.replace("16", str(size)))
        alone = self.run_tool("replay", "-j1").out
        self.assertRegex(alone, r"k10\.hlsl:4 \| FFFF FTTT TT ")
        self.assertEqual(self.run_tool("replay", "-j4").out, alone)

    def test_the_page_stands_alone_and_keeps_text_as_text(self):
        comment = '/* </td><script>alert("x")</script><img src=x> &lt; */'
        self.write("a&b.hlsl", BARRIER.replace("return;", "return; " + comment))
        page = Page(self.run_tool("replay", "--format=html").out)
        for text in (comment, "a&b.hlsl:5:5", "thread 7: condition true\ncount is 5\nid is 7\nid >= count is true"):
            self.assertIn(text, page.text)
        self.assertFalse(page.tags & {"script", "img", "link"})
        self.assertFalse(page.attributes & {"src", "href"})

    def test_bad_flags_are_refused(self):
        self.write("a.hlsl", BARRIER)
        for arguments in ("replay --wave-size=5", "replay --format=sarif", "replay --diff", "lint --format=html"):
            result = self.run_tool(*arguments.split())
            self.assertEqual((result.returncode, result.out), (2, ""), arguments)


class Cases(ProjectTest):
    # All of them would take minutes under the sanitizers.
    cases = CASES[::5] if SANITIZED else CASES

    def run_case(self, case, *arguments):
        text = case.read_text(encoding="utf-8")
        self.write(case.name, text)
        return json.loads(self.run_tool("replay", case.name, "--format=json", *arguments, *flags_of(text)).out)

    def test_good_twins_trip_no_check_and_bad_ones_trip_each(self):
        entries = {".good": [], ".bad": []}
        for case in (case for case in self.cases if len(case.suffixes) == 2):
            entries[case.suffixes[0]] += self.run_case(case, "--checkup=check")
        self.assertGreater(len(entries[".good"]), 5 if SANITIZED else 70)
        self.assertEqual([entry for entry in entries[".good"] if entry["failure"] or entry["trips"]], [])
        checks = "blank-read descriptor helper-in-gradient inactive-lane partial-group partial-quad past-end race"
        if not SANITIZED:
            self.assertEqual({check for entry in entries[".bad"] for check in entry["trips"]}, set(checks.split()))

    def test_each_lane_finding_is_reproduced(self):
        rules = set()
        # That one is a note on code that works.
        for case in (case for case in self.cases if ".bad." in case.name and "integer-input" not in case.name):
            for finding in (finding for finding in self.run_case(case) if finding["replay"]["lane_finding"]):
                rules.add(finding["rule"])
                with self.subTest(case.name):
                    self.assertEqual(finding["replay"]["status"], "reproduced")
                    self.assertTrue(any(row["role"] == "fails" for run in finding["replay"]["runs"] for row in run["rows"]))
        self.assertGreaterEqual(len(rules), 3 if SANITIZED else 15)


class Editor(ServerTest):
    def commands(self, uri):
        return [action["command"] for action in self.client.actions(uri, "GroupMemoryBarrier") if "command" in action]

    def test_show_the_lanes_draws_the_unsaved_text(self):
        client = self.start(capabilities={**CAPABILITIES, "experimental": {"showLanes": True}})
        uri = self.open("a.hlsl", BARRIER)
        client.replace(uri, "id >= count", "id >= 11")
        (command,) = self.commands(uri)
        self.assertEqual(command["command"], "shader-clippy.showLanes")
        replayed = client.request("shader-clippy/replay", *command["arguments"])
        self.assertEqual(replayed["status"], "reproduced")
        self.assertIn("only 11 of the group's 16 threads", Page(replayed["html"]).text)
        client.replace(uri, "id >= 11", "count == 11")
        self.assertIsNone(client.request("shader-clippy/replay", *command["arguments"]))
        self.assertEqual(client.call("shader-clippy/replay", {"uri": uri})["error"]["code"], -32602)

    def test_the_lanes_are_those_of_the_chosen_permutation(self):
        client = self.start(capabilities={**CAPABILITIES, "experimental": {"showLanes": True}})
        arms = "#if BOOST\n    Out[id] = 44;\n#else\n    Out[id] = 11;\n#endif\n    GroupMemory"
        pragmas = "#pragma kernel main\n#pragma multi_compile _ BOOST\n"
        uri = self.open("a.compute", pragmas + BARRIER.replace("    GroupMemory", arms))
        (command,) = self.commands(uri)
        for label, shown, greyed in ("kernel main, BOOST", "= 44;", "= 11;"), ("kernel main", "= 11;", "= 44;"):
            client.about("shader-clippy/choosePermutation", uri, id=label)
            text = Page(client.request("shader-clippy/replay", *command["arguments"])["html"]).text
            self.assertIn(shown, text)
            self.assertNotIn(greyed, text)
            self.assertNotIn("/a.compute", text)

    def test_other_editors_get_no_command_that_they_lack(self):
        self.start()
        self.assertEqual(self.commands(self.open("a.hlsl", BARRIER)), [])
