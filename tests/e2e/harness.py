"""Runs the built program in a scratch project."""
import json
import os
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("SHADER_CLIPPY", str(ROOT / "build/cli/shader-clippy"))
# A program that starts it, such as `wine`.
LAUNCHER = shlex.split(os.environ.get("SHADER_CLIPPY_LAUNCHER", ""))
COMMAND = [*LAUNCHER, PROGRAM]
WINDOWS = PROGRAM.endswith(".exe")
WINE = WINDOWS and os.name == "posix"
POSIX = os.name == "posix" and not WINDOWS
# The sanitizers need far more stack and address space.
SANITIZED = "ASAN_OPTIONS" in os.environ or "TSAN_OPTIONS" in os.environ

# The tests of commands and formats need one small finding with a safe fix. Its rule is pedantic, so each scratch
# project starts with a config that turns it on.
CONFIG = ".shader-clippy.toml"
LANE_ZERO = "wavereadlaneat-constant-zero-to-readfirst"
WARNS = "uint Lead(uint v) { return WaveReadLaneAt(v, 0); }\n"
FIXED = "uint Lead(uint v) { return WaveReadLaneFirst(v); }\n"
ENABLES = f'[rules]\n{LANE_ZERO} = "warn"\n'
FAILS = "[WaveSize(32, 64, 16)] [numthreads(64, 1, 1)] void main() {}\n"


def native(path):
    """An absolute path as the program knows it, with forward slashes. Wine calls the root `Z:`."""
    return ("Z:" if WINE and path.is_absolute() else "") + path.as_posix()


def uri_of(path):
    return path.as_uri().replace("file://", "file:///Z:", 1) if WINE else path.as_uri()


def places_of(finding):
    """The finding, and those that were folded into it."""
    return [finding, *(note for note in finding["notes"] if note["message"].startswith("for the same cause"))]


class ProjectTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.root = Path(scratch.name).resolve()
        (self.root / ".git").mkdir()
        self.write(CONFIG, ENABLES)

    def write(self, name, content):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def run_tool(self, *arguments, stdin=b"", env=None, **options):
        environment = {**os.environ, "GITHUB_ACTIONS": "", **(env or {})}
        options.setdefault("cwd", self.root)
        result = subprocess.run(
            [*COMMAND, *map(str, arguments)], input=stdin, env=environment, capture_output=True, timeout=300, **options
        )
        self.assertIn(result.returncode, (0, 1, 2), result.stderr.decode(errors="replace"))
        result.out = result.stdout.decode(errors="replace")
        result.err = result.stderr.decode(errors="replace")
        return result

    def lint(self, *arguments, **options):
        result = self.run_tool("lint", "--format=json", *arguments, **options)
        self.assertTrue(result.stdout, result.err)
        return json.loads(result.stdout)

    def fields(self, names, *arguments):
        """One field of each finding, or a tuple of several."""
        rows = [tuple(finding[name] for name in names.split()) for finding in self.lint(*arguments)]
        return rows if " " in names else [row[0] for row in rows]
