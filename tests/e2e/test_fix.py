import json
import random
import signal
import stat
import subprocess
import unittest

from harness import COMMAND, CONFIG, FAILS, FIXED, POSIX, WARNS, ProjectTest
from test_sources import ENCODINGS


class Fix(ProjectTest):
    def test_a_fix_keeps_the_encoding_and_line_ends(self):
        for encoding in ENCODINGS:
            path = self.write("a.hlsl", f"// café €\r\n{WARNS.strip()}\r\n// end".encode(encoding))
            self.assertEqual(self.run_tool("fix").returncode, 0)
            self.assertEqual(path.read_bytes(), f"// café €\r\n{FIXED.strip()}\r\n// end".encode(encoding))

    def test_what_remains_is_reported_and_suggestions_need_a_flag(self):
        path = self.write("a.hlsl", WARNS + FAILS)
        result = self.run_tool("lint", "--fix", "--format=json")
        self.assertEqual(([f["line"] for f in json.loads(result.stdout)], result.returncode), ([2], 2))
        self.assertEqual(path.read_text(), FIXED + FAILS)
        self.assertEqual(self.run_tool("fix", "--unsafe-fixes").returncode, 0)

    def test_diff_changes_nothing(self):
        path = self.write("a.hlsl", "// one\n" + WARNS)
        result = self.run_tool("fix", "--diff")
        self.assertEqual(result.out, f"--- a/a.hlsl\n+++ b/a.hlsl\n@@ -1,2 +1,2 @@\n // one\n-{WARNS}+{FIXED}")
        self.assertEqual((path.read_text(), result.returncode), ("// one\n" + WARNS, 1))

    def test_standard_input_is_fixed_to_standard_output(self):
        self.assertEqual(self.run_tool("fix", "-", stdin=WARNS.encode()).out, FIXED)

    def test_a_fix_that_holds_for_only_one_includer_is_not_applied(self):
        header = self.write("lead.hlsli", WARNS.replace("0", "LANE"))
        for lane in (0, 1):
            self.write(f"s{lane}.hlsl", f'#define LANE {lane}\n#include "lead.hlsli"\nuint f() {{ return Lead(1); }}')
        self.assertEqual(self.run_tool("fix").returncode, 1)
        self.assertIn("LANE", header.read_text())

    def test_a_read_only_file_is_left_whole(self):
        path = self.write("a.hlsl", WARNS)
        path.chmod(stat.S_IREAD)
        result = self.run_tool("fix")
        self.assertEqual((result.returncode, path.read_text()), (2, WARNS))
        self.assertIn("read-only", result.err)

    @unittest.skipUnless(POSIX, "needs links and permission bits")
    def test_permissions_and_links_survive(self):
        target = self.write("real/a.txt", WARNS)
        target.chmod(0o640)
        (self.root / "a.hlsl").symlink_to(target)
        self.run_tool("fix", "a.hlsl")
        self.assertTrue((self.root / "a.hlsl").is_symlink())
        self.assertEqual((target.read_text(), stat.S_IMODE(target.stat().st_mode)), (FIXED, 0o640))

    @unittest.skipUnless(POSIX, "needs resource limits")
    def test_a_failed_write_leaves_the_file_whole_and_no_litter(self):
        import resource

        text = WARNS + "// padding\n" * 1000
        path = self.write("a.hlsl", text)
        result = self.run_tool("fix", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)))
        self.assertEqual((result.returncode, path.read_text()), (2, text))
        self.assertIn("cannot fix `a.hlsl`", result.err)
        self.assertEqual(sorted(entry.name for entry in self.root.iterdir()), [".git", CONFIG, "a.hlsl"])


@unittest.skipUnless(POSIX, "needs signals")
class InterruptedFix(ProjectTest):
    PADDING = "// padding\n" * 5000

    def interrupt(self, number, seed):
        """Sends the signal while the files are being written, and checks that each is whole."""
        paths = [self.write(f"{n:02}.hlsl", WARNS + self.PADDING) for n in range(40)]
        watched = random.Random(seed).choice(paths[:20])
        with subprocess.Popen([*COMMAND, "fix"], cwd=self.root, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as fix:
            while fix.poll() is None and (text := watched.read_text()) != FIXED + self.PADDING:
                self.assertTrue(text == WARNS + self.PADDING, "a reader saw part of a file")
            fix.send_signal(number)
        self.assertIn(fix.returncode, (0, -number))
        self.assertEqual(watched.read_text()[:len(FIXED)], FIXED)
        whole = (WARNS + self.PADDING, FIXED + self.PADDING)
        self.assertEqual([path.name for path in paths if path.read_text() not in whole], [])
        return paths

    def test_a_kill_leaves_each_file_wholly_old_or_new(self):
        for seed in range(8):
            paths = self.interrupt(signal.SIGKILL, seed)
        self.assertEqual(self.run_tool("fix").returncode, 0)
        self.assertEqual({path.read_text() for path in paths}, {FIXED + self.PADDING})

    def test_a_request_to_stop_leaves_no_litter(self):
        for seed in range(4):
            paths = self.interrupt(signal.SIGTERM, seed)
            self.assertEqual(sorted(self.root.iterdir()), [self.root / ".git", self.root / CONFIG, *paths])
