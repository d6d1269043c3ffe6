"""Variants, compilation databases and --explore."""
import json

from harness import ENABLES, LANE_ZERO, WARNS, ProjectTest


def lead(number):
    return WARNS.replace("Lead", f"Lead{number}")


class Permutations(ProjectTest):
    def test_a_finding_names_its_variant_unless_all_have_it(self):
        self.write("a.hlsl", lead(0) + "#if FOG == 2\n" + lead(1) + "#endif\n")
        variants = '[[variants]]\nname = "clear"\n[[variants]]\nname = "thick"\npaths = ["*.hlsl"]\ndefines = ["FOG=2"]\n'
        self.write(".shader-clippy.toml", ENABLES + variants)
        findings = self.lint()
        self.assertEqual([finding["defines"] for finding in findings], [[], ["FOG=2"]])
        self.assertEqual(findings[1]["notes"][-1]["message"], "found in variant `thick` with `FOG=2`")

    def test_each_compile_command_is_a_permutation(self):
        self.write("src dir/a.hlsl", "#ifdef A\n" + lead(0) + "#elif B > 1\n" + lead(1) + "#endif\n")
        entry = {"directory": str(self.root / "build"), "file": "../src dir/a.hlsl"}
        self.write("build/compile_commands.json", json.dumps([
            {**entry, "command": 'dxc -D A "../src dir/a.hlsl"'},
            {**entry, "arguments": ["dxc", "/DB=2"]},
            {"directory": ".", "file": "main.cpp", "command": "c++ -Ttext=0 main.cpp"},
        ]))
        self.assertEqual(self.fields("line defines", "-p", "build"), [(2, ["A"]), (4, ["B=2"])])
        self.write("bad.json", "[3]")
        self.assertIn("not a compilation database", self.run_tool("lint", "-p", "bad.json").err)

    def test_explore_finds_the_defines_of_each_branch(self):
        self.write("a.hlsl", (
            "#ifndef MODE\n#define MODE 0\n#endif\n#define FAST 3\n#define NEVER 0\n"
            f"#if MODE == FAST\n#if defined(A) && !defined(B)\n{lead(0)}#endif\n#elif MODE > 7\n{lead(1)}#endif\n"
            f"#if NEVER\n{lead(2)}#endif\n#ifdef BROKEN\n#error no\n{lead(3)}#endif\n#ifndef GIVEN\n{lead(4)}#endif\n"
        ))
        self.assertEqual(self.lint("-DGIVEN"), [])
        found = self.fields("line defines", "--explore", "-DGIVEN")
        self.assertEqual(found, [(8, ["MODE=3", "A"]), (11, ["MODE=8"]), (21, [])])

    def test_explore_does_not_multiply_branches(self):
        self.write("a.hlsl", "".join(f"#ifdef K{n}\n{lead(n)}#else\n{lead(-n).replace('-', '_')}#endif\n" for n in range(100)))
        findings = self.lint("--explore")
        self.assertEqual([finding["rule"] for finding in findings], [LANE_ZERO] * 200)
        self.assertEqual(findings[198]["defines"], ["K99"])

    def test_a_fix_is_safe_only_in_every_permutation(self):
        self.write("a.hlsl", "Texture2D Maps[];\nfloat4 main(uint at : AT) : SV_Target {\n#ifdef ONE\nat = 0;\n#endif\n"
                   "return Maps[at][uint2(0, 0)]; }\n")
        select = ("--select", "non-uniform-resource-index")
        self.assertEqual(self.fields("machine_applicable_fix", *select), [True])
        self.assertEqual(self.fields("machine_applicable_fix", "--explore", *select), [False])
