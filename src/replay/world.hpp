#pragma once

#include "replay/replay.hpp"
#include "replay/subject.hpp"

#include <unordered_map>

namespace clippy::replay {

/// The standard's distributions differ between libraries, and a seed must mean one run everywhere.
class Dice {
public:
    explicit Dice(std::uint64_t seed) : seed_(seed) {}

    std::uint64_t next() { return ir::mixed(seed_, ++throws_); }
    std::size_t below(std::size_t bound) { return static_cast<std::size_t>(next() % bound); }
    bool percent(std::size_t chance) { return below(100) < chance; }
    template <class T>
    T pick(std::initializer_list<T> options) {
        return options.begin()[below(options.size())];
    }

private:
    std::uint64_t seed_;
    std::uint64_t throws_ = 0;
};

/// One thing that the host decides: a constant, a field in all the elements of a resource, or a stage input.
struct Source {
    /// A variable or an intrinsic.
    const void* owner = nullptr;
    const sema::Type* type = nullptr;
    std::int64_t field = 0;

    static Source of(const sema::Variable* root, const sema::Type* type, std::int64_t offset);
    static Source of(const ir::Input& input) { return {input.element.variable, nullptr, input.component}; }
    bool operator==(const Source&) const = default;
};

struct SourceHash {
    std::size_t operator()(const Source& source) const {
        return std::hash<const void*>()(source.owner) * 31 + static_cast<std::size_t>(source.field);
    }
};

using Sources = std::unordered_set<Source, SourceHash>;

/// The values of a source, over its elements or its lanes.
struct Pattern {
    enum class Shape : std::uint8_t { Fixed, Noise, Ramp, Either };

    Shape shape = Shape::Fixed;
    /// `Noise` lies between them. A `Ramp` starts at `low` and rises by `high`. `Either` is `high` in one of
    /// `odds`.
    double low = 0;
    double high = 0;
    std::uint32_t odds = 2;
    std::uint64_t salt = 0;
};

/// All the inputs of a run. A source gets its pattern when a run first reads it.
class World {
public:
    /// `numbers` are those that the shader compares with; they must outlive it. The first few `attempt`s are
    /// tame.
    World(const Subject& subject, const std::vector<double>& numbers, std::uint64_t seed,
          std::size_t attempt);

    /// The launch refers to this world.
    ir::Launch launch(std::uint32_t width, std::size_t groupCount = 1);
    /// Changes a few inputs, mostly among `likely`.
    void mutate(Dice& dice, const Sources& likely);
    std::vector<GivenInput> describe(const Sources& wanted, const ir::Launch& launch) const;

    std::uint32_t waveSize = 32;
    /// Whether pixels may start as helpers.
    bool wantsHelpers = false;
    /// Integers in memory count up from 0, which makes a list of them a valid set of indices or counts.
    bool hasOrderlyData = false;

private:
    struct Entry {
        Source source;
        std::string name;
        ScalarKind kind = ScalarKind::Float;
        /// What its values differ by: "element", "pixel" and so on. Empty for a single value.
        std::string_view unit;
        Pattern pattern;
    };

    template <class Describe>
    const Entry& entryFor(const Source& source, ScalarKind kind, Describe describe);
    double inMemory(const ir::Cell& cell, ScalarKind kind);
    double ofInput(const ir::Input& input, ScalarKind kind, std::uint32_t lane, std::uint32_t columns);
    double randomNumber(Dice& dice, ScalarKind kind) const;
    Pattern plainPattern(Dice& dice, const Entry& entry) const;
    Pattern randomPattern(Dice& dice, const Entry& entry) const;
    void changeSetting(Dice& dice);

    const Subject* subject_;
    const std::vector<double>* numbers_;
    std::uint64_t seed_;
    /// What a plain integer constant is, and how far plain integer data goes.
    double count_ = 0;
    double dataRange_ = 0;
    /// The share of sources, in percent, that start with a random pattern.
    std::size_t wildness_ = 0;
    /// For a pixel shader, the first pixel.
    ir::GroupId group_{};
    std::size_t neighbourAxis_ = 0;
    std::uint32_t resourceSize_ = 64;
    std::uint64_t uncovered_ = 0;
    std::vector<Entry> entries_;
    std::unordered_map<Source, std::size_t, SourceHash> positions_;
};

} // namespace clippy::replay
