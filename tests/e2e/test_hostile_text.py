"""Paths and code can't forge a CI runner's command, break a format or drive a terminal."""
import json
import os
import re
import select
import subprocess
import unittest

from harness import COMMAND, ENABLES, LANE_ZERO, POSIX, WARNS, ProjectTest

FORGERY = '::error::forged, "quoted" ##[error]forged ##vso[task.complete] \x1b[2J \x9b2J \u202e \x07'
NAMES = [b"::error::a.hlsl", b" ::stop-commands::a.hlsl", b"a\n" + FORGERY.encode() + b"\xff\r.hlsl"]
CODE = f"""#include "{FORGERY.replace('"', "")}"
{WARNS.strip()} /* {FORGERY} */
// shader-clippy: allow({FORGERY})
uint Unknown() {{ return name\x9b\x1b; }}
#error {FORGERY}
"""
DRIVES = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]|##\[error|##vso\[")


@unittest.skipUnless(POSIX, "Windows allows none of these in a name")
class HostileText(ProjectTest):
    def setUp(self):
        super().setUp()
        for name in NAMES:
            self.write(os.fsdecode(name), CODE)
        self.write(".shader-clippy.toml", f"{json.dumps(FORGERY)} = 1\n{ENABLES}")

    def output(self, form):
        result = self.run_tool("lint", ".", "missing\n" + FORGERY, "--format", form, "--statistics")
        text = (result.stdout + result.stderr).decode()
        self.assertIn(LANE_ZERO, text)
        self.assertIsNone(DRIVES.search(text))
        return result.out, [line.strip() for line in text.split("\n") if line.strip().startswith("::")]

    def test_text_formats_hold_no_command(self):
        for form in ("human", "msvc"):
            self.assertEqual(self.output(form)[1], [], form)

    def test_each_finding_is_one_annotation(self):
        commands = self.output("github-annotations")[1]
        self.assertEqual(len(commands), len(self.lint()))
        for command in commands:
            self.assertRegex(command, r"^::(error|warning|notice) file=[^,:]+,line=\d+,col=\d+,title=[^,:]+::")

    def test_json_keeps_the_text(self):
        out, commands = self.output("json")
        self.assertEqual(commands, [])
        self.assertLessEqual({name.decode(errors="replace") for name in NAMES}, {f["file"] for f in json.loads(out)})

    def test_sarif_has_plain_uris(self):
        for result in json.loads(self.output("sarif")[0])["runs"][0]["results"]:
            self.assertRegex(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], r"^[\w%./~-]+$")

    def test_a_diff_is_exact_except_on_a_terminal(self):
        self.assertIn(FORGERY, self.run_tool("fix", "--diff").out)
        reader, terminal = os.openpty()
        self.addCleanup(os.close, reader)
        self.addCleanup(os.close, terminal)
        command = [*COMMAND, "fix", "--diff", "./::error::a.hlsl"]
        subprocess.run(command, cwd=self.root, stdout=terminal, stderr=subprocess.DEVNULL)
        shown = ""
        while select.select([reader], [], [], 0 if "#error" in shown else 60)[0]:
            shown += os.read(reader, 1 << 16).decode(errors="replace")
        self.assertIn("WaveReadLaneFirst", shown)
        self.assertIsNone(DRIVES.search(shown.replace("\r\n", "\n")))
