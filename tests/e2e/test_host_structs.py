"""How the structs of C, C++ and C# are read, and which of them a buffer is paired with."""
import random
import re

from harness import CONFIG, POSIX, ProjectTest

RULE = "host-layout-mismatch"
# Its `last` lies beyond that of any struct below, so the finding tells where the host has it.
PROBE = "cbuffer Probe { float4 before[1000]; float last; };\nfloat main() : SV_Target { return last; }\n"

CPP_OFFSETS = (
    (12, "struct S { char a; short b; unsigned c; unsigned char d, e; float last; };"),
    (16, "struct S { float a; alignas(16) float last; };"),
    (5, "#pragma pack(push, 1)\nstruct S { char a; int b; float last; };\n#pragma pack(pop)"),
    (8, "#pragma pack(push, 1)\n#pragma pack(pop)\nstruct S { char a; int b; float last; };"),
    (1, "struct S { char a; float last; } __attribute__((packed));"),
    (64, "struct S { float a; DirectX::XMVECTOR b; XMFLOAT4 c; glm::vec3 d; std::uint32_t e; float last; };"),
    (24, "struct Base { double a; char b; };\nstruct S : public Base { double c; float last; };"),
    (16, "struct S { union { struct { float x, y, z; }; float all[3]; }; struct { int a; } b; float last; };"),
    (56, "#define N (2 + 1)\nenum { A, B, COUNT };\nconstexpr int M = COUNT * 4;\n"
         "struct S { float a[N][2], b[M]; float last; };"),
    (8, "enum class Mode : uint8_t { A, B, C };\nstruct S { Mode a[int(Mode::C) << 1]; enum E { X }; E e; float last; };"),
    (32, "template <class T, int N> struct Vec { T v[N]; };\ntypedef Vec<float, 3> V3;\nusing V = V3;\n"
         "struct S { V a[2]; std::array<int, 2> b; float last; };"),
    (16, "struct float3 { float x, y, z, hidden; };\nstruct S { float3 a; float last; };"),
    (12, "namespace a { struct V { int x; }; }\nnamespace b { struct V { int x, y; };\nstruct S { V p; a::V q; float last; }; }"),
    (8, "struct S { S() : a{1}, b(2) {}\npublic: static int n; using T = int; int a = f(1, 2); int Get() const { return a; }\n"
        "bool operator<(const S&) const; private: int b{0}; float last; };"),
    (4, "#define BLOCK(body) struct alignas(16) body\n#define FIELD(type, name) type name;\n"
        "BLOCK(S { FIELD(int, a) float last; });"),
    (4, "#define BUFFER(name, slot) struct name\nBUFFER(S, 0) { int a; float last; };"),
    (4, "#define BLOCK(body) struct body\nclass C { public: BLOCK(Part { int a; }); };\n"
        "struct S { C::Part a; float last; };"),
    (4, "struct Tag { void Clear(); };\nstruct S : Tag { int a; float last; };"),
    (8, "#if GLSL\n#define V uvec4\n#elif GPU\ntypedef uint4 V;\n#endif\ntypedef int V[2];\nstruct S { V a; float last; };"),
    (4, "typedef struct { int a; float last; } S;"),
    (12, "USTRUCT(BlueprintType)\nstruct S { GENERATED_BODY()\nUPROPERTY(EditAnywhere) FVector3f a; float last; };"),
    (4, 'void f() { auto text = R"(})"; if (g()) { struct S { int a; float last; } s; } }'),
    (4, "struct S {\n#if 0\nint gone;\n#elif defined(__cplusplus)\nint a;\n#else\ndouble a;\n#endif\nfloat last; };"),
    (4, "struct S { int a;\n#if DEBUG\nvoid Print();\n#endif\nfloat last; };"),
)
CPP_UNKNOWN = (
    "struct S { Missing a; float last; };",
    "struct S { float a[MISSING]; float last; };",
    "struct S { int a : 3; float last; };",
    "struct S { int* a; float last; };",
    "struct S { long a; float last; };",
    "struct S : Missing { float last; };",
    "struct S { virtual void f(); float last; };",
    "struct S { void (*callback)(int); float last; };",
    "struct S { DECLARE_FIELDS(a); float last; };",
    "struct S { COMMON_FIELDS float a; float last; };",
    "struct S {\n#if DEBUG\nint a;\n#endif\nfloat last; };",
    "struct PACKED S { char a; float last; };",
    "#if WIDE\ntypedef double Real;\n#else\ntypedef float Real;\n#endif\nstruct S { Real a; float last; };",
    "template <class T> struct V { T x; };\ntemplate <> struct V<int> { int x, y; };\nstruct S { V<int> a; float last; };",
    "struct A { B b; };\nstruct B { A a; };\nstruct S { A a; float last; };",
    "#define A B\n#define B A\nstruct S { A a; float last; };",
)
CSHARP_OFFSETS = (
    (44, "using UnityEngine;\nstruct S { public Vector3 a; public Color b; internal float4 c; public float last; }"),
    (20, "class C { const int N = 4; enum E : byte { A } unsafe struct S { public fixed float a[N]; E e; public float last; } }"),
    (1, "[StructLayout(LayoutKind.Sequential, Pack = 1)] struct S { public byte a; public float last; }"),
    (40, "[StructLayout(LayoutKind.Explicit)] struct S { [FieldOffset(0)] public int a; [FieldOffset(40)] public float last; }"),
    (4, 'struct S : IEquatable<S> { const string T = @"}\\"; public static int n = 1; public int a; public int B => a;\n'
        "public int C { get { return a; } } public S(int x) { a = x; } class Inner { int y; }\n"
        "[Range(0, 1)] public float last; }"),
)
CSHARP_UNKNOWN = (
    "struct S { public bool a; public float last; }",
    "struct S { public float[] a; public float last; }",
    "struct S { public Color a; public float last; }",
    "struct S { [MarshalAs(UnmanagedType.U1)] public int a; public float last; }",
    "class Light { int a; }\nstruct S { public Light a; public float last; }",
)

NAMES = ("range", "colour", "density", "height", "falloff")


def shader(names=NAMES, name="Fog"):
    """Its second member moves to the next row."""
    members = " ".join(f"{kind} {member};" for kind, member in zip(("float2", "float3", "float", "float", "float"), names))
    return f"cbuffer {name} {{ {members} }};\nfloat3 main() : SV_Target {{ return {names[1]}; }}\n"


def struct(names=NAMES, name="Fog", padding=""):
    return f"struct {name} {{ float {names[0]}[2]; {padding} " + " ".join(
        f"float {member}{'[3]' if at == 0 else ''};" for at, member in enumerate(names[1:])) + " };\n"


class Reading(ProjectTest):
    def offset_in(self, name, code):
        self.write(CONFIG, '[host.pairs]\nProbe = "S"\n')
        self.write("a.hlsl", PROBE)
        self.write(name, code + "\n")
        messages = self.fields("message", "a.hlsl", "--select", RULE)
        found = re.search(r"^`last` .* has it at byte (\d+)", "".join(messages))
        self.assertEqual(len(messages), 1 if found else 0, messages)
        return int(found[1]) if found else None

    def check(self, name, known, unknown):
        for offset, code in (*known, *((None, code) for code in unknown)):
            with self.subTest(code):
                self.assertEqual(self.offset_in(name, code), offset)

    def test_cpp(self):
        self.check("host.cpp", CPP_OFFSETS, CPP_UNKNOWN)

    def test_csharp(self):
        self.check("Host.cs", CSHARP_OFFSETS, CSHARP_UNKNOWN)

    def test_an_included_definition_wins_over_another_of_its_name(self):
        self.write("simd/vector.h", "struct Vector { float lanes[4]; };")
        self.write("plain/vector.h", "struct Vector { float x, y, z; };")
        self.assertEqual(self.offset_in("host.cpp", '#include "plain/vector.h"\nstruct S { Vector a; float last; };'), 12)
        self.assertEqual(self.offset_in("host.cpp", "struct S { Vector a; float last; };"), None)

    def test_a_library_names_types_only_where_it_is_included(self):
        self.write("other/pch.h", "#include <SimpleMath.h>")
        self.assertEqual(self.offset_in("host.cpp", "struct S { Vector3 a; float last; };"), None)
        self.assertEqual(self.offset_in("host.cpp", '#include "other/pch.h"\nstruct S { Vector3 a; float last; };'), 12)

    def test_the_types_of_another_sample_are_not_taken(self):
        self.write("one/vector.h", "struct Vector { float x, y, z; };")
        self.assertEqual(self.offset_in("two/host.cpp", "struct S { Vector a; float last; };"), 12)
        for sample in ("one", "two"):
            self.write(sample + "/own.hlsl", "")
        self.assertEqual(self.offset_in("two/host.cpp", "struct S { Vector a; float last; };"), None)

    def test_files_that_cannot_be_read_are_no_error(self):
        self.write("a.hlsl", shader())
        self.write("wide.h", struct().encode("utf-16"))
        self.write("noise.cpp", random.Random(1).randbytes(100_000))
        self.write("huge.h", b" " * (40 << 20))
        if POSIX:
            (self.root / "gone.h").symlink_to("nowhere")
        self.assertEqual(self.fields("rule"), [RULE])

    def test_host_code_that_nests_or_repeats_without_end_is_survived(self):
        self.write("a.hlsl", "cbuffer Frame { float4 alpha; float beta; float gamma; float delta; };\n"
                   "float4 main() : SV_Target { return alpha + beta + gamma + delta; }\n")
        frame = "struct Frame {{ {} alpha[{}]; float beta; float gamma; float delta; }};\n".format
        for name, text in {
            "structs": "struct A {" * 20_000 + frame("float", 4),
            "brackets": frame("float", "(" * 50_000 + "4" + ")" * 50_000),
            "macros": "#define M0 4\n" + "".join(f"#define M{n + 1} (M{n} | M{n})\n" for n in range(60)) + frame("float", "M60"),
            "aliases": "using A0 = float;\n" + "".join(f"using A{n + 1} = A{n};\n" for n in range(5000)) + frame("A5000", 4),
            "templates": "template<class T> struct W { W<W<T>> a; W<T*> b; };\n" + frame("W<int>", 4),
            "copies": frame("float", 4) * 5000,
        }.items():
            with self.subTest(name):
                self.write("a.h", text)
                self.assertEqual(self.lint(), [])

    def test_any_damage_to_host_code_is_survived(self):
        dice = random.Random(2)
        samples = [(".cpp", code) for code in (*(code for _, code in CPP_OFFSETS), *CPP_UNKNOWN)]
        samples += [(".cs", code) for code in (*(code for _, code in CSHARP_OFFSETS), *CSHARP_UNKNOWN)]
        for number in range(1500):
            extension, code = dice.choice(samples)
            words = re.findall(r"\w+|\s+|.", code)
            for _ in range(dice.randint(1, 3)):
                words[dice.randrange(len(words))] = dice.choice(["", dice.choice(words), dice.choice("(){}[]<>;:,=#\"'")])
            # Each has names of its own, since a name that many files declare is not looked up.
            self.write(f"{number}{extension}", re.sub(r"\b([A-RT-Z]\d?|Vec|Base|Real)\b", rf"\1_{number}", "".join(words)))
        for number, piece in enumerate(("struct S { int a; ", "struct S { int a[(", "struct S { V<", "#if A\n", "enum E {", "{")):
            self.write(f"deep{number}.cpp", piece * 20_000)
        self.write(CONFIG, '[host.pairs]\nProbe = "S"\n')
        self.write("a.hlsl", PROBE)
        self.assertLessEqual(set(self.fields("rule")), {RULE})


class Pairs(ProjectTest):
    def is_reported(self, hlsl, host, *flags, path="src/host.cpp"):
        self.write("shaders/mist.hlsl", hlsl)
        written = self.write(path, host)
        rules = self.fields("rule", "--select", RULE, *flags)
        written.unlink()
        return rules == [RULE]

    def test_the_weaker_the_bond_the_more_names_it_takes(self):
        link = 'auto path = L"shaders/mist.cso";\n'
        for count, linked, named, bare in ((2, True, False, False), (3, True, True, False), (5, True, True, True)):
            with self.subTest(count):
                names = NAMES[:count]
                self.assertEqual(self.is_reported(shader(names), link + struct(names, "Other")), linked)
                self.assertEqual(self.is_reported(shader(names), struct(names, "Other"), path="src/Mist.h"), linked)
                self.assertEqual(self.is_reported(shader(names), struct(names)), named)
                self.assertEqual(self.is_reported(shader(names), struct(names, "Other")), bare)

    def test_names_are_compared_without_prefixes(self):
        names = ("g_f2Range", "g_vColour", "fDensity", "_Height", "FallOff")
        self.assertTrue(self.is_reported(shader(names), struct([f"m_{name}" for name in NAMES], "Other")))

    def test_what_stays_quiet(self):
        padded = struct(name="Upload", padding="float pad[2];")
        for why, hlsl, host in (
            ("another struct agrees", shader(), struct() + padded),
            ("it holds a pointer", shader(), struct().replace("};", "Texture* padding; };")),
            ("the order is another", shader(), struct(NAMES[::-1])),
            ("the build picks a member", shader().replace("float3", "\n#if WIDE\nfloat2 more;\n#endif\nfloat3", 1), struct()),
            ("a half may take two bytes", shader().replace("float2", "half2"), struct()),
            ("each has a member of its own", shader().replace("float2", "float seed; float2", 1),
             struct(name="Other").replace("};", "int id; };")),
            ("only shaders read the header", shader(), struct() + "Texture2D map : register(t0);"),
        ):
            with self.subTest(why):
                self.assertFalse(self.is_reported(hlsl, host, path="src/host.h"))

    def test_a_bool_is_harmless_in_a_struct_that_is_always_cleared(self):
        hlsl = "cbuffer Look { float gain, bias; bool inverts; };\nfloat main() : SV_Target { return inverts; }"
        host = "struct Look { float gain, bias; bool inverts; };\nvoid f() { if (x) {} Look a = {}; }\n"
        self.assertFalse(self.is_reported(hlsl, host))
        self.assertTrue(self.is_reported(hlsl, host + "void g() { Look b; }"))

    def test_a_struct_that_the_host_compiles_too_has_no_other_partner(self):
        self.write("shaders/box.h", "struct Box {\n#ifdef HLSL\nfloat3 low, high;\n#else\nfloat all[6];\n#endif\n};")
        hlsl = '#define HLSL\n#include "box.h"\nStructuredBuffer<Box> boxes;\n'
        hlsl += 'float3 main() : SV_Target { return boxes[0].high; }'
        self.assertFalse(self.is_reported(hlsl, '#include "box.h"\nstruct Bounds { XMVECTOR low, high; };'))

    def test_each_sample_of_a_repository_has_its_own_structs(self):
        for sample, host in (("a", struct()), ("b", struct(padding="float pad[2];")), ("c", "")):
            self.write(f"{sample}/shaders.hlsl", shader())
            self.write(f"{sample}/main.cpp", host + 'auto path = "shaders.hlsl";')
        self.assertEqual(self.fields("file"), ["a/shaders.hlsl"])

    def test_a_renamed_member_does_not_count_against_a_pair(self):
        names = ("range", "colour", "density", "top", "fade")
        self.assertTrue(self.is_reported(shader(), struct(names)))
        self.assertFalse(self.is_reported(shader(), struct(names).replace("float top; float fade;", "double top, fade;")))

    def test_a_member_with_nearly_the_same_name_is_compared(self):
        hlsl = "cbuffer Fog { float range, density, seed, debugTarget; };\nfloat main() : SV_Target { return debugTarget; }"
        for name, is_same in (("targetDebug", True), ("debugTargets", True), ("debugTarge", True), ("mode", False)):
            with self.subTest(name):
                host = f"struct Fog {{ float range, density, {name}; }};"
                self.assertEqual(self.is_reported(hlsl, host, path="src/mist.cpp"), is_same)

    def test_the_stray_member_does_not_count_against_a_pair(self):
        hlsl = "cbuffer Fog { float4 seed; float top, fade, range, gain; };\nfloat main() : SV_Target { return gain; }"
        self.assertTrue(self.is_reported(hlsl, "struct Fog { float top, range, gain; };"))
        self.assertFalse(self.is_reported(hlsl, "struct Fog { float top, range, gain; char id; };"))

    def test_a_holder_explains_only_where_the_struct_starts(self):
        holder = "struct Pass { Missing before; Fog fog; };"
        self.assertTrue(self.is_reported(shader(), struct() + holder))
        hlsl = shader().replace("float2", "float4 seed; float2", 1)
        self.assertTrue(self.is_reported(hlsl, struct()))
        self.assertFalse(self.is_reported(hlsl, struct() + holder))

    def test_a_member_of_unknown_type_can_only_push_the_others_further(self):
        hlsl = "cbuffer Fog { float range; Handle map; %s float gain; };\nfloat main() : SV_Target { return gain; }"
        self.write("src/mist.cpp", "struct Fog { float range; int map; float gain; };")
        for extra, messages in (
            ("", []),
            ("float seed;", []),
            ("float4 seed;", ["`gain` is read at byte 32 or later, but the host's `Fog` has it at byte 8"]),
            ("ORDER float4 seed;", []),
        ):
            with self.subTest(extra):
                self.write("shaders/mist.hlsl", hlsl % extra)
                found = self.fields("rule message")
                self.assertEqual([message for rule, message in found if rule == RULE], messages)

    def test_a_compiled_entry_point_names_its_shader(self):
        for name, is_linked in (("mist_Blur.inc", True), ("mist_Blur.h", False)):
            with self.subTest(name):
                host = f'#include "{name}"\n' + struct(NAMES[:2], "Other")
                self.assertEqual(self.is_reported(shader(NAMES[:2]), host), is_linked)

    def test_a_class_that_keeps_a_copy_explains_nothing(self):
        hlsl = shader().replace("float2", "float4 seed; float2", 1)
        self.assertTrue(self.is_reported(hlsl, struct() + "class Pass { ComPtr<ID3D12Resource> buffer; Fog fog; };"))

    def test_a_sample_takes_the_structs_of_a_kit_that_it_includes(self):
        self.write("kit/blit.hlsl", "float4 main() : SV_Target { return 0; }")
        self.write("kit/weather.h", struct())
        self.write("sample/mist.hlsl", shader())
        for code, rules in (("int main() {}", []), ('#include "weather.h"', [RULE])):
            self.write("sample/main.cpp", code)
            self.assertEqual(self.fields("rule"), rules)

    def test_a_header_may_count_on_what_its_includer_includes(self):
        self.write("kit/blit.hlsl", "float4 main() : SV_Target { return 0; }")
        self.write("kit/vectors.h", "struct Pair { float x, y; };")
        self.write("sample/mist.h", "struct Fog { Pair range; float colour[3]; float density; };")
        self.write("sample/mist.hlsl", shader(NAMES[:3]))
        for code, rules in (("", []), ('#include "vectors.h"\n', [RULE])):
            self.write("sample/main.cpp", code + '#include "mist.h"')
            self.assertEqual(self.fields("rule"), rules)

    def test_a_member_may_be_read_through_a_macro(self):
        self.assertTrue(self.is_reported("#define TINT colour\n" + shader().replace("return colour", "return TINT"), struct()))

    def test_third_party_code_is_not_searched(self):
        self.assertFalse(self.is_reported(shader(), struct(), path="third_party/host.cpp"))

    def test_a_header_that_both_sides_include(self):
        types = "#ifdef __cplusplus\nstruct float4 { float x, y, z, w; };\n#endif\n"
        self.write("shared.hlsli", types + "struct P { float a; float4 b; };")
        hlsl = '#include "../shared.hlsli"\nConstantBuffer<P> p;\nfloat4 main() : SV_Target { return p.b; }'
        self.assertTrue(self.is_reported(hlsl, '#include "../shared.hlsli"'))
        self.assertFalse(self.is_reported(hlsl, ""))

    def test_spirv_has_its_own_layout(self):
        hlsl = "struct Dot { float3 place; float3 speed; float age; };\nStructuredBuffer<Dot> dots;\n"
        hlsl += "float3 main() : SV_Target { return dots[0].speed; }"
        tight = "struct Dot { float place[3], speed[3], age; };"
        padded = "struct Dot { float place[3], pad, speed[3], age; };"
        self.assertEqual([self.is_reported(hlsl, host) for host in (tight, padded)], [False, True])
        self.assertEqual([self.is_reported(hlsl, host, "--", "-spirv") for host in (tight, padded)], [True, False])
        self.assertFalse(self.is_reported(hlsl, tight, "--", "-spirv", "-fvk-use-dx-layout"))
        self.assertFalse(self.is_reported(hlsl, "#include <vulkan/vulkan.h>\n" + padded))

    def test_the_layouts_of_matrices_arrays_and_structs(self):
        self.write(CONFIG, '[host.pairs]\nAll = "S"\n')
        self.write("host.h", "struct S { float last; };")
        struct = "struct Part { float3 f; };\nstruct All { float a; float3 b; Part c; float2x3 d; row_major float2x3 e;\n"
        struct += "int f[3]; float2 last[2]; };\nfloat2 Read(All all) { return all.last[0]; }\n"
        for buffer, flags, offset in (
            ("ConstantBuffer", (), 160), ("ConstantBuffer", ("-spirv",), 160),
            ("StructuredBuffer", (), 88), ("StructuredBuffer", ("-spirv",), 112),
        ):
            self.write("a.hlsl", struct + buffer + "<All> all;")
            self.assertIn(f"`last` is read at byte {offset},", self.fields("message", "--select", RULE, "--", *flags)[0])

    def test_the_config_names_pairs_or_ends_the_search(self):
        self.write(CONFIG, "[host]\nsearch = false\n")
        self.assertFalse(self.is_reported(shader(), struct()))
        self.write(CONFIG, '[host]\nsearch = false\npairs = { Fog = "gpu::Mist" }\n')
        self.assertTrue(self.is_reported(shader(), struct("abcde", "Mist")))
        self.assertFalse(self.is_reported(shader(), struct("abcde", "Mist", padding="float pad[2];")))
        self.assertIn("no struct", self.fields("message")[0])

    def test_one_finding_shows_both_layouts_and_can_be_suppressed(self):
        self.write("fog.hlsli", shader().split("\n")[0])
        for name in "ab":
            self.write(name + ".hlsl", '#include "fog.hlsli"\n' + shader().split("\n")[1])
        self.write("fog.h", struct())
        (finding,) = self.lint()
        self.assertEqual(
            [(note["file"], note["message"]) for note in finding["notes"]],
            [("fog.hlsli", "the shader's bytes: `range` 0..8, `colour` 16..28, `density` 28..32, `height` 32..36, ..."),
             ("fog.h", "the host's bytes: `range` 0..8, `colour` 8..20, `density` 20..24, `height` 24..28, ...")])
        self.write("fog.hlsli", f"// shader-clippy: allow({RULE})\n" + shader().split("\n")[0])
        self.assertEqual(self.lint("--warn", "clippy::unused-suppression"), [])
