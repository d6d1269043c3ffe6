"""Each folder of tests/released holds a config and the baseline that the commit of that name wrote for its shaders."""
import shutil

from harness import ROOT, ProjectTest


class Released(ProjectTest):
    def test_the_config_still_applies_and_the_baseline_still_hides(self):
        for release in sorted((ROOT / "tests/released").iterdir()):
            with self.subTest(release.name):
                folder = shutil.copytree(release, self.root / release.name)
                found = self.lint("--config", "config.toml", cwd=folder)
                self.assertEqual({(finding["rule"], finding["severity"]) for finding in found}, {
                    ("sample-in-loop-implicit-grad", "error"),
                    ("groupshared-write-then-no-barrier-read", "error"),
                    ("wavereadlaneat-constant-zero-to-readfirst", "error"),
                })
                self.assertEqual(self.lint("--config", "config.toml", "--baseline", "baseline.json", cwd=folder), [])
