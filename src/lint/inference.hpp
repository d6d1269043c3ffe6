#pragma once

#include "lint/unit_lint.hpp"

namespace clippy::lint {

/// A job's unit, under some defines beyond its own.
struct Reading {
    std::unique_ptr<sema::Unit> unit;
    Choices choices;
};

/// Reads the plan's job with `choices`, and adds the defines that the code turns out to ask for: by an
/// `#error`, by C++ or GLSL where HLSL should be, or by names that only an inactive branch declares.
Reading readInferring(Session& session, const Plan& plan, const Choices& choices);

/// Whether the problem is only that code uses a define whose value is a guess.
bool isOpenName(const Problem& problem, const Choices& choices);

} // namespace clippy::lint
