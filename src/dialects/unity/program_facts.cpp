#include "dialects/unity/program_facts.hpp"

#include "source/paths.hpp"

#include <map>

namespace clippy::unity {
namespace {

FileRange rangeOfWords(const SourceFile& file, std::span<const Token> words) {
    return {&file, words.front().offset, words.back().offset + words.back().location().length};
}

const LexedFile& fileOfPragma(const TokenStream& stream, const Pragma& pragma) {
    return **std::ranges::find_if(stream.files, [&](const LexedFile* file) {
        return std::less_equal()(file->tokens.data(), pragma.words.data()) &&
               std::less_equal()(pragma.words.data(), &file->tokens.back());
    });
}

/// Unity heeds the pragmas of a header only if each include on the way there is an `#include_with_pragmas`.
class PlainIncludes {
public:
    PlainIncludes(const TokenStream& stream, std::span<const TokenRange> segments) : stream_(stream) {
        const LexedFile* main = *std::ranges::find(stream.files, stream.mainFile, &LexedFile::source);
        blame_[main] = {};
        // Whatever can be reached with its pragmas is found before any plain include is followed.
        std::vector<const LexedFile*> reached = {main};
        for (const bool followsPlain : {false, true})
            for (std::size_t at = 0; at < reached.size(); ++at)
                follow(*reached[at], at == 0 ? segments : std::span<const TokenRange>(), followsPlain,
                       reached);
    }

    /// The `include` of the first plain directive on the way to the file; no file if there is none, or none
    /// is known.
    FileRange blameFor(const LexedFile& file) const {
        const auto found = blame_.find(&file);
        return found == blame_.end() || isUnsure_ ? FileRange() : found->second;
    }

private:
    void follow(const LexedFile& file, std::span<const TokenRange> segments, bool followsPlain,
                std::vector<const LexedFile*>& reached) {
        for (const Directive& directive : file.directives) {
            const auto holds = [&](TokenRange segment) {
                return segment.first <= directive.hash && directive.hash < segment.last;
            };
            if (directive.kind != Directive::Kind::Include || file.operands(directive).empty() ||
                (!segments.empty() && std::ranges::none_of(segments, holds)))
                continue;
            const Token& word = file.tokens[directive.hash + 1];
            const Token& quoted = file.operands(directive)[0];
            const bool isPlain = word.text == "include";
            isUnsure_ = isUnsure_ || (!isPlain && !quoted.is(TokenKind::String));
            if ((isPlain && !followsPlain) || !quoted.is(TokenKind::String))
                continue;
            const std::string path =
                withForwardSlashes(std::string(quoted.text.text().substr(1, quoted.text.text().size() - 2)));
            const FileRange blame =
                blame_[&file].file || !isPlain ? blame_[&file] : rangeOfWords(*file.source, {&word, 1});
            for (const LexedFile* header : stream_.files)
                if (equalsIgnoringCase(paths::fileName(header->source->path()), paths::fileName(path)) &&
                    blame_.emplace(header, blame).second)
                    reached.push_back(header);
        }
    }

    const TokenStream& stream_;
    std::map<const LexedFile*, FileRange> blame_;
    /// A macro names a file whose pragmas count.
    bool isUnsure_ = false;
};

bool declaresKeywords(std::string_view name) {
    return name.starts_with("multi_compile") || name.starts_with("shader_feature") ||
           name.starts_with("dynamic_branch");
}

rules::KeywordLine readKeywordLine(const SourceFile& file, std::span<const Token> words) {
    constexpr std::string_view suffixes[] = {"local",  "vertex",   "fragment",  "hull",
                                             "domain", "geometry", "raytracing"};
    const std::vector<std::string_view> parts = split(words[0].text.text(), "_");
    rules::KeywordLine line{.at = rangeOfWords(file, words), .isFeature = parts[0] == "shader"};
    // The words after a shortcut such as `multi_compile_fwdbase` are its options.
    if (!std::all_of(parts.begin() + 2, parts.end(),
                     [&](std::string_view part) { return isAmong(part, suffixes); }))
        return line;
    for (const Token& word : words.subspan(1)) {
        if (word.text.text().find_first_not_of('_') == std::string_view::npos)
            line.mayBeOff = true;
        else if (word.isName())
            line.keywords.push_back({word.text, rangeOfWords(file, {&word, 1})});
    }
    line.mayBeOff = line.mayBeOff || (parts[0] != "multi" && line.keywords.size() == 1);
    return line;
}

bool lacksHeaders(const TokenStream& stream, const Problems& problems) {
    const auto includesLargeStandIn = [](const LexedFile* file) {
        return file->source->isStandIn() && (file->source->path().ends_with("pipeline.hlsl>") ||
                                             file->source->path().ends_with("lighting.hlsl>"));
    };
    return std::ranges::count(problems, Problem::Kind::Include, &Problem::kind) != 0 ||
           std::ranges::any_of(stream.files, includesLargeStandIn);
}

} // namespace

ProgramFacts readProgramFacts(SourceCache& cache, const Job& job, const ProgramBlock* block) {
    Problems problems;
    sema::UnitOptions options = job.options;
    options.needsNoTokens = true;
    const TokenStream stream = preprocess(cache, *job.file, options, problems);
    ProgramFacts facts{.program = block ? block->surroundings : rules::UnityProgram()};
    rules::UnityProgram& program = facts.program;
    const auto hasPragma = [&](std::string_view name) {
        return std::ranges::any_of(stream.pragmas, [&](const Pragma& pragma) {
            return !pragma.words.empty() && pragma.words[0].text == name;
        });
    };
    program.isSurface = hasPragma("surface");
    program.hasStageAfterVertex = hasPragma("geometry") || hasPragma("domain");
    program.lacksHeaders = lacksHeaders(stream, problems);
    // A header on its own shows neither how it is included, nor all that tests its keywords.
    const bool isShader = block || hasPragma("kernel");
    std::optional<PlainIncludes> includes;
    for (const Pragma& pragma : stream.pragmas) {
        if (pragma.words.empty())
            continue;
        if (isShader && declaresKeywords(pragma.words[0].text.text())) {
            const LexedFile& file = fileOfPragma(stream, pragma);
            rules::KeywordLine& line =
                program.keywordLines.emplace_back(readKeywordLine(*file.source, pragma.words));
            // For compute and surface shaders, Unity reads the pragmas of every file.
            if (file.source != job.file && block && !program.isSurface)
                line.plainInclude =
                    (includes ? *includes : includes.emplace(stream, job.options.segments)).blameFor(file);
            if (line.plainInclude.file)
                continue;
        }
        facts.pragmas.push_back(wordsOf(spell(pragma.words)));
    }
    return facts;
}

} // namespace clippy::unity
