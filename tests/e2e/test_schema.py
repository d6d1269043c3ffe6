"""Holds the JSON Schema to what the program reads."""
import json
import os
import re
import unittest

from harness import FIXED, ROOT, ProjectTest

try:
    import tomllib
    from jsonschema import Draft7Validator
except ImportError:
    if os.environ.get("CI"):
        raise
    Draft7Validator = None

SCHEMA = json.loads((ROOT / "packaging/shader-clippy.schema.json").read_text())
SHADER = """
include-directories = ["."]
include-mappings = { "/Engine" = "." }
defines = ["FOG=1"]
target-profile = "sm_6_8"
hlsl-version = 2021
min-wave-size = 16
enable-16bit-types = true
spirv = false
compiler = "dxc"
prelude = []
"""
EVERY_KEY = f"""
includes = ["*.hlsl"]
excludes = {{ patterns = ["old/**"] }}
lint = {{ source-language = "hlsl" }}
float = {{}}
experimental = {{}}
[rules]
excludes = ["older/**"]
pedantic = "warn"
wave-intrinsic-non-uniform = {{ level = "deny", strict = true }}
[shader]{SHADER}
[host]
search = false
pairs = {{ View = "gpu::ViewConstants" }}
[[overrides]]
path = "new/**"
rules = {{ all = "note" }}
shader = {{ defines = {{ FOG = 0 }} }}
[[variants]]
name = "fog"
paths = ["fog.hlsl"]
entry = "main"
profile = "ps_6_0"{SHADER}
"""
MISTAKES = (
    "include = []",
    "excludes = 3",
    "excludes = { pattern = [] }",
    "overrides = {}",
    "[rules]\nperf = 'loud'",
    "[rules]\nwave-intrinsic-non-uniform = { level = 2 }",
    "[shader]\nentry = 'main'",
    "[shader]\ndefines = ['1X']",
    "[shader]\ntarget-profile = 'ps_9_0'",
    "[shader]\nhlsl-version = 2020",
    "[shader]\nmin-wave-size = 24",
    "[shader]\nspirv = 1",
    "[host]\nsearch = 'src'",
    "[host]\npairs = ['View']",
    "[[overrides]]\nrules = {}",
    "[[variants]]\nrules = {}",
)


def property_names(schema):
    if isinstance(schema, list):
        return set().union(*map(property_names, schema))
    if isinstance(schema, dict):
        return set(schema.get("properties", ())) | property_names(list(schema.values()))
    return set()


@unittest.skipUnless(Draft7Validator, "needs Python 3.11 and jsonschema")
class Schema(ProjectTest):
    def accepted(self, text):
        """By the schema, and by the program."""
        self.write("a.hlsl", FIXED)
        self.write(".shader-clippy.toml", text)
        return Draft7Validator(SCHEMA).is_valid(tomllib.loads(text)), "clippy::config" not in self.fields("rule")

    def test_it_names_the_keys_that_the_reader_does(self):
        Draft7Validator.check_schema(SCHEMA)
        keys = set(re.findall(r'(?:key|inner) [=!]= "([^"]+)"', (ROOT / "src/settings/config_reader.cpp").read_text()))
        self.assertEqual(property_names(SCHEMA), keys | {"level"})

    def test_both_accept_every_key(self):
        self.assertEqual([key for key in property_names(SCHEMA) if not re.search(rf"\b{key}( =|\])", EVERY_KEY)], [])
        self.assertEqual(self.accepted(EVERY_KEY), (True, True))

    def test_both_accept_every_listed_value(self):
        definitions = SCHEMA["definitions"]
        choices = [("rules", "perf", definitions["level"])]
        choices += [("shader", key, value) for key, value in definitions["shader"]["properties"].items()]
        lines = [f"{table}.{key} = {json.dumps(value)}" for table, key, rule in choices for value in rule.get("enum", ())]
        self.assertEqual(self.accepted("".join(f"[[overrides]]\npath = 'x'\n{line}\n" for line in lines)), (True, True))

    def test_both_accept_what_init_writes(self):
        self.write("a.hlsl", FIXED)
        self.run_tool("init")
        self.assertEqual(self.accepted((self.root / ".shader-clippy.toml").read_text()), (True, True))

    def test_both_refuse_mistakes(self):
        for text in MISTAKES:
            self.assertEqual(self.accepted(text), (False, False), text)
