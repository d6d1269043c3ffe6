#!/usr/bin/env python3
"""Times a whole lint against `gcc -E` on the same files, its growth with the input, and the limits. It needs Linux."""
import argparse
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import inputs

Command = Sequence[object]


class Cost(NamedTuple):
    seconds: float
    mebibytes: float


def run_quietly(command: Command) -> float:
    start = time.perf_counter()
    subprocess.run([str(word) for word in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return time.perf_counter() - start


def peak_memory(command: Command) -> float:
    # A child's peak starts at its parent's, so a program far smaller than Python starts it.
    with tempfile.NamedTemporaryFile("r") as report:
        run_quietly(["time", "--quiet", "--format=%M", f"--output={report.name}", *command])
        return int(report.read()) / 1024


def measure(commands: Sequence[Command], rounds: int) -> list[Cost]:
    """The commands take turns, so that a machine whose speed drifts treats them alike. Times are medians."""
    times = zip(*([run_quietly(command) for command in commands] for _ in range(rounds)))
    return [Cost(statistics.median(own), peak_memory(command)) for command, own in zip(commands, times)]


def write_engine(folder: Path, shaders: int) -> None:
    (folder / "common.hlsli").write_text(inputs.functions(4000))
    for number in range(shaders):
        calls = "".join(f"i += F{(number * 7 + n) % 4000}(i);\n" for n in range(100))
        (folder / f"pass{number}.hlsl").write_text(inputs.kernel(calls, '#include "common.hlsli"'))


def write_shader(make: Callable[[int], str], folder: Path, size: int) -> None:
    (folder / "a.hlsl").write_text(make(size))


def compare(program: Path, files: list[Path], includes: list[str]) -> None:
    flags = [f"-I{folder}" for folder in includes]
    gcc = ["gcc", "-E", "-P", "-w", "-x", "c", *flags, *map(str, files)]
    lines = subprocess.run(gcc, capture_output=True).stdout.count(b"\n")
    reference = statistics.median(run_quietly(gcc) for _ in range(3 if len(files) > 1 else 21))
    print(f"{len(files)} files, {lines} preprocessed lines; gcc -E takes {reference:.4f} s")
    one, two = measure([[program, "lint", threads, *flags, *files] for threads in ("-j1", "-j2")], 21)
    for threads, cost in (("-j1", one), ("-j2", two)):
        speed = f"{reference / cost.seconds:.1f} times as fast, {lines / cost.seconds:.0f} lines/s"
        print(f"  {threads}: {cost.seconds:.4f} s, {speed}, {cost.mebibytes:.0f} MiB")
    print(f"  -j2 is {one.seconds / two.seconds:.2f} times as fast as -j1")


def report_speed(program: Path, folder: Path | None, includes: list[str]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        if not folder:
            write_engine(Path(scratch), 300)
        compare(program, sorted((folder or Path(scratch)).rglob("*.hlsl")), includes)
        small = Path(scratch) / "small.hlsl"
        small.write_text(inputs.kernel("i = F1(i);\n", inputs.functions(3)))
        compare(program, [small], [])


def report_growth(program: Path) -> None:
    writers: dict[str, tuple[int, Callable[[Path, int], None]]] = {"files": (30, write_engine)}
    writers.update({name: (1000, partial(write_shader, make)) for name, make in inputs.GROWING.items()})
    for name, (size, write) in writers.items():
        with tempfile.TemporaryDirectory() as small, tempfile.TemporaryDirectory() as large:
            write(Path(small), size)
            write(Path(large), 10 * size)
            before, after = measure([[program, "lint", "-j1", folder] for folder in (small, large)], 5)
        seconds, memory = after.seconds / before.seconds, after.mebibytes / before.mebibytes
        print(f"10 times the {name}: {seconds:.1f} times the time ({after.seconds:.2f} s), {memory:.1f} times the memory")


def report_limits(program: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for name, make in inputs.PAST_A_LIMIT.items():
            path = Path(scratch) / name
            path.write_text(make())
            [cost] = measure([["prlimit", f"--stack={1 << 20}", f"--as={2 << 30}", program, "lint", path]], 3)
            print(f"{name}: {cost.seconds:.2f} s, {cost.mebibytes:.0f} MiB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="its .hlsl files are linted (default: a generated engine)")
    parser.add_argument("-I", dest="includes", action="append", default=[])
    parser.add_argument("--program", type=Path, default=Path("build/cli/shader-clippy"))
    parser.add_argument("--only", choices=("speed", "growth", "limits"))
    options = parser.parse_args()
    if options.only in (None, "speed"):
        report_speed(options.program, options.folder, options.includes)
    if options.only in (None, "growth"):
        report_growth(options.program)
    if options.only in (None, "limits"):
        report_limits(options.program)


if __name__ == "__main__":
    main()
