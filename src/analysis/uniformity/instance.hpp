#pragma once

#include "analysis/uniformity/barriers.hpp"
#include "analysis/values/affine.hpp"
#include "analysis/values/ancestry.hpp"
#include "analysis/values/ranges.hpp"
#include "analysis/values/thread_table.hpp"

#include <memory>

namespace clippy::analysis {

using sema::Scope;

/// How widely the threads that compute a value agree on it, and why no more widely.
struct Fact {
    enum class Reason : std::uint8_t {
        /// The instruction itself is the source.
        Source,
        /// `cause` is an operand.
        Operand,
        /// `cause` is the `If` that chose the value, or that let threads leave its loop apart.
        Join,
        LoopExit,
        /// `cause` is a store that may be running meanwhile.
        Race,
    };

    /// There is a chain back to a source that really varies at this scope.
    Scope scope = Scope::Constant;
    /// Something unresolved could make it narrower still.
    bool isUnknown = false;
    Reason reason = Reason::Source;
    /// For a condition that the ranges of its operands decide.
    std::optional<bool> outcome;
    Index cause = 0;

    bool variesWithin(Scope threads) const { return scope < threads; }
    bool agreesAcross(Scope threads) const { return scope >= threads && !isUnknown; }
};

/// Which threads reach a point together.
struct Flow {
    Scope scope = Scope::Constant;
    bool isUnknown = false;
    /// False under a condition that never holds.
    bool isReachable = true;
    /// The `If` that split them; 0 if they were split before the body was called.
    Index branch = 0;
    /// The jump by which some left; 0 within the branch's own arms.
    Index exit = 0;

    bool variesWithin(Scope threads) const { return scope < threads; }
};

/// What is known of a body in any context. Each part is worked out on first use.
class BodyQueries {
public:
    BodyQueries(const Body& body, const sema::EntryPoint& entry)
        : ranges(body, entry), forms(body, entry), body_(body), entry_(entry) {}

    Ranges ranges;
    AffineForms forms;
    const Uses& uses() { return uses_ ? *uses_ : uses_.emplace(body_); }
    Phases& phases() { return phases_ ? *phases_ : phases_.emplace(body_); }

    ThreadTable& threadsAt(std::uint32_t waveWidth) {
        return tables_.try_emplace(waveWidth, body_, entry_, waveWidth).first->second;
    }
    /// Whether a loop's condition fails after the first iteration, at each width that a wave is expected to
    /// have.
    bool runsAtMostOnce(Index loop);

    /// Whether any of `values` is computed from an instruction that `isSource`. That is a function of the
    /// instruction, or of the body and the instruction.
    template <auto isSource>
    bool dependsOn(Values values) {
        return ancestry(listSources<isSource>).coversAny(values);
    }

    /// The nearest such instruction, or 0.
    template <auto isSource>
    Index findSource(Values values) {
        const auto matches = [&](const Instruction& source) { return applyTest<isSource>(body_, source); };
        return dependsOn<isSource>(values) ? analysis::findSource(body_, values, matches) : 0;
    }

    /// Whether any condition of the guard is computed from one.
    template <auto isSource>
    bool guardDependsOn(std::uint32_t guard) {
        return guard != 0 && dependsOn<isSource>(testsOf(body_, guard));
    }

private:
    template <auto isSource>
    static bool applyTest([[maybe_unused]] const Body& body, const Instruction& source) {
        if constexpr (std::is_invocable_v<decltype(isSource), const Instruction&>)
            return isSource(source);
        else
            return isSource(body, source);
    }

    template <auto isSource>
    static std::vector<Index> listSources(const Body& body) {
        std::vector<Index> sources;
        for (Index index = 1, end = body.size(); index < end; ++index)
            if (applyTest<isSource>(body, body[index]))
                sources.push_back(index);
        return sources;
    }

    using SourceLister = std::vector<Index> (*)(const Body&);
    const Ancestry& ancestry(SourceLister lister);

    const Body& body_;
    const sema::EntryPoint& entry_;
    std::unordered_map<std::uint32_t, ThreadTable> tables_;
    std::unordered_map<Index, bool> runsOnce_;
    std::optional<Uses> uses_;
    std::optional<Phases> phases_;
    std::unordered_map<SourceLister, Ancestry> ancestries_;
};

/// A body in one calling context, with the uniformity of each instruction.
struct Instance {
    Instance(const Body& code, const sema::EntryPoint& entryPoint, BodyQueries& shared)
        : body(code), entry(entryPoint), queries(shared) {}

    const Body& body;
    const sema::EntryPoint& entry;
    BodyQueries& queries;
    /// The first `Call` that runs it in this context; null for the entry point.
    const Instance* caller = nullptr;
    Index call = 0;
    std::unordered_map<Index, Instance*> callees;
    /// All the instances of its entry point.
    std::span<const Instance* const> family;
    std::vector<Fact> facts;
    std::vector<Flow> flows;
    std::vector<std::uint32_t> flowOf;
    /// For each value whose causes were followed: where they end, the first that is worth a note, and the
    /// first that is an assumption.
    mutable std::unordered_map<Index, Index> origins;
    mutable std::unordered_map<Index, Index> notableCauses;
    mutable std::unordered_map<Index, Index> assumedCauses;

    const Fact& fact(Value value) const { return facts[value.index()]; }
    const Flow& flow(Index index) const { return flows[flowOf[index]]; }
    /// The one of `values` that agrees least widely; undefined if there is none.
    Value narrowest(Values values) const;
    bool agreeAcross(Values values, Scope threads) const;
    /// Whether a condition that the group agrees on keeps it from running both instructions.
    bool areExclusive(Index a, Index b) const;
    /// Whether it is a function with no known caller.
    bool isDetached() const { return entry.stage == Stage::Library; }

    /// The reachable instructions of one kind, in order. Conversions, joins and the ends of constructs are
    /// not listed.
    std::span<const Index> all(Op op) const;
    std::span<const Index> all(Builtin id) const;
    void buildIndex();

private:
    std::vector<std::uint32_t> firstOfKind_;
    std::vector<Index> byKind_;
};

} // namespace clippy::analysis
