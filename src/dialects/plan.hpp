#pragma once

#include "preprocess/predefined.hpp"
#include "settings/config.hpp"

namespace clippy {

/// One file under one set of settings.
struct Job {
    const SourceFile* file = nullptr;
    const Config* config = nullptr;
    sema::UnitOptions options;
    std::optional<std::uint32_t> minWaveSize;
    bool statesHlslVersion = false;
    /// The user did not name it. If it has no entry point, it may well lack what its includers would declare.
    bool mayBeHeader = false;
};

/// One step away from a job's own defines.
struct Choice {
    /// `NAME` or `NAME=VALUE`; empty to define nothing.
    std::string define;
    /// The name of a define that it takes away; or empty.
    std::string replaces;

    bool operator==(const Choice&) const = default;
};

using Choices = std::vector<Choice>;

/// A job, and the ways in which it can vary.
struct Plan {
    Job job;
    /// What tells it from the file's other plans, as in "variant `fog`". Empty if the user needs no telling.
    std::string label;
    /// The defines that go with the label.
    std::vector<std::string> defines;
    /// Each set's choices exclude each other.
    std::vector<Choices> keywordSets;
};

struct FilePlans {
    std::vector<Plan> plans;
    /// What is wrong with the file outside its HLSL.
    std::vector<Finding> findings;
};

} // namespace clippy
