"""The language server's life cycle, and what it does with bad input."""
import json
import random
from pathlib import Path

from harness import LANE_ZERO, LAUNCHER, PROGRAM, ROOT, WARNS, uri_of, SANITIZED
from lsp_client import PATIENCE, ServerTest, frame

# It takes long enough to lint that whatever is sent with it has arrived by the end.
SLOW = "".join(f"float F{number}(float x) {{ return x * {number} + sin(x); }}\n" for number in range(2000 if SANITIZED else 8000))


class LifeCycle(ServerTest):
    def test_shutdown_then_exit_is_a_success(self):
        client = self.start()
        self.assertIsNone(client.request("shutdown"))
        self.assertEqual(client.call("textDocument/hover", {})["error"]["code"], -32600)
        client.notify("exit")
        self.assertEqual(client.process.wait(PATIENCE), 0)

    def test_exit_without_shutdown_is_a_failure(self):
        self.start().notify("exit")
        self.assertEqual(self.client.process.wait(PATIENCE), 1)

    def test_it_ends_when_the_input_stops_inside_a_message(self):
        client = self.start()
        client.write(b"Content-Length: 100\r\n\r\n{")
        client.process.stdin.close()
        self.assertEqual(client.process.wait(PATIENCE), 1)

    def test_the_program_of_its_own_wants_initialize_first_and_once(self):
        program = Path(PROGRAM).with_stem("shader-clippy-lsp")
        client = self.launch([*LAUNCHER, str(program), "--stdio", "--clientProcessId", "12"])
        self.assertEqual(client.call("shutdown")["error"]["code"], -32002)
        self.assertEqual(client.request("initialize", {})["serverInfo"]["name"], "shader-clippy")
        self.assertEqual(client.call("initialize", {})["error"]["code"], -32600)

    def test_the_clients_process_id_is_accepted(self):
        client = self.launch([*LAUNCHER, PROGRAM, "lsp", "--clientProcessId=12"])
        self.assertIn("capabilities", client.request("initialize", {}))

    def test_a_cancelled_request_is_refused_and_the_next_is_answered(self):
        client = self.start()
        uri = self.open("slow.hlsl", SLOW)
        hover = {"textDocument": {"uri": uri}, "position": {"line": 0, "character": 27}}
        client.write(
            frame({"id": "first", "method": "textDocument/hover", "params": hover})
            + frame({"id": "second", "method": "textDocument/hover", "params": hover})
            + frame({"method": "$/cancelRequest", "params": {"id": "first"}})
        )
        self.assertEqual(client.response("first")["error"]["code"], -32800)
        self.assertIn("float", client.response("second")["result"]["contents"]["value"])

    def test_only_the_last_of_a_burst_of_edits_is_published(self):
        client = self.start()
        uri = self.open("slow.hlsl", "// \n" + SLOW)
        client.settle()
        client.write(b"".join(client.change_message(uri, [(client.range_of(uri, "// "), "// x")]) for _ in range(20)))
        client.settle()
        self.assertEqual([params["version"] for params in client.sent("textDocument/publishDiagnostics")], [1, 21])


class BadInput(ServerTest):
    def assert_still_works(self):
        self.assertEqual(self.client.codes(self.open("after.hlsl", WARNS)), [LANE_ZERO])
        self.assertEqual(self.client.sent("window/showMessage"), [])

    def test_malformed_messages_get_an_error_each(self):
        client = self.start()
        for data, code in [
            (frame(b"{not json"), -32700),
            (frame(b""), -32700),
            (frame(b"[" * 100_000 + b"]" * 100_000), -32600),
            (frame(b'{"id": {}, "method": "shutdown"}'), -32600),
            (frame(b'{"method": 5}'), -32600),
            (b"Content-Type: text\r\n\r\n", -32700),
            (b"Content-Length: -4\r\n\r\n{}", -32700),
            (b"Content-Length: 99999999999\r\n\r\n", -32700),
            (b"Content-Length: 2\r\n\r\n{ too short }", -32700),
        ]:
            client.write(data)
            self.assertEqual(client.response(None)["error"]["code"], code, data[:40])
        self.assert_still_works()

    def test_unknown_methods_and_wrong_parameters(self):
        client = self.start()
        uri = self.open("a.hlsl", WARNS)
        self.assertEqual(client.call("textDocument/unheardOf", {})["error"]["code"], -32601)
        for params in (None, [], {"textDocument": 3}, {"textDocument": {"uri": uri}, "position": {"line": -1}}):
            for method in ("hover", "codeAction", "inlayHint"):
                self.assertEqual(client.call("textDocument/" + method, params)["error"]["code"], -32602)
            for method in ("didOpen", "didChange", "didSave", "unheardOf"):
                client.notify("textDocument/" + method, params)
        far = {"line": 10**9, "character": 10**9}
        self.assertIsNone(client.request("textDocument/hover", {"textDocument": {"uri": uri}, "position": far}))
        self.assert_still_works()

    def test_broken_unicode_does_not_lose_the_document(self):
        client = self.start()
        uri = uri_of(self.root / "a.hlsl")
        item = {"uri": uri, "version": 1, "text": "/* \ud83d BYTE \U0001F600 */ " + WARNS}
        body = json.dumps({"method": "textDocument/didOpen", "params": {"textDocument": item}}).encode()
        client.write(frame(body.replace(b"BYTE", b"\xff")))
        self.assertEqual(client.codes(uri), [LANE_ZERO])
        self.assertEqual(client.diagnostics[uri][0]["range"]["start"]["character"], 13 + WARNS.index("Wave"))

    def test_a_half_typed_shader_gets_a_few_diagnostics(self):
        client = self.start()
        self.write("common.hlsli", (ROOT / "examples/common.hlsli").read_bytes())
        whole = (ROOT / "examples/terrain.hlsl").read_text()
        uri = self.open("terrain.hlsl", whole)
        chance = random.Random(1)
        for cut in range(0, len(whole), 5):
            for text in (whole[:cut], whole[:cut] + whole[cut + chance.randrange(1, 30):]):
                client.notify("textDocument/didChange", {"textDocument": {"uri": uri}, "contentChanges": [{"text": text}]})
                client.texts[uri] = text
                at = client.position(uri, max(cut - 1, 0))
                client.request("textDocument/hover", {"textDocument": {"uri": uri}, "position": at})
                everything = client.range_of(uri, text)
                client.request("textDocument/inlayHint", {"textDocument": {"uri": uri}, "range": everything})
                self.assertLessEqual(len(client.diagnostics[uri]), 10, text)
        self.assertEqual(client.sent("window/logMessage"), [])

    def test_a_run_of_syntax_errors_is_cut_short(self):
        client = self.start()
        uri = self.open("a.hlsl", "void F() {\n" + "float x = ;\n" * 40 + "}\n")
        self.assertEqual(client.codes(uri), ["clippy::parse"] * 3)
        self.assertIn("and 37 more", client.diagnostics[uri][2]["message"])
