#include "preprocess/preprocessor.hpp"

#include <gtest/gtest.h>

#include <deque>
#include <filesystem>

namespace clippy {
namespace {

struct Preprocessed {
    explicit Preprocessed(const std::string& text, const PreprocessOptions& options = {})
        : file("/snippet.hlsl", {text, {}}), stream(preprocess(cache, file, options, problems)) {}

    SourceCache cache;
    SourceFile file;
    Problems problems;
    TokenStream stream;
};

std::string expand(const std::string& text, const PreprocessOptions& options = {}) {
    const Preprocessed unit(text, options);
    std::string words;
    for (const Token& token : unit.stream.tokens)
        if (!token.is(TokenKind::End))
            words.append(words.empty() ? "" : " ").append(token.text.text());
    for (const Problem& problem : unit.problems)
        words += " !" + problem.message;
    return words;
}

TEST(Preprocess, ExpandsMacrosAsCDoes) {
    const std::pair<const char*, const char*> cases[] = {
        {"#define A A + B\n#define B A\nA", "A + A"},
        {"#define F(x) x * G\n#define G(x) F(x)\nF(2)(9)", "2 * 9 * G"},
        {"#define F(x) [x]\nF F(F(1)) F((a, b))", "F [ [ 1 ] ] [ ( a , b ) ]"},
        {"#define S(x) #x\n#define X(x) S(x)\n#define N 4\nS(N) X(N) S(a  \"b\")", R"("N" "4" "a \"b\"")"},
        {"#define J(a, b) a##b\n#define N 4\nJ(t, N) J(, x) J(x, ) J(float, 4) J(v, .x)",
         "tN x x float4 v . x"},
        {"#define J(a, b, c) k a##b##c\nJ(, , z) J(x, , z)", "k z k xz"},
        {"#define V(f, ...) f(0, ##__VA_ARGS__)\nV(g) V(g, 1, 2)", "g ( 0 ) g ( 0 , 1 , 2 )"},
        {"#define T(x) x x\nT(__COUNTER__) __COUNTER__", "0 0 1"},
        {"#line 40 \"other.hlsl\"\n__LINE__ __FILE__", "40 \"other.hlsl\""},
        {"#define F(a, b) a b\nF(1,\n#if 0\n2\n#else\n3\n#endif\n)", "1 3"},
        {"#define LONG 1 \\\r\n + 2\r\nLO\\\nNG // \\\nhidden", "1 + 2"},
        {"1.xxx 1.0.rg 0x1e+1 1e+1 1.#INF", "1 . xxx 1.0 . rg 0x1e + 1 1e+1 1.#INF"},
    };
    for (const auto& [text, expected] : cases)
        EXPECT_EQ(expand(text), expected) << text;
}

TEST(Preprocess, SplitsAnArgumentWhereTheMacroWouldLackSome) {
    const std::string macros = "#define F(a, b, c) a + b + c\n#define TWO x, g(y, z)\n";
    EXPECT_EQ(expand(macros + "F(1, TWO)"), "1 + x + g ( y , z )");
    EXPECT_EQ(expand(macros + "F(TWO)"), "x + g ( y , z ) + !macro `F` takes 3 arguments, but is given 1");
}

/// All that a reader of the stream can see, but for the numbers of its origins.
std::string describe(const TokenStream& stream) {
    std::string text;
    for (const Token& token : stream.tokens) {
        const FileRange used = stream.map.used(token.location());
        text += std::string(token.text.text()) + "@" + used.file->path() + std::to_string(used.begin) + "/" +
                std::to_string(stream.map.expansions(token.location()).size()) + " ";
    }
    for (const MacroEvent& event : stream.macroEvents)
        text += (event.definition ? "+" : "-") + std::string(event.name.text());
    for (const std::vector<Branch>* branches : {&stream.taken, &stream.inactive})
        for (const Branch& branch : *branches)
            text += " #" + std::to_string(branch.directive) + ":" + std::to_string(branch.macroEvents);
    for (const Pragma& pragma : stream.pragmas)
        text += " pragma:" + std::to_string(pragma.position);
    return text;
}

TEST(Preprocess, GivesTheSameWhateverOtherUnitsHaveRead) {
    const std::string folder = std::filesystem::temp_directory_path().generic_string();
    const auto addHeaders = [&](SourceCache& cache) {
        cache.files.overlay(folder + "/outer.h",
                            {.text = "#ifndef OUTER\n#define OUTER\n#define J(a, b) a##b\n#define F(x) [x]\n"
                                     "#if A > 1\nbig A\n#elif defined(B)\n#undef C\n#pragma p\n#endif\n"
                                     "F(F(C)) J(na, me)\n#include \"inner.h\"\n(1) __COUNTER__\n#endif\n"});
        cache.files.overlay(folder + "/inner.h", {.text = "word C\n#ifdef B\nF\n#endif\n"});
    };
    const std::string starts[] = {"",
                                  "#define A 2\n",
                                  "#define A 3\n",
                                  "#define B\n",
                                  "#define C 7 A\n",
                                  "#define name other\n",
                                  "#define word\n",
                                  "__COUNTER__ x\n",
                                  "#define OUTER\n"};
    SourceCache shared;
    addHeaders(shared);
    std::deque<SourceFile> files;
    for (int round = 0; round < 3; ++round) {
        for (const std::string& start : starts) {
            const SourceFile& file = files.emplace_back(
                folder + "/main.hlsl", DecodedText{.text = start + "#include \"outer.h\"\nF(C) end"});
            SourceCache fresh;
            addHeaders(fresh);
            Problems problems;
            EXPECT_EQ(describe(preprocess(shared, file, {}, problems)),
                      describe(preprocess(fresh, file, {}, problems)))
                << start;
            EXPECT_TRUE(problems.empty());
        }
    }
}

TEST(Preprocess, EvaluatesConditions) {
    for (const std::string condition :
         {"defined A && !defined(B)", "HAS_A", "-1 > 0u", "0 ? 1 / 0 : 1", "1 || 1 % 0", "'a' == 97",
          "UNSET == 0", "(2 + 3) * 4 == 20 && 1 << 4 == 0x10", "__HLSL_VERSION == 2021",
          "!__has_include(\"none.h\")", "true"})
        EXPECT_EQ(expand("#define A\n#define HAS_A defined(A)\n#if " + condition +
                         "\nyes\n#elif 1\nno\n#else\nno\n#endif"),
                  "yes")
            << condition;
}

TEST(Preprocess, IgnoresWhateverIsInactive) {
    EXPECT_EQ(expand("#if 0\ndon't \"\n#bad\n#if 1\n#error no\n#endif\n#endif\nok"), "ok");
}

TEST(Preprocess, ReportsErrorsAndGoesOn) {
    EXPECT_EQ(expand("#if 1 +\na\n#endif\n#endif\nb"),
              "b !expected a value in the condition !this directive has no `#if` before it");
    EXPECT_EQ(expand("#ifdef A\na"), " !this conditional has no `#endif`");
}

TEST(Preprocess, PredefinesTheTarget) {
    PreprocessOptions options;
    options.target.profile = {Stage::Compute, 606};
    options.target.spirv = true;
    options.defines = {"FLAG", "SUM(a)=a+1"};
    EXPECT_EQ(
        expand("__SHADER_TARGET_STAGE __SHADER_STAGE_COMPUTE __SHADER_TARGET_MINOR __spirv__ FLAG SUM(2)",
               options),
        "5 5 6 1 1 2 + 1");
}

TEST(Preprocess, TokensKnowWhereTheyCameFrom) {
    const Preprocessed unit("#define INNER(x) x + 1\n#define OUTER(y) INNER(y)\nOUTER(a * b) - c");
    const TokenStream& stream = unit.stream;
    EXPECT_EQ(stream.shown(0).text(), "a");
    EXPECT_EQ(stream.shown(3).text(), "OUTER(a * b)");
    const std::vector<ExpansionStep> steps = stream.map.expansions(stream.tokens[3].location());
    ASSERT_EQ(steps.size(), 2U);
    EXPECT_EQ(steps[0].macro.text(), "INNER");
    EXPECT_EQ(steps[1].written.text(), "INNER");

    const auto editable = [&](TokenRange range) {
        const std::optional<FileRange> text = stream.editable(range);
        return text ? text->text() : "none";
    };
    EXPECT_EQ(editable({0, 2}), "a * b");
    EXPECT_EQ(editable({0, 6}), "OUTER(a * b) - c");
    EXPECT_EQ(editable({2, 4}), "none");
}

} // namespace
} // namespace clippy
