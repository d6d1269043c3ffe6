"""The least of an editor, for the benchmarks of the language server."""
import json
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

Json = dict[str, Any]

PROGRAM = Path(__file__).resolve().parents[1] / "build/cli/shader-clippy"


class Editor:
    """Its positions count bytes."""

    def __init__(self, program: Path, root: Path, includes: Sequence[str] = ()) -> None:
        self.server = subprocess.Popen([program, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.last_id = 0
        # The parameters of the last notification of each kind.
        self.told: dict[str, Json] = {}
        capabilities = {"general": {"positionEncodings": ["utf-8"]}, "experimental": {"inactiveRegions": True}}
        options = {"includeDirectories": list(includes)}
        params = {"rootUri": root.as_uri(), "capabilities": capabilities, "initializationOptions": options}
        self.capabilities: Json = self.request("initialize", params)["result"]["capabilities"]

    def send(self, message: Json) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def wait(self, accepts: Callable[[Json], bool]) -> Json:
        assert self.server.stdout
        while header := self.server.stdout.readline():
            self.server.stdout.readline()
            message: Json = json.loads(self.server.stdout.read(int(header.split(b":")[1])))
            if "method" in message:
                self.told[message["method"]] = message.get("params", {})
            if accepts(message):
                return message
        sys.exit("the server ended")

    def request(self, method: str, params: Json) -> Json:
        """The whole response."""
        self.last_id += 1
        self.send({"id": self.last_id, "method": method, "params": params})
        return self.wait(lambda message: "method" not in message and message["id"] == self.last_id)

    def ask(self, method: str, uri: str, line: int = 0, column: int = 0, **more: object) -> Json:
        place = {"textDocument": {"uri": uri}, "position": {"line": line, "character": column}}
        return self.request("textDocument/" + method, {**place, **more})

    def wait_for_diagnostics(self, uri: str, version: int) -> list[Json]:
        def is_awaited(message: Json) -> bool:
            params = message.get("params", {})
            return bool(params.get("uri") == uri and params.get("version") == version)

        return list(self.wait(is_awaited)["params"]["diagnostics"])

    def open(self, path: Path, text: str) -> str:
        document = {"uri": path.as_uri(), "version": 0, "text": text}
        self.send({"method": "textDocument/didOpen", "params": {"textDocument": document}})
        self.wait_for_diagnostics(path.as_uri(), 0)
        return path.as_uri()

    def stop(self) -> None:
        self.server.communicate()


def read(path: Path) -> str:
    return path.read_bytes().decode("utf-8-sig", errors="replace")
