"""What the language server shows of a whole file: symbols, folds, colours, inactive code and permutations."""
from harness import LANE_ZERO, WARNS
from lsp_client import CAPABILITIES, ServerTest
from lsp_samples import LIGHTS, PAINT, SCENE, SHADER, SHAPES, typing

GREYS = {**CAPABILITIES, "experimental": {"inactiveRegions": True}}


def outline(symbols):
    return " ".join(symbol["name"] + (f"({outline(symbol['children'])})" if "children" in symbol else "") for symbol in symbols)


class Symbols(ServerTest):
    def test_a_document_in_each_language(self):
        client = self.start()
        uri = self.open("lights.hlsli", LIGHTS.replace("enum Mode", "float broken = ;\nenum Mode"))
        symbols = client.about("documentSymbol", uri)
        self.assertEqual(outline(symbols), "MAX_LIGHTS SQUARE IGNORE Light(direction colour range Fade) Mode(Flat Smooth) "
                                           "Frame(Eye Jitter Sun) Lights Shade Shade Shade tone(Curve) Twice")
        colour = symbols[3]["children"][1]
        self.assertEqual((colour["kind"], colour["detail"]), (8, "float3 colour"))
        self.assertEqual(client.line_at(uri, colour["selectionRange"]), "/* 😀 */ float3 «colour»;")
        self.assertEqual(outline(client.about("documentSymbol", self.open("tint.shader", SHADER))),
                         "Shader(Properties(_Tint _Map) "
                         "SubShader(_Tint _Map_ST _Map Varyings(position uv) Vert Pass(Frag) Pass(Frag)))")
        self.assertEqual(outline(client.about("documentSymbol", self.open("shapes.slang", SHAPES))),
                         "IShape(area) Disc(radius __init area width) Fill(Solid Hollow) measure Disc(rim)")

    def test_a_client_that_does_not_nest_gets_a_list(self):
        symbols = self.start(capabilities={}).about("documentSymbol", self.open("lights.hlsli", LIGHTS))
        self.assertIn(("colour", "Light"), [(symbol["name"], symbol["containerName"]) for symbol in symbols])

    def test_the_workspace_with_its_closed_files_and_inactive_code(self):
        client = self.start()
        self.save("lights.hlsli", LIGHTS + "float broken = ;\n#if 0\nfloat3 OldColour;\n#endif\n")
        self.save("tint.shader", SHADER)
        self.save("shapes.slang", SHAPES)

        def find(query):
            places = [symbol["location"] for symbol in client.request("workspace/symbol", {"query": query})]
            return [client.line_at(place["uri"], place["range"]) for place in places]

        self.assertEqual(find("colour"), ["/* 😀 */ float3 «colour»;", "float3 «OldColour»;"])
        self.assertEqual(find("mxlig"), ["#define «MAX_LIGHTS» 4"])
        self.assertEqual([len(find(query)) for query in ("Frag", "area", "nothing")], [2, 2, 0])


class Folding(ServerTest):
    def folds(self, name, text):
        lines = text.split("\n")
        folds = self.client.about("foldingRange", self.open(name, text))
        return [(lines[fold["startLine"]].strip(), fold["endLine"] - fold["startLine"], fold.get("kind")) for fold in folds]

    def test_each_kind_and_a_head_in_each_arm(self):
        self.start()
        text = '// 😀\n// two\n#include "a.h"\n#include "b.h"\n#if A\nvoid f(int a) {\n'
        text += '#else\nvoid f() {\n#endif\n  oops(;\n}\nvoid g() {\n'
        self.assertEqual(self.folds("a.hlsl", text), [
            ("// 😀", 1, "comment"), ('#include "a.h"', 1, "imports"), ("#if A", 1, "region"), ("#else", 1, "region"),
            ("void f() {", 2, None),
        ])
        self.assertIn(("HLSLINCLUDE", 5, None), self.folds("tint.shader", SHADER))
        self.assertEqual(self.folds("shapes.slang", SHAPES), [("public struct Disc : IShape {", 4, None)])


class SemanticTokens(ServerTest):
    def tokens(self, name, text):
        legend = self.capabilities["semanticTokensProvider"]["legend"]
        data = self.client.about("textDocument/semanticTokens/full", self.open(name, text))["data"]
        lines, line, column, tokens = text.split("\n"), 0, 0, []
        for down, right, length, kind, bits in zip(*[iter(data)] * 5):
            line, column = line + down, right + (0 if down else column)
            word = lines[line].encode("utf-16-le")[2 * column:2 * (column + length)].decode("utf-16-le")
            modifiers = [modifier for bit, modifier in enumerate(legend["tokenModifiers"]) if bits >> bit & 1]
            tokens.append(" ".join([word.strip(), legend["tokenTypes"][kind], *modifiers]))
        return set(tokens)

    def test_each_language_near_a_syntax_error(self):
        self.start()
        self.save("lights.hlsli", LIGHTS)
        self.assertLessEqual({
            "sum variable declaration", "sum variable modification", "normal parameter", "Shade function", "Fade method",
            "direction property",
            "Sun variable readonly", "MAX_LIGHTS macro", "Smooth enumMember", "tone namespace",
            "Sample function defaultLibrary",
            "float fog = Sun.range; comment",
        }, self.tokens("paint.hlsl", typing(PAINT, "sum = Sun.direction + ;")))
        self.assertLessEqual({"second parameter", "input parameter", "WARM macro"}, self.tokens("tint.shader", SHADER))
        self.save("shapes.slang", SHAPES)
        self.assertLessEqual({"Disc struct", "width property", "Fill enum"}, self.tokens("scene.slang", SCENE))

    def test_a_client_that_greys_regions_gets_no_comments(self):
        self.start(capabilities=GREYS)
        self.assertEqual(self.tokens("a.hlsl", "#if 0\nfloat a;\n#endif\n"), set())


class Permutations(ServerTest):
    def grey(self, uri):
        self.client.settle()
        last = [sent for sent in self.client.sent("shader-clippy/inactiveRegions") if sent["textDocument"]["uri"] == uri][-1]
        spans = [slice(*(self.client.index(uri, region[edge]) for edge in ("start", "end"))) for region in last["regions"]]
        return [self.client.texts[uri][span].strip() for span in spans]

    def choose(self, uri, label):
        """What is on offer after the choice."""
        self.client.about("shader-clippy/choosePermutation", uri, id=label)
        offered = self.client.about("shader-clippy/permutations", uri)
        self.assertEqual(offered["chosen"], label)
        return [permutation["label"] for permutation in offered["permutations"]]

    def test_defines_add_up_and_the_findings_follow(self):
        client = self.start(capabilities=GREYS)
        uri = self.open("a.hlsl", f"#if LEVEL == 2\n{WARNS}#endif\n#ifdef FOG\nfloat fog; // 😀\n#else\nfloat clear = ;\n#endif\n")
        self.assertEqual(self.grey(uri), [WARNS.strip(), "float fog; // 😀"])
        self.assertEqual(self.choose(uri, "FOG"), ["FOG", "default", "FOG, LEVEL=2"])
        self.assertEqual(self.grey(uri), [WARNS.strip(), "float clear = ;"])
        self.choose(uri, "FOG, LEVEL=2")
        self.assertEqual(client.codes(uri), [LANE_ZERO])
        client.replace(uri, "float clear", "\nhalf clear")
        self.assertEqual(self.grey(uri), ["half clear = ;"])
        self.choose(uri, "default")
        self.assertEqual(client.codes(uri), ["clippy::parse"])
        refused = client.call("shader-clippy/choosePermutation", {"textDocument": {"uri": uri}, "id": "RAIN"})
        self.assertEqual(refused["error"]["code"], -32602)

    def test_shaderlab_offers_its_passes_and_keywords(self):
        self.start(capabilities=GREYS)
        uri = self.open("tint.shader", SHADER)
        self.assertEqual(self.grey(uri), ["return _Tint * 2;"])
        self.assertCountEqual(self.choose(uri, "pass 1, Frag, WARM"), [
            "pass 1, Vert", "pass 1, Frag", "pass 2, Vert", "pass 2, Frag", "pass 1, Frag, WARM", "pass 1, Frag, COLD"])
        self.assertEqual(self.grey(uri), ["/* 😀 */ return _Tint * input.uv.x;"])

    def test_variants_and_a_header_that_follows_its_includer(self):
        client = self.start(capabilities=GREYS)
        self.write(".shader-clippy.toml", '[[variants]]\nname = "low"\n[[variants]]\nname = "high"\ndefines = ["HIGH"]\n')
        shader = self.open("a.slang", '#define WIDE\n#include "b.slangh"\n[numthreads(64, 1, 1)] void run() {}\n')
        header = self.open("b.slangh", "#ifndef WIDE\nint narrow;\n#endif\n#ifndef HIGH\nint low;\n#endif\n")
        self.assertEqual(self.grey(header), ["int narrow;"])
        self.choose(header, "variant high")
        client.replace(shader, "WIDE", "OTHER")
        self.assertEqual(self.grey(header), ["int low;"])

    def test_only_a_client_that_asks_is_told(self):
        client = self.start()
        self.open("a.hlsl", "#if 0\nfloat a;\n#endif\n")
        client.settle()
        self.assertEqual(client.sent("shader-clippy/inactiveRegions"), [])
