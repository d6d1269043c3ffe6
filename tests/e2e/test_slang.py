"""Slang: what is read, what rules see through, and how files and flags are found."""
from harness import CONFIG, ProjectTest

BARRIER = "barrier-in-divergent-cf"


def kernel(declarations, condition, setup="", n="slot"):
    """A barrier under `condition`, which depends on `n`."""
    return f"""
[shader("compute")] [numthreads(64, 1, 1)]
void run(uint slot : SV_GroupIndex, uint3 group : SV_GroupID, uint limit) {{
    let n = {n};
    {setup}
    if ({condition}) GroupMemoryBarrierWithGroupSync();
    results[group.x * 64 + slot] = 1;
}}
RWStructuredBuffer<uint> results;
{declarations}
"""


GATES = """
interface IGate { bool opens(uint n); bool closes(uint n) { return !opens(n); } }
struct Always : IGate { bool opens(uint n) { return true; } }
struct Above : IGate { uint least; bool opens(uint n) { return n > least; } }
"""

# Each is (declarations, condition, statements before it).
FEATURES = {
    "func": ("func twice(x : uint) -> uint { return 2 * x; }", "twice(n) > limit", ""),
    "constructor": ("struct S { uint a; uint b; __init(uint x) { a = 1; b = x; } }", "S(n).b > limit", ""),
    "nested list": ("struct S { uint2 a; uint b = 3; }", "s.a.y > s.b", "S s = { {0, n} };"),
    "getter": ("struct S { uint a; property b : uint { get { return a; } } }", "s.b > limit", "S s = { n };"),
    "setter": (
        "struct S { uint a; property uint b { get { return a; } set { a = newValue; } } }",
        "s.a > limit",
        "S s = {}; s.b += n;",
    ),
    "subscript": (
        "struct S { uint a; __subscript(uint x, uint y) -> uint { get { return a + y; } } }",
        "s[slot, n] > limit",
        "S s = {};",
    ),
    "extension": ("extension uint { bool isOdd() { return (this & 1) != 0; } }", "n.isOdd()", ""),
    "generic extension": (
        "struct Box<T> { T held; } extension<T> Box<T> { T open() { return held; } }",
        "Box<uint>(n).open() > limit",
        "",
    ),
    "static member": ("namespace a.b { struct S { static uint f(uint x) { return x; } } }", "a.b.S.f(n) > 1", ""),
    "generic": (GATES + "bool ask<G>(G g, uint n) where G : IGate { return g.opens(n); }", "ask(Above(3), n)", ""),
    "default method": (GATES, "Above(3).closes(n)", ""),
    "interface parameter": (GATES + "bool ask(IGate g, uint n) { return g.opens(n); }", "ask(Above(3), n)", ""),
    "interface value": (GATES, "g.opens(n)", "IGate g = Always(); if (limit > 1) g = Above(3);"),
    "overload by constraint": (
        GATES + "interface IOther {} uint f<T : IGate>(T t, uint n) { return n; }"
        " uint f<T : IOther>(T t, uint n) { return 0; }",
        "f(Always(), n) > limit",
        "",
    ),
    "associated type": (
        "interface I { associatedtype A; } struct S : I { typealias A = uint; }"
        " T.A same<T : I>(T.A x) { return x; }",
        "same<S>(n) > limit",
        "",
    ),
    "optional": ("", "o.value > limit", "Optional<uint> o = n;"),
    "pointer": ("struct Job { uint flag; } uniform Job* jobs;", "(jobs + n)->flag != 0", ""),
}

GRAMMAR = """
#language slang 2026
module grammar;
[Flags] enum Sides : uint { Left, Right, }
enum Failure { Odd }
public struct Pair<T, let N : int = 2> : IDifferentiable { T[N] items; no_diff uint tag = 0; }
extern static const int tuned = 4;
extern struct Linked : IShape;
interface IShape { static const int corners; property area : float { get; } __init(float size); }
[Differentiable] float square(float x,) { return x * x; }
int halve(int x) throws Failure { if ((x & 1) != 0) throw Failure.Odd; return x / 2; }
int total<each T>(expand each T terms) where T == int { return 0; }
uint lane() {
    __target_switch {
    case hlsl: __intrinsic_asm "WaveGetLaneIndex()";
    case spirv: return spirv_asm { result:$$uint = OpLoad builtin(SubgroupLocalInvocationId:uint); };
    }
}
RWStructuredBuffer<float> results;
[shader("compute")] [numthreads(64, 1, 1)]
void run(uint id : SV_DispatchThreadID, uniform IShape shape, uniform float* data) {
    var out = fwd_diff(square)(diffPair(1.0, 1.0)).d + *data + shape.area;
    let scale = (float x) => x * out;
    let both = (id, 2.0);
    Optional<Pair<Pair<int>>> maybe = none;
    if (let pair = maybe) out += pair.items[0].tag;
    if (shape is Linked && (Sides.Left | Sides.Right) - 1 < tuned) out += total(1, 2, 3);
    outer: for (int i = 0; i < tuned; ++i) for (;;) break outer;
    do { out += try halve(id); } catch (failure : Failure) { out = 0; }
    defer printf(R"(done: "%u")", lane());
    results[id] = scale(out) + both._1 + float[2](1, 2)[1];
}
"""


class Slang(ProjectTest):
    def test_rules_see_through_each_feature(self):
        for name, parts in FEATURES.items():
            self.write(f"{name} varies.slang", kernel(*parts))
            self.write(f"{name} agrees.slang", kernel(*parts, n="group.x"))
        self.assertCountEqual(self.fields("file rule", "."), [(f"{name} varies.slang", BARRIER) for name in FEATURES])

    def test_what_is_not_modelled_is_read_in_silence(self):
        self.write("grammar.slang", GRAMMAR)
        self.assertEqual(self.fields("line message", "grammar.slang"), [])

    def test_a_syntax_error_and_an_unknown_name_are_still_reported(self):
        self.write("a.slang", "func f( -> int { return 1; }\nvoid g() { missing(); }\n")
        self.assertEqual(self.fields("line rule", "a.slang"), [(1, "clippy::parse"), (2, "clippy::unresolved")])

    def test_an_interface_value_from_the_host_is_unknown(self):
        self.write("a.slang", kernel(GATES + "uniform IGate gate;", "gate.opens(n)"))
        self.assertEqual(self.lint("a.slang"), [])

    def test_a_struct_that_an_interface_value_never_holds_is_not_judged(self):
        never = "struct Never : IGate { bool opens(uint n) { return false; } }"
        setup = "IGate g = Always(); if (limit > 1) g = Never();"
        self.write("a.slang", kernel(GATES + never, "g.opens(n)", setup))
        self.assertEqual(self.lint("a.slang"), [])

    def test_a_generic_entry_point_is_checked(self):
        self.write("a.slang", kernel("", "n > limit").replace("void run(", "void run<T, let Size : int>("))
        self.assertEqual(self.fields("rule", "a.slang"), [BARRIER])

    def test_atomics_and_references_raise_no_false_alarm(self):
        declarations = """
groupshared Atomic<uint> count;
groupshared uint total;
void bump(__ref uint cell) { InterlockedAdd(cell, 1); }
"""
        setup = """
if (slot == 0) { count = 0; total = 0; }
GroupMemoryBarrierWithGroupSync();
count += n;
bump(total);
GroupMemoryBarrierWithGroupSync();
"""
        self.write("a.slang", kernel(declarations, "count.load() > total", setup))
        self.assertEqual(self.fields("message", "a.slang"), [])

    def test_what_assembly_gives_is_unknown(self):
        first = "spirv_asm { result:$$uint = OpGroupNonUniformBroadcastFirst Workgroup $n }"
        self.write("a.slang", kernel("", f"{first} > limit"))
        self.assertEqual(self.lint("a.slang"), [])

    def test_modules_are_found_and_keep_their_macros(self):
        self.write("lib/lane-tests.slang", "module lane_tests;\n#define OWN 1\n__include parts;\n")
        self.write(
            "lib/parts.slang",
            "implementing lane_tests;\n#if defined(OWN) || defined(USER)\n#error crossed\n#endif\n"
            "public bool isFirst(uint n) { return n == 0; }\n",
        )
        text = kernel("#define USER 1\nimport lib.lane_tests;", "isFirst(n)")
        self.write("passes/a.slang", text)
        self.assertEqual(self.fields("rule", "passes/a.slang"), [BARRIER])

    def test_a_missing_module_is_named(self):
        self.write("a.slang", "import absent.part;\n")
        self.assertEqual(self.fields("message", "a.slang"), ["cannot find module `absent.part`"])

    def test_a_slangc_line_or_the_config_makes_any_file_slang(self):
        self.write("a.hlsl", kernel("", "n > limit", n="VALUE"))
        line = ["slangc", "-target", "spirv", "-entry", "run", "-stage", "compute", "-DVALUE=slot", "-o", "a.spv"]
        self.assertEqual(self.fields("rule", "a.hlsl", "--", *line), [BARRIER])
        self.write(CONFIG, '[shader]\nsource-language = "slang"\n')
        self.assertEqual(self.fields("rule", "a.hlsl", "-DVALUE=slot"), [BARRIER])

    def test_a_script_gives_its_defines(self):
        self.write("a.slang", kernel("", "n > limit", n="VALUE"))
        self.write("build.sh", "slangc a.slang -DVALUE=slot -target spirv -o a.spv\n")
        self.assertEqual(self.fields("rule", "."), [BARRIER])

    def test_a_folder_run_leaves_out_glsl(self):
        self.write("crt.slang", "#version 450\n#pragma stage vertex\nvoid main() { gl_Position = vec4(0); }\n")
        self.write("a.slang", kernel("", "n > limit"))
        self.assertEqual(self.fields("file", "."), ["a.slang"])

    def test_mesh_counts_may_be_set_once_on_each_path(self):
        mesh = """
struct Vertex { float4 position : SV_Position; }
uniform uint count;
[shader("mesh")] [outputtopology("triangle")] [numthreads(1, 1, 1)]
void mesh(OutputVertices<Vertex, 1> corners, OutputIndices<uint3, 1> faces) {
    if (count == 0) { SetMeshOutputCounts(0, 0); %s }
    SetMeshOutputCounts(1, 0);
}
"""
        for leave, messages in (("return;", []), ("", ["`SetMeshOutputCounts` may run more than once"])):
            self.write("a.slang", mesh % leave)
            self.assertEqual(self.fields("message", "a.slang"), messages)

    def test_a_group_has_one_thread_along_an_axis_that_is_left_out(self):
        for size, rules in (("64", []), ("32, 2", []), ("128", [BARRIER]), ("64, 2", [BARRIER])):
            with self.subTest(size):
                self.write("a.slang", kernel("", "n < 64").replace("64, 1, 1", size))
                self.assertEqual(self.fields("rule", "--select", BARRIER, "a.slang"), rules)

    def test_precise_floats_are_not_folded(self):
        self.write("a.slang", '[shader("fragment")] float shade(float x) : SV_Target { return x != x ? 0 : x; }')
        for mode, rules in (("fast", ["nan-test-by-self-comparison"]), ("precise", [])):
            self.assertEqual(self.fields("rule", "a.slang", "--", "slangc", "-target", "dxil", "-fp-mode", mode), rules)

    def test_an_extension_makes_an_enum_member_callable(self):
        declarations = """
enum Limit { Low, High }
extension Limit { bool operator()(uint n) { return n > 3; } }
struct Gate { Limit limit; }
uniform Gate gate;
"""
        self.write("a.slang", kernel(declarations, "gate.limit(n)"))
        self.assertEqual(self.fields("rule", "a.slang"), [BARRIER])

    def test_a_mesh_shader_may_read_the_dispatched_payload(self):
        self.write(
            "a.slang",
            """
struct Payload { uint count; }
struct Vertex { float4 position : SV_Position; }
groupshared Payload handed;
[shader("amplification")] [numthreads(1, 1, 1)]
void task() { handed.count = 3; DispatchMesh(1, 1, 1, handed); }
[shader("mesh")] [outputtopology("triangle")] [numthreads(1, 1, 1)]
void mesh(OutputVertices<Vertex, 1> corners, OutputIndices<uint3, 1> faces) {
    SetMeshOutputCounts(1, 1);
    corners[0].position = handed.count;
    faces[0] = 0;
}
""",
        )
        self.assertEqual(self.fields("message", "a.slang"), [])
