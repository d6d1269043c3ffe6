"""Installs the build into a scratch folder, and uses it from there."""
import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import FAILS, FIXED, LANE_ZERO, POSIX, PROGRAM, ROOT, WARNS, WINE, ProjectTest

BUILD = next((folder for folder in Path(PROGRAM).parents if (folder / "CMakeCache.txt").exists()), None)
LINTED_PROJECT = """
cmake_minimum_required(VERSION 3.22)
project(game NONE)
find_package(shader-clippy REQUIRED)
shader_clippy_add_lint(lint ALL SOURCES "my shaders" INCLUDE_DIRECTORIES common DEFINES ONE=1 PROFILE lib_6_3)
"""


@unittest.skipUnless(BUILD and not WINE, "needs a build for this system")
class InstalledTest(ProjectTest):
    def setUp(self):
        super().setUp()
        self.prefix = self.root / ".installed here"
        installed = self.call("cmake", "--install", BUILD, "--prefix", self.prefix)
        self.assertEqual(installed.returncode, 0, installed.stdout)

    def call(self, *command, **variables):
        path = os.pathsep.join(map(str, (self.prefix / "bin", self.root / "tools", os.environ["PATH"])))
        return subprocess.run(
            list(map(str, command)), cwd=self.root, env={**os.environ, "GITHUB_ACTIONS": "", "PATH": path, **variables},
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", errors="replace", timeout=120,
        )


class Installation(InstalledTest):
    def test_a_cmake_project_gets_a_lint_target(self):
        self.write("CMakeLists.txt", LINTED_PROJECT)
        self.write("common/lane.h", "#define LANE (ONE + 2 - __SHADER_TARGET_MINOR)\n")
        self.write("my shaders/a.hlsl", "#include <lane.h>\n" + WARNS.replace("0", "LANE"))
        generator = re.search("CMAKE_GENERATOR:INTERNAL=(.*)", (BUILD / "CMakeCache.txt").read_text())[1]
        configured = self.call("cmake", "-B", "out", "-G", generator, f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.assertEqual(configured.returncode, 0, configured.stdout)
        built = self.call("cmake", "--build", "out")
        self.assertNotEqual(built.returncode, 0)
        self.assertIn(LANE_ZERO, built.stdout)
        self.write("my shaders/a.hlsl", FIXED)
        self.assertEqual(self.call("cmake", "--build", "out", "--target", "lint").returncode, 0)

    def test_the_man_page_has_the_commands_and_flags_of_the_help(self):
        page = (self.prefix / "share/man/man1/shader-clippy.1").read_text().replace("\\-", "-")
        commands = re.findall(r"^  ([a-z]+)  ", self.run_tool("--help").out, re.MULTILINE)
        self.assertEqual(re.findall(r"^\.TP\n\.BI? ([a-z]+)", page, re.MULTILINE), commands)
        flags = re.compile(r"--[a-z][a-z-]+")
        helps = self.run_tool("--help").out + self.run_tool("lint", "--help").out
        self.assertEqual(set(flags.findall(page)), set(flags.findall(helps)))

    @unittest.skipUnless(POSIX, "needs bash")
    def test_bash_completes_commands_flags_choices_and_rules(self):
        script = (
            'source "$0"; COMP_WORDS=(shader-clippy "$@"); COMP_CWORD=$#;'
            '_shader_clippy shader-clippy "${COMP_WORDS[$#]}" "${COMP_WORDS[$# - 1]}"; echo "${COMPREPLY[*]}"'
        )
        completions = self.prefix / "share/bash-completion/completions/shader-clippy"
        for typed, offered in (
            ("ex", "explain"),
            ("fix --uns", "--unsafe-fixes"),
            ("lint --format ms", "msvc"),
            ("lint --color = a", "auto always"),
            ("lint --deny perf,ped", "perf,pedantic"),
            (f"explain {LANE_ZERO[:-3]}", LANE_ZERO),
            ("lint shad", ""),
        ):
            self.assertEqual(self.call("bash", "-c", script, completions, *typed.split()).stdout.strip(), offered, typed)


@unittest.skipUnless(POSIX, "needs bash")
class Automation(InstalledTest):
    def act(self, **inputs):
        defaults = {"LINT_PATHS": ".", "LINT_ARGS": "", "LINT_FAIL_ON": "warning", "RELEASE_TAG": "", "GITHUB_ACTIONS": "true"}
        return self.call(ROOT / "scripts/run-action", **{**defaults, **inputs})

    def test_the_action_annotates_and_fails_at_the_chosen_level(self):
        self.write("my shaders/a.hlsl", WARNS)
        self.write("b.hlsl", FAILS)
        result = self.act(LINT_PATHS="my shaders\n")
        self.assertEqual((result.returncode, result.stdout.split(",")[0]), (1, "::warning file=my shaders/a.hlsl"))
        self.assertEqual(self.act(LINT_PATHS="my shaders", LINT_FAIL_ON="error").returncode, 0)
        self.assertEqual(self.act(LINT_FAIL_ON="error").returncode, 2)
        self.assertEqual(self.act(LINT_ARGS="--allow pedantic\n--allow correctness").returncode, 0)
        self.assertIn("write 'warning' or 'error'", self.act(LINT_FAIL_ON="never").stdout)

    def test_the_action_runs_the_release_of_its_tag(self):
        self.write("a.hlsl", WARNS)
        version = self.run_tool("--version").out.strip()
        self.write("release/bin/shader-clippy", f'#!/bin/sh\n[ "$1" = lint ] && echo released || echo {version}\n').chmod(0o755)
        self.write("tools/gh", '#!/bin/sh\n[ "$1" = api ] && exec echo v1\n'
                   '[ "$3 $7" = "v1 *-linux-x86_64.*" ] && tar cf "$9/a.tar" release\n').chmod(0o755)
        runner = {"RUNNER_OS": "Linux", "RUNNER_ARCH": "X64", "RELEASE_REPOSITORY": "a/b", "TMPDIR": str(self.root)}
        self.assertEqual(self.act(RELEASE_TAG="v1", **runner).stdout, "released\n")
        self.assertEqual(self.act(RELEASE_TAG="a" * 40, **runner).stdout, "released\n")
        self.assertIn(LANE_ZERO, self.act(RELEASE_TAG="main", **runner).stdout)

    @unittest.skipUnless(shutil.which("pre-commit") and shutil.which("git"), "needs pre-commit")
    def test_the_hooks_lint_and_fix(self):
        for name in (".pre-commit-hooks.yaml", "CMakeLists.txt", "scripts/run"):
            self.write(f".hooks/{name}", (ROOT / name).read_bytes()).chmod(0o755)
        shader = self.write("a.hlsl", WARNS)
        self.write("b.frag", "#version 450\nlayout(location = 0) out vec4 c;\n")
        self.call("bash", "-c", "git init && git add a.hlsl b.frag && cd .hooks && git init && git add . &&"
                  "git -c user.name=test -c user.email= commit -m hooks")
        command = ("pre-commit", "try-repo", (self.root / ".hooks").as_uri(), "--all-files")
        home = str(self.root / ".cache")
        output = self.call(*command, PRE_COMMIT_HOME=home).stdout
        self.assertIn(LANE_ZERO, output)
        self.assertNotIn("b.frag", output)
        self.assertEqual(shader.read_text(), FIXED)
