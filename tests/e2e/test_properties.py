"""Seeded properties: what must not change a shader's findings, and what must not crash."""
import random
import re

from harness import ROOT, ProjectTest, places_of
from ill_typed_code import ill_typed_shader
from movable_code import MovableShader

FIXTURES = sorted((ROOT / "tests/fixtures/rules").glob("*.hlsl"))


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

    def test_ill_typed_code_lints(self):
        for seed in range(20):
            self.write(f"{seed}.hlsl", ill_typed_shader(seed))
        rules = set(self.fields("rule", "--select", "all"))
        self.assertNotIn("clippy::limit", rules)
        self.assertGreaterEqual(len(rules), 15, rules)

    def test_moving_statements_into_helpers_changes_nothing(self):
        shaders = [MovableShader(seed) for seed in range(300)]
        found = {}
        for form in ("inline", "moved"):
            lines = {}
            for seed, shader in enumerate(shaders):
                text = shader.text(with_helpers=form == "moved")
                self.write(f"{form}/{seed}.hlsl", text)
                lines[f"{seed}.hlsl"] = text.splitlines()
            # A helper's own sync is right for its other callers, so this rule stops at a function's edge.
            findings = self.lint("--allow", "redundant-barrier", cwd=self.root / form)
            found[form] = {(f["file"], lines[f["file"]][at["line"] - 1], f["rule"]) for f in findings for at in places_of(f)}
        self.assertEqual(found["moved"], found["inline"])
        rules = {rule for _, _, rule in found["inline"]}
        self.assertGreaterEqual(len(rules), 10, rules)
        self.assertEqual([rule for rule in rules if rule.startswith("clippy::")], [])
