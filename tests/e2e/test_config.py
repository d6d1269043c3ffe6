from harness import CONFIG, FAILS, LANE_ZERO, WARNS, ProjectTest


class Config(ProjectTest):
    def test_a_narrower_name_wins_and_flags_win_over_all(self):
        self.write("a.hlsl", WARNS + FAILS)
        self.write(CONFIG, f'[rules]\n{LANE_ZERO} = {{ level = "note" }}\nwave = "warn"\ncorrectness = "allow"')
        self.assertEqual(self.fields("severity"), ["note", "warning"])
        self.assertEqual(self.fields("severity", "--deny", "pedantic", "--allow=correctness"), ["error"])
        self.assertEqual(self.fields("rule", "--select", "pedantic"), [LANE_ZERO])

    def test_select_by_id_revives_what_the_config_allows(self):
        self.write("a.hlsl", WARNS)
        self.write(CONFIG, '[rules]\npedantic = "allow"')
        self.assertEqual(self.fields("rule", "--select", "all"), [])
        self.assertEqual(self.fields("rule", "--select", LANE_ZERO), [LANE_ZERO])

    def test_the_nearest_config_applies_up_to_the_repository_root(self):
        self.write(CONFIG, '[rules]\npedantic = "deny"')
        self.write("near/" + CONFIG, '[rules]\npedantic = "note"')
        self.write("repo/.git", "gitdir: elsewhere")
        for folder in ("far/deep", "near", "repo"):
            self.write(folder + "/a.hlsl", WARNS)
        self.assertEqual(self.fields("severity"), ["error", "note"])
        self.assertEqual(self.fields("severity", "--config", "near/" + CONFIG), ["note"] * 3)

    def test_includes_excludes_and_overrides(self):
        self.write(CONFIG, """
            excludes = ["shaders/vendor/**"]
            includes.patterns = ["shaders/**"]
            [shader]
            include-directories = ["shaders/vendor"]
            defines = ["LANE=1"]
            include-mappings = { "/Engine" = "engine" }
            [[overrides]]
            paths = ["shaders/new/**"]
            rules = { pedantic = "note" }
            shader.defines = ["LANE=0"]
            [[overrides]]
            path = "**/b.hlsl"
            rules = { pedantic = "deny" }
        """)
        self.write("engine/Core.h", "")
        self.write("shaders/vendor/lead.hlsli", WARNS)
        for name in ("shaders/a", "shaders/new/a", "shaders/new/b", "other/a"):
            self.write(name + ".hlsl", '#include "/Engine/Core.h"\n#include "lead.hlsli"\n'
                       "uint f(uint v) { return WaveReadLaneAt(Lead(v), LANE); }")
        self.assertEqual(self.fields("file severity"), [("shaders/new/a.hlsl", "note"), ("shaders/new/b.hlsl", "error")])

    def test_a_config_of_the_older_tool_loads(self):
        self.write("a.hlsl", WARNS)
        self.write("skipped.hlsl", WARNS)
        self.write(CONFIG, '[lint]\nsource-language = "auto"\n[float]\ncompare-epsilon = 1e-4\n[experimental]\ntarget = "rdna4"\n'
                   '[rules]\nexcludes = ["skipped.hlsl"]\nbool-straddles-16b = "deny"\n'
                   'pow-const-squared = "allow"\nwave = "warn"')
        self.assertEqual(self.fields("file"), ["a.hlsl"])

    def test_unknown_names_warn_with_the_nearest(self):
        self.write("a.hlsl", "")
        self.write(CONFIG, '[shader]\ndefine = ["A"]\n[rules]\npref = "warn"')
        self.assertEqual(self.fields("line severity message"), [
            (2, "warning", "unknown key `define`; did you mean `defines`?"),
            (4, "warning", "unknown rule `pref`; did you mean `perf`?"),
        ])

    def test_a_bad_config_is_an_error_and_stops_fixes(self):
        path = self.write("a.hlsl", WARNS)
        for text in ("[rules", 'rules.pedantic = "loud"', "shader.defines = 3", "shader.min-wave-size = 24", "[[overrides]]"):
            self.write(CONFIG, "# settings\n" + text)
            self.assertEqual(self.fields("file line rule severity"), [(CONFIG, 2, "clippy::config", "error")], text)
        self.assertEqual((self.run_tool("fix").returncode, path.read_text()), (2, WARNS))

    def test_a_config_may_be_pasted_from_a_web_page(self):
        self.write("a.hlsl", WARNS)
        self.write(CONFIG, '```toml\n[rules]\npedantic\u00a0= "Note."\n[shader]\nmin-wave-size = "16"\n```')
        self.assertEqual(self.fields("severity"), ["note"])

    def test_a_config_may_be_saved_by_notepad(self):
        self.write("a.hlsl", WARNS)
        for encoding in ("utf-8-sig", "utf-16", "cp1252"):
            self.write(CONFIG, '# é\r\n[rules]\r\npedantic = "note"'.encode(encoding))
            self.assertEqual(self.fields("severity"), ["note"])


class FileSuppression(ProjectTest):
    def test_whole_file_markers(self):
        self.write("a.hlsl", "// A licence.\n// shader-clippy: allow(*) generated\n" + WARNS + FAILS)
        self.write("b.hlsl", WARNS + FAILS + f"// shader-clippy: allow-file({LANE_ZERO})")
        self.assertEqual(self.fields("file line"), [("b.hlsl", 2)])

    def test_an_unused_marker_is_reported_on_request(self):
        marker = f"// shader-clippy: allow({LANE_ZERO})\n"
        self.write("a.hlsl", marker + WARNS + marker + "void f() {}\n#if 0\n" + marker + "#endif")
        self.assertEqual(self.fields("line"), [])
        self.assertEqual(self.fields("line", "--warn", "clippy::unused-suppression"), [3])
