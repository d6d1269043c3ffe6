"""Headless Neovim, set up as docs/editors.md says."""
import json
import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import FIXED, LANE_ZERO, POSIX, PROGRAM, ROOT, WARNS, ProjectTest

# On Debian and Ubuntu the test script installs it, so there its absence is a failure.
EXPECTED = shutil.which("nvim") or (os.environ.get("CI") and shutil.which("dpkg-query"))


@unittest.skipUnless(POSIX and EXPECTED, "needs Neovim")
class Neovim(ProjectTest):
    def test_it_shows_a_finding_and_applies_its_fix(self):
        (setup,) = re.findall(r"```lua\n(.*?)```", (ROOT / "docs/editors.md").read_text(), re.DOTALL)
        self.write("shaders/include/lane.hlsli", "#define LANE 0\n")
        start = '#include "lane.hlsli"\n/* 😀 漢字 */ '
        shader = self.write("shaders/lead.hlsl", start + WARNS.replace("0", "LANE"))
        environment = {
            **os.environ,
            **{f"XDG_{kind}_HOME": str(self.root / ".home") for kind in ("CACHE", "CONFIG", "DATA", "STATE")},
            "PATH": str(Path(PROGRAM).parent) + os.pathsep + os.environ["PATH"],
        }
        session = self.write("session.lua", Path(__file__).with_name("neovim_session.lua").read_bytes())
        command = ["nvim", "--headless", "-n", "-u", self.write("init.lua", setup), shader, "-S", session.name]
        result = subprocess.run(
            command, cwd=self.root, env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=300
        )
        self.assertEqual(result.returncode, 0, result.stderr)
        byte = len("/* 😀 漢字 */ ".encode()) + WARNS.index("Wave")
        self.assertEqual(json.loads(result.stdout), {"code": LANE_ZERO, "line": 1, "byte": byte})
        self.assertEqual(shader.read_text(encoding="utf-8"), start + FIXED)
