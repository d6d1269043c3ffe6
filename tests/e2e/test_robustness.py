"""Input past the limits, and input that only just fits them."""
import os
import runpy
import unittest

from harness import ENABLES, LANE_ZERO, POSIX, ROOT, SANITIZED, WARNS, ProjectTest

PAST_A_LIMIT = runpy.run_path(str(ROOT / "bench/inputs.py"))["PAST_A_LIMIT"]
DEEP_BUT_VALID = {
    "brackets": "float F(float x) { return " + "abs(" * 100 + "x" + ")" * 100 + "; }",
    "sum": "float F(float x) { return x" + " + x" * 900 + "; }",
    "branches": "float F(float x) { " + "".join(f"if (x < {n}) x *= 2; else " for n in range(900)) + "x = 0; return x; }",
    "negations": "float F(float x, float y) { " + "x = -x; " * 20_000 + "return pow(x, y); }",
    "lanes": "[numthreads(64, 1, 1)] void F(uint t : SV_GroupIndex) { uint lane = t; " + "lane ^= 1; " * 20_000
    + "if (t < 3) WaveReadLaneAt(t, lane); } // shader-clippy: allow(*)",
    "calls": "float F0(float x) { return x; }\n"
    + "".join(f"float F{n + 1}(float x) {{ return F{n}(x); }}\n" for n in range(3000)),
}


def confine(memory=2 << 30):
    import resource

    resource.setrlimit(resource.RLIMIT_STACK, (1 << 20, 1 << 20))
    resource.setrlimit(resource.RLIMIT_AS, (memory, memory))


CONFINED = {"preexec_fn": confine} if POSIX and not SANITIZED else {}


class Limits(ProjectTest):
    def test_a_file_past_a_limit_says_so_and_the_others_are_linted(self):
        self.write("z.hlsl", WARNS)
        for name, make in PAST_A_LIMIT.items():
            with self.subTest(name):
                self.write(name, make())
                found = self.lint(name, "z.hlsl", **CONFINED)
                self.assertEqual([finding["rule"] for finding in found], ["clippy::limit", LANE_ZERO])

    @unittest.skipUnless(CONFINED, "needs resource limits")
    def test_a_file_that_exhausts_memory_says_so_and_the_others_are_linted(self):
        self.write("a.hlsl", "uint F(uint x) {" + "x += 1;" * 500_000 + "return x; }")
        self.write("z.hlsl", WARNS)
        found = self.lint("-j1", preexec_fn=lambda: confine(200 << 20))
        self.assertEqual([finding["rule"] for finding in found], ["clippy::limit", LANE_ZERO])
        self.assertIn("memory", found[0]["message"])

    def test_deep_code_within_the_limits_fits_a_small_stack(self):
        for name, text in DEEP_BUT_VALID.items():
            with self.subTest(name):
                # With two files, a worker thread gets one.
                for file in ("a.hlsl", "b.hlsl"):
                    self.write(file, text + "\n" + WARNS)
                self.assertEqual([finding["rule"] for finding in self.lint("-j2", **CONFINED)], [LANE_ZERO] * 2)

    def test_deeply_nested_settings_get_an_error(self):
        self.write("a.hlsl", WARNS)
        brackets = "[" * 200_000 + "]" * 200_000
        for name in ("baseline.json", "commands.json"):
            self.write(name, f'{{"version": {brackets}, "findings": {brackets}}}')
        for flags in (["--baseline", "baseline.json"], ["-p", "commands.json"]):
            result = self.run_tool("lint", *flags, **CONFINED)
            self.assertEqual(result.returncode, 2)
            self.assertIn(flags[1] + "` is not a", result.err)
        long_keys = ("a." * 200_000 + "a = 1", "[" + '"=,".' * 200_000 + "a]")
        for text in (*long_keys, "a = " + brackets, "a = " + "{a.b.c.d.e.f.g.h = " * 300):
            self.write(".shader-clippy.toml", "# It's deep.\n" + text)
            found = self.lint(**CONFINED)
            self.assertEqual([(f["rule"], f["severity"], f["line"]) for f in found], [("clippy::config", "error", 2)])

    def test_dots_in_text_are_no_nesting(self):
        self.write("a.hlsl", WARNS)
        dots = "a." * 20
        strings = [f'"\\"{dots}"', f"'{dots}\\'", f"'''\n'{dots}''''", f'"{dots}"']
        self.write(".shader-clippy.toml", f"# {dots}\nexcludes = [{', '.join(strings)}]\n{ENABLES}")
        self.assertEqual(self.fields("rule"), [LANE_ZERO])

    def test_long_comments_quotes_and_conditions_end(self):
        self.write("marker.hlsl", "// shader-clippy: allow(" + "unknown," * 100_000 + ")")
        self.write("quotes.hlsl", "#if 0\n'" + "\\'" * 200_000 + "\n#endif")
        self.write("arms.hlsl", "#if 0\n" + "".join(f"#elif A == {n + 1}\n" for n in range(20_000)) + "#endif")
        self.write("z.hlsl", WARNS)
        self.assertEqual(set(self.fields("rule", "--explore")), {"clippy::malformed-suppression", LANE_ZERO})

    def test_recursion_ends(self):
        self.write("a.hlsl", "uint G(uint);\nuint F(uint x) { return G(x) + F(x); }\nuint G(uint x) { return F(x); }\n" + WARNS)
        self.assertIn(LANE_ZERO, self.fields("rule"))

    @unittest.skipUnless(POSIX, "needs a named pipe")
    def test_an_include_that_is_no_file_is_reported(self):
        os.mkfifo(self.root / "pipe")
        (self.root / "folder").mkdir()
        self.write("a.hlsl", "".join(f'#include "{name}"\n' for name in ("pipe", "folder", "a/" * 100_000 + "b")) + WARNS)
        self.assertEqual(self.fields("rule"), ["clippy::include"] * 3 + [LANE_ZERO])
