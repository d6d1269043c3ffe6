"""The language server's definitions, references and highlights."""
import unittest
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

from harness import WINE
from lsp_client import ServerTest
from lsp_samples import LIGHTS, PAINT, SCENE, SHADER, SHAPES, typing


class Definition(ServerTest):
    def check(self, uri, cases):
        for marked, expected in cases:
            with self.subTest(marked):
                (place,) = self.client.ask("definition", uri, marked)
                self.assertIn(expected, self.client.line_at(place["uri"], place["range"]))

    def test_hlsl(self):
        self.start()
        self.save("lights.hlsli", LIGHTS)
        self.check(self.open("paint.hlsl", PAINT), [
            ("Sh|ade(Sun, normal)", "😀 */ float3 «Shade»(Light"),
            ("|Shade(0.5)", "«Shade»(float level)"),
            ("Sun|, normal", "Light «Sun»;"),
            ("Sun, |normal", "float3 «normal» : NORMAL"),
            ("].|colour", "😀 */ float3 «colour»"),
            ("|Fade(2)", "float «Fade»("),
            ("< |MAX_LIGHTS", "#define «MAX_LIGHTS»"),
            ("|SQUARE(", "#define «SQUARE»"),
            ("SQUARE(Lights[|i]", "int «i» = 0"),
            ("IGNORE(Sun.|range)", "float «range»"),
            ("Twice(|sum)", "float2 «sum» = uv"),
            ("|Twice(sum)", "T «Twice»("),
            ("Curve(|sum", "float3 «sum» ="),
            ("|tone::", "namespace «tone»"),
            ("::|Curve", "float «Curve»"),
            ("|Mode mode", "enum «Mode»"),
            ("= |Smooth", "«Smooth» }"),
            ("* |fog", "float «fog»"),
            ('"lig|hts', "«»#pragma once"),
        ])
        for marked in (".|Sample", "sum.|x", "// cur|sor", ": |NORMAL"):
            self.assertEqual(self.client.ask("definition", next(reversed(self.client.texts)), marked), [])

    def test_a_header_in_its_uncalled_code_templates_and_macros(self):
        self.start()
        self.save("paint.hlsl", PAINT)
        text = LIGHTS + "float Spare() { return Albedo2.x + Sun.range; }\n#define EYE_X (Eye.x + MAX_LIGHTS)\n"
        text += "template <class U> U Unused(U u) { U copy = u; return copy * Jitter.x; }\n"
        self.check(self.open("lights.hlsli", text), [
            ("|Shade(Light light, float3 normal);", "😀 */ float3 «Shade»"),
            ("/ |range", "float «range»"),
            ("Sun.|range", "float «range»"),
            ("(|Eye.x", "float3 «Eye»"),
            ("+ |MAX_LIGHTS", "#define «MAX_LIGHTS»"),
            ("((|x)", "SQUARE(«x»)"),
            ("{ |U copy", "<class «U»>"),
            ("return |copy", "U «copy»"),
            ("* |Jitter", "float2 «Jitter»"),
        ])

    def test_a_file_with_an_entry_point_may_count_on_its_includer(self):
        self.start()
        self.save("part.hlsl", '#include "pass.hlsl"\n')
        self.save("whole.hlsl", 'float Gain;\n#include "part.hlsl"\n')
        self.save("other.hlsl", "half Gain;\n")
        self.check(self.open("pass.hlsl", "float main() : SV_Target { return Gain; }\n"), [("|Gain", "float «Gain»;")])

    def test_a_file_that_nothing_includes_borrows_what_is_declared_once(self):
        self.start()
        self.save("lib/lights.hlsli", LIGHTS)
        for name in ("a.hlsl", "b.hlsl"):
            self.save(name, "struct Varyings { float2 uv; };\n")
        uri = self.open("graph/pass.hlsl", "float Reach(Light lamp, Varyings input) { return lamp.range; }\n")
        self.check(uri, [("|Light", "struct «Light»"), (".|range", "float «range»")])
        self.assertEqual(self.client.ask("definition", uri, "|Varyings"), [])

    def test_a_pass_file_of_shader_graph_leads_to_a_stand_in_for_the_generated_code(self):
        self.start()
        self.save("com.unity.pipeline/other.hlsl", "struct Varyings { float2 uv; };\n")
        uri = self.open("com.unity.pipeline/pass.hlsl",
                        "float3 Shade(PackedVaryings packed, SurfaceDescription surface) {\n"
                        "    Varyings input = UnpackVaryings(packed);\n"
                        "    return input.normalWS * surface.BaseColor;\n}\n")
        for marked in ("|Varyings input", ".|normalWS", ".|BaseColor"):
            [place] = self.client.ask("definition", uri, marked)
            self.assertIn("shader_graph", place["uri"])

    def test_a_piece_of_a_pasted_name_leads_to_the_whole(self):
        self.start()
        self.save("read.hlsli", "#define READ(n) n##_value\n")
        uri = self.open("a.hlsl", '#include "read.hlsli"\nfloat gain_value;\nfloat Get() { return READ(gain); }\n')
        self.check(uri, [("(|gain)", "float «gain_value»")])

    def test_statements_with_syntax_errors(self):
        self.start()
        self.save("lights.hlsli", LIGHTS)
        uri = self.open("paint.hlsl", PAINT)
        for code, marked, expected in (
            ("sum = Sun.colour + ;", "Sun.|colour +", "«colour»"),
            ("if (Shade(1.5) > ) { float inner = 1; sum *= inner; }", "|Shade(1.5)", "«Shade»(float level)"),
            ("if (uv.) { float inner = 1; sum *= inner; }", "*= |inner", "float «inner»"),
            ("Light lamp = ; sum = lamp.direction;", "lamp.|direction", "«direction»"),
            ("sum = Shade(Sun, ", "|Albedo.Sample", "«Albedo»"),
            ("sum = SQUARE(Sun.range", "SQUARE(Sun.|range", "«range»"),
        ):
            self.client.open(uri, typing(PAINT, code))
            self.check(uri, [(marked, expected)])

    def test_each_edit_is_seen(self):
        client = self.start(capabilities={"general": {"positionEncodings": ["utf-8"]}})
        header = self.open("lights.hlsli", LIGHTS)
        uri = self.open("paint.hlsl", PAINT)
        self.check(uri, [("].|colour", "😀 */ float3 «colour»")])
        client.replace(uri, "Texture2D", "/* 漢 */\n\nTexture2D")
        self.check(uri, [("|Albedo.", "«Albedo»;")])
        client.replace(header, "/* 😀 */ float3 colour", "\n/* 😀😀 */ half3 colour")
        self.check(uri, [("].|colour", "😀😀 */ half3 «colour»")])

    def test_shaderlab(self):
        self.start()
        self.check(self.open("tint.shader", typing(SHADER, "second.")), [
            ("|_Tint (", "float4 «_Tint»;"),
            ("vertex |Vert", "Varyings «Vert»("),
            ("input.|uv", "float2 «uv»"),
            ("|_Tint * 2", "float4 «_Tint»;"),
            ("#if |WARM", "_ «WARM» COLD"),
            ("+ |second", "Frag(Varyings «second»)"),
        ])

    def test_slang(self):
        self.start()
        self.save("shapes.slang", SHAPES)
        self.check(self.open("scene.slang", typing(SCENE, "float half_typed = disc. ;")), [
            ("import sha|pes", "«»module shapes"),
            ("= |Disc(", "struct «Disc»"),
            ("|measure", "float «measure»<"),
            ("disc.|area", "😀 */ public float «area»"),
            ("disc.|width", "float «width»"),
            ("disc.|rim", "float «rim»"),
            ("|later(Fill.", "float «later»("),
            ("Fill.|Solid", "{ «Solid»"),
            ("= |disc. ;", "let «disc»"),
        ])
        self.check(self.open("shapes.slang", SHAPES), [("(|T shape", "<«T» :"), ("return |radius * 6", "float «radius»;")])

    @unittest.skipIf(WINE, "the copy lies on a drive that only Wine has")
    def test_what_the_linter_declares_opens_as_a_copy(self):
        uri = self.start().open("untitled:a", "float Start(RayDesc ray) { return ray.TMin; }")
        (place,) = self.client.ask("definition", uri, "ray.|TMin")
        self.client.texts[place["uri"]] = Path(url2pathname(urlparse(place["uri"]).path)).read_text()
        self.assertIn("«TMin»", self.client.line_at(place["uri"], place["range"]))


class References(ServerTest):
    def find(self, uri, marked, declarations=True):
        places = self.client.ask("references", uri, marked, context={"includeDeclaration": declarations})
        return [(place["uri"].rsplit("/")[-1], self.client.line_at(place["uri"], place["range"])) for place in places]

    def test_closed_files_and_inactive_code_count_and_other_overloads_do_not(self):
        self.start()
        self.save("lights.hlsli", LIGHTS)
        self.save("sub/other.hlsl", '#include "../lights.hlsli"\n/* 😀 */ float3 Lit() { return Shade(Sun, Eye) + ; }\n')
        self.save("apart.hlsl", "float3 Shade(int a, int b) { return 0; }\nfloat3 Use() { return Shade(1, 2); }\n")
        uri = self.open("paint.hlsl", PAINT)
        self.assertEqual(self.find(uri, "|Shade(Sun, normal)", declarations=False), [
            ("paint.hlsl", "/* 😀 */ float3 sum = «Shade»(Sun, normal) * Shade(0.5);"),
            ("paint.hlsl", "sum *= «Shade»(Sun, sum) * fog;"),
            ("other.hlsl", "/* 😀 */ float3 Lit() { return «Shade»(Sun, Eye) + ; }"),
        ])
        self.assertEqual([name for name, _ in self.find(uri, "|Shade(Sun, normal)")][:3], ["lights.hlsli"] * 2 + ["paint.hlsl"])

    def test_a_local_is_not_its_namesake(self):
        self.start()
        self.save("lights.hlsli", LIGHTS)
        uri = self.open("paint.hlsl", PAINT)
        self.assertEqual(len(self.find(uri, "float2 |sum")), 2)
        self.assertEqual(len(self.find(uri, "float3 |sum")), 5)

    def test_a_keyword_and_a_property_in_shaderlab(self):
        self.start()
        uri = self.open("tint.shader", SHADER)
        self.assertEqual([line for _, line in self.find(uri, "#if |WARM")], ["#pragma multi_compile _ «WARM» COLD", "#if «WARM»"])
        self.assertEqual(len(self.find(uri, "float4 |_Tint")), SHADER.count("_Tint"))

    def test_a_slang_method_goes_with_its_interface(self):
        self.start()
        self.save("shapes.slang", SHAPES)
        self.assertEqual(len(self.find(self.open("scene.slang", SCENE), "disc.|area")), (SHAPES + SCENE).count("area"))


class Highlights(ServerTest):
    def test_reads_and_writes_near_a_syntax_error(self):
        client = self.start()
        self.save("lights.hlsli", LIGHTS)
        uri = self.open("paint.hlsl", typing(PAINT, "uv = sum.xy + ;"))
        marks = client.ask("documentHighlight", uri, "float3 su|m")
        self.assertEqual([(client.line_at(uri, mark["range"]).split("»")[0][-12:], mark["kind"]) for mark in marks],
                         [(" float3 «sum", 3), ("/* 😀 */ «sum", 3), ("*/ uv = «sum", 2), ("::Curve(«sum", 2)])

    def test_shaderlab_and_slang(self):
        client = self.start()
        self.assertEqual(len(client.ask("documentHighlight", self.open("tint.shader", SHADER), "+ |second")), 2)
        self.assertEqual(len(client.ask("documentHighlight", self.open("shapes.slang", SHAPES), "float |radius")), 6)
