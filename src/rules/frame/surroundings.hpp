#pragma once

#include "source/problem.hpp"
#include "support/once_map.hpp"

#include <any>
#include <memory>
#include <span>

namespace clippy::rules {

struct UnityProgram;

/// What a rule's `check` leaves for its `conclude`. It must not point into the unit, which is freed.
using KeptFact = std::shared_ptr<const std::any>;
/// The facts that many units of a run have in common.
using FactPool = OnceMap<std::string, KeptFact>;

/// What a rule knows of a unit besides its HLSL.
struct Surroundings {
    /// Null unless Unity compiles it.
    const UnityProgram* unity = nullptr;
    /// A flag picks another layout of buffers than DXC's default one for SPIR-V.
    bool picksSpirvLayout = false;
    /// What the front end could not read.
    std::span<const Problem> problems;
    FactPool* pool = nullptr;
    std::vector<KeptFact> facts = {};

    template <class Fact>
    void keep(Fact fact) {
        facts.push_back(std::make_shared<const std::any>(std::move(fact)));
    }

    /// The fact is made once a run, so `key` must cover all that it depends on.
    template <class Make>
    void keepShared(const std::string& key, Make make) {
        facts.push_back(pool->get(key, [&] { return std::make_shared<const std::any>(make()); }));
    }
};

} // namespace clippy::rules
