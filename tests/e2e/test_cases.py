"""Lints each case under tests/cases as a user would: default rules, in a folder of its own.

A case is a file, or a folder with a project. A faulty line ends in `// expect: RULE`, and its file must get a warning
or an error of that rule. A `.good.` file must get none, and no `clippy::` note unless it has a `// partly:` line.
"""
import re
import shlex
import shutil

from harness import ROOT, ProjectTest


def flags_of(text):
    own, compiler = (re.search(rf"^// {key}: (.*)$", text, re.M) for key in ("with", "dxc"))
    return shlex.split(own[1] if own else "") + (["--", *shlex.split(compiler[1])] if compiler else [])


class Cases(ProjectTest):
    def test_each_case(self):
        for case in sorted((ROOT / "tests/cases").glob("*/*")):
            folder = self.root / case.parent.name / case.name
            if case.is_dir():
                shutil.copytree(case, folder)
            else:
                self.write(folder / case.name, case.read_bytes())
            (folder / ".git").mkdir()
            for shader in sorted(folder.rglob("*.bad.*")) + sorted(folder.rglob("*.good.*")):
                with self.subTest(shader.relative_to(self.root)):
                    self.check(shader, folder)

    def check(self, shader, folder):
        text = shader.read_text(encoding="utf-8")
        findings = self.lint(shader.relative_to(folder).as_posix(), *flags_of(text), cwd=folder)
        loud = {finding["rule"] for finding in findings if finding["severity"] != "note"}
        if ".bad." in shader.name:
            headers = "".join(header.read_text(encoding="utf-8") for header in folder.rglob("*.hlsli"))
            marked = re.findall(r"// expect: (.*)$", text + headers, re.M)
            expected = {rule.strip() for rules in marked for rule in rules.split(",")}
            self.assertTrue(expected)
            self.assertLessEqual(expected, loud)
        else:
            self.assertEqual(loud, set())
            if "// partly:" not in text:
                self.assertEqual([f["message"] for f in findings if f["rule"].startswith("clippy::")], [])
