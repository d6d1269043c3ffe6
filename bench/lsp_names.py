#!/usr/bin/env python3
"""Measures the language server on a real project: how many names lead to a definition, and whether renames are safe.

It exits with 1 if fewer than 99% do, or if a rename changes the findings. Renames are made in a copy.
"""
import argparse
import json
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlparse
from urllib.request import url2pathname

from lsp_editor import PROGRAM, Editor, Json, read

EXTENSIONS = {".hlsl", ".hlsli", ".shader", ".compute", ".cginc", ".slang", ".usf", ".ush", ".fx"}
TOKEN = re.compile(rb'//[^\n]*|/\*.*?\*/|"[^"\n]*"|^[ \t]*#(?:\\\r?\n|[^\n])*|\.?\d[\w.]*|([A-Za-z_]\w*|[{])', re.S | re.M)
NUMERIC_TYPE = re.compile(r"(bool|u?int|dword|half|float|double|min1[026](float|u?int)|(u?int|float)\d\d_t)(\d(x\d)?)?")
FUNCTIONS = (6, 12)


class Word(NamedTuple):
    line: int
    column: int
    text: str


def holds(span: Json, word: Word) -> bool:
    start, end = ((span[edge]["line"], span[edge]["character"]) for edge in ("start", "end"))
    return start <= (word.line, word.column) < end


def words_of(text: str) -> Iterator[Word]:
    """The identifiers and opening braces outside comments, strings and directives."""
    data = text.encode()
    line = counted = 0
    for match in TOKEN.finditer(data):
        if match[1]:
            line += data.count(b"\n", counted, match.start())
            counted = match.start()
            yield Word(line, counted - data.rfind(b"\n", 0, counted) - 1, match[1].decode())


def names_in_bodies(editor: Editor, uri: str, text: str) -> list[Word]:
    symbols = editor.ask("documentSymbol", uri)["result"]
    functions = [symbol["location"]["range"] for symbol in symbols if symbol["kind"] in FUNCTIONS]
    inactive = editor.told["shader-clippy/inactiveRegions"]["regions"]
    words = [word for word in words_of(text) if not any(holds(region, word) for region in inactive)]
    names: set[Word] = set()
    for function in functions:
        own = [word for word in words if holds(function, word)]
        start = next((at for at, word in enumerate(own) if word.text == "{"), len(own))
        names.update(word for word in own[start:] if word.text != "{")
    return sorted(names)


def words_of_the_language(program: Path, extension: str) -> set[str]:
    """Keywords, intrinsics, object types, constants and attributes, as the server offers them in an empty file."""
    with tempfile.TemporaryDirectory() as folder:
        editor = Editor(program, Path(folder))
        uri = editor.open(Path(folder, "empty" + extension), "\n[")
        words = {item["label"] for line in (0, 1) for item in editor.ask("completion", uri, line, line)["result"]["items"]}
        editor.stop()
    return words


def built_in_places(editor: Editor, uri: str) -> set[tuple[int, int]]:
    """Those of the swizzles and of the methods of built-in types that the server resolved as such."""
    bit = 1 << editor.capabilities["semanticTokensProvider"]["legend"]["tokenModifiers"].index("defaultLibrary")
    data = editor.ask("semanticTokens/full", uri)["result"]["data"]
    places = set()
    line = column = 0
    for at in range(0, len(data), 5):
        line, column = line + data[at], data[at + 1] + (0 if data[at] else column)
        if data[at + 4] & bit:
            places.add((line, column))
    return places


def path_of(uri: str) -> Path:
    return Path(url2pathname(urlparse(uri).path))


def count_definitions(program: Path, root: Path, shaders: list[Path], count: int) -> bool:
    hlsl, slang = (words_of_the_language(program, extension) for extension in (".hlsl", ".slang"))
    totals: Counter[str] = Counter()
    for shader in shaders:
        editor = Editor(program, root)
        uri = editor.open(shader, read(shader))
        names, built_in = names_in_bodies(editor, uri, read(shader)), built_in_places(editor, uri)
        language = slang if shader.suffix == ".slang" else hlsl
        lost = []
        for word in names:
            if editor.ask("definition", uri, word.line, word.column)["result"]:
                totals["resolved"] += 1
            elif word.text in language or NUMERIC_TYPE.fullmatch(word.text) or (word.line, word.column) in built_in:
                totals["built in"] += 1
            else:
                lost.append(f"{word.text}:{word.line + 1}")
        editor.stop()
        if names:
            totals.update(files=1, lost=len(lost))
            print(f"{shader.relative_to(root)}: {len(names)} identifiers, {len(lost)} lost", *lost[:8], flush=True)
        if totals["files"] == count:
            break
    share = totals["resolved"] / max(totals["resolved"] + totals["lost"], 1)
    print(f"{totals['files']} files: {totals['resolved']} resolved, {totals['lost']} lost, {share:.2%}")
    print(f"left out: {totals['built in']} words of the language")
    return share >= 0.99


def findings_of(program: Path, folder: Path, old_names: dict[str, str]) -> Counter[str]:
    run = subprocess.run([program, "lint", "--format=json", "-j1", "."], cwd=folder, capture_output=True)
    lines = [f"{finding['file']}:{finding['line']} {finding['rule']} {finding['message']}" for finding in json.loads(run.stdout)]
    return Counter("".join(old_names.get(piece, piece) for piece in re.split(r"(\w+)", line)) for line in lines)


def apply_edits(changes: Json) -> None:
    for uri, edits in changes.items():
        data = path_of(uri).read_bytes()
        mark = b"\xef\xbb\xbf" if data.startswith(b"\xef\xbb\xbf") else b""
        lines = data[len(mark):].split(b"\n")
        for edit in reversed(edits):
            start, end = edit["range"]["start"], edit["range"]["end"]
            line = lines[start["line"]]
            lines[start["line"]] = line[:start["character"]] + edit["newText"].encode() + line[end["character"]:]
        path_of(uri).write_bytes(mark + b"\n".join(lines))


def rename_one(editor: Editor, shader: Path, chance: random.Random, old_names: dict[str, str]) -> None:
    uri = editor.open(shader, read(shader))
    names = names_in_bodies(editor, uri, read(shader))
    chance.shuffle(names)
    word = next((word for word in names if editor.ask("definition", uri, word.line, word.column)["result"]), None)
    if not word or word.text in old_names:
        return
    name = f"{word.text}_R{len(old_names)}"
    response = editor.ask("rename", uri, word.line, word.column, newName=name)
    if "error" in response:
        print(f"{shader.name}:{word.line + 1}:", response["error"]["message"], flush=True)
        return
    changes = response["result"]["changes"]
    apply_edits(changes)
    old_names[name] = word.text
    print(f"{shader.name}:{word.line + 1}: `{word.text}`, {sum(map(len, changes.values()))} places in {len(changes)} files",
          editor.told.get("window/showMessage", {}).get("message", ""), flush=True)


def check_renames(program: Path, root: Path, shaders: list[Path], count: int, chance: random.Random) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copytree(root, Path(folder, root.name), ignore=shutil.ignore_patterns(".git")))
        before = findings_of(program, copy, {})
        old_names: dict[str, str] = {}
        for shader in shaders:
            editor = Editor(program, copy)
            rename_one(editor, copy / shader.relative_to(root), chance, old_names)
            editor.stop()
            if len(old_names) == count:
                break
        after = findings_of(program, copy, old_names)
    for sign, lines in (("-", before - after), ("+", after - before)):
        for line in lines:
            print(sign, line)
    verdict = "the same" if before == after else "changed"
    print(f"{len(old_names)} renames: {before.total()} findings before, {after.total()} after, {verdict}")
    return before == after


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("project", type=Path)
    parser.add_argument("--within", default=".", metavar="DIR", help="the part of the project to take files from")
    parser.add_argument("--program", type=Path, default=PROGRAM)
    parser.add_argument("--files", type=int, default=20, help="files to follow every name in")
    parser.add_argument("--renames", type=int, default=10)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    root, program = arguments.project.resolve(), arguments.program.resolve()
    shaders = sorted(path for path in (root / arguments.within).rglob("*") if path.suffix in EXTENSIONS)
    if not shaders:
        parser.error("give a folder that holds shaders")
    chance = random.Random(arguments.seed)
    chance.shuffle(shaders)
    resolves = not arguments.files or count_definitions(program, root, shaders, arguments.files)
    is_safe = not arguments.renames or check_renames(program, root, shaders, arguments.renames, chance)
    return 0 if resolves and is_safe else 1


if __name__ == "__main__":
    sys.exit(main())
