#pragma once

#include "sema/unit.hpp"

#include <gtest/gtest.h>

namespace clippy::test {

/// Runs the front end on text.
class Snippet {
public:
    explicit Snippet(const std::string& text, const sema::UnitOptions& options = {})
        : file_("/snippet.hlsl", {text, {}}), unit_(sema::analyze(cache_, file_, options)) {}

    const sema::Unit& unit() const { return *unit_; }

    std::string problems() const {
        std::string text;
        for (const Problem& problem : unit_->problems)
            text += problem.message + "\n";
        return text;
    }

private:
    SourceCache cache_;
    SourceFile file_;
    std::unique_ptr<sema::Unit> unit_;
};

} // namespace clippy::test
