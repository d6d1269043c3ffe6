"""Input past the limits, hostile names, and properties that hold for every fixture."""
import json
import os
import random
import re
import unittest

from harness import LANE_ZERO, POSIX, ROOT, WARNS, ProjectTest

MANY = 200_000
PAST_A_LIMIT = {
    "brackets": "float F() { return " + "(" * MANY + "1" + ")" * MANY + "; }",
    "blocks": "void F() " + "{" * MANY + "}" * MANY,
    "signs": "float F(float x) { return " + "- " * MANY + "x; }",
    "sum": "float F(float x) { return x" + " + x" * 100_000 + "; }",
    "members": "float F(float x) { return x" + ".x" * 100_000 + "; }",
    "itself": '#include "itself.hlsl"\n' * 2,
    "doubling": "#define M0 x\n" + "".join(f"#define M{n + 1} M{n} M{n}\n" for n in range(50)) + "M50",
    "arguments": "#define M(x) x\n" + "M(" * 5000 + "1" + ")" * 5000,
    "templates": "template<int N> struct S { S<N + 1> next; };\nS<0> Endless;\nvoid F() { Endless; }",
    "binary": bytes(range(256)) * 64,
}
DEEP_BUT_VALID = {
    "brackets": "float F(float x) { return " + "abs(" * 100 + "x" + ")" * 100 + "; }",
    "sum": "float F(float x) { return x" + " + x" * 900 + "; }",
    "branches": "float F(float x) { " + "if (x > 1) x *= 2; else " * 900 + "x = 0; return x; }",
    "calls": "float F0(float x) { return x; }\n"
    + "".join(f"float F{n + 1}(float x) {{ return F{n}(x); }}\n" for n in range(3000)),
}
FIXTURES = sorted((ROOT / "tests/fixtures/rules").glob("*.hlsl"))


def confine():
    import resource

    resource.setrlimit(resource.RLIMIT_STACK, (1 << 20, 1 << 20))
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


CONFINED = {"preexec_fn": confine} if POSIX and "ASAN_OPTIONS" not in os.environ else {}


class Limits(ProjectTest):
    def test_a_file_past_a_limit_says_so_and_the_others_are_linted(self):
        self.write("z.hlsl", WARNS)
        for name, text in PAST_A_LIMIT.items():
            with self.subTest(name):
                self.write(name + ".hlsl", text)
                found = self.lint(name + ".hlsl", "z.hlsl", **CONFINED)
                self.assertEqual([finding["rule"] for finding in found], ["clippy::limit", LANE_ZERO])

    def test_deep_code_within_the_limits_fits_a_small_stack(self):
        for name, text in DEEP_BUT_VALID.items():
            with self.subTest(name):
                self.write("a.hlsl", text + "\n" + WARNS)
                self.assertEqual([finding["rule"] for finding in self.lint(**CONFINED)], [LANE_ZERO])

    def test_recursion_ends(self):
        self.write("a.hlsl", "uint G(uint);\nuint F(uint x) { return G(x) + F(x); }\nuint G(uint x) { return F(x); }\n" + WARNS)
        self.assertIn(LANE_ZERO, self.fields("rule"))

    @unittest.skipUnless(POSIX, "needs a named pipe")
    def test_an_include_that_is_no_file_is_reported(self):
        os.mkfifo(self.root / "pipe")
        (self.root / "folder").mkdir()
        self.write("a.hlsl", '#include "pipe"\n#include "folder"\n' + WARNS)
        self.assertEqual(self.fields("rule"), ["clippy::include", "clippy::include", LANE_ZERO])

    @unittest.skipUnless(POSIX, "Windows allows none of these in a name")
    def test_a_name_stays_text(self):
        self.write(os.fsdecode(b'a\n::error::b,"\x1b[2J\xff.hlsl'), WARNS)
        for form in ("json", "sarif"):
            self.assertIn(LANE_ZERO, str(json.loads(self.run_tool("lint", "--format", form).stdout.decode())))
        for form in ("human", "github-annotations", "msvc"):
            out = self.run_tool("lint", "--format", form).out
            self.assertIn(LANE_ZERO, out)
            self.assertNotIn("\x1b", out)
            self.assertNotIn("\n::error", out)


class Properties(ProjectTest):
    def findings_after(self, change):
        for fixture in FIXTURES:
            self.write(fixture.name, change(fixture.read_text()))
        return sorted(self.fields("file line rule", "--select", "all"))

    def test_any_prefix_lints(self):
        dice = random.Random(1)
        for fixture in FIXTURES:
            text = fixture.read_text()
            for length in dice.sample(range(len(text)), 30):
                self.write(f"{length}-{fixture.name}", text[:length])
        self.assertIn("clippy::parse", self.fields("rule", "--select", "all"))

    def test_spacing_and_comments_change_nothing(self):
        dice = random.Random(2)

        def pad(match):
            return match[0] + dice.choice(["", "  ", "\t", " /* ; */ "])

        def respace(text):
            lines = text.split("\n")
            return "\r\n".join(line if line.startswith(("#", "//")) else re.sub(r"[;,{(]", pad, line) for line in lines)

        self.assertEqual(self.findings_after(respace), self.findings_after(str))

    def test_names_change_nothing(self):
        def rename(text):
            return re.sub(r"\b(i|id|uv|v|q|helper|Out|Count|Albedo|Flags|Scene)\b", r"renamed_\1", text)

        self.assertEqual(self.findings_after(rename), self.findings_after(str))

    def test_any_declaration_may_be_missing(self):
        for fixture in FIXTURES:
            text = fixture.read_text()
            self.write("types-" + fixture.name, re.sub(r"\b(RW)?(Texture\w+|\w*Buffer|RayQuery|NodeOutput)<", "Unknown<", text))
            self.write("uses-" + fixture.name, re.sub(r"\b(Albedo|Out|Scene|Ray|Launch|q|next|hit)(?=[.\[,)])", "missing", text))
        self.assertIn("clippy::unresolved", self.fields("rule", "--select", "all"))
