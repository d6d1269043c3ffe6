#!/usr/bin/env python3
"""Times a whole lint against `gcc -E` on the same files, and how it grows with its input. It needs Linux."""
import argparse
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

KERNEL = """RWStructuredBuffer<uint> Out;
{}
[numthreads(64, 1, 1)] void main(uint t : SV_GroupIndex) {{
uint i = t;
{}
Out[t] = i; }}
"""


def measure(command: Sequence[object], repeats: int = 5) -> tuple[float, float]:
    """The best time in seconds, and the peak memory in MiB."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        usage = os.wait4(process.pid, 0)[2]
        times.append(time.perf_counter() - start)
    return min(times), usage.ru_maxrss / 1024


def functions(count: int) -> str:
    return "".join(f"uint F{n}(uint x) {{ if (x > {n}) x ^= x >> 3; return x * {n} + 1; }}\n" for n in range(count))


def write_engine(folder: Path, shaders: int) -> None:
    (folder / "common.hlsli").write_text(functions(4000))
    for number in range(shaders):
        calls = "".join(f"i += F{(number * 7 + n) % 4000}(i);\n" for n in range(100))
        (folder / f"pass{number}.hlsl").write_text(KERNEL.format('#include "common.hlsli"', calls))


def kernel_writer(top: Callable[[int], str], line: str) -> Callable[[Path, int], object]:
    return lambda folder, size: (folder / "a.hlsl").write_text(
        KERNEL.format(top(size), "".join(line.format(n=n) for n in range(size)))
    )


GROWTH: dict[str, tuple[int, Callable[[Path, int], object]]] = {
    "files": (30, write_engine),
    "functions": (2000, kernel_writer(functions, "")),
    "statements": (2000, kernel_writer(lambda _: "", "if (i > {n}) i = i * 3 + Out[{n}];\n")),
    "groupshared accesses": (
        200,
        kernel_writer(
            lambda _: "groupshared uint Tile[64];",
            "Tile[t] = i; GroupMemoryBarrierWithGroupSync(); i += Tile[(t + {n}) % 64]; GroupMemoryBarrierWithGroupSync();\n",
        ),
    ),
}


def compare(program: Path, files: list[Path], includes: list[str]) -> None:
    flags = [f"-I{folder}" for folder in includes]
    gcc = ["gcc", "-E", "-P", "-w", "-x", "c", *flags, *map(str, files)]
    # A child's peak memory starts at its parent's, so the output is not kept.
    with subprocess.Popen(gcc, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        lines = sum(1 for _ in process.stdout or ())
    reference = measure(gcc, 2 if len(files) > 1 else 20)[0]
    print(f"{len(files)} files, {lines} preprocessed lines; gcc -E takes {reference:.4f} s")
    for threads in (1, 2):
        seconds, memory = measure([program, "lint", f"-j{threads}", *flags, *files])
        speed = f"{reference / seconds:.1f} times as fast, {lines / seconds:.0f} lines/s"
        print(f"  -j{threads}: {seconds:.4f} s, {speed}, {memory:.0f} MiB")


def report_growth(program: Path) -> None:
    for name, (size, write) in GROWTH.items():
        costs = []
        for factor in (1, 10):
            with tempfile.TemporaryDirectory() as folder:
                write(Path(folder), size * factor)
                costs.append(measure([program, "lint", "-j1", folder], 3))
        seconds, memory = (large / small for small, large in zip(*costs))
        print(f"10 times the {name}: {seconds:.1f} times the time, {memory:.1f} times the memory")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="its .hlsl files are linted (default: a generated engine)")
    parser.add_argument("-I", dest="includes", action="append", default=[])
    parser.add_argument("--program", type=Path, default=Path("build/cli/shader-clippy"))
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if not options.folder:
            write_engine(Path(scratch), 100)
        compare(options.program, sorted((options.folder or Path(scratch)).rglob("*.hlsl")), options.includes)
        small = Path(scratch) / "small.hlsl"
        small.write_text(KERNEL.format(functions(5), "i = F1(i);"))
        compare(options.program, [small], [])
    report_growth(options.program)


if __name__ == "__main__":
    main()
