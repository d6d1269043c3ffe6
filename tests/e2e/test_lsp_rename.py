"""Renaming through the language server."""
from harness import uri_of
from lsp_client import ServerTest
from lsp_samples import LIGHTS, PAINT, SCENE, SHADER, SHAPES, renamed, typing


class Rename(ServerTest):
    def project(self, files):
        """Opens the first file, and leaves the others closed."""
        self.start()
        uris = [self.save(name, text) for name, text in files.items()]
        return self.client.open(uris[0], self.client.texts[uris[0]])

    def rename(self, uri, marked, name):
        """The files that change, by name."""
        changed = {}
        for file, edits in self.client.ask("rename", uri, marked, newName=name)["changes"].items():
            lines = [line.encode("utf-16-le") for line in self.client.texts[file].split("\n")]
            for edit in reversed(edits):
                start, end = edit["range"]["start"], edit["range"]["end"]
                line = lines[start["line"]]
                before, after = line[:2 * start["character"]], line[2 * end["character"]:]
                lines[start["line"]] = before + edit["newText"].encode("utf-16-le") + after
            changed[file.rsplit("/")[-1]] = "\n".join(line.decode("utf-16-le") for line in lines)
        return changed

    def check_all(self, files, *marks):
        """Every word that is spelt so changes, and nothing is left in doubt."""
        uri = self.project(files)
        for marked in marks:
            old = self.client.line_at(uri, self.client.ask("prepareRename", uri, marked)).split("«")[1].split("»")[0]
            expected = {name: renamed(text, old, "Fresh") for name, text in files.items() if renamed(text, old, "") != text}
            self.assertEqual(self.rename(uri, marked, "Fresh"), expected)
        self.assertEqual(self.client.sent("window/showMessage"), [])

    def refusal(self, uri, marked, name="Fresh"):
        error = self.client.call("textDocument/rename", {**self.client.at(uri, marked), "newName": name})["error"]
        self.assertEqual(error["code"], -32803)
        return error["message"]

    def test_hlsl_with_a_syntax_error(self):
        files = {"paint.hlsl": typing(PAINT, "sum = Sun.range + Sun.;"), "lights.hlsli": LIGHTS,
                 "more.hlsl": '#include "lights.hlsli"\n#if 0\nfloat Old() { return Sun.range * MAX_LIGHTS; }\n#endif\n'}
        self.check_all(files, "Sun.|range", "|Sun,", "|MAX_LIGHTS", "|tone::", "|Twice", "|Smooth",
                       "|Mode ", "float |fog", "|uv :")

    def test_only_the_chosen_overload_changes(self):
        changed = self.rename(self.project({"paint.hlsl": PAINT, "lights.hlsli": LIGHTS}), "|Shade(0.5)", "Level")
        self.assertEqual(changed, {"paint.hlsl": PAINT.replace("Shade(0.5)", "Level(0.5)"),
                                   "lights.hlsli": LIGHTS.replace("Shade(float", "Level(float")})

    def test_declarations_in_other_arms_and_other_headers_go_along(self):
        self.check_all({
            "a.hlsl": '#include "api.hlsli"\nfloat main() : SV_Target { return Depth(1) * NEAR; }\n',
            "api.hlsli": '#if defined(METAL)\n#include "metal.hlsli"\n'
                         '#elif VULKAN\n#define NEAR 0\nhalf Depth(half z) { return z; }\n'
                         "#else\n#define NEAR 1\nfloat Depth(float z) { return z; }\n#endif\n",
            "metal.hlsli": "#define NEAR 0\n#define Depth(z) (z)\n",
        }, "|Depth", "|NEAR")

    def test_inactive_code_gets_the_declarations_that_its_define_guards(self):
        text = """struct Fog { float depth; };\nstruct Water { float depth; };
#ifdef FOG\nFog fog;\n#endif
float Sum(Water w) {\n#ifdef FOG\n#if HIGH\nreturn fog.depth + w.depth;\n#endif\n#endif\nreturn 0; }"""
        changed = self.rename(self.project({"a.hlsl": text}), "Fog { float |depth", "far")
        self.assertEqual(changed, {"a.hlsl": text.replace("depth", "far", 1).replace("fog.depth", "fog.far")})

    def test_what_a_macro_or_a_shared_header_ties_together_changes_together(self):
        self.check_all({
            "a.hlsl": '#define GAIN 2\nstruct In { float tint; };\n#include "pass.hlsli"\n'
                      "#define HALF (scale / 2)\nfloat A(float scale) { return HALF; }\nfloat B(float scale) { return HALF; }\n",
            "b.hlsl": '#define GAIN 3\nstruct In { half tint; };\n#include "pass.hlsli"\n',
            "pass.hlsli": "#ifdef GAIN\nfloat main(In i) : SV_Target { return i.tint; }\n#endif\n#define UNUSED(v) v.tint\n",
        }, "|GAIN", "|tint", "A(float |scale")

    def test_a_local_that_a_shared_macro_names_in_inactive_code(self):
        body = '#include "fade.hlsli"\nfloat F(float albedo) {\n#if FADING\nFADE;\n#endif\nreturn albedo; }\n'
        self.check_all({"a.hlsl": body, "b.hlsl": body, "fade.hlsli": "#define TARGET albedo\n#define FADE TARGET *= 0.5\n"},
                       "|albedo")

    def test_a_field_that_a_macro_declares_only_in_another_permutation(self):
        self.check_all({"a.hlsl": """#ifdef BAKED\n#define COORDS(name) float2 name;\n#define READ(uv) uv.x
#else\n#define COORDS(name)\n#define READ(uv) 0\n#endif
struct V { float z; COORDS(lightmap) };\nfloat F(V v) { return READ(v.lightmap); }"""}, "v.|lightmap")

    def test_a_namesake_in_an_unrelated_shader_stays(self):
        text = "#define SIZE 8\n[numthreads(SIZE, 1, 1)] void main() {}\n"
        self.assertEqual(list(self.rename(self.project({"a.hlsl": text, "b.hlsl": text}), "(|SIZE", "WIDTH")), ["a.hlsl"])

    def test_names_in_attributes_and_techniques(self):
        self.check_all({"a.fx": 'float Patch() { return 1; }\n[patchconstantfunc("Patch")] void Hull() {}\n'
                                "float4 Paint() : COLOR { return 1; }\n"
                                "technique T { pass P { PixelShader = compile ps_3_0 Paint(); } }\n"},
                       "|Patch()", "|Paint()")

    def test_shaderlab(self):
        self.check_all({"tint.shader": SHADER}, "float4 |_Tint", "Varyings |Vert", "input.|uv")
        uri = next(iter(self.client.texts))
        self.assertIn("Unity pairs it with `_Map_ST`", self.refusal(uri, "Texture2D |_Map"))
        self.assertIn("keyword", self.refusal(uri, "#if |WARM"))

    def test_slang(self):
        self.check_all({"scene.slang": SCENE, "shapes.slang": SHAPES},
                       "disc.|area", "= |Disc", "disc.|width", ".|Solid", "|measure")

    def test_a_name_that_a_macro_builds_is_refused(self):
        uri = self.project({"a.hlsl": """#define GET(n) n##_value
#define DECLARE(n) float n##_made;
float gain, gain_value;
DECLARE(fog)
float main() : SV_Target { return GET(gain) * gain + fog_made; }"""})
        self.assertIn("a macro builds its name at a.hlsl:5", self.refusal(uri, "|gain_value"))
        self.assertIn("a macro builds its name at a.hlsl:4", self.refusal(uri, "|fog_made"))
        self.assertIn("a macro builds `gain_value` from it at a.hlsl:5", self.refusal(uri, "float |gain"))

    def test_a_new_name_that_would_change_the_meaning_is_refused(self):
        uri = self.project({"paint.hlsl": PAINT, "lights.hlsli": LIGHTS})
        for marked, name in (("|Albedo;", "sum"), ("int |i", "Lights"), ("|mode =", "sum"), (".|colour", "range"),
                             ("|Linear;", "IGNORE")):
            self.assertIn("already means something else", self.refusal(uri, marked, name))
        self.assertIn("float4> level;", self.rename(uri, "|Albedo;", "level")["paint.hlsl"])
        self.assertIn("is not a name", self.refusal(uri, "|Albedo;", "2😀"))
        self.assertIn("word of the language", self.refusal(uri, "|Albedo;", "float3"))
        self.assertIn("built in", self.refusal(uri, ".|Sample"))
        self.assertIn("no declared name", self.refusal(uri, "// cur|sor"))

    def test_a_header_outside_the_workspace_is_not_edited(self):
        self.start(rootUri=uri_of(self.root / "game"), initializationOptions={"includeDirectories": ["../engine"]})
        self.save("engine/lights.hlsli", LIGHTS)
        self.assertIn("outside the workspace", self.refusal(self.open("game/paint.hlsl", PAINT), "|Sun,"))

    def test_it_says_what_it_could_not_tell(self):
        text = "struct A { float w2; };\nstruct B { float w2; };\n#if 0\nfloat F() { return lost.w2; }\n#endif\n"
        self.assertEqual(self.rename(self.project({"a.hlsl": text}), "|w2", "v"), {"a.hlsl": text.replace("w2", "v", 1)})
        (warning,) = self.client.sent("window/showMessage")
        self.assertIn("could not be told: a.hlsl:4", warning["message"])

    def test_it_names_a_file_that_nothing_includes(self):
        uri = self.project({"lights.hlsli": LIGHTS, "pass.hlsl": "\nfloat Reach(Light lamp) { return 1; }\n"})
        self.assertEqual(list(self.rename(uri, "struct |Light", "Lamp")), ["lights.hlsli"])
        self.assertIn("pass.hlsl:2", self.client.sent("window/showMessage")[0]["message"])
