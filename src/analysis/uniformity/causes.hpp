#pragma once

#include "analysis/uniformity/instance.hpp"

#include <string>

/// Puts the analysis's chains of causes into words.
namespace clippy::analysis {

struct CauseStep {
    TokenRange at;
    std::string message;
    /// The chain holds only if code that was not seen does what is usual.
    bool isAssumption = false;
};

using Causes = std::vector<CauseStep>;

/// "the lanes of a quad", "the threads of a group".
std::string_view describeThreads(Scope scope);

/// The calls that lead to an instruction, innermost first.
Causes explainCalls(const Instance& instance, Index index);

/// Why `value` differs among the threads of `needed`, back to the source that varies.
Causes explainValue(const Instance& instance, Value value, Scope needed);

/// The calls, then the exit and branch that split the threads of `needed` before an instruction, then why.
Causes explainFlow(const Instance& instance, Index index, Scope needed);

/// The instruction at the end of the chain of causes, within this body.
Index originOf(const Instance& instance, Value value);

/// A point of flow and the instance that it belongs to.
struct Split {
    const Instance* instance = nullptr;
    Flow flow;
};

/// Follows the flow at an instruction out through the callers, to the body that holds its branch.
Split findSplit(const Instance& instance, Index index);

/// "`uv : TEXCOORD0`" for a stage input.
std::string describeInput(const ir::Input& input);

} // namespace clippy::analysis
