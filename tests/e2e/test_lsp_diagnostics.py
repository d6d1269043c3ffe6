"""What the language server publishes as documents, headers and settings change."""
import subprocess
import unittest
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

from harness import ENABLES, FIXED, LANE_ZERO, POSIX, ROOT, WARNS, WINE, uri_of
from lsp_client import ServerTest, frame

WIDE = "/* 😀 漢字 */ "
DIVERGENT = "derivative-in-divergent-cf"
SLOPE = "float Slope(float x) { return ddx(x * x); }\n"
SHADER = """#include "slope.hlsli"
float main(float2 uv : TEXCOORD0) : SV_Target {
    if (uv.x > 0.5) return Slope(uv.y);
    return 0;
}
"""
CONFIG = ".shader-clippy.toml"


class Documents(ServerTest):
    def test_positions_follow_the_agreed_encoding_through_edits(self):
        for offered, chosen, width in ((["utf-16"], "utf-16", 12), (["utf-16", "utf-8"], "utf-8", 18)):
            with self.subTest(chosen):
                client = self.start(capabilities={"general": {"positionEncodings": offered}})
                self.assertEqual(self.capabilities["positionEncoding"], chosen)
                uri = self.open("a.hlsl", "// 🎨\r\n" + WIDE + WARNS.replace("0", "v"))
                self.assertEqual(client.codes(uri), [])
                client.replace(uri, ", v)", ", 0)")
                self.assertEqual(client.codes(uri), [LANE_ZERO])
                found = client.diagnostics[uri][0]["range"]
                self.assertEqual(found["start"], {"line": 1, "character": width + WARNS.index("Wave")})
                self.assertEqual(found, client.range_of(uri, "WaveReadLaneAt(v, 0)"))

    def test_a_byte_order_mark_is_no_error(self):
        uri = self.start().open(uri_of(self.root / "a.hlsl"), "\ufeff" + WARNS)
        self.assertEqual(self.client.codes(uri), [LANE_ZERO])
        self.assertEqual(self.client.diagnostics[uri][0]["range"], self.client.range_of(uri, "WaveReadLaneAt(v, 0)"))

    def test_the_findings_are_those_of_the_command_line(self):
        client = self.start()
        for path in sorted([*(ROOT / "examples").glob("*.hlsl"), *(ROOT / "examples").glob("*.slang")]):
            client.open(uri_of(path), path.read_text())
        client.settle()
        shown = [
            (uri, item["range"]["start"]["line"] + 1, item["code"],
             [note["message"] for note in item.get("relatedInformation", [])])
            for uri, items in client.diagnostics.items()
            for item in items
        ]
        printed = [
            (uri_of(Path(item["file"].removeprefix("Z:"))), item["line"], item["rule"],
             [note["message"] for note in item["notes"]])
            for item in self.lint(ROOT / "examples")
        ]
        self.assertTrue(any(notes for *_, notes in printed))
        self.assertCountEqual(shown, printed)

    def test_a_diagnostic_links_to_its_page_and_goes_on_close(self):
        client = self.start()
        uri = self.open("a.hlsl", WARNS)
        client.settle()
        page = Path(url2pathname(urlparse(client.diagnostics[uri][0]["codeDescription"]["href"]).path))
        if WINE:
            page = Path(subprocess.check_output(["winepath", str(page)[1:]], text=True).strip())
        self.assertEqual(page.read_bytes(), self.run_tool("explain", LANE_ZERO).stdout)
        client.notify("textDocument/didClose", {"textDocument": {"uri": uri}})
        self.assertEqual(client.codes(uri), [])

    def test_uris_are_decoded_and_given_back_as_they_came(self):
        client = self.start()
        header = uri_of(self.write("my 着色器 #1/slope.hlsli", SLOPE))
        self.open("my 着色器 #1/a.hlsl", SHADER)
        self.assertEqual(client.codes(header), [DIVERGENT])
        self.assertEqual(client.codes(client.open("untitled:Untitled-1", WARNS)), [LANE_ZERO])

    def test_both_spellings_of_a_windows_drive_are_one_folder(self):
        client = self.start()
        shader = client.open("file:///q%3A/My%20Game/a.hlsl", SHADER)
        self.assertIn("clippy::include", client.codes(shader))
        header = client.open("file:///Q:/My%20Game/slope.hlsli", SLOPE)
        self.assertEqual((client.codes(shader), client.codes(header)), ([DIVERGENT], [DIVERGENT]))

    @unittest.skipUnless(POSIX, "needs symbolic links")
    def test_a_document_behind_a_link(self):
        client = self.start()
        self.write("real/a.hlsl", FIXED)
        (self.root / "link").symlink_to("real")
        self.assertEqual(client.codes(client.open(uri_of(self.root / "link/a.hlsl"), WARNS)), [LANE_ZERO])


class Headers(ServerTest):
    def test_an_unsaved_header_changes_the_shaders_that_include_it(self):
        client = self.start()
        header = self.open("lane.hlsli", "#define LANE v\n")
        shaders = [self.open(name, '#include "lane.hlsli"\n' + WARNS.replace("0", "LANE")) for name in ("a.hlsl", "b.hlsl")]
        self.assertEqual([client.codes(uri) for uri in shaders], [[], []])
        client.replace(header, " v", " 0")
        self.assertEqual([client.codes(uri) for uri in shaders], [[LANE_ZERO]] * 2)
        client.notify("textDocument/didClose", {"textDocument": {"uri": header}})
        self.assertEqual([client.codes(uri) for uri in shaders], [[], []])

    def test_the_hosts_struct_is_compared_once_typing_in_a_function_pauses(self):
        client = self.start()
        self.write("fog.cpp", 'struct Fog { float range, colour[3], height[2], density[3], last; };\nauto file = "fog.hlsl";')
        buffer = "cbuffer Fog { float range; float3 colour; float2 height; float3 density; float last; };\n"
        uri = self.open("fog.hlsl", buffer + "float main() : SV_Target { return range; }\n")
        self.assertEqual(client.codes(uri), [])
        client.replace(uri, "return range", "return last")
        client.wait(lambda message: client.diagnostics[uri])
        self.assertEqual(client.codes(uri), ["host-layout-mismatch"])

    def test_kept_headers_follow_the_edits_and_give_way_to_the_disk(self):
        client = self.start()
        self.write("pick.hlsli", "#define PICK(v, lane) WaveReadLaneAt(v, lane)\nuint Twice(uint v) { return v * 2; }\n")
        uri = self.open("a.hlsl", '#include "pick.hlsli"\nuint Lead(uint v) { return PICK(v, v); }\n')
        self.assertEqual(client.codes(uri), [])
        for _ in range(3):
            client.replace(uri, "PICK(v, v)", "WaveReadLaneAt(Twice(v), 0)")
            self.assertEqual(client.codes(uri), [LANE_ZERO])
            client.replace(uri, "WaveReadLaneAt(Twice(v), 0)", "PICK(v, v)")
            self.assertEqual(client.codes(uri), [])
        self.write("pick.hlsli", "")
        client.replace(uri, "PICK(v, v)", "Twice(v)")
        client.wait(lambda message: client.diagnostics[uri])
        self.assertEqual(client.codes(uri), ["clippy::unresolved"])

    def test_a_pass_with_an_entry_point_is_linted_through_the_shader_that_declares_its_names(self):
        client = self.start()
        self.write("whole.hlsl", 'float Gain;\n#include "pass.hlsl"\n')
        uri = self.open("pass.hlsl", "float main() : SV_Target { return Gain; }\n")
        self.assertEqual(client.codes(uri), [])
        client.replace(uri, "Gain", "Gain * Lost")
        self.assertEqual(client.codes(uri), ["clippy::unresolved"])
        self.assertNotIn("Gain", client.diagnostics[uri][0]["message"])

    def test_a_headers_finding_marks_the_line_that_leads_there(self):
        client = self.start()
        header = self.save("lib/slope.hlsli", SLOPE)
        self.write("lib/all.h", '#include "slope.hlsli"\n')
        self.write("clean.hlsli", "")
        uri = self.open("a.hlsl", '#include "clean.hlsli"\n/* 😀 */ ' + SHADER.replace("slope.hlsli", "lib/all.h"))
        self.assertEqual(client.codes(uri), [DIVERGENT])
        (mark,) = client.diagnostics[uri]
        self.assertEqual(client.line_at(uri, mark["range"]), '/* 😀 */ «#include "lib/all.h"»')
        self.assertTrue(mark["message"].startswith("in slope.hlsli: "))
        self.assertEqual(mark["relatedInformation"][0]["location"],
                         {"uri": header, "range": client.diagnostics[header][0]["range"]})

    def test_a_header_is_linted_through_a_shader_on_disk(self):
        client = self.start()
        self.write("lib/all.h", '#include "slope.hlsli"\n')
        shader = self.write("passes/a.hlsl", "#define REAL float\n" + SHADER.replace("slope.hlsli", "../lib/all.h") + WARNS)
        header = self.open("lib/slope.hlsli", SLOPE.replace("float", "REAL"))
        self.assertEqual(client.codes(header), [DIVERGENT])
        self.assertEqual(client.codes(uri_of(shader)), [])
        causes = client.diagnostics[header][0]["relatedInformation"]
        self.assertEqual({cause["location"]["uri"] for cause in causes}, {uri_of(shader)})
        self.assertIn("`uv : TEXCOORD0`", causes[-1]["message"])
        client.replace(header, "ddx(x * x)", "x")
        self.assertEqual(client.codes(header), [])

    def test_a_function_that_no_shader_calls_yet_is_checked(self):
        client = self.start()
        self.open("a.hlsl", SHADER)
        header = self.open("slope.hlsli", SLOPE + WARNS)
        self.assertEqual(client.codes(header), [DIVERGENT, LANE_ZERO])

    def test_a_header_that_turns_up_on_disk_is_noticed(self):
        client = self.start()
        shader = self.open("a.hlsl", SHADER)
        self.assertIn("clippy::include", client.codes(shader))
        header = uri_of(self.write("slope.hlsli", SLOPE))
        client.wait(lambda _: client.diagnostics.get(header))
        self.assertEqual((client.codes(shader), client.codes(header)), ([DIVERGENT], [DIVERGENT]))


class Settings(ServerTest):
    def test_a_config_change_applies_without_being_reported(self):
        client = self.start()
        uri = self.open("shaders/a.hlsl", WARNS)
        self.assertEqual(client.codes(uri), [LANE_ZERO])
        self.write(CONFIG, f'[rules]\n{LANE_ZERO} = "deny"\n')
        client.wait(lambda _: client.diagnostics[uri][0]["severity"] == 1)

    def test_a_reported_config_change_applies_and_its_error_is_shown(self):
        client = self.start(capabilities={"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}})
        uri = self.open("a.hlsl", WARNS)
        for text, in_shader, in_config in (
            ("[rules", ["clippy::config"], ["clippy::config"]),
            (f'[rules]\n{LANE_ZERO} = "allow"\n', [], []),
            (ENABLES, [LANE_ZERO], []),
        ):
            config = uri_of(self.write(CONFIG, text))
            client.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": config, "type": 2}]})
            self.assertEqual((client.codes(uri), client.codes(config)), (in_shader, in_config))
        self.assertIn("**/" + CONFIG, str(client.sent("client/registerCapability")))

    def test_the_editors_settings(self):
        client = self.start(initializationOptions={"defines": ["WANTED"]})
        uri = self.open("a.hlsl", f"#if defined(WANTED) || __SHADER_TARGET_MINOR == 3\n{WARNS}#endif\n")
        self.assertEqual(client.codes(uri), [LANE_ZERO])
        for profile, codes in (("sm_6_2", []), ("sm_6_3", [LANE_ZERO]), ("fast", [])):
            client.notify("workspace/didChangeConfiguration", {"settings": {"shaderClippy": {"targetProfile": profile}}})
            self.assertEqual(client.codes(uri), codes)
        (complaint,) = client.sent("window/showMessage")
        self.assertIn("shaderClippy.targetProfile: `fast`", complaint["message"])

    def test_another_servers_settings_leave_ours(self):
        client = self.start(initializationOptions={"defines": ["WANTED"]})
        client.notify("workspace/didChangeConfiguration", {"settings": {"clangd": {"arguments": []}}})
        self.assertEqual(client.codes(self.open("a.hlsl", f"#ifdef WANTED\n{WARNS}#endif\n")), [LANE_ZERO])

    def test_settings_are_pulled_for_each_folder(self):
        folders = [{"uri": uri_of(self.root / name), "name": name} for name in ("one", "two")]
        client = self.start(workspaceFolders=folders, capabilities={"workspace": {"configuration": True}},
                            initializationOptions={"defines": ["WANTED"]})
        uris = [self.open(f"{name}/a.hlsl", f"#ifdef WANTED\n{WARNS}#endif\n") for name in ("one", "two")]
        for answer, codes in (([None] * 3, [[LANE_ZERO]] * 2),
                              ([{"defines": []}, None, {"defines": ["WANTED"]}], [[], [LANE_ZERO]])):
            asked = client.wait(lambda message: message.get("method") == "workspace/configuration")
            self.assertEqual([item.get("scopeUri") for item in asked["params"]["items"]],
                             [None, *(one["uri"] for one in folders)])
            client.write(frame({"id": asked["id"], "result": answer}))
            self.assertEqual([client.codes(uri) for uri in uris], codes)
            client.notify("workspace/didChangeConfiguration", {"settings": None})

    def test_the_config_of_hlsl_tools_is_read_again(self):
        client = self.start()
        (self.root / CONFIG).unlink()
        uri = self.open("a.hlsl", "#ifdef WANTED\nfloat broken = ;\n#endif\n")
        self.assertEqual(client.codes(uri), [])
        self.write("shadertoolsconfig.json", '{"root": true, "hlsl.preprocessorDefinitions": {"WANTED": 1}}')
        client.notify("textDocument/didSave", {"textDocument": {"uri": uri}})
        self.assertEqual(client.codes(uri), ["clippy::parse"])

    def test_each_workspace_folder_has_its_own_includes(self):
        one, two = ({"uri": uri_of(self.root / name), "name": name} for name in ("one", "two"))
        client = self.start(workspaceFolders=[one], initializationOptions={"includeDirectories": ["${workspaceFolder}/lib"]})
        self.write("one/lib/lane.hlsli", "#define LANE v\n")
        self.write("two/lib/lane.hlsli", "#define LANE 0\n")
        # Outside any workspace folder, the shader's own folder stands in.
        self.write("two/passes/lib/lane.hlsli", "#define LANE v\n")
        text = '#include "lane.hlsli"\n' + WARNS.replace("0", "LANE")
        first, second = self.open("one/passes/a.hlsl", text), self.open("two/passes/a.hlsl", text)
        self.assertEqual(client.codes(second), [])
        client.notify("workspace/didChangeWorkspaceFolders", {"event": {"added": [two], "removed": []}})
        self.assertEqual((client.codes(first), client.codes(second)), ([], [LANE_ZERO]))
