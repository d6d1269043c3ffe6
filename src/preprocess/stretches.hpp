#pragma once

#include "preprocess/expander.hpp"

namespace clippy {

/// A place in a file: a token, and the first directive at or after it.
struct FilePosition {
    std::uint32_t token = 0;
    std::uint32_t directive = 0;
};

/// What a part of a header, up to a directive that `endsStretch`, added to a unit. It adds the same to any
/// unit in which the names that it looked up mean the same. Its origins are numbered as in the unit that
/// recorded it. Its counts of tokens and of macro events start at 0.
struct Stretch {
    const Stretch* older = nullptr;
    bool expandsBeforePasting = false;
    std::vector<MacroRead> reads;
    /// The words in its code that were no macros.
    std::vector<Name> plainWords;

    std::vector<Token> tokens;
    std::vector<Origin> origins;
    std::vector<MacroEvent> macroEvents;
    std::vector<Branch> taken;
    std::vector<Branch> inactive;
    std::vector<Pragma> pragmas;
    std::size_t tokensSpent = 0;
    FilePosition end;
    /// The file's own origin, and the first of `origins`.
    std::uint32_t fileOrigin = 0;
    std::uint32_t firstOrigin = 0;
    OnceSlot outline;
};

/// Replays in one unit the stretches that others have recorded, and records those that they may need.
class StretchSharer {
public:
    StretchSharer(StretchStore& store, TokenStream& stream, Expander& expander, bool replaysTokens)
        : store_(store), stream_(stream), expander_(expander), replaysTokens_(replaysTokens) {}

    /// Where the file goes on after a replay. Without one, the caller reads the stretch and calls `finish`.
    std::optional<FilePosition> replayOrStart(StretchSite& site, std::uint32_t fileOrigin);
    void finish(FilePosition end);
    /// The current stretch can't be shared.
    void spoil() { reads_.spoil(); }

private:
    /// How long each list of the unit is.
    struct Lengths {
        std::uint32_t tokens = 0;
        std::uint32_t origins = 0;
        std::uint32_t macroEvents = 0;
        std::size_t taken = 0;
        std::size_t inactive = 0;
        std::size_t pragmas = 0;
        std::size_t tokensSpent = 0;
    };

    Lengths lengths() const;
    bool fits(const Stretch& stretch) const;
    void replay(const Stretch& stretch, std::uint32_t fileOrigin);
    void replayTokens(const Stretch& stretch, std::uint32_t fileOrigin);
    Stretch record(FilePosition end) const;

    StretchStore& store_;
    TokenStream& stream_;
    Expander& expander_;
    bool replaysTokens_;
    MacroReads reads_;
    /// Null unless it is recording.
    StretchSite* site_ = nullptr;
    Lengths start_;
    std::uint32_t fileOrigin_ = 0;
};

} // namespace clippy
