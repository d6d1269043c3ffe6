#include "sema/entry_points.hpp"

#include "sema/constants.hpp"
#include "sema/signature.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::sema {
namespace {

constexpr std::pair<std::string_view, Stage> stageAttributes[] = {
    {"NodeLaunch", Stage::Node},    {"patchconstantfunc", Stage::Hull},  {"outputcontrolpoints", Stage::Hull},
    {"domain", Stage::Domain},      {"maxvertexcount", Stage::Geometry}, {"outputtopology", Stage::Mesh},
    {"numthreads", Stage::Compute}, {"earlydepthstencil", Stage::Pixel},
};

constexpr std::pair<std::string_view, Stage> stagePragmas[] = {
    {"vertex", Stage::Vertex}, {"fragment", Stage::Pixel}, {"geometry", Stage::Geometry},
    {"hull", Stage::Hull},     {"domain", Stage::Domain},  {"kernel", Stage::Compute},
};

bool reaches(const Function& function, Builtin id) {
    const Function* root = &function;
    return std::ranges::any_of(reachedFrom({&root, 1}), [&](const Function* reached) {
        return std::ranges::any_of(reached->intrinsicCalls, [&](const Expr* call) { return call->is(id); });
    });
}

Stage stageFromAttributes(const Function& function) {
    if (const Attribute* shader = findAttribute(function.attributes, "shader"))
        return shader->text() == "fragment" ? Stage::Pixel
               : shader->text() == "task"   ? Stage::Amplification
                                            : stageFromAttribute(shader->text());
    for (const auto& [name, stage] : stageAttributes)
        if (findAttribute(function.attributes, name))
            return stage;
    return Stage::Unknown;
}

/// Nothing if the signature is not an entry point's; `Unknown` if it is, but fits several stages.
std::optional<Stage> stageFromSemantics(const Function& function) {
    const std::vector<SignatureElement> signature = signatureOf(function);
    const auto has = [&](bool SignatureElement::*direction, std::initializer_list<std::string_view> names) {
        return std::ranges::any_of(signature, [&](const SignatureElement& element) {
            return element.*direction && std::ranges::any_of(names, [&](std::string_view name) {
                       return element.hasSemantic(name);
                   });
        });
    };
    constexpr auto input = &SignatureElement::isInput;
    constexpr auto output = &SignatureElement::isOutput;
    const bool writesTarget = has(output, {"SV_Target", "SV_Depth", "SV_DepthLessEqual",
                                           "SV_DepthGreaterEqual", "SV_Coverage", "SV_StencilRef"});
    const bool allBound = std::ranges::all_of(signature, [](const SignatureElement& element) {
        return element.semanticHolder || element.modifiers.has(Modifier::Uniform) ||
               element.variable->type->isUnknown();
    });
    const bool anyBound = std::ranges::any_of(
        signature, [](const SignatureElement& element) { return element.semanticHolder != nullptr; });
    if (!anyBound || (!allBound && !(writesTarget && function.result.semantic)))
        return std::nullopt;
    if (writesTarget)
        return Stage::Pixel;
    if (has(output, {"SV_TessFactor"}))
        return std::nullopt;
    if (std::ranges::any_of(function.parameters,
                            [](const Variable* parameter) { return parameter->type->is(Family::Stream); }))
        return Stage::Geometry;
    if (has(input, {"SV_DomainLocation"}))
        return Stage::Domain;
    if (has(input, {"SV_DispatchThreadID", "SV_GroupID", "SV_GroupThreadID", "SV_GroupIndex"}))
        return Stage::Compute;
    if (has(input, {"SV_VertexID", "SV_StartVertexLocation"}) && !has(input, {"SV_Position"}))
        return Stage::Vertex;
    // A helper that edits the varyings in place is no entry point.
    if (std::ranges::any_of(
            signature, [](const SignatureElement& element) { return element.isInput && element.isOutput; }))
        return std::nullopt;
    if (has(output, {"SV_Position", "POSITION"}))
        return Stage::Vertex;
    if (has(output, {"COLOR", "DEPTH"}) ||
        has(input, {"SV_Position", "SV_IsFrontFace", "SV_SampleIndex", "VPOS", "VFACE"}))
        return Stage::Pixel;
    return Stage::Unknown;
}

class EntryFinder {
public:
    EntryFinder(Checker& checker, const TokenStream& stream, const Target& target, Program& program)
        : checker_(checker), stream_(stream), target_(target), program_(program) {}

    void checkMainFile() {
        for (std::size_t index = 0; index < checker_.functions().size(); ++index)
            if (LazyFunction& function = *checker_.functions()[index]; isInMainFile(function))
                checker_.require(function);
    }

    bool addNamed(std::string_view name, Stage stage, ShaderModel model, List<Expr> uniformArguments = {}) {
        LazyFunction* best = nullptr;
        bool isEngines = false;
        checker_.countSteps(checker_.functions().size(), 0);
        name = name.substr(name.rfind(':') + 1);
        for (LazyFunction* function : checker_.functions()) {
            if (function->name != name)
                continue;
            if (!function->declaration->hasBody()) {
                // Of an engine's own entry point, a stand-in has only the prototype.
                isEngines = isEngines || stream_.shown(function->declaration->range.first).file->isStandIn();
                continue;
            }
            checker_.resolveSignature(*function);
            const bool looksRight =
                stageFromAttributes(*function) != Stage::Unknown || stageFromSemantics(*function);
            if (!function->receiver && (!best || looksRight))
                best = function;
        }
        if (best)
            add(*best, stage, model, uniformArguments);
        return best != nullptr || isEngines;
    }

    void addFromPragmas() {
        for (const Pragma& pragma : stream_.pragmas)
            for (const auto& [word, stage] : stagePragmas)
                if (pragma.words.size() > 1 && pragma.words[0].text == word)
                    addNamed(pragma.words[1].text.text(), stage, 0);
    }

    void addFromTechniques(const syntax::Tree& tree) {
        for (const syntax::CompiledShader& shader : tree.compiledShaders) {
            if (shader.state) {
                addFromPass(shader);
                continue;
            }
            const Profile profile = Profile::parse(shader.profile.text()).value_or(Profile());
            if (!addNamed(shader.function.text(), profile.stage, profile.model,
                          checker_.checkGlobalExpressions(shader.arguments)))
                checker_.reportUnresolved(shader.token,
                                          fmt::format("cannot find function `{}`", shader.function.text()));
        }
    }

    /// Where the source names its entry points, only an attribute marks another.
    void infer(bool named) {
        inferAmong([&](const LazyFunction& function) {
            return isInMainFile(function) && (!named || !function.declaration->attributes.empty());
        });
        // A shader may be a few defines and the include that holds its entry point.
        const auto isMain = [](const EntryPoint& entry) { return entry.function->name == "main"; };
        if (!named && std::ranges::none_of(program_.entryPoints, isMain))
            inferAmong([](const LazyFunction& function) { return function.name == "main"; });
        if (program_.entryPoints.empty() || target_.profile.stage == Stage::Library)
            inferAmong([&](const LazyFunction& function) {
                const syntax::FunctionDecl& decl = *function.declaration;
                return !decl.attributes.empty() ||
                       (!named &&
                        (decl.suffix.semantic ||
                         std::ranges::any_of(decl.parameters, [](const syntax::Parameter& parameter) {
                             return static_cast<bool>(parameter.declarator.semantic);
                         })));
            });
        else if (!named)
            // What a header plainly marks as an entry point is one even where its includer has others.
            inferAmong([](const LazyFunction& function) {
                return !function.declaration->attributes.empty() || function.declaration->suffix.semantic;
            });
    }

private:
    /// In a Direct3D effect the name is that of a shader variable, so finding no function is no fault.
    void addFromPass(const syntax::CompiledShader& shader) {
        const char initial = toLower(shader.state.text()[0]);
        const std::size_t before = program_.entryPoints.size();
        addNamed(shader.function.text(),
                 initial == 'v'   ? Stage::Vertex
                 : initial == 'p' ? Stage::Pixel
                                  : Stage::Compute,
                 0);
        if (program_.entryPoints.size() == before || shader.groupSize.empty() || shader.groupSize.size() > 3)
            return;
        std::array<std::uint32_t, 3> size = {1, 1, 1};
        const List<Expr> sizes = checker_.checkGlobalExpressions(shader.groupSize);
        for (std::size_t axis = 0; axis < sizes.size(); ++axis) {
            const std::int64_t count = foldInteger(*sizes[axis]).value_or(0);
            if (count <= 0 || count > UINT16_MAX)
                return;
            size[axis] = static_cast<std::uint32_t>(count);
        }
        program_.entryPoints.back().groupSize = size;
    }

    bool isInMainFile(const LazyFunction& function) const {
        return stream_.isInMainFile(function.declaration->name.parts.back().token);
    }

    template <class Filter>
    void inferAmong(Filter accepts) {
        std::vector<LazyFunction*> candidates;
        for (std::size_t index = 0; index < checker_.functions().size(); ++index) {
            LazyFunction& function = *checker_.functions()[index];
            if (!function.declaration->hasBody() || function.scope->record || !accepts(function))
                continue;
            checker_.resolveSignature(function);
            if (function.isStandIn)
                continue;
            if (function.name != "main" && stageFromAttributes(function) == Stage::Unknown &&
                !stageFromSemantics(function))
                continue;
            checker_.require(function);
            candidates.push_back(&function);
        }
        std::unordered_set<const Function*> taken;
        for (const Function* function : program_.functions)
            for (const Expr* call : function->calls)
                taken.insert(call->function);
        std::unordered_set<const Function*> known;
        for (const EntryPoint& entry : program_.entryPoints)
            known.insert(entry.function);
        for (LazyFunction* function : candidates) {
            const bool marked = stageFromAttributes(*function) != Stage::Unknown;
            if (known.contains(function) || (taken.contains(function) && !marked))
                continue;
            const bool takesProfile =
                !marked && (function->name == "main" || stageFromSemantics(*function) == Stage::Unknown);
            add(*function, takesProfile ? target_.profile.stage : Stage::Unknown, 0, {});
        }
    }

    void add(LazyFunction& function, Stage stage, ShaderModel model, List<Expr> uniformArguments) {
        constexpr std::size_t stepsToReach = 8;
        checker_.require(function);
        if (stage == Stage::Unknown || stage == Stage::Library)
            stage = inferStage(function);
        if (target_.isSlang() && hasThreadGroups(stage))
            markUniformParameters(function);
        const auto repeats = [&](const EntryPoint& other) {
            return other.function == &function && other.stage == stage && uniformArguments.empty();
        };
        if (added_.contains(&function) && std::ranges::any_of(program_.entryPoints, repeats))
            return;
        added_.insert(&function);
        EntryPoint& entry = program_.entryPoints.emplace_back();
        entry.function = &function;
        entry.stage = stage;
        entry.model = model != 0 ? model : target_.profile.model;
        entry.uniformArguments = uniformArguments;
        entry.reached = reachedFrom({&entry.function, 1});
        checker_.countSteps(stepsToReach * entry.reached.size(), function.token);
        readGroupShape(entry);
        // Slang's attribute takes one size, and its compiler drops any more.
        if (const Attribute* waves = entry.attribute("WaveSize");
            waves && target_.isSlang() && entry.minWaveSize != 0)
            entry.minWaveSize = entry.maxWaveSize = static_cast<std::uint32_t>(waves->integer(0).value_or(0));
    }

    /// In Slang, what a thread group's entry point takes without a semantic comes from the host.
    static void markUniformParameters(LazyFunction& function) {
        const std::vector<SignatureElement> signature = signatureOf(function);
        for (Variable* parameter : function.ownParameters) {
            const bool isBound = std::ranges::any_of(signature, [&](const SignatureElement& element) {
                return element.root == parameter && element.semanticHolder;
            });
            if (!isBound && !parameter->isOutput() && !parameter->has(Modifier::Payload) &&
                (!parameter->type->object || parameter->type->is(Family::BufferPointer)))
                parameter->modifiers.add(Modifier::Uniform);
        }
    }

    Stage inferStage(const Function& function) const {
        const Stage marked = stageFromAttributes(function);
        if (marked == Stage::Unknown)
            return stageFromSemantics(function).value_or(Stage::Unknown);
        if (marked != Stage::Compute || findAttribute(function.attributes, "shader"))
            return marked;
        if (reaches(function, Builtin::DispatchMesh))
            return Stage::Amplification;
        if (reaches(function, Builtin::SetMeshOutputCounts))
            return Stage::Mesh;
        return hasThreadGroups(target_.profile.stage) ? target_.profile.stage : Stage::Compute;
    }

    void readGroupShape(EntryPoint& entry) const {
        const auto fits = [](std::optional<std::int64_t> value) {
            return value && *value >= 0 && *value <= UINT16_MAX;
        };
        const auto narrow = [](std::optional<std::int64_t> value) {
            return static_cast<std::uint32_t>(value.value_or(0));
        };
        const Attribute* size = entry.attribute("numthreads");
        const auto along = [&](std::size_t axis) -> std::optional<std::int64_t> {
            return target_.isSlang() && axis > 0 && axis >= size->arguments.size() ? 1 : size->integer(axis);
        };
        if (size && fits(along(0)) && fits(along(1)) && fits(along(2)))
            entry.groupSize = {narrow(along(0)), narrow(along(1)), narrow(along(2))};
        if (const Attribute* waves = entry.attribute("WaveSize"); waves && fits(waves->integer(0))) {
            const std::uint32_t first = narrow(waves->integer(0));
            const std::uint32_t second =
                fits(waves->integer(1)) && waves->integer(1) != 0 ? narrow(waves->integer(1)) : first;
            entry.minWaveSize = std::min(first, second);
            entry.maxWaveSize = std::max(first, second);
        }
        if (entry.stage != Stage::Node)
            return;
        const Attribute* launch = entry.attribute("NodeLaunch");
        const std::string mode = launch ? lowerCase(launch->text()) : "";
        entry.launch = mode == "thread"       ? NodeLaunch::Thread
                       : mode == "coalescing" ? NodeLaunch::Coalescing
                                              : NodeLaunch::Broadcasting;
        if (entry.launch == NodeLaunch::Thread)
            entry.groupSize = {1, 1, 1};
    }

    Checker& checker_;
    const TokenStream& stream_;
    const Target& target_;
    Program& program_;
    std::unordered_set<const Function*> added_;
};

} // namespace

void findEntryPoints(Checker& checker, const syntax::Tree& tree, const UnitOptions& options, Unit& unit) {
    EntryFinder finder(checker, unit.stream, options.target, unit.program);
    if (!options.checksOnlyReached)
        finder.checkMainFile();
    if (options.findsEntryPoints()) {
        finder.addFromPragmas();
        finder.addFromTechniques(tree);
        const bool isNamedBySource = !unit.program.entryPoints.empty();
        for (const NamedEntry& entry : options.entryHints)
            finder.addNamed(entry.name, entry.stage, entry.model);
        finder.infer(isNamedBySource);
    } else {
        for (const NamedEntry& entry : options.entryPoints) {
            if (finder.addNamed(entry.name, entry.stage, entry.model))
                continue;
            unit.missingEntries.push_back(entry);
            unit.problems.push_back({.kind = Problem::Kind::Unresolved,
                                     .at = {unit.stream.mainFile, 0, 0},
                                     .position = UINT32_MAX,
                                     .message = fmt::format("cannot find entry point `{}`", entry.name),
                                     .subject = entry.name});
        }
    }
    std::erase_if(unit.program.entryPoints, [&](const EntryPoint& entry) {
        return options.skippedStages.has(entry.stage) ||
               std::ranges::count(options.skippedEntries, entry.function->name.text()) != 0;
    });
}

} // namespace clippy::sema
