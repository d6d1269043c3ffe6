"""A small editor that drives the language server over pipes."""
import json
import os
import queue
import re
import subprocess
import threading

from harness import COMMAND, ProjectTest, uri_of

PATIENCE = 60
CAPABILITIES = {
    "textDocument": {
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "hover": {"contentFormat": ["markdown"]},
        "rename": {"prepareSupport": True},
    },
}


def frame(message):
    body = message if isinstance(message, bytes) else json.dumps({"jsonrpc": "2.0", **message}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class Client:
    def __init__(self, command, cache):
        environment = {**os.environ, "XDG_CACHE_HOME": str(cache), "LOCALAPPDATA": str(cache)}
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
        self.arrivals = queue.Queue()
        self.log = []
        self.diagnostics = {}
        self.texts = {}
        self.versions = {}
        self.last_id = 0
        self.codec = "utf-16-le"
        self.reader = threading.Thread(target=self.read_all, daemon=True)
        self.reader.start()

    def read_all(self):
        while header := self.process.stdout.readline():
            self.process.stdout.readline()
            self.arrivals.put(json.loads(self.process.stdout.read(int(header.split(b":")[1]))))
        self.arrivals.put(None)

    def stop(self):
        self.process.kill()
        self.process.wait()
        self.reader.join()
        self.process.stdin.close()
        self.process.stdout.close()

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def notify(self, method, params=None):
        self.write(frame({"method": method, "params": params}))

    def wait(self, accepts):
        while True:
            message = self.arrivals.get(timeout=PATIENCE)
            assert message is not None, "the server has ended"
            self.log.append(message)
            if message.get("method") == "textDocument/publishDiagnostics":
                self.diagnostics[message["params"]["uri"]] = message["params"]["diagnostics"]
            if accepts(message):
                return message

    def response(self, number):
        return self.wait(lambda message: "method" not in message and message["id"] == number)

    def call(self, method, params=None):
        self.last_id += 1
        self.write(frame({"id": self.last_id, "method": method, "params": params}))
        return self.response(self.last_id)

    def request(self, method, params=None):
        response = self.call(method, params)
        assert "error" not in response, response
        return response["result"]

    def sent(self, method):
        return [message.get("params") for message in self.log if message.get("method") == method]

    def settle(self):
        """The server publishes what it owes before it answers a request."""
        self.request("textDocument/hover", {"textDocument": {"uri": "none:"}})

    def codes(self, uri):
        self.settle()
        return [diagnostic["code"] for diagnostic in self.diagnostics.get(uri, [])]

    def position(self, uri, index):
        lines = re.split("\r\n|\n", self.texts[uri][:index])
        return {"line": len(lines) - 1, "character": len(lines[-1].encode(self.codec)) // len(" ".encode(self.codec))}

    def index(self, uri, position):
        return next(index for index in range(len(self.texts[uri]) + 1) if self.position(uri, index) == position)

    def range_of(self, uri, piece):
        start = self.texts[uri].index(piece)
        return {"start": self.position(uri, start), "end": self.position(uri, start + len(piece))}

    def open(self, uri, text):
        self.texts[uri], self.versions[uri] = text, 1
        self.notify("textDocument/didOpen", {"textDocument": {"uri": uri, "languageId": "hlsl", "version": 1, "text": text}})
        return uri

    def change_message(self, uri, edits):
        """Applies `(range, text)` pairs in turn, and gives the notification of that."""
        for span, text in edits:
            old = self.texts[uri]
            self.texts[uri] = old[: self.index(uri, span["start"])] + text + old[self.index(uri, span["end"]):]
        self.versions[uri] += 1
        params = {
            "textDocument": {"uri": uri, "version": self.versions[uri]},
            "contentChanges": [{"range": span, "text": text} for span, text in edits],
        }
        return frame({"method": "textDocument/didChange", "params": params})

    def replace(self, uri, old, new):
        self.write(self.change_message(uri, [(self.range_of(uri, old), new)]))

    def actions(self, uri, piece, **context):
        params = {"textDocument": {"uri": uri}, "range": self.range_of(uri, piece), "context": {"diagnostics": [], **context}}
        return self.request("textDocument/codeAction", params)

    def apply(self, action):
        for uri, edits in action["edit"]["changes"].items():
            edits = sorted(edits, key=lambda edit: -self.index(uri, edit["range"]["start"]))
            self.write(self.change_message(uri, [(edit["range"], edit["newText"]) for edit in edits]))

    def hover(self, uri, piece):
        params = {"textDocument": {"uri": uri}, "position": self.range_of(uri, piece)["start"]}
        result = self.request("textDocument/hover", params)
        return result and result["contents"]["value"]

    def at(self, uri, marked):
        """The parameters for the place of the `|` in a piece of the text."""
        index = self.texts[uri].index(marked.replace("|", "", 1)) + marked.index("|")
        return {"textDocument": {"uri": uri}, "position": self.position(uri, index)}

    def ask(self, method, uri, marked, **params):
        return self.request("textDocument/" + method, {**self.at(uri, marked), **params})

    def about(self, method, uri, **params):
        return self.request(method if "/" in method else "textDocument/" + method, {"textDocument": {"uri": uri}, **params})

    def line_at(self, uri, span):
        """The line on which a range starts, with the range in angle quotes."""
        line = re.split("\r\n|\n", self.texts[uri])[span["start"]["line"]].encode(self.codec)
        start, end = (span[edge]["character"] * len(" ".encode(self.codec)) for edge in ("start", "end"))
        return "{}«{}»{}".format(*(part.decode(self.codec) for part in (line[:start], line[start:end], line[end:]))).strip()

    def hints(self, uri):
        """The text of each hint's line up to the hint, and its label."""
        params = {"textDocument": {"uri": uri}, "range": self.range_of(uri, self.texts[uri])}
        hints = self.request("textDocument/inlayHint", params)
        return [(self.texts[uri][: self.index(uri, hint["position"])].split("\n")[-1].strip(), hint["label"]) for hint in hints]


class ServerTest(ProjectTest):
    def launch(self, command=(*COMMAND, "lsp")):
        self.client = Client(command, self.root / ".cache")
        self.addCleanup(self.client.stop)
        return self.client

    def start(self, **params):
        client = self.launch()
        params = {"rootUri": uri_of(self.root), "capabilities": CAPABILITIES, **params}
        self.capabilities = client.request("initialize", params)["capabilities"]
        client.codec = "utf-8" if self.capabilities["positionEncoding"] == "utf-8" else "utf-16-le"
        client.notify("initialized", {})
        return client

    def save(self, name, text):
        """Writes a file that stays closed."""
        uri = uri_of(self.write(name, text))
        self.client.texts[uri] = text
        return uri

    def open(self, name, text):
        """Opens a saved file."""
        return self.client.open(uri_of(self.write(name, text)), text)
