#!/usr/bin/env python3
"""Types into a shader through the language server, and compares each wait with `gcc -E`.

It exits with 1 if the 95th percentile of diagnostics is above the median `gcc -E`, if that of completion or
definition is above half of it, or if memory grows. It needs Linux.
"""
import argparse
import itertools
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from lsp_editor import PROGRAM, Editor, Json, read

TYPED = "float3 tint = saturate(float3(0.25, 0.5, 1.0) * 2.0); if (tint.x > tint.y) { tint = normalize(tint); }"
ALLOWED_GROWTH = 1.05
LIMITS = {"diagnostics": 1.0, "completion": 0.5, "definition": 0.5}


class Typist:
    """One open shader, in a server of its own. It times one kind of wait."""

    def __init__(self, program: Path, shader: Path, includes: list[str], awaited: str) -> None:
        self.editor = Editor(program, shader.parent, includes)
        self.uri = self.editor.open(shader, read(shader))
        self.keys = keystrokes(first_line_of_main(shader))
        self.awaited = awaited
        self.version = 0
        self.codes_seen: set[str] = set()

    def press(self) -> float:
        """The seconds from an edit to its diagnostics, or to the answer to a request that follows it at once."""
        change = next(self.keys)
        self.version += 1
        params = {"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": [change]}
        start = time.perf_counter()
        self.editor.send({"method": "textDocument/didChange", "params": params})
        if self.awaited == "diagnostics":
            self.codes_seen.update(found["code"] for found in self.editor.wait_for_diagnostics(self.uri, self.version))
        else:
            cursor = change["range"]["start"]
            self.editor.ask(self.awaited, self.uri, cursor["line"], cursor["character"] + len(change["text"]))
        seconds = time.perf_counter() - start
        # What the server does after that must not slow the next one's turn.
        self.editor.ask("hover", "none:")
        return seconds

    def resident_mebibytes(self) -> float:
        status = Path(f"/proc/{self.editor.server.pid}/status").read_text()
        return int(status.split("VmRSS:")[1].split()[0]) / 1024


def keystrokes(line: int) -> Iterator[Json]:
    """Types a line of code and deletes it again, for ever. A number in it makes each round's names new."""

    def edit(start: int, end: int, text: str) -> Json:
        return {"range": {"start": {"line": line, "character": start}, "end": {"line": line, "character": end}}, "text": text}

    for round_number in itertools.count():
        typed = TYPED.replace("tint", f"tint{round_number}")
        yield from (edit(at, at, character) for at, character in enumerate(typed))
        yield from (edit(at, at + 1, "") for at in reversed(range(len(typed))))


def first_line_of_main(shader: Path) -> int:
    text = read(shader)
    opening = re.search(r"\bmain\s*\([^{;]*\{[^\n]*\n", text)
    if not opening:
        sys.exit(f"{shader} has no `main` to type in")
    return text.count("\n", 0, opening.end())


def seconds_to_run(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shader", type=Path)
    parser.add_argument("-I", dest="includes", action="append", default=[], metavar="DIR")
    parser.add_argument("--program", type=Path, default=PROGRAM)
    parser.add_argument("--earlier", type=Path, metavar="PROGRAM", help="another build, whose diagnostics are timed too")
    parser.add_argument("--keystrokes", type=int, default=500, help="edits to time")
    parser.add_argument("--edits", type=int, default=10_000, help="edits in all, to watch memory over")
    arguments = parser.parse_args()
    if not arguments.shader.is_file() or arguments.keystrokes < 2:
        parser.error("give a shader that exists, and at least 2 keystrokes")
    shader = arguments.shader.resolve()
    includes = [str(Path(folder).resolve()) for folder in arguments.includes]

    gcc = ["gcc", "-E", "-x", "c", *(f"-I{folder}" for folder in includes), str(shader)]
    expanded = subprocess.run([*gcc, "-P"], capture_output=True)
    if expanded.returncode != 0:
        sys.exit(expanded.stderr.decode(errors="replace"))
    print(f"{shader.name}: {sum(1 for line in expanded.stdout.splitlines() if line.strip())} preprocessed lines")

    typists = {name: Typist(arguments.program, shader, includes, name) for name in LIMITS}
    if arguments.earlier:
        typists["diagnostics of the earlier build"] = Typist(arguments.earlier, shader, includes, "diagnostics")
    waits: dict[str, list[float]] = {name: [] for name in typists}
    references = []
    # Taken in turns, all meet the same load on the machine.
    for count in range(arguments.keystrokes):
        for name, typist in typists.items():
            waits[name].append(typist.press())
        if count % 10 == 0:
            references.append(seconds_to_run(gcc))
    reference = statistics.median(references)
    print(f"gcc -E: median {reference * 1000:.1f} ms of {len(references)} runs, slowest {max(references) * 1000:.1f} ms")
    percentiles = {name: statistics.quantiles(own, n=20)[-1] / reference for name, own in waits.items()}
    for name, own in waits.items():
        print(f"{name}: median {statistics.median(own) / reference:.2f} of gcc -E, 95th percentile {percentiles[name]:.2f}")
    typist = typists["diagnostics"]
    print("diagnostics seen:", ", ".join(sorted(typist.codes_seen)), flush=True)

    early = typist.resident_mebibytes()
    while typist.version < arguments.edits:
        typist.press()
    late = typist.resident_mebibytes()
    print(f"resident memory: {early:.1f} MiB after {arguments.keystrokes} edits, {late:.1f} MiB after {typist.version}")
    for typist in typists.values():
        typist.editor.stop()
    return 0 if all(percentiles[name] <= limit for name, limit in LIMITS.items()) and late <= early * ALLOWED_GROWTH else 1


if __name__ == "__main__":
    sys.exit(main())
