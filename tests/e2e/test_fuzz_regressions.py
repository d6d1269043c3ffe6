"""Each input that once broke a fuzzer. Most of these faults show only under the sanitizers."""
from harness import LANE_ZERO, ROOT, WARNS, ProjectTest

REGRESSIONS = ROOT / "fuzz/regressions"


class Shaders(ProjectTest):
    def test_each_is_linted_and_fixed_without_harm(self):
        inputs = [path for path in sorted(REGRESSIONS.rglob("*")) if path.suffix in (".hlsl", ".shader", ".slang")]
        self.assertTrue(inputs)
        self.write("z.hlsl", WARNS)
        for path in inputs:
            with self.subTest(path.name):
                self.write(path.name, path.read_bytes())
                self.assertEqual(self.fields("rule", path.name, "z.hlsl", "--select=all", "--explore")[-1], LANE_ZERO)
                self.assertNotIn("left out", self.run_tool("fix", path.name, "--select=all", "--unsafe-fixes").err)
