#pragma once

#include "rules/frame/report.hpp"

#include <unordered_map>

namespace clippy::rules {

/// Makes the edits of fixes. None touches a macro's body or removes a comment.
class Editor {
public:
    explicit Editor(const TokenStream& stream) : stream_(stream) {}

    /// The tokens as the file spells them, or as they expand where it does not.
    std::string text(TokenRange range) const;
    /// Short enough to quote in a message.
    std::string excerpt(TokenRange range) const;

    /// Whether every build reads these tokens alike: no macro, not even an empty one, and no directive is
    /// among them.
    bool isPlainlyWritten(TokenRange range) const;
    /// Whether an intrinsic's name means nothing else in any file of the unit, in inactive code too.
    bool isNameFree(std::string_view name) const;
    /// Whether the declaration's type is shared with another variable.
    bool sharesType(const sema::Variable& variable) const;

    MaybeEdit replace(TokenRange range, std::string text) const;
    /// Replaces a token together with the blanks on both its sides.
    MaybeEdit replaceWithBlanks(std::uint32_t token, std::string text) const;
    /// Replaces the name of a call, unless a macro spells it.
    MaybeEdit rename(const sema::Expr& call, std::string name) const;
    /// Writes the source of `from` in place of `range`.
    MaybeEdit copy(TokenRange range, TokenRange from) const;
    MaybeEdit insertBefore(TokenRange range, std::string text) const;
    MaybeEdit insertAfter(TokenRange range, std::string text) const;
    /// Adds `text` on a line of its own above `range` if that starts its line, and else just before it.
    MaybeEdit insertLineBefore(TokenRange range, const std::string& text) const;
    /// Takes the line too if nothing else is on it.
    MaybeEdit remove(TokenRange range) const;
    MaybeEdit removeAttribute(const sema::Attribute& attribute) const;

    /// Puts `before` and `after` round the tokens.
    std::vector<MaybeEdit> wrap(TokenRange range, std::string before, std::string after) const;
    /// Replaces the parts of `whole` on either side of `kept`, whose own text and comments stay.
    std::vector<MaybeEdit> rewrap(TokenRange whole, TokenRange kept, std::string before,
                                  std::string after) const;
    /// Leaves the one argument of a call in its place, in parentheses where it needs them.
    std::vector<MaybeEdit> unwrap(const sema::Expr& call) const;

private:
    MaybeEdit replace(FileRange range, std::string text) const;

    const TokenStream& stream_;
    mutable std::unordered_map<std::string_view, bool> freeNames_;
    /// How many tokens from each start are known to be spelled as they are read. Rules ask from a function's
    /// head.
    mutable std::unordered_map<std::uint32_t, std::size_t> plainFrom_;
};

} // namespace clippy::rules
