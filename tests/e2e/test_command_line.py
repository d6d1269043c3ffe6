import json
import unittest

from harness import FAILS, FIXED, LANE_ZERO, POSIX, WARNS, ProjectTest, native


class Commands(ProjectTest):
    def test_exit_status_follows_the_worst_finding(self):
        for text, status in ((FIXED, 0), ("void f() { g(); }", 0), (WARNS, 1), (WARNS + FAILS, 2)):
            self.write("a.hlsl", text)
            self.assertEqual(self.run_tool("lint").returncode, status, text)

    def test_a_failed_run_says_why(self):
        self.write("notes/a.txt", WARNS)
        for arguments, words in (
            (["lint"], "no shader files"),
            (["lint", "gone.hlsl"], "`gone.hlsl`"),
            (["lint", "-T", "ps_9"], "not a target profile"),
            (["lint", "--select", "wavesize-range-disorder"], "did you mean `wavesize-range-disordered`"),
            (["lint", "--frobnicate"], "--frobnicate"),
            (["lintt"], "did you mean `lint`"),
            (["explain", "nothing-like-it"], "unknown rule"),
        ):
            result = self.run_tool(*arguments)
            self.assertEqual(result.returncode, 2)
            self.assertIn(words, result.err)

    def test_help_version_and_rules(self):
        self.assertIn("--select", self.run_tool("lint", "--help").out)
        self.assertRegex(self.run_tool("-v").out, r"^shader-clippy \d+\.\d+\.\d+\n$")
        rule = next(r for r in json.loads(self.run_tool("rules", "--format=json").stdout) if r["id"] == LANE_ZERO)
        self.assertEqual([rule[key] for key in ("category", "group", "level", "fix")], ["wave", "pedantic", "off", "safe"])
        self.assertIn("There is no rule", self.run_tool("explain", "bool-straddles-16b").out)

    def test_folders_yield_shaders_but_not_glsl(self):
        for name in ("a.hlsl", "deep/b.FX", "c.usf", "d.txt", ".hidden/e.hlsl"):
            self.write(name, WARNS)
        self.write("f.frag", "float4 g;\n" + WARNS)
        self.write("g.frag", "#version 450\nvoid main() { gl_FragColor = vec4(1); }")
        self.assertEqual(self.fields("file"), ["a.hlsl", "c.usf", "deep/b.FX", "f.frag"])
        self.assertEqual(self.fields("file", "d.txt"), ["d.txt"])

    def test_wildcards_that_the_shell_left_are_expanded(self):
        for name in ("a.hlsl", "ab.hlsl", "b.fx", "one/c.hlsl", "one/two/d.hlsl", ".hidden/e.hlsl"):
            self.write(name, WARNS)
        for pattern, files in (
            ("*.hlsl", ["a.hlsl", "ab.hlsl"]),
            ("?.*", ["a.hlsl", "b.fx"]),
            ("*/c.hlsl", ["one/c.hlsl"]),
            ("one/t*", ["one/two/d.hlsl"]),
            ("**/?.hlsl", ["a.hlsl", "one/c.hlsl", "one/two/d.hlsl"]),
            (native(self.root / "one/*.hlsl"), [native(self.root / "one/c.hlsl")]),
        ):
            self.assertEqual(self.fields("file", pattern), files, pattern)
        result = self.run_tool("lint", "*.usf")
        self.assertEqual(result.returncode, 2)
        self.assertIn("`*.usf`", result.err)

    @unittest.skipUnless(POSIX, "needs symbolic links")
    def test_a_wildcard_ends_in_a_loop_of_links(self):
        self.write("one/a.hlsl", WARNS)
        for name in ("up", "up-too"):
            (self.root / "one" / name).symlink_to("..")
        self.assertEqual(self.fields("file", "**/*.hlsl"), ["one/a.hlsl"])

    def test_standard_input_takes_a_name_and_its_includes(self):
        self.write("shaders/lane.hlsli", "#define LANE 0\n")
        text = '#include "lane.hlsli"\n' + WARNS.replace("0", "LANE")
        findings = self.lint("-", "--stdin-filename", "shaders/new.hlsl", stdin=text.encode())
        self.assertEqual([(f["file"], f["rule"]) for f in findings], [("shaders/new.hlsl", LANE_ZERO)])

    def test_flags_come_in_every_spelling(self):
        self.write("inc/lane.h", "#define LANE (ONE - 1)\n")
        self.write("a.hlsl", "#include <lane.h>\n#if __SHADER_TARGET_MINOR == 3\n" + WARNS.replace("0", "LANE") + "#endif")
        for flags in (
            "-I inc -D ONE -T sm_6_3",
            "-I=inc -D=ONE=1 --target-profile=lib_6_3",
            "-Iinc -DONE=1 -Tlib_6_3",
            "-- dxc.exe /I inc /DONE /Tlib_6_3 -Fo /Temp/a.dxil -O3 -fvk-b-shift 0 0 /Data/a.hlsl -HV 2018",
        ):
            self.assertEqual(self.fields("rule", "a.hlsl", *flags.split()), [LANE_ZERO], flags)

    def test_an_entry_flag_picks_one_entry_point(self):
        self.write("a.hlsl", "".join(f"float4 {name}() : SV_Position {{ return QuadAny(1); }}\n" for name in "AB"))
        self.assertEqual(self.fields("line"), [1, 2])
        self.assertEqual(self.fields("line", "-E", "B"), [2])
        missing = self.run_tool("lint", "-E", "C")
        self.assertEqual(missing.returncode, 2)
        self.assertIn("`C`", missing.err)

    def test_a_finding_in_a_header_stands_once_for_any_thread_count(self):
        self.write("lead.hlsli", WARNS)
        for index in range(12):
            self.write(f"s{index}.hlsl", '#include "lead.hlsli"\nuint f(uint v) { return Lead(WaveReadLaneAt(v, 0)); }')
        self.assertEqual(self.fields("file", "-j1").count("lead.hlsli"), 1)
        self.assertEqual(self.lint("-j", "1"), self.lint("-j", "8"))


class Formats(ProjectTest):
    def test_human_output_shows_the_line_and_the_macro(self):
        self.write("a.hlsl", "#define LEAD(v) WaveReadLaneAt(v, 0)\nuint f(uint v) {\n\treturn LEAD(v);\n}\n")
        lines = self.run_tool("lint").out.splitlines()
        self.assertRegex(lines[0], rf"^a\.hlsl:3:9: warning: .* \[{LANE_ZERO}\]$")
        self.assertEqual(lines[1:4], [
            "    3 |     return LEAD(v);",
            "      |            ^^^^^^^",
            "  a.hlsl:1:17: note: this comes from macro `LEAD`, defined here",
        ])
        self.assertEqual(lines[-1], "1 warning in 1 file; 0 entry points analysed")
        self.assertIn("\x1b[", self.run_tool("lint", "--color=always").out)

    def test_msvc_output_is_one_line_a_finding_or_note(self):
        self.write("a b.hlsl", "#define LEAD(v) WaveReadLaneAt(v, 0)\nuint f(uint v) { return LEAD(v); }\n" + FAILS)
        warning, note, error = self.run_tool("lint", "--format=msvc").out.splitlines()
        self.assertRegex(warning, rf"^a b\.hlsl\(2,25\): warning {LANE_ZERO}: \S")
        self.assertEqual(note, "a b.hlsl(1,17): note: this comes from macro `LEAD`, defined here")
        self.assertRegex(error, r"^a b\.hlsl\(3,\d+\): error wavesize-range-disordered: \S")

    def test_json_counts_columns_in_characters_and_offsets_in_saved_bytes(self):
        saved = self.write("a.hlsl", "\ufeff/* é */ " + WARNS).read_bytes()
        [finding] = self.lint()
        self.assertEqual(saved[finding["byte_offset"]:finding["byte_end"]], b"WaveReadLaneAt(v, 0)")
        self.assertEqual((finding["line"], finding["column"], finding["end_column"]), (1, 36, 56))
        self.assertEqual((finding["severity"], finding["machine_applicable_fix"]), ("warning", True))

    def test_github_annotations_are_the_default_there_and_are_escaped(self):
        self.write("a,b%.hlsl", "#error 100%\n")
        self.assertEqual(
            self.run_tool("lint", env={"GITHUB_ACTIONS": "true"}).out.splitlines()[0],
            "::notice file=a%2Cb%25.hlsl,line=1,col=1,title=clippy%3A%3Aunresolved::#error 100%25 [clippy::unresolved]",
        )
