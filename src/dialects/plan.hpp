#pragma once

#include "preprocess/predefined.hpp"
#include "settings/config.hpp"

#include <memory>

namespace clippy {

namespace rules {
struct UnityProgram;
}

/// One file under one set of settings.
struct Job {
    const SourceFile* file = nullptr;
    const Config* config = nullptr;
    sema::UnitOptions options;
    std::optional<std::uint32_t> minWaveSize;
    bool statesHlslVersion = false;
    bool statesStage = false;
    /// The user did not name it. If it has no entry point, it may well lack what its includers would declare.
    bool mayBeHeader = false;
    /// The folder of its project.
    std::string root;
    /// The names of the defines that the user gave, which win over any that the linter would choose.
    std::vector<std::string> givenDefines;
    /// The user named its entry point, so that the run fails without it.
    bool requiresEntry = false;
    /// An installed engine's own headers, whose findings are not the user's to mend; or empty.
    std::string engineFolder;
    /// A flag picks another layout of buffers than DXC's default one for SPIR-V.
    bool picksSpirvLayout = false;
    /// What ShaderLab and the pragmas say of it; null unless Unity compiles it.
    std::shared_ptr<const rules::UnityProgram> unity;
    /// Pedantic rules that its project calls for, and that so warn by default.
    std::vector<std::string_view> wantedRules;
};

/// One step away from a job's own defines.
struct Choice {
    /// `NAME` or `NAME=VALUE`; empty to define nothing.
    std::string define;
    /// The name of a define that it takes away; or empty.
    std::string replaces;
    /// Its value only has to pass a condition, so code must not count on it.
    bool isOpen = false;
    /// It is open, and code does ask for its value.
    bool isUsedInCode = false;

    bool operator==(const Choice&) const = default;
};

using Choices = std::vector<Choice>;

Job withChoices(Job job, const Choices& choices);

/// What a compiler or an engine defines while it compiles one stage.
struct StageMacro {
    Stage stage = Stage::Unknown;
    std::string_view define;
};

/// A job, and the ways in which it can vary.
struct Plan {
    Job job;
    /// What tells it from the file's other plans, as in "variant `fog`". Empty if the user needs no telling.
    std::string label;
    /// The defines that go with the label.
    std::vector<std::string> defines;
    /// Each set's choices exclude each other.
    std::vector<Choices> keywordSets;
    std::span<const StageMacro> stageMacros;
    /// The engine's own syntax states every define, so a name that is missing asks for none.
    bool statesAllDefines = false;
    /// What the code turned out to ask for. The job has them too.
    Choices inferred;
    /// Even with those, an `#error` is active, so one says nothing against a permutation.
    bool meetsErrorDirective = false;
};

struct FilePlans {
    std::vector<Plan> plans;
    /// What is wrong with the file outside its HLSL.
    std::vector<Finding> findings;
};

} // namespace clippy
