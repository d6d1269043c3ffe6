"""What only the Windows program does."""
import os
import unittest
from pathlib import Path

from harness import FIXED, LANE_ZERO, WARNS, WINDOWS, WINE, native, uri_of
from lsp_client import ServerTest


@unittest.skipUnless(WINDOWS, "needs the Windows program")
class Windows(ServerTest):
    def test_arguments_and_folders_may_hold_any_character(self):
        self.write("影 🌒/Ω/lane.h", "#define LANE 0\n")
        path = self.write("影 🌒/größe.hlsl", "#include <lane.h>\n" + WARNS.replace("0", "LANE"))
        self.assertEqual(self.fields("file rule", "影 🌒\\größe.hlsl", "-I", "影 🌒\\Ω"), [("影 🌒/größe.hlsl", LANE_ZERO)])
        self.assertEqual([finding["rule"] for finding in self.lint("-IΩ", cwd=path.parent)], [LANE_ZERO])

    def test_every_spelling_of_a_path_is_one_file(self):
        full = native(self.write("post/a.hlsl", WARNS)).replace("/", "\\")
        spellings = [".\\post\\a.hlsl", "post\\", full, full[0].lower() + full[1:], full[2:], full[:2] + "post\\a.hlsl"]
        for spelling in spellings:
            self.assertIn(self.fields("file", spelling), (["post/a.hlsl"], [full.replace("\\", "/")]), spelling)
        self.assertEqual(len(self.lint(*spellings, "POST\\A.HLSL")), 1)

    def test_wildcards_take_backslashes_and_ignore_case(self):
        self.write("post/Blur.HLSL", WARNS)
        self.assertEqual(self.fields("file", "p*\\b*.hlsl"), ["post/Blur.HLSL"])

    def test_the_standard_streams_are_binary(self):
        ending = "// \x1a is the end of a file in text mode\r\n// and this has no carriage return\n"
        self.assertEqual(self.run_tool("fix", "-", stdin=(WARNS + ending).encode()).out, FIXED + ending)
        client = self.start()
        body = b'{"jsonrpc": "2.0",\r\n"id": 99,\r\n"method": "shutdown"}'
        client.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.assertIsNone(client.response(99)["result"])

    def test_a_fix_replaces_the_file_and_leaves_no_litter(self):
        path = self.write("影/größe.hlsl", WARNS.replace("\n", "\r\n"))
        self.assertEqual(self.run_tool("fix", "影\\größe.hlsl").returncode, 0)
        self.assertEqual(path.read_bytes(), FIXED.replace("\n", "\r\n").encode())
        self.assertEqual(list(path.parent.iterdir()), [path])

    def test_the_server_answers_to_the_uri_that_vs_code_writes(self):
        self.write("lane.h", "#define LANE 0\n")
        uri = uri_of(self.root / "a.hlsl")
        uri = f"file:///{uri[8].lower()}%3A{uri[10:]}"
        client = self.start()
        client.open(uri, '#include "lane.h"\n' + WARNS.replace("0", "LANE"))
        self.assertEqual(client.codes(uri), [LANE_ZERO])

    @unittest.skipUnless(WINE and "WINEPREFIX" in os.environ, "needs a Wine prefix to add a drive and a share to")
    def test_another_drive_and_a_network_share(self):
        self.write("far/lane.h", "#define LANE 0\n")
        self.write("far/post/a.hlsl", '#include "..\\lane.h"\n' + WARNS.replace("0", "LANE"))
        for device, volume in (("q:", "Q:"), ("unc/localhost/art", "//localhost/art")):
            link = Path(os.environ["WINEPREFIX"], "dosdevices", device)
            link.parent.mkdir(parents=True, exist_ok=True)
            link.symlink_to(self.root / "far")
            self.addCleanup(link.unlink)
            found = self.fields("file rule", "--warn", LANE_ZERO, volume.replace("/", "\\") + "\\post")
            self.assertEqual(found, [(volume + "/post/a.hlsl", LANE_ZERO)])
