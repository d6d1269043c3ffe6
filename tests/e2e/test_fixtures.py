"""Checks each shader under tests/fixtures, and the examples on each rule's page.

A fixture names the rules that it is judged on in `// rules:`, and any compiler flags in `// dxc:`.
Each line that must get a finding ends in `// expect: RULE`, and no other line may get one.
`NAME.fixed`, where there is one, is what `fix` must make of `NAME.hlsl`.
A fixture for Unity is `NAME.shader`. The files of a folder `NAME`, such as host code, are put beside it; so are
the further blocks of a page's example, whose fences name them.
"""
import json
import re
import shlex
import shutil

from harness import ROOT, ProjectTest, places_of

FIXTURES = sorted(path for path in (ROOT / "tests/fixtures").rglob("*") if path.suffix in (".hlsl", ".shader"))
FIXTURE_OF_RULE = {fixture.stem: fixture for fixture in FIXTURES if fixture.parent.name == "rules"}


def header(text, key):
    match = re.search(rf"^// {key}: (.*)$", text, re.M)
    return match[1].strip() if match else ""


def arguments_of(text):
    return ["--select", header(text, "rules") or "correctness", "--", *shlex.split(header(text, "dxc"))]


class FixtureTest(ProjectTest):
    def clear(self):
        for path in self.root.glob("[!.]*"):
            path.unlink()

    def place(self, fixture):
        """Makes the fixture and its companions the project's only files."""
        self.clear()
        if (companions := fixture.with_suffix("")).is_dir():
            shutil.copytree(companions, self.root, dirs_exist_ok=True)
        return self.write("a" + fixture.suffix, fixture.read_text(encoding="utf-8"))


class Fixtures(FixtureTest):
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
                copy = self.place(fixture)
                found = {
                    (place["line"], f["rule"]): place["message"]
                    for f in self.lint(copy.name, *arguments_of(text))
                    for place in places_of(f)
                }
                missed = sorted(expected - found.keys())
                unexpected = {key: message for key, message in found.items() if key not in expected}
                self.assertFalse(missed or unexpected, f"missed {missed}, unexpected {unexpected}")

    def test_fixes_settle_and_add_no_problem(self):
        for fixture in FIXTURE_OF_RULE.values():
            with self.subTest(fixture.name):
                text = fixture.read_text(encoding="utf-8")
                copy = self.place(fixture)
                self.run_tool("fix", copy.name, *arguments_of(text))
                expected = fixture.with_suffix(".fixed")
                self.assertEqual(copy.read_text("utf-8"), expected.read_text("utf-8") if expected.exists() else text)

                result = self.run_tool("fix", "--unsafe-fixes", "--format=json", copy.name, *arguments_of(text))
                self.assertNotIn("error:", result.err)
                left = json.loads(result.stdout)
                self.assertEqual([f["message"] for f in left if f["fix"] or f["rule"].startswith("clippy::")], [])


class Pages(FixtureTest):
    def place_example(self, page, heading):
        """Gives the name of the example's shader, and its compiler flags."""
        self.clear()
        section = re.search(rf"## {heading}\n(.*?)\n## ", page, re.S)[1]
        (language, flags, code), *others = re.findall(r"```(\w+)(.*?)\n(.*?)```", section, re.S)
        for _, name, text in others:
            self.write(name.strip(), text)
        return self.write("a.shader" if language == "shaderlab" else "a.hlsl", code).name, flags.split()

    def test_each_rule_has_a_fixture_and_a_page_whose_examples_hold(self):
        for rule in json.loads(self.run_tool("rules", "--format=json").stdout):
            with self.subTest(name := rule["id"]):
                self.assertIn(name, FIXTURE_OF_RULE)
                page = (ROOT / f"docs/rules/{name}.md").read_text(encoding="utf-8")
                self.assertIn(page, self.run_tool("explain", name).out)
                for heading, expected in (("Bad", {name}), ("Good", set())):
                    shader, flags = self.place_example(page, heading)
                    # A good example must also be clean under the default rules.
                    selected = name if expected else f"{name},correctness,suspicious,perf"
                    found = self.fields("rule", shader, "--select", selected, "--", *flags)
                    self.assertEqual(set(found), expected, heading)

    def test_each_rule_offers_the_kind_of_fix_that_it_is_listed_with(self):
        for rule in json.loads(self.run_tool("rules", "--format=json").stdout):
            copy = self.place(FIXTURE_OF_RULE[rule["id"]])
            found = self.lint(copy.name, *arguments_of(copy.read_text(encoding="utf-8")))
            fixes = [f["fix"] for f in found if f["fix"] and f["rule"] == rule["id"]]
            best = "safe" if any(fix["safe"] for fix in fixes) else "suggestion" if fixes else "none"
            with self.subTest(rule["id"]):
                self.assertEqual(best, rule["fix"])

    def test_the_rule_index_is_current(self):
        index = (ROOT / "docs/rules.md").read_text(encoding="utf-8")
        self.assertEqual(self.run_tool("rules", "--format=markdown").out, index)
