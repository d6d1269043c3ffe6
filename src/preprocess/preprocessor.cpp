#include "preprocess/preprocessor.hpp"

#include "preprocess/condition.hpp"
#include "preprocess/expander.hpp"
#include "preprocess/forced_branches.hpp"
#include "preprocess/predefined.hpp"
#include "preprocess/slang_modules.hpp"
#include "preprocess/stretches.hpp"
#include "source/paths.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <unordered_set>

namespace clippy {
namespace {

using Kind = Directive::Kind;

/// Walks the unit's files, carries out their directives and hands the active text to the expander.
class Preprocessor final : Expander::Host {
public:
    Preprocessor(SourceCache& cache, const PreprocessOptions& options, Problems& problems)
        : cache_(cache), options_(options), problems_(problems),
          expander_(*this, stream_.map, cache.names, options.target.legacyMacros) {}

    std::span<const BranchId> forced;

    TokenStream run(const SourceFile& file) {
        constexpr std::size_t typicalUnit = 131072;
        stream_.mainFile = &file;
        const std::vector<Token>& written = cache_.lexed(file).tokens;
        stream_.tokens.reserve(typicalUnit + (options_.segments.empty() ? written.size() : 0));
        stream_.map.reserve(typicalUnit / 8);
        Token end = written.back();
        if (options_.segments.empty())
            enter(file, {});
        for (auto segment = options_.segments.rbegin(); segment != options_.segments.rend(); ++segment)
            enterSegment(file, *segment);
        if (!options_.segments.empty())
            end.offset = written[options_.segments.back().last].offset;

        for (auto header = options_.engineHeaders.rbegin(); header != options_.engineHeaders.rend(); ++header)
            enterStandIn(**header, {});
        std::string commandLine = predefinedMacros(options_.target, options_.defines);
        for (const std::string& path : options_.forcedIncludes)
            commandLine += fmt::format("#include \"{}\"\n", path);
        const SourceFile& commands = cache_.files.builtIn(std::string(commandLineName), commandLine);
        enter(commands, {});
        for (auto prelude = options_.preludes.rbegin(); prelude != options_.preludes.rend(); ++prelude)
            enter(**prelude, {});
        expander_.expandUnit(stream_.tokens);
        if ((stream_.isSlang = options_.target.isSlang()))
            readModules(file, commands);
        stream_.tokens.push_back(end);
        return std::move(stream_);
    }

private:
    struct OpenFile {
        const LexedFile* file = nullptr;
        std::uint32_t origin = 0;
        std::uint32_t token = 0;
        std::uint32_t directive = 0;
        /// The token before which it ends.
        std::uint32_t end = 0;
        IncludeContext* context = nullptr;
        bool isShared = false;
        bool startsStretch = false;
        std::int64_t lineShift = 0;
        std::string presumedName;
    };

    /// Appends each Slang module that the tokens so far import, once, and with only the command line's
    /// macros.
    void readModules(const SourceFile& file, const SourceFile& commands) {
        std::unordered_set<std::string_view> read = {file.identity()};
        std::size_t undefined = 0;
        for (std::uint32_t at = 0; at < position(); ++at) {
            const std::optional<ModuleReference> reference = moduleReferenceAt(stream_.tokens, at);
            if (!reference)
                continue;
            const Location place = stream_.tokens[at + 1].location();
            const std::array importers = {&file, stream_.map.outermost(place).file};
            const std::string path = findModule(cache_.files, options_.includes, *reference, importers);
            const SourceFile* module = path.empty() ? nullptr : cache_.files.load(path).file.get();
            if (!module && !reference->isOptional && missing_.insert(reference->name).second) {
                report(Problem::Kind::Include, place, fmt::format("cannot find module `{}`", reference->name),
                       "give its folder with `-I FOLDER`, or `include-directories = [\"FOLDER\"]` under "
                       "`[shader]` in the config. If the build generates it, build first");
                // A name in capitals is most likely a macro that the host defines.
                if (std::ranges::none_of(reference->name, isLower))
                    problems_.back().kind = Problem::Kind::Unresolved;
                // Any name in the unit may be one of its names.
                problems_.back().position = 0;
                problems_.back().subject = reference->name;
            }
            if (!module || !read.insert(module->identity()).second)
                continue;
            for (const std::size_t count = stream_.macroEvents.size(); undefined < count; ++undefined) {
                if (const MacroEvent event = stream_.macroEvents[undefined]; event.definition) {
                    expander_.undefine(event.name);
                    stream_.macroEvents.push_back({.name = event.name});
                }
            }
            includedOnce_ = {};
            stream_.moduleStarts.push_back(position());
            enter(*module, place);
            enter(commands, {});
            expander_.expandUnit(stream_.tokens);
        }
    }

    void enter(const SourceFile& source, Location cause) {
        enter(cache_.lexed(source), cause, contextWithin(source));
    }

    IncludeContext& contextWithin(const SourceFile& source) {
        return IncludeMemo::within(open_.empty() ? outermost_ : *open_.back().context, source);
    }

    void enter(const LexedFile& file, Location cause, IncludeContext& context) {
        const SourceFile& source = *file.source;
        const bool isShared = &source != stream_.mainFile && !file.hasOpenConditional && forced.empty() &&
                              source.path() != commandLineName;
        Origin origin;
        origin.file = &source;
        open_.push_back({.file = &file,
                         .origin = expander_.addOrigin(origin, cause),
                         .end = static_cast<std::uint32_t>(file.tokens.size() - 1),
                         .context = &context,
                         .isShared = isShared,
                         .startsStretch = isShared});
        openSources_.push_back(&source);
        if (!seen_.insert(&file).second)
            return;
        stream_.files.push_back(&file);
        if (file.unterminatedComment)
            error({open_.back().origin, *file.unterminatedComment, 2}, "this comment is never closed");
        if (!file.hasOpenConditional)
            return;
        for (const Directive& directive : file.directives)
            if (directive.error && directive.kind != Kind::Invalid)
                error(placeOf(directive), directive.error);
    }

    void enterSegment(const SourceFile& source, TokenRange segment) {
        enter(source, {});
        OpenFile& top = open_.back();
        const std::vector<Directive>& directives = top.file->directives;
        top.token = segment.first;
        top.end = segment.last;
        top.directive = static_cast<std::uint32_t>(
            std::ranges::lower_bound(directives, segment.first, {}, &Directive::hash) - directives.begin());
    }

    void enterStandIn(const SourceFile& source, Location cause) {
        if (!std::exchange(includedOnce_[cache_.lexed(source).identity], true))
            enter(source, cause);
    }

    TokenRun nextRun(bool isIdle) override {
        while (!open_.empty()) {
            OpenFile& top = open_.back();
            const LexedFile& file = *top.file;
            const bool more =
                top.directive < file.directives.size() && file.directives[top.directive].hash < top.end;
            const std::uint32_t stop = more ? file.directives[top.directive].hash : top.end;
            if (top.token >= stop && (!more || file.directives[top.directive].endsStretch))
                endStretch(top, isIdle);
            else if (std::exchange(top.startsStretch, false) && isIdle && replayStretch(top))
                continue;
            if (top.token < stop) {
                const std::uint32_t first = std::exchange(top.token, stop);
                return {std::span(file.tokens).subspan(first, stop - first), top.origin};
            }
            if (more) {
                const std::uint32_t index = top.directive;
                resumeAfter(index);
                carryOut(file.directives[index], index);
            } else {
                open_.pop_back();
                openSources_.pop_back();
            }
        }
        return {};
    }

    void endStretch(OpenFile& top, bool isIdle) {
        if (!isIdle)
            sharer_.spoil();
        sharer_.finish({top.token, top.directive});
        top.startsStretch = top.isShared;
    }

    bool replayStretch(OpenFile& top) {
        const std::optional<FilePosition> end =
            sharer_.replayOrStart(top.file->sites[top.directive], top.origin);
        if (end) {
            top.token = end->token;
            top.directive = end->directive;
        }
        return end.has_value();
    }

    void resumeAfter(std::uint32_t index) {
        OpenFile& top = open_.back();
        const bool inFile = index < top.file->directives.size();
        top.token = static_cast<std::uint32_t>(inFile ? top.file->directives[index].end
                                                      : top.file->tokens.size() - 1);
        top.directive = index + 1;
    }

    void carryOut(const Directive& directive, std::uint32_t index) {
        const LexedFile& file = *open_.back().file;
        const std::span<const Token> operands = file.operands(directive);
        expander_.spend(1, placeOf(directive));
        switch (directive.kind) {
        case Kind::If:
        case Kind::IfDefined:
        case Kind::IfNotDefined: return skipBranches(index, true);
        case Kind::ElseIf:
        case Kind::Else: return skipBranches(index, false);
        case Kind::Define: return define(file.macros[directive.macro]);
        case Kind::Undefine:
            stream_.macroEvents.push_back({.name = macroOperand(directive)});
            return expander_.undefine(stream_.macroEvents.back().name);
        case Kind::Include: return include(directive);
        case Kind::Line: return setLine(directive);
        case Kind::Invalid:
            if (options_.target.isSlang() && isSlangDirective(file.tokens[directive.hash + 1].text.text()))
                return;
            return error(placeOf(directive), directive.error);
        case Kind::Error: return reportErrorDirective(directive);
        case Kind::Pragma:
            if (!operands.empty() && operands[0].text == "once")
                includedOnce_[file.identity] = true;
            else
                stream_.pragmas.push_back({operands, position()});
            return;
        case Kind::EndIf:
        case Kind::Ignored: return;
        }
    }

    void define(const MacroDefinition& macro) {
        if (macro.file->isStandIn() && expander_.isDefined(macro.name))
            return;
        expander_.define(macro, macro.file->path() == commandLineName &&
                                    std::ranges::count(options_.openDefines, macro.name.text()) != 0);
        stream_.macroEvents.push_back({macro.name, &macro});
    }

    void reportErrorDirective(const Directive& directive) {
        report(Problem::Kind::Unresolved, placeOf(directive),
               "#error " + spell(open_.back().file->operands(directive)),
               "if the shader needs a define, set it with `-D` or under `[shader] defines`");
        problems_.back().isErrorDirective = true;
        problems_.back().subject = problems_.back().message;
    }

    /// Moves to the first branch from `index` that holds, or past the conditional if one was taken before.
    void skipBranches(std::uint32_t index, bool choosing) {
        const LexedFile& file = *open_.back().file;
        const std::vector<Directive>& directives = file.directives;
        const auto branchAt = [&](std::uint32_t directive) {
            return Branch{.file = &file,
                          .directive = directive,
                          .macroEvents = static_cast<std::uint32_t>(stream_.macroEvents.size())};
        };
        for (; index < directives.size() && directives[index].kind != Kind::EndIf;
             index = directives[index].next) {
            const Directive& arm = directives[index];
            const bool isTaken = choosing && (forced.empty() ? holds(arm) : holdsIfForced(file, index));
            const bool isIncludeGuard =
                arm.hash == 0 && arm.next + 1 == directives.size() && arm.kind == Kind::IfNotDefined;
            if (!isIncludeGuard)
                (isTaken ? stream_.taken : stream_.inactive).push_back(branchAt(index));
            if (isTaken)
                break;
        }
        resumeAfter(index);
    }

    bool holdsIfForced(const LexedFile& file, std::uint32_t arm) {
        for (const auto& [other, directive] : forced)
            if (other == &file && file.directives[directive].conditional == file.directives[arm].conditional)
                return directive == arm;
        return holds(file.directives[arm]);
    }

    bool holds(const Directive& directive) {
        if (directive.kind == Kind::Else)
            return true;
        if (directive.kind == Kind::IfDefined || directive.kind == Kind::IfNotDefined)
            return expander_.isDefined(macroOperand(directive)) == (directive.kind == Kind::IfDefined);
        ConditionResult result = evaluateCondition(expander_.expandCondition(operandsOf(directive)));
        if (!result.error.empty())
            report(result.errorKind, placeOf(directive), std::move(result.error));
        return result.holds;
    }

    Name macroOperand(const Directive& directive) {
        const std::span<const Token> operands = open_.back().file->operands(directive);
        if (!operands.empty() && operands[0].isWord())
            return operands[0].text;
        error(placeOf(directive), "expected a macro's name");
        return cache_.names.intern("");
    }

    TokenRun operandsOf(const Directive& directive) const {
        return {open_.back().file->operands(directive), open_.back().origin};
    }

    void include(const Directive& directive) {
        const Location at = placeOf(directive);
        IncludeContext& context = *open_.back().context;
        // An editor may have revised the main file since.
        if (const IncludeContext::Found found = context.recall(&directive);
            found.file && found.file->source->identity() != stream_.mainFile->identity())
            return enterHeader(found, at);
        const std::span<const Token> operands = open_.back().file->operands(directive);
        std::optional<std::string> name = includedName(operands);
        bool isAngled = name && operands[0].is(TokenKind::Less);
        const bool isWrittenOut = name.has_value();
        if (!name) {
            const std::vector<Token> expanded = expander_.expandOperands(operandsOf(directive));
            name = includedName(expanded);
            isAngled = name && expanded[0].is(TokenKind::Less);
        }
        if (!name && !operands.empty() && operands[0].isWord())
            return report(Problem::Kind::Include, at,
                          fmt::format("`{}` does not expand to a file's name", operands[0].text.text()),
                          "define it with `-D` or under `[shader] defines`");
        if (!name)
            return error(at, "expected \"file\" or <file> after `#include`");

        const std::string path = options_.includes.find(cache_.files, *name, isAngled, openSources_);
        if (path.empty()) {
            const SourceFile* standIn =
                options_.includes.findStandIn ? options_.includes.findStandIn(cache_.files, *name) : nullptr;
            if (!standIn)
                return reportMissing(*name, at);
            if (stream_.firstStoodIn.empty() && !openSources_.back()->isStandIn()) {
                stream_.firstStoodIn = *name;
                stream_.standsInFrom = position();
            }
            return enterStandIn(*standIn, at);
        }
        const FileStore::Loaded& loaded = cache_.files.load(path);
        if (!loaded.file)
            return report(loaded.pastLimit ? Problem::Kind::Limit : Problem::Kind::Include, at,
                          fmt::format("cannot read include `{}`: {}", *name, loaded.error));
        const IncludeContext::Found found{&cache_.lexed(*loaded.file), &contextWithin(*loaded.file)};
        if (isWrittenOut)
            context.remember(&directive, found);
        enterHeader(found, at);
    }

    void enterHeader(IncludeContext::Found header, Location at) {
        if (includedOnce_.get(header.file->identity))
            return;
        if (open_.size() > limits::includeDepth)
            throw LimitExceeded(stream_.map.used(at),
                                fmt::format("includes nest more than {} deep", limits::includeDepth));
        enter(*header.file, at, *header.inside);
    }

    void reportMissing(const std::string& name, Location at) {
        if (!missing_.insert(name).second)
            return;
        std::vector<std::string> folders;
        for (const std::string_view folder : options_.includes.foldersFor(openSources_))
            folders.emplace_back(folder);
        std::string_view rest = name;
        const std::string_view top = paths::takePart(rest);
        const std::string mapping =
            rest.empty() || top.empty() || top[0] == '.'
                ? ""
                : fmt::format(", or `\"{}\" = \"FOLDER\"` under `[shader.include-mappings]`", top);
        report(Problem::Kind::Include, at, fmt::format("cannot find include `{}`", name),
               fmt::format("looked in {} and across the project; give its folder with `-I FOLDER`, or "
                           "`include-directories = [\"FOLDER\"]` under `[shader]` in the config{}. If the "
                           "build generates it, build first",
                           join(folders, ", "), mapping));
        problems_.back().subject = name;
    }

    void setLine(const Directive& directive) {
        const std::vector<Token> operands = expander_.expandOperands(operandsOf(directive));
        if (options_.target.isSlang() && (operands.empty() || operands[0].text == "default"))
            return;
        if (operands.empty() || !operands[0].is(TokenKind::Number))
            return error(placeOf(directive), "expected a number after `#line`");
        OpenFile& top = open_.back();
        const auto line = static_cast<std::uint32_t>(
            std::strtoul(std::string(operands[0].text.text()).c_str(), nullptr, 10));
        top.lineShift = std::int64_t{line} - top.file->source->lineOf(placeOf(directive).offset) - 1;
        if (std::optional<std::string> name = includedName(std::span(operands).subspan(1)))
            top.presumedName = std::move(*name);
    }

    bool hasInclude(std::string_view spelling) override {
        return !options_.includes.find(cache_.files, spelling, false, openSources_).empty();
    }

    std::span<const SourceFile* const> openFiles() const override { return openSources_; }

    std::pair<std::int64_t, std::string> presumedPlace(FileRange at) override {
        const std::int64_t line = at.file->lineOf(at.begin);
        if (open_.empty())
            return {line, at.file->path()};
        return {line + open_.back().lineShift,
                open_.back().presumedName.empty() ? at.file->path() : open_.back().presumedName};
    }

    Location placeOf(const Directive& directive) const {
        const std::vector<Token>& tokens = open_.back().file->tokens;
        const Location last = tokens[directive.end - 1].location();
        return {open_.back().origin, tokens[directive.hash].offset,
                last.offset + last.length - tokens[directive.hash].offset};
    }

    std::uint32_t position() const { return static_cast<std::uint32_t>(stream_.tokens.size()); }

    void error(Location at, std::string message) override {
        report(Problem::Kind::Parse, at, std::move(message));
    }

    void report(Problem::Kind kind, Location at, std::string message, std::string help = {}) {
        sharer_.spoil();
        if (problems_.size() <= limits::problemsPerFile)
            problems_.push_back({.kind = kind,
                                 .at = stream_.map.used(at),
                                 .position = position(),
                                 .message = std::move(message),
                                 .help = std::move(help)});
    }

    SourceCache& cache_;
    const PreprocessOptions& options_;
    Problems& problems_;
    TokenStream stream_;
    Expander expander_;
    StretchSharer sharer_{cache_.stretches, stream_, expander_, !options_.needsNoTokens};
    IncludeContext& outermost_ = cache_.includes.outermost(options_.includes);
    std::vector<OpenFile> open_;
    std::vector<const SourceFile*> openSources_;
    std::unordered_set<const LexedFile*> seen_;
    NameMap<bool> includedOnce_;
    std::unordered_set<std::string> missing_;
};

} // namespace

TokenStream preprocess(SourceCache& cache, const SourceFile& file, const PreprocessOptions& options,
                       Problems& problems) {
    return Preprocessor(cache, options, problems).run(file);
}

TokenStream preprocessForcing(SourceCache& cache, const SourceFile& file, const PreprocessOptions& options,
                              std::span<const BranchId> forced, Problems& problems) {
    Preprocessor preprocessor(cache, options, problems);
    preprocessor.forced = forced;
    return preprocessor.run(file);
}

} // namespace clippy
