#include "lsp/split_hints.hpp"

#include "analysis/uniformity/causes.hpp"
#include "lsp/traced_unit.hpp"

#include <algorithm>

namespace clippy::lsp {
namespace {

/// The smallest threads that a condition with this scope divides. Quads matter only where pixels fill them.
std::optional<sema::Scope> dividedBy(sema::Scope condition, const sema::EntryPoint& entry) {
    using sema::Scope;
    if (condition == Scope::Lane && entry.stage == Stage::Pixel)
        return Scope::Quad;
    if (condition < Scope::Wave)
        return Scope::Wave;
    return condition == Scope::Wave && hasGroups(entry) ? std::optional(Scope::Group) : std::nullopt;
}

class SplitFinder {
public:
    void search(TracedUnit& traced) {
        std::map<const sema::Expr*, const sema::Stmt*> statementOf;
        for (const sema::Function* function : traced.functions())
            for (const sema::Stmt* stmt : function->statements)
                if (stmt->value && stmt->body)
                    statementOf[stmt->value] = stmt;
        for (const analysis::Instance* instance : traced.instancesReaching(traced.functions())) {
            const ir::Body& body = instance->body;
            for (const ir::Index branch : instance->all(ir::Op::If))
                if (const auto stmt = statementOf.find(body[branch].source); stmt != statementOf.end())
                    mark(traced, *stmt->second, *instance, branch);
            // A `break` or `return` that only some threads take splits the loops that it leaves.
            for (const ir::Index jump : instance->all(ir::Op::Jump)) {
                const ir::Index branch = instance->flow(jump).branch;
                for (ir::Index loop = body.loopOf(jump); loop != 0 && loop >= body[jump].target();
                     loop = body.loopOf(loop))
                    if (body.contains(loop, branch))
                        mark(traced, *body[loop].statement, *instance, branch);
            }
        }
    }

    std::vector<SplitHint> hints() const {
        std::vector<SplitHint> all;
        all.reserve(marks_.size());
        for (const auto& [offset, mark] : marks_)
            all.push_back({offset,
                           mark.threads == sema::Scope::Quad   ? "splits quads"
                           : mark.threads == sema::Scope::Wave ? "splits waves"
                                                               : "splits groups",
                           mark.cause});
        return all;
    }

private:
    struct Mark {
        sema::Scope threads = sema::Scope::Constant;
        std::string cause;
    };

    void mark(const TracedUnit& traced, const sema::Stmt& stmt, const analysis::Instance& instance,
              ir::Index branch) {
        const ir::Value condition = instance.body.operand(instance.body[branch], 0);
        const std::optional<sema::Scope> threads = dividedBy(instance.fact(condition).scope, instance.entry);
        const std::uint32_t last = stmt.kind == sema::Stmt::Kind::DoWhile || !stmt.body
                                       ? stmt.range.last
                                       : stmt.body->range.first - 1;
        const std::optional<FileRange> place = traced.placeOf({last, last});
        if (!threads || !place)
            return;
        Mark& known = marks_[place->end];
        if (known.threads <= *threads)
            return;
        const analysis::Causes causes = analysis::explainValue(instance, condition, *threads);
        known = {*threads, causes.empty() ? "" : causes.back().message};
    }

    std::map<std::size_t, Mark> marks_;
};

} // namespace

std::vector<SplitHint> findSplitHints(Workspace& workspace, Document& document) {
    SplitFinder finder;
    if (std::vector<std::string> shaders = workspace.shadersFor(document); !shaders.empty())
        forEachUnit(workspace.optionsFor(std::move(shaders)), document.file,
                    [&](TracedUnit& traced) { finder.search(traced); });
    return finder.hints();
}

} // namespace clippy::lsp
