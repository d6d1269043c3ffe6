#!/usr/bin/env python3
"""Compares the language server's search for references with one lint of the same workspace.

It exits with 1 if any search takes longer. Each is the first of a new server, which keeps no index.
"""
import argparse
import re
import statistics
import subprocess
import sys
import time
from pathlib import Path

from lsp_editor import PROGRAM, Editor, read


def search(program: Path, root: Path, shader: Path, name: str) -> tuple[float, int, int]:
    """The seconds that it takes, and the references and files that it finds."""
    before = re.split(rf"\b{name}\b", read(shader))[0].encode().split(b"\n")
    editor = Editor(program, root)
    uri = editor.open(shader, read(shader))
    start = time.perf_counter()
    found = editor.ask("references", uri, len(before) - 1, len(before[-1]), context={"includeDeclaration": True})["result"]
    seconds = time.perf_counter() - start
    editor.stop()
    return seconds, len(found), len({place["uri"] for place in found})


def lint(program: Path, root: Path) -> float:
    start = time.perf_counter()
    subprocess.run([program, "lint", root], capture_output=True)
    return time.perf_counter() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workspace", type=Path)
    parser.add_argument("shader", type=Path)
    parser.add_argument("names", nargs="+", help="each is searched from its first place in the shader")
    parser.add_argument("--program", type=Path, default=PROGRAM)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    root, shader = arguments.workspace.resolve(), arguments.shader.resolve()
    if not root.is_dir() or not shader.is_file() or arguments.rounds < 1:
        parser.error("give a folder and a shader that exist, and at least 1 round")
    if missing := [name for name in arguments.names if not re.search(rf"\b{name}\b", read(shader))]:
        parser.error(f"{shader.name} does not hold {missing[0]}")

    # Taken in turns, all meet the same load on the machine.
    lints, searches = [], []
    for _ in range(arguments.rounds):
        lints.append(lint(arguments.program, root))
        searches.append([search(arguments.program, root, shader, name) for name in arguments.names])
    reference = statistics.median(lints)
    print(f"lint: median {reference:.2f} s")
    ratios = []
    for name, runs in zip(arguments.names, zip(*searches)):
        ratios.append(statistics.median(run[0] for run in runs) / reference)
        print(f"{name}: {runs[0][1]} references in {runs[0][2]} files, {ratios[-1]:.2f} of a lint")
    return 0 if max(ratios) < 1 else 1


if __name__ == "__main__":
    sys.exit(main())
