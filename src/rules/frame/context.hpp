#pragma once

#include "analysis/memory/memory.hpp"
#include "analysis/uniformity/shader.hpp"
#include "rules/frame/editor.hpp"
#include "support/budget.hpp"
#include "support/limits.hpp"

#include <fmt/core.h>

#include <deque>
#include <functional>
#include <typeindex>
#include <unordered_set>

namespace clippy::rules {

using analysis::Instance;
using analysis::Interval;
using analysis::Walk;
using ir::Body;
using ir::Index;
using ir::Instruction;
using ir::Op;
using ir::Space;
using ir::Value;
using ir::Values;
using sema::Builtin;
using sema::Expr;
using sema::Operator;
using sema::Role;
using sema::Scope;

struct Surroundings;

/// The user's settings that rules read.
struct Tuning {
    std::uint32_t minWaveSize = 32;
    /// The main file is one that others include.
    bool isHeader = false;
    /// The configured value of a rule's option, if there is one.
    std::function<std::optional<std::int64_t>(const Rule&, std::string_view)> option;
    Surroundings* surroundings = nullptr;
    /// Whether to analyse a function that nothing calls. It is asked once for each; if empty, all are.
    std::function<bool(const sema::EntryPoint&)> wantsUncalled;
};

/// What a rule sees of a unit, and where it reports.
class Context {
public:
    Context(const sema::Unit& unit, Tuning tuning)
        : unit_(unit), tuning_(std::move(tuning)), editor_(unit.stream) {}

    /// Throws `LimitExceeded`.
    void run(const Rule& rule);
    /// A rule that passes over a whole body for each of many places counts that work here.
    void countSteps(std::size_t steps, Anchor at);

    const sema::Program& program() const { return unit_.program; }
    const std::vector<sema::EntryPoint>& entryPoints() const { return unit_.program.entryPoints; }
    const TokenStream& stream() const { return unit_.stream; }
    const Target& target() const { return unit_.target; }
    const Editor& edit() const { return editor_; }
    std::uint32_t minWaveSize() const { return tuning_.minWaveSize; }
    std::int64_t option(std::string_view name) const;
    /// What lies round the unit's HLSL, and where a rule keeps facts for its `conclude`.
    Surroundings& surroundings() const { return *tuning_.surroundings; }
    /// Whether files outside this unit may be what runs that token's code.
    bool isInHeader(std::uint32_t token) const { return tuning_.isHeader || !stream().isInMainFile(token); }

    /// Reports at one place are later merged, so a rule need not remember what it has said.
    Report& report(Anchor at, std::string message);
    const std::deque<Report>& reports() const { return reports_; }
    /// Reports at an instruction's expression, with the calls that lead there.
    Report& report(const Instance& instance, Index index, std::string message);
    /// True the first time that the running rule asks about a node. One node may be lowered many times.
    bool isFirstVisit(const void* node) { return visited_.insert(node).second; }
    bool hasVisited(const void* node) const { return visited_.contains(node); }

    /// The analysed entry points and uncalled functions. They are lowered when a rule first asks.
    std::span<const Instance* const> instances();
    /// One function with nothing known of its arguments or callees, for advice that must hold whoever calls
    /// it. Null if it is too large.
    const Instance* isolated(const sema::Function& function);
    const analysis::MemoryFindings& memoryOf(const Instance& instance);
    /// What several rules need, made as `Shared(context)` when the first asks.
    template <class Shared>
    const Shared& shared() {
        std::shared_ptr<const void>& made = shared_[typeid(Shared)];
        if (!made)
            made = std::make_shared<const Shared>(*this);
        return *static_cast<const Shared*>(made.get());
    }
    /// Those that were too large to analyse.
    const Problems& problems() const { return problems_; }

    /// Calls `visit(instance, index, instruction)` for each reachable instruction of one `Op` or `Builtin`.
    template <class Kind, class Visit>
    void forEach(Kind kind, Visit visit) {
        for (const Instance* instance : instances())
            for (const Index index : instance->all(kind))
                visit(*instance, index, instance->body[index]);
    }

    /// Whether FXC compiles the entry point, and not DXC.
    bool isForFxc(const sema::EntryPoint& entry) const;

    /// The typed node of each kind, in each function of the unit: `visit(function, expr)`.
    template <class Visit>
    void forEachExpression(Expr::Kind kind, Visit visit) {
        for (const auto& [function, expr] : expressionsOf(kind))
            visit(*function, *expr);
    }

    /// Calls `visit(function, call)` for each intrinsic call in the functions that `entry` reaches.
    template <class Visit>
    static void forEachIntrinsicCall(const sema::EntryPoint& entry, Visit visit) {
        for (const sema::Function* function : entry.reached)
            for (const Expr* call : function->intrinsicCalls)
                visit(*function, *call);
    }

    /// Calls `visit(function, call)` for each call of one intrinsic in the unit.
    template <class Visit>
    void forEachCallOf(Builtin id, Visit visit) const {
        for (const sema::Function* function : program().functions)
            for (const Expr* call : function->intrinsicCalls)
                if (call->is(id))
                    visit(*function, *call);
    }

private:
    using Located = std::pair<const sema::Function*, const Expr*>;
    const std::vector<Located>& expressionsOf(Expr::Kind kind);

    const sema::Unit& unit_;
    Tuning tuning_;
    Editor editor_;
    const Rule* rule_ = nullptr;
    std::deque<Report> reports_;
    std::unordered_set<const void*> visited_;
    ir::Summaries summaries_{unit_.program};
    std::deque<analysis::Shader> roots_;
    std::deque<analysis::Shader> isolatedShaders_;
    std::unordered_map<const sema::Function*, const Instance*> isolated_;
    std::unordered_map<const Instance*, analysis::MemoryFindings> memory_;
    std::optional<std::vector<const Instance*>> instances_;
    std::vector<std::vector<Located>> expressions_;
    std::unordered_map<std::type_index, std::shared_ptr<const void>> shared_;
    Problems problems_;
    Budget steps_{limits::analysisSteps};
};

/// The expression of an instruction; inside a stand-in's function, the call that the user wrote.
const Expr* writtenSource(const Body& body, const Instruction& instruction);

/// Explains how the threads of `needed` split before an instruction, and makes that branch the finding's
/// cause.
Report& blameSplit(Report& report, const Instance& instance, Index index, Scope needed);

/// Notes each call that leads from the entry point to `function`, innermost first.
void noteCalls(Report& report, const sema::EntryPoint& entry, const sema::Function& function);

/// Notes what kind of shader the entry point is.
void noteStage(Report& report, const sema::EntryPoint& entry);

/// "a vertex shader", "an amplification shader".
std::string describeStage(Stage stage);

} // namespace clippy::rules
