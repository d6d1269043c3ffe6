#!/usr/bin/env python3
"""Types into a shader through the language server, and compares the wait for diagnostics with `gcc -E`.

It exits with 1 if the 95th percentile is above the median `gcc -E`, or if memory grows. It needs Linux.
"""
import argparse
import itertools
import json
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = dict[str, Any]

TYPED = "float3 tint = saturate(float3(0.25, 0.5, 1.0) * 2.0); if (tint.x > tint.y) { tint = normalize(tint); }"
ALLOWED_GROWTH = 1.05


class Editor:
    """One open shader, and the server that lints it."""

    def __init__(self, program: Path, shader: Path, includes: list[str]) -> None:
        self.server = subprocess.Popen([program, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.uri = shader.as_uri()
        self.version = 0
        self.codes_seen: set[str] = set()
        options = {"rootUri": shader.parent.as_uri(), "initializationOptions": {"includeDirectories": includes}}
        self.send({"id": 1, "method": "initialize", "params": options})
        document = {"uri": self.uri, "version": 0, "text": shader.read_text(encoding="utf-8-sig")}
        self.send({"method": "textDocument/didOpen", "params": {"textDocument": document}})
        self.wait_for_diagnostics()

    def send(self, message: Json) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def wait_for_diagnostics(self) -> None:
        assert self.server.stdout
        while header := self.server.stdout.readline():
            self.server.stdout.readline()
            params = json.loads(self.server.stdout.read(int(header.split(b":")[1]))).get("params", {})
            if params.get("uri") == self.uri and params.get("version") == self.version:
                self.codes_seen.update(diagnostic["code"] for diagnostic in params["diagnostics"])
                return
        sys.exit("the server ended")

    def press(self, change: Json) -> float:
        """The seconds from sending an edit to having its diagnostics."""
        self.version += 1
        params = {"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": [change]}
        start = time.perf_counter()
        self.send({"method": "textDocument/didChange", "params": params})
        self.wait_for_diagnostics()
        return time.perf_counter() - start

    def resident_mebibytes(self) -> float:
        status = Path(f"/proc/{self.server.pid}/status").read_text()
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
    text = shader.read_text(encoding="utf-8-sig")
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
    parser.add_argument("--program", type=Path, default=Path(__file__).resolve().parents[1] / "build/cli/shader-clippy")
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

    keys = keystrokes(first_line_of_main(shader))
    editor = Editor(arguments.program, shader, includes)
    waits, references = [], []
    for count in range(arguments.keystrokes):
        waits.append(editor.press(next(keys)))
        # Taken in turns, both meet the same load on the machine.
        if count % 10 == 0:
            references.append(seconds_to_run(gcc))
    reference = statistics.median(references)
    percentile = statistics.quantiles(waits, n=20)[-1]
    print(f"gcc -E: median {reference * 1000:.1f} ms of {len(references)} runs")
    for name, wait in (("median", statistics.median(waits)), ("95th percentile", percentile)):
        print(f"edit to diagnostics, {name}: {wait * 1000:.1f} ms, {wait / reference:.2f} of gcc -E")
    print("diagnostics seen:", ", ".join(sorted(editor.codes_seen)), flush=True)

    early = editor.resident_mebibytes()
    for change in itertools.islice(keys, max(arguments.edits - arguments.keystrokes, 0)):
        editor.press(change)
    late = editor.resident_mebibytes()
    print(f"resident memory: {early:.1f} MiB after {arguments.keystrokes} edits, {late:.1f} MiB after {editor.version}")
    editor.server.communicate()
    return 0 if percentile <= reference and late <= early * ALLOWED_GROWTH else 1


if __name__ == "__main__":
    sys.exit(main())
