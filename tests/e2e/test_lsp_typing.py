"""The language server's completion and signature help, in code that is half typed."""
from harness import uri_of
from lsp_client import ServerTest
from lsp_samples import LIGHTS, PAINT, SCENE, SHADER, SHAPES, typing

MEMBERS = ["direction", "colour", "range", "Fade"]


class Typing(ServerTest):
    def setUp(self):
        super().setUp()
        self.start()
        self.save("lights.hlsli", LIGHTS)
        self.save("shapes.slang", SHAPES)

    def ask(self, method, code, text=PAINT, name="paint.hlsl", **params):
        uri = self.client.open(uri_of(self.root / name), typing(text, code) if text else code.replace("|", ""))
        return self.client.ask(method, uri, "😀 */ " + code if text else code, **params)


class Completion(Typing):
    def labels(self, *place, **params):
        return [item["label"] for item in self.ask("completion", *place, **params)["items"]]

    def test_members(self):
        for code in ("Sun.|", "Lights[2].|", "sum = Sun.| + 1;", "if (Sun.|", "sum = Shade(Twice(Sun).|", "Light a = ; a.|",
                     "sum = SQUARE(Sun.|)", "sum = SQUARE(Sun.|", "IGNORE(Sun.|)",
                     "for (int k = 0; k < Sun.|", "\n#if OFF\nSun.|\n#endif"):
            with self.subTest(code):
                self.assertEqual(self.labels(code), MEMBERS)
        self.assertEqual(self.labels("Sun.co|"), ["colour"])
        self.assertEqual(self.labels("tone::|"), ["Curve"])
        self.assertEqual(self.labels("Mode::|"), ["Flat", "Smooth"])
        self.assertEqual(self.labels("Missing.|"), [])
        self.assertEqual(self.ask("completion", "Sun.F|")["items"][0]["detail"], "float Fade(float far)")

    def test_swizzles_and_methods(self):
        self.assertEqual(self.labels("uv.|"), ["x", "y", "xy", "r", "g", "rg"])
        self.assertEqual(self.labels("normalize(sum).z|"), ["z", "zx", "zy", "zz"])
        self.assertIn("xyzw", self.labels("Albedo.Sample(Linear, uv).|"))
        self.assertIn("_m21", self.labels("float3x2 m; m.|"))
        methods = self.labels("Albedo.|")
        self.assertLessEqual({"Sample", "Load", "GetDimensions"}, set(methods))
        self.assertNotIn("Append", methods)

    def test_names_in_scope_come_nearest_first(self):
        labels = self.labels("sum = |")
        self.assertEqual(labels[:4], ["mode", "sum", "uv", "normal"])
        self.assertLessEqual({"Shade", "Light", "Eye", "MAX_LIGHTS", "saturate", "float3", "return", "Texture2D", "tone"},
                             set(labels))
        self.assertFalse({"i", "fog", "level", "Curve", "colour"} & set(labels))
        self.assertEqual(self.labels("waveactivesu|"), ["WaveActiveSum"])

    def test_semantics_attributes_and_directives(self):
        self.assertIn("SV_DispatchThreadID", self.labels("/* 😀 */ void main(uint3 id : sv_d|", None))
        self.assertIn("SV_Target", self.labels("float4 main() : |", None))
        self.assertIn("TEXCOORD0", self.labels("struct V { float2 uv : |\n};", None))
        self.assertEqual(self.labels("[numt|\nvoid main() {}", None), ["numthreads"])
        self.assertIn("unroll", self.labels("[|"))
        self.assertIn("mode", self.labels("sum = Lights[|"))
        self.assertIn("mode", self.labels("sum = true ? sum : |"))
        self.assertEqual(self.labels("\n#inc|"), ["include"])
        self.assertIn("MAX_LIGHTS", self.labels("\n#if |\n#endif"))

    def test_include_paths(self):
        self.write("lib/noise/simplex.hlsli", "")
        self.write("lib/notes.txt", "")
        self.write(".shader-clippy.toml", '[shader.include-mappings]\n"/Engine" = "lib"\n')
        self.assertEqual(self.labels('/* 😀 */\n#include "|', None), ["lights.hlsli", "shapes.slang", "/Engine", "lib"])
        self.assertEqual(self.labels('#include "lib/|"', None), ["noise"])
        (item,) = self.ask("completion", "#include </Engine/noise/simplex.h|", None)["items"]
        self.assertEqual(item["textEdit"]["range"]["start"]["character"], len("#include </Engine/noise/"))

    def test_nothing_is_offered_where_it_would_be_in_the_way(self):
        for code in ("// Sun.|", "/* Sun.| */", "sum = 1.|", 'printf("Sun.|");', "float3 |"):
            self.assertEqual(self.labels(code), [], code)
        self.assertEqual(self.labels("sum = sum /|", context={"triggerKind": 2, "triggerCharacter": "/"}), [])

    def test_shaderlab(self):
        self.assertEqual(self.labels("second.|", SHADER, "tint.shader"), ["position", "uv"])
        self.assertIn("_Tint", self.labels("ti|", SHADER, "tint.shader"))

    def test_slang(self):
        self.assertCountEqual(self.labels("disc.|", SCENE, "scene.slang"), ["radius", "area", "width", "rim"])
        self.assertEqual(self.labels("let fill = Fill.|", SCENE, "scene.slang"), ["Solid", "Hollow"])
        self.assertLessEqual({"later", "measure", "disc"}, set(self.labels("|", SCENE, "scene.slang")))
        generic = SHAPES.replace("return shape.", "// cursor\nreturn shape.")
        self.assertEqual(self.labels("shape.|", generic, "shapes.slang"), ["area"])


class SignatureHelp(Typing):
    def shown(self, *place):
        found = self.ask("signatureHelp", *place)
        signature = found["signatures"][found["activeSignature"]]
        return signature["label"], signature["parameters"][found["activeParameter"]]["label"]

    def test_overloads(self):
        found = self.ask("signatureHelp", "Shade(|")
        self.assertEqual([(signature["label"], signature.get("documentation")) for signature in found["signatures"]],
                         [("float3 Shade(Light light, float3 normal)", None), ("float Shade(float level)", None)])
        self.assertEqual(self.shown("Shade(0.|25);")[1], "float level")
        self.assertEqual(self.shown("Shade(Lights[min(1, 2)], |")[1], "float3 normal")
        self.assertEqual(self.shown("Shade(Sun, float3(1, 2, |")[1], "float3 normal")
        self.assertIsNone(self.ask("signatureHelp", "Shade(1); |"))

    def test_methods_intrinsics_and_macros(self):
        self.assertEqual(self.shown("Sun.Fade(|"), ("float Fade(float far)", "float far"))
        self.assertEqual(self.shown("sum = lerp(sum, |"), ("floatN lerp(floatN a, floatN b, floatN c)", "floatN b"))
        self.assertEqual(self.shown("Albedo.SampleLevel(Linear, |")[1], "float2 location")
        self.assertEqual(self.shown("sum = SQUARE(|"), ("SQUARE(x)", "x"))

    def test_shaderlab_and_slang(self):
        self.assertEqual(self.shown("Vert(|", SHADER, "tint.shader")[1], "float4 at : POSITION")
        self.assertEqual(self.shown("Disc(|", SCENE, "scene.slang")[1], "float r")
        self.assertEqual(self.shown("measure<Disc>(|", SCENE, "scene.slang")[1], "T shape")
