#include "random_shader.hpp"

#include <fmt/core.h>

namespace clippy::test {
namespace {

/// Fills in each `$x` of a pattern from left to right, so that the order of the dice does not depend on the
/// compiler. Variables and the host's constants stay small, since the analysis takes their sums not to
/// overflow. What an expression makes of them, and what `Marks` holds, may be any word.
class Generator {
public:
    explicit Generator(std::uint32_t seed) : dice_(seed) {}

    RandomShader run() {
        RandomShader shader;
        using Size = std::array<std::uint32_t, 3>;
        size_ = shader.launch.groupSize = dice_.pick<Size>({{16, 1, 1},
                                                            {32, 1, 1},
                                                            {12, 1, 1},
                                                            {8, 1, 1},
                                                            {4, 4, 1},
                                                            {8, 2, 1},
                                                            {2, 2, 2},
                                                            {6, 4, 1},
                                                            {4, 1, 1}});
        shader.launch.waveSize = dice_.pick<std::uint32_t>({4, 8, 16, 32});
        shader.launch.groups = {{dice_.below(5), dice_.below(3), 0}};
        shader.launch.memory = [salt = dice_.below(1000)](const ir::Cell& cell, ScalarKind) -> double {
            constexpr std::array<double, 5> marks = {0xFFFFFFFF, 3, 0x80000000, 0, 0x7FFFFFFF};
            if (cell.root->name.text() == "Marks")
                return marks[static_cast<std::size_t>(cell.coordinates[0] + salt) % marks.size()];
            const std::int64_t place = cell.type->object ? cell.coordinates[0] % 11 : cell.root->token;
            return static_cast<double>((cell.offset * 7 + place * place * 5 + salt) % 11);
        };
        shader.text =
            "cbuffer Constants { uint c0, c1, c2; };\nStructuredBuffer<uint> Data, Marks;\ngroupshared uint "
            "Shared[4];\n"
            "struct Pair { uint a; uint2 b; uint Bump(uint by) { a = (a + by) & 63; return b.y; } };\n"
            "Pair Turn(Pair p, uint by) { Pair q = { p.b.x, uint2(by & 63, p.a) }; return q; }\n"
            "static uint state = 1, gi;\nstatic uint3 id, local, group;\n";
        for (const std::uint32_t count = dice_.below(3); functions_ < count; ++functions_)
            shader.text +=
                fmt::format("uint F{}(uint v0, inout uint v1) {{\n", functions_) +
                expand(
                    "uint v2 = $l; Pair p = { $l, $l, 2 }; uint list[3] = { 1, $l, 3 };\n$B return $e;\n}\n");
        inMain_ = true;
        if (isLine() && dice_.oneIn(3))
            shader.text += fmt::format("[WaveSize({})]\n", shader.launch.waveSize);
        shader.text += fmt::format("[numthreads({}, {}, {})]\n", size_[0], size_[1], size_[2]);
        shader.text += expand("void main(uint3 a : SV_DispatchThreadID, uint3 b : SV_GroupThreadID, uint3 c "
                              ": SV_GroupID, uint d : SV_GroupIndex) {\n"
                              "id = a; local = b; group = c; gi = d;\nuint v0 = c0, v1 = $l, v2 = 0; Pair p "
                              "= { c1, 1, $l }; uint list[3] = { 0, c2, 2 };\n$B$B"
                              "if (v0 + v1 > v2) state = p.a + p.b.x;\n}\n");
        return shader;
    }

private:
    bool isLine() const { return size_[1] == 1; }

    std::string expand(std::string_view pattern) {
        std::string text;
        for (std::size_t at = 0; at < pattern.size(); ++at)
            text += pattern[at] == '$' ? part(pattern[++at]) : std::string(1, pattern[at]);
        return text;
    }

    std::string part(char kind) {
        switch (kind) {
        case 'n': return dice_.number(9);
        case 'p': return dice_.word({"2u", "4u", "8u", "16u", "32u", "3u", "12u"});
        case 'o': return dice_.word({"<", "<=", ">", ">=", "==", "!="});
        case 'i': return dice_.word({"gi", "gi", "id.x", "id.y", "local.x", "local.y", "local.z"});
        case 'l':
            return expand(
                dice_.word({"$n", "$n", "c0", "c1", "group.x", "id.z", "$i", "WaveGetLaneCount()"}));
        case 'v':
            return dice_.word(
                {"v0", "v1", "v2", "v0", "v1", "v2", "p.a", "p.b.x", "p.b.y", "state", "list[1]"});
        case 'k':
            return dice_.word({"0xffffffffu", "~0u", "0xfffffffeu", "0xfffffff8u", "0x80000000u",
                               "0x7fffffffu", "0x7ffffffcu", "0x40000000u", "0xffffu", "0xfffcu", "0x8000u",
                               "0x10000u"});
        case 'w': return nested(wordDepth_, 2, "($i + $k)", [&] { return word(); });
        case 'f': return nested(floatDepth_, 2, "float($l)", [&] { return real(); });
        case 'e': return nested(expressionDepth_, 3, "$v", [&] { return expression(); });
        case 'c': return nested(expressionDepth_, 3, "($v $o $n)", [&] { return condition(); });
        case 's': return nested(statementDepth_, 4, "$v = $l;\n", [&] { return statement(); });
        case 'L': {
            ++loops_;
            std::string body = expand("{\n$B}\n");
            --loops_;
            return body;
        }
        default: return expand(dice_.word({"$s", "$s$s", "$s$s$s"}));
        }
    }

    template <class Make>
    std::string nested(int& depth, int deepest, std::string_view leaf, Make make) {
        ++depth;
        std::string text = expand(depth > deepest ? std::string(leaf) : make());
        --depth;
        return text;
    }

    /// Any 32 bits.
    std::string word() {
        return dice_.word({"$k",
                           "$i",
                           "Marks[$i]",
                           "Marks[$i]",
                           "Marks[$e]",
                           "($i + $k)",
                           "($i - $n)",
                           "($e - $e)",
                           "($w + $n)",
                           "($w - $i)",
                           "($w + $k)",
                           "($i * $k)",
                           "($i << 29)",
                           "~$w",
                           "($e | $k)",
                           "($w ^ $k)",
                           "($w & $k)",
                           "($w >> 3)",
                           "($w / $p)",
                           "($w % $p)",
                           "min($w, $k)",
                           "($c ? $k : $e)",
                           "uint(-int($e))",
                           "uint(int($w) >> 2)",
                           "uint(int($w) / 4)",
                           "uint(int($w) % 4)",
                           "uint(abs(int($w)))",
                           "uint(int16_t($w))",
                           "uint(uint16_t($i) + uint16_t($k))",
                           "uint(uint16_t($w) / uint16_t(4))",
                           "uint((uint64_t($w) + $i) >> 32)",
                           "uint((int64_t(int($w)) - $i) >> 2)",
                           "asuint($f)"});
    }

    std::string real() {
        return dice_.word({"float($e)", "float($i)", "float(int($i) - 4)", "float($w)", "($f * 0.25)",
                           "($f / 8)", "($f + $f)", "($f - $f)", "floor($f)", "frac($f)", "saturate($f)",
                           "abs($f)", "min($f, $f)", "float(half($n))"});
    }

    std::string expression() {
        if (dice_.oneIn(8))
            return dice_.word({"($w & 63)", "($w >> 27)", "($w % $p)", "($w / 0x10000000u)",
                               "uint(clamp($f, 0, 63))", "((uint2($e, $l) + p.b).y & 63)",
                               "(uint3($i, $l, $e) / $p)[$l % 3]", "Turn(p, $e).b.x"});
        if (functions_ != 0 && dice_.oneIn(12))
            return fmt::format("F{}($e, v1)", dice_.below(functions_));
        if (isLine() && dice_.oneIn(40))
            return dice_.word(
                {"(gi / WaveGetLaneCount())", "(gi - WaveGetLaneIndex())", "uint(gi < WaveGetLaneCount())"});
        if (dice_.oneIn(6))
            return dice_.word({"WaveActiveMax($e)", "WaveReadLaneFirst($e)", "(WaveActiveSum($e) & 63)",
                               "(WavePrefixSum($e) & 63)", "WaveGetLaneIndex()", "WaveReadLaneAt($e, $e)",
                               "QuadReadAcrossX($e)", "QuadReadLaneAt($e, $l)", "WaveActiveCountBits($c)",
                               "(WaveActiveBallot($c).x & 63)", "WaveActiveBitOr($e)"});
        return dice_.word({"$v",
                           "$v",
                           "$v",
                           "$v",
                           "$l",
                           "$l",
                           "($e + $e)",
                           "($e * $n)",
                           "(($e - $e) & 31)",
                           "($e / $p)",
                           "(($i + $n) / $p)",
                           "($i * $p + $e >> 2)",
                           "($e % $p)",
                           "($e ^ $e)",
                           "($e & 12)",
                           "min($e, $e)",
                           "($c ? $e : $e)",
                           "Data[$e]",
                           "list[$e % 3]",
                           "p.Bump($l)",
                           "Shared[$l % 4]"});
    }

    std::string condition() {
        if (dice_.oneIn(3))
            return dice_.word({"($w $o $k)", "($w $o $k)", "($w $o $w)", "($w $o $p)", "(int($w) $o 0)",
                               "(int($w) $o int($w))", "(int($i) - 5 $o -1)",
                               "(uint16_t($w) $o uint16_t($k))", "(int16_t($w) $o 0)",
                               "(uint64_t($w) + $i $o $k)", "(int64_t(int($w)) $o 0)", "bool($w & $k)",
                               "($f $o $f)", "($f $o 0.5)", "any(uint2($e, $w) == $k)",
                               "all(int2($w, $i) $o 4)"});
        return dice_.word({"($e $o $e)", "($e $o $e)", "($v $o $n)", "($l $o $l)", "($i $o $p)",
                           "($i + $e $o $i + $l)", "($i - $p $o $p)", "($c && $c)", "($c || $c)", "!$c",
                           "WaveActiveAnyTrue($c)", "QuadAll($c)", "WaveIsFirstLane()",
                           "WaveActiveAllEqual($e)"});
    }

    std::string loop() {
        const std::string counter = fmt::format("k{}", counters_++);
        const std::uint32_t threads = size_[0] * size_[1] * size_[2];
        switch (dice_.below(6)) {
        case 0:
            return fmt::format("for (uint {0} = gi; {0} < {1}; {0} += {2}) $L", counter,
                               threads * 2 + dice_.below(2) * 3, threads);
        case 1:
            return fmt::format("for (uint {0} = id.x, {0}End = id.x + $l % 4; {0} < {0}End; ++{0}) $L",
                               counter);
        case 2: return fmt::format("{{ uint {0} = 0; do $L while (++{0} < 3 && $c); $v = {0}; }}\n", counter);
        case 3: return fmt::format("{{ uint {0} = 0; while ({0}++ < $e % 4) $L $v = {0}; }}\n", counter);
        default: return fmt::format("for (uint {0} = 0; {0} < $l % 4; {0}++) {{ $v += {0}; $L }}\n", counter);
        }
    }

    std::string statement() {
        if (loops_ != 0 && dice_.oneIn(4))
            return dice_.word({"if ($c) break;\n", "if ($c) continue;\n", "if ($c) { $v = $l; break; }\n"});
        if (dice_.oneIn(12))
            return inMain_ ? "if ($c) return;\n" : "if ($c) return $e;\n";
        if (loops_ < 2 && dice_.oneIn(6))
            return loop();
        return dice_.word(
            {"$v = $e & 63;\n", "$v = $e & 63;\n", "$v = $l;\n", "$v = $n;\n", "list[$e % 3] = $e & 63;\n",
             "if ($c) {\n$B}\n", "if ($c) {\n$B} else {\n$B}\n", "if ($c) $v = $n;\n",
             "switch ($e % 4) {\ncase 0: $B break;\ncase 1: $B\ndefault: $B break;\ncase 3: $B}\n",
             "Shared[$e % 4] = $e & 63;\n", "GroupMemoryBarrierWithGroupSync();\n"});
    }

    Dice dice_;
    std::array<std::uint32_t, 3> size_{};
    std::uint32_t functions_ = 0;
    int expressionDepth_ = 0;
    int wordDepth_ = 0;
    int floatDepth_ = 0;
    int statementDepth_ = 0;
    int loops_ = 0;
    int counters_ = 0;
    bool inMain_ = false;
};

} // namespace

RandomShader makeRandomShader(std::uint32_t seed) {
    return Generator(seed).run();
}

} // namespace clippy::test
