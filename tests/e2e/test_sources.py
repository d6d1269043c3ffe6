from harness import LANE_ZERO, WARNS, ProjectTest

ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")


class Sources(ProjectTest):
    def test_every_encoding_and_line_end_reads_alike(self):
        for encoding in ENCODINGS:
            for newline in ("\n", "\r\n", "\r"):
                self.write("my shaders/größe 影.hlsl", f"// café{newline}/* € */ {WARNS.strip()}".encode(encoding))
                self.assertEqual(self.fields("file line column"), [("my shaders/größe 影.hlsl", 2, 36)], encoding)

    def test_includes_written_on_windows_resolve(self):
        self.write("Common/Lane.hlsli", "#pragma once\nstatic const uint Lane = 0;\n#ifdef SEEN\n#error\n#endif\n#define SEEN")
        self.write("post/a.hlsl", '#include "..\\common\\LANE.hlsli"\n#define QUOTE(x) #x\n'
                   "#include QUOTE(../Common/Lane.hlsli)\n" + WARNS.replace("0", "Lane"))
        self.assertEqual(self.fields("rule"), [LANE_ZERO])

    def test_a_missing_include_gives_one_warning_for_all_files(self):
        for name in "ab":
            self.write(f"{name}.hlsl", '#include "engine.h"\nBEGIN(x)\nthing t;\nvoid f() { g(y); }\n' + WARNS)
        findings = self.lint()
        self.assertEqual([(f["file"], f["rule"]) for f in findings], [
            ("a.hlsl", "clippy::include"), ("a.hlsl", LANE_ZERO), ("b.hlsl", LANE_ZERO),
        ])
        self.assertIn("2 files", findings[0]["message"])
        self.assertIn("-I", findings[0]["help"])

    def test_a_missing_include_does_not_hide_a_real_syntax_error(self):
        self.write("a.hlsl", '#include "engine.h"\nvoid f() { float x = ; }\n')
        self.assertEqual(self.fields("rule"), ["clippy::include", "clippy::parse"])

    def test_a_header_that_nothing_includes_is_linted_alone(self):
        self.write("needs_context.hlsli", "float f() { return Scale; }")
        self.write("a.hlsl", 'float Scale;\n#include "needs_context.hlsli"')
        self.write("alone.hlsli", WARNS)
        self.assertEqual(self.fields("file rule"), [("alone.hlsli", LANE_ZERO)])

    def test_a_header_function_that_no_shader_calls_is_checked_for_slips(self):
        self.write("library.hlsli", "float Used(float x) { return x; }\n"
                   "float Spare(float3 v) { return min(v.x, v.x) * FromTheIncluder; }\n"
                   "uint Advised(uint x) { return WaveReadLaneAt(x, 0); }\n")
        self.write("a.hlsl", 'float FromTheIncluder;\n#include "library.hlsli"\n'
                   "float main(float x : X) : SV_Target { return Used(x); }\n")
        self.assertEqual(self.fields("file line rule"), [("library.hlsli", 2, "repeated-operand")])
