#pragma once

#include "ir/summaries.hpp"
#include "machine/interpreter.hpp"
#include "replay/faults.hpp"
#include "sema/unit.hpp"

#include <unordered_set>

namespace clippy::replay {

using ir::Body;
using ir::Builtin;
using ir::Datum;
using ir::Index;
using ir::Instruction;
using ir::Op;
using ir::Value;

/// One entry point, ready to run many times.
class Subject {
public:
    /// Throws `ir::TooComplex`.
    Subject(const sema::Unit& unit, sema::EntryPoint entry, ir::Summaries& summaries);
    Subject(const Subject&) = delete;
    Subject& operator=(const Subject&) = delete;

    const sema::Unit& unit() const { return unit_; }
    const sema::EntryPoint& entry() const { return entry_; }
    const ir::Module& module() const { return module_; }
    const ir::Interpreter& interpreter() const { return interpreter_; }
    bool hasGroups() const { return entry_.groupSize.has_value(); }
    bool isForFxc() const;
    /// Whether it takes gradients, or has wave or quad operations.
    bool crossesLanes() const { return crossesLanes_; }
    bool allowsWaveSize(std::uint32_t size) const;
    /// The allowed size that is nearest to `wanted`.
    std::uint32_t nearestWaveSize(std::uint32_t wanted) const;
    /// A stage with no groups runs as one wave.
    std::array<std::uint32_t, 3> shape(std::uint32_t waveSize) const;
    /// "thread 9" or "lane 5".
    std::string nameOfLane(const ir::Launch& launch, std::uint32_t lane) const;

    /// Where the user's own code has it, or has the call that leads to it.
    std::optional<FileRange> placeOf(const Body& body, const Instruction& instruction) const;
    /// As the user wrote it, shortened, in backquotes.
    std::string quoted(const sema::Expr& expr) const;

private:
    const sema::Unit& unit_;
    sema::EntryPoint entry_;
    ir::Module module_;
    ir::Interpreter interpreter_;
    bool crossesLanes_ = false;
};

/// What a search is after: one fault, at any of some instructions.
struct Goal {
    struct Site {
        const Body* body = nullptr;
        Index index = 0;
    };

    Fault fault = Fault::Race;
    std::vector<Site> sites;
    std::unordered_set<const Instruction*> instructions;

    void add(const Body& body, Index index) {
        if (instructions.insert(&body[index]).second)
            sites.push_back({&body, index});
    }
};

/// Nothing if its threads can be launched.
std::optional<std::string> whyNotRunnable(const sema::EntryPoint& entry);

/// The expression that an instruction comes of; null for a statement's.
const sema::Expr* expressionOf(const Instruction& instruction);

/// "3.5", or "undefined".
std::string textOf(const Datum& value);

/// As the shader would write it: `tile[3].x`.
std::string nameOfCell(const ir::Cell& cell);

/// The path to one component of a type, as in `.lights[2].x`; or with `[]` for each array, the path to its
/// like in every element.
std::string pathTo(const sema::Type& type, std::int64_t component, bool namesElements);

/// What the cells of a variable or a resource are laid out as; null for raw memory.
const sema::Type* layoutOf(const sema::Type& type);

} // namespace clippy::replay
