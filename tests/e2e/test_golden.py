"""Compares `--print-ir` with the listings in tests/golden/ir. With UPDATE_GOLDEN=1 it writes them instead."""
import os

from harness import ROOT, ProjectTest


class GoldenTest(ProjectTest):
    def test_listings(self):
        shaders = sorted((ROOT / "tests/golden/ir").glob("*.hlsl"))
        self.assertTrue(shaders)
        for shader in shaders:
            with self.subTest(shader.name):
                self.write(shader.name, shader.read_bytes())
                listing = self.run_tool("lint", "--print-ir", shader.name).out
                if os.environ.get("UPDATE_GOLDEN"):
                    shader.with_suffix(".ir").write_text(listing)
                self.assertEqual(listing, shader.with_suffix(".ir").read_text())
