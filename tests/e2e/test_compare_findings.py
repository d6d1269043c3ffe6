import subprocess
import sys
import unittest

from harness import FAILS, POSIX, PROGRAM, ROOT, ProjectTest


@unittest.skipUnless(POSIX, "it wraps the program in a shell script")
class CompareFindingsTest(ProjectTest):
    def compare(self, old, new):
        command = [sys.executable, ROOT / "scripts/compare-findings", old, new, "project"]
        return subprocess.run(command, cwd=self.root, capture_output=True, text=True)

    def test_lists_the_difference_by_rule(self):
        self.write("project/a.hlsl", FAILS)
        quiet = self.write("quiet", f'#!/bin/sh\nexec "{PROGRAM}" "$@" --allow all\n')
        quiet.chmod(0o755)
        added = self.compare(quiet, PROGRAM)
        self.assertEqual(added.returncode, 1)
        self.assertIn("wavesize-range-disordered: 1 added, 0 removed\n  + project/a.hlsl:1:", added.stdout)
        self.assertIn("  - project/a.hlsl:1:", self.compare(PROGRAM, quiet).stdout)
        same = self.compare(PROGRAM, PROGRAM)
        self.assertEqual((same.returncode, same.stdout), (0, "0 added, 0 removed\n"))
        self.assertEqual(self.compare("missing", PROGRAM).returncode, 2)
