#pragma once

#include "sema/program.hpp"

namespace clippy::ir {

/// Some slots of a variable, or of `this` where `variable` is null.
struct Write {
    const sema::Variable* variable = nullptr;
    std::uint32_t first = 0;
    std::uint32_t count = 0;
    /// Where the write stands.
    std::uint32_t token = 0;
};

/// What lowering must know of a function before it reads the body.
struct Summary {
    /// All that the body may write, through its calls too, in the order of the tokens.
    std::vector<Write> writes;
    /// Those that a caller sees: to `this`, to `out` parameters and to statics.
    std::vector<Write> outerWrites;
    /// The statics that the body itself names.
    std::vector<const sema::Variable*> statics;
    bool isKnown = false;

    std::span<const Write> writesWithin(TokenRange range) const;
};

/// The summaries of a unit's functions, each made once.
class Summaries {
public:
    explicit Summaries(const sema::Program& program) : all_(program.functions.size()) {}

    /// `functions` must have callees first.
    void prepare(std::span<const sema::Function* const> functions);
    const Summary& operator[](const sema::Function& function) const { return all_[function.index]; }

private:
    void summarize(const sema::Function& function, Summary& summary) const;
    void addCall(const sema::Expr& call, Summary& summary) const;

    std::vector<Summary> all_;
};

/// A static that has slots of its own, which a known constant does not need.
bool isTrackedStatic(const sema::Variable& variable);

} // namespace clippy::ir
