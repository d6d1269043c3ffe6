"""Checks each shader under tests/fixtures, and the examples on each rule's page.

A fixture names the rules that it is judged on in `// rules:`, and any compiler flags in `// dxc:`.
Each line that must get a finding ends in `// expect: RULE`, and no other line may get one.
`NAME.fixed`, where there is one, is what `fix` must make of `NAME.hlsl`.
"""
import json
import re
import shlex

from harness import ROOT, ProjectTest, places_of

FIXTURES = sorted((ROOT / "tests/fixtures").rglob("*.hlsl"))


def header(text, key):
    match = re.search(rf"^// {key}: (.*)$", text, re.M)
    return match[1].strip() if match else ""


def arguments_of(text):
    return ["--select", header(text, "rules") or "correctness", "--", *shlex.split(header(text, "dxc"))]


class Fixtures(ProjectTest):
    def test_findings_match_the_markers(self):
        for fixture in FIXTURES:
            with self.subTest(fixture.name):
                text = fixture.read_text(encoding="utf-8")
                expected = {
                    (number, rule.strip())
                    for number, line in enumerate(text.splitlines(), 1)
                    for rules in re.findall(r"// expect: (.*)$", line)
                    for rule in rules.split(",")
                }
                self.write("a.hlsl", text)
                found = {
                    (place["line"], f["rule"]): place["message"]
                    for f in self.lint("a.hlsl", *arguments_of(text))
                    for place in places_of(f)
                }
                missed = sorted(expected - found.keys())
                unexpected = {key: message for key, message in found.items() if key not in expected}
                self.assertFalse(missed or unexpected, f"missed {missed}, unexpected {unexpected}")

    def test_fixes_settle_and_add_no_problem(self):
        for fixture in (fixture for fixture in FIXTURES if fixture.parent.name == "rules"):
            with self.subTest(fixture.name):
                text = fixture.read_text(encoding="utf-8")
                copy = self.write("a.hlsl", text)
                self.run_tool("fix", "a.hlsl", *arguments_of(text))
                expected = fixture.with_suffix(".fixed")
                self.assertEqual(copy.read_text("utf-8"), expected.read_text("utf-8") if expected.exists() else text)

                result = self.run_tool("fix", "--unsafe-fixes", "--format=json", "a.hlsl", *arguments_of(text))
                self.assertNotIn("error:", result.err)
                left = json.loads(result.stdout)
                self.assertEqual([f["message"] for f in left if f["fix"] or f["rule"].startswith("clippy::")], [])


class Pages(ProjectTest):
    def test_each_rule_has_a_fixture_and_a_page_whose_examples_hold(self):
        for rule in json.loads(self.run_tool("rules", "--format=json").stdout):
            with self.subTest(name := rule["id"]):
                self.assertTrue((ROOT / f"tests/fixtures/rules/{name}.hlsl").exists())
                page = (ROOT / f"docs/rules/{name}.md").read_text(encoding="utf-8")
                self.assertIn(page, self.run_tool("explain", name).out)
                for heading, expected in (("Bad", {name}), ("Good", set())):
                    flags, code = re.search(rf"## {heading}\n\n```hlsl(.*?)\n(.*?)```", page, re.S).groups()
                    self.write("a.hlsl", code)
                    # A good example must also be clean under the default rules.
                    selected = name if expected else f"{name},correctness,suspicious,perf"
                    found = self.fields("rule", "a.hlsl", "--select", selected, "--", *flags.split())
                    self.assertEqual(set(found), expected, heading)

    def test_each_rule_offers_the_kind_of_fix_that_it_is_listed_with(self):
        for rule in json.loads(self.run_tool("rules", "--format=json").stdout):
            text = (ROOT / f"tests/fixtures/rules/{rule['id']}.hlsl").read_text(encoding="utf-8")
            self.write("a.hlsl", text)
            fixes = [f["fix"] for f in self.lint("a.hlsl", *arguments_of(text)) if f["fix"] and f["rule"] == rule["id"]]
            best = "safe" if any(fix["safe"] for fix in fixes) else "suggestion" if fixes else "none"
            with self.subTest(rule["id"]):
                self.assertEqual(best, rule["fix"])

    def test_the_rule_index_is_current(self):
        index = (ROOT / "docs/rules.md").read_text(encoding="utf-8")
        self.assertEqual(self.run_tool("rules", "--format=markdown").out, index)
