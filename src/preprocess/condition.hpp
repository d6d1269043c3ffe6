#pragma once

#include "preprocess/token.hpp"
#include "source/problem.hpp"

#include <span>
#include <string>

namespace clippy {

struct ConditionResult {
    bool holds = false;
    /// Set when the condition can't be evaluated, which counts as false.
    std::string error;
    Problem::Kind errorKind = Problem::Kind::Parse;
};

/// Evaluates the expanded operands of `#if` or `#elif`.
ConditionResult evaluateCondition(std::span<const Token> tokens);

} // namespace clippy
