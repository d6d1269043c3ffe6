#pragma once

#include "analysis/uniformity/causes.hpp"
#include "rules/frame/rule.hpp"
#include "sema/unit.hpp"

#include <string>

namespace clippy::rules {

/// Where a finding or note stands. Any node of the typed tree converts to one.
struct Anchor {
    Anchor(TokenRange tokens) : range(tokens), token(tokens.first) {}
    Anchor(const sema::Expr& expr) : range(expr.range), token(expr.token) {}
    Anchor(const sema::Stmt& stmt) : Anchor(stmt.range) {}
    Anchor(const sema::Attribute& attribute) : Anchor(attribute.range) {}
    Anchor(const sema::Variable& variable) : Anchor(TokenRange{variable.token, variable.token}) {}
    Anchor(const sema::Function& function) : Anchor(TokenRange{function.token, function.token}) {}

    TokenRange range;
    /// The token that tells whether it came out of a macro.
    std::uint32_t token;
};

struct Edit {
    FileRange range;
    std::string text;
};

/// An edit, or nothing where the text can't be changed: in a macro's body, or over a comment.
using MaybeEdit = std::optional<Edit>;

struct Fix {
    std::string description;
    /// It keeps the meaning, or restores the only possible one.
    bool isSafe = false;
    std::vector<Edit> edits;
};

struct Note {
    FileRange at;
    std::string message;
};

/// A finding as a rule words it. Messages start in lower case and have no full stop.
class Report {
public:
    Report(const TokenStream& stream, const Rule& reporter, Anchor anchor, std::string text);
    /// For a place outside the unit's tokens. Such a report takes no anchors.
    Report(const Rule& reporter, FileRange place, std::string text);

    Report& note(Anchor anchor, std::string text);
    Report& noteAt(FileRange place, std::string text);
    /// Adds a note for each step.
    Report& explain(const analysis::Causes& causes);
    Report& help(std::string text);
    /// Each of these three is left out unless all its edits can be made.
    Report& safeFix(std::string description, const std::vector<MaybeEdit>& edits);
    Report& suggestion(std::string description, const std::vector<MaybeEdit>& edits);
    Report& offer(bool isSafe, std::string description, const std::vector<MaybeEdit>& edits);
    /// Findings of one rule that have their cause at one place are shown as one.
    Report& causedBy(Anchor anchor);
    /// Caps the level of this one finding.
    Report& atMost(Level level);

    const Rule* rule;
    FileRange at;
    std::string message;
    std::vector<Note> notes;
    std::string advice;
    std::optional<Fix> fix;
    Level ceiling = Level::Error;
    std::optional<FileRange> cause;

private:
    const TokenStream* stream_;
};

} // namespace clippy::rules
