"""Conditions that a first run must get past with no settings."""
from harness import ProjectTest

SHADER = "float4 main() : SV_Target { return Tint; }\n"


class SharedHeaders(ProjectTest):
    def test_a_branch_that_only_includes_the_hosts_headers_is_left(self):
        self.write("core.h", "".join(f"const char* name{number} = nullptr;\n" for number in range(12)))
        self.write("shared.h", 'static const float4 Tint = 1;\n#ifndef IS_SHADER\n#include "core.h"\n#endif\n')
        self.write("a.hlsl", '#include "shared.h"\n' + SHADER)
        self.assertEqual(self.lint("a.hlsl"), [])
        self.assertIn("clippy::parse", self.fields("rule", "a.hlsl", "--no-explore"))

    def test_reshade_tests_for_a_file_without_parentheses(self):
        self.write("there.fxh", "static const float4 Tint = 1;\n")
        self.write("a.fx", '#include "ReShade.fxh"\n#define GONE "gone.fxh"\n'
                   '#if exists "there.fxh" && !exists GONE\n#include "there.fxh"\n#endif\n' + SHADER)
        self.assertEqual(self.lint("a.fx", "--no-explore"), [])
