#pragma once

#include "preprocess/lexed_file.hpp"

namespace clippy {

/// What a name stands for at some point of a unit.
struct MacroState {
    /// Null for a built-in macro too.
    const MacroDefinition* definition = nullptr;
    bool exists = false;
    bool isOpen = false;
};

struct MacroRead {
    /// How much of it the reader saw, from the least.
    enum class Depth : std::uint8_t { Presence, Value, Definition };

    Name name;
    MacroState state;
    Depth depth = Depth::Presence;

    bool wouldSeeTheSame(const MacroState& now) const;
};

/// Lists the names that a stretch of a file looks up before it defines them itself.
class MacroReads {
public:
    void restart();
    void noteRead(const MacroRead& read);
    void noteWrite(Name name) { marks_[name] = {stretch_, written}; }
    /// The stretch depends on something else too, such as `__COUNTER__`.
    void spoil() { isSpoilt_ = true; }

    bool isSpoilt() const { return isSpoilt_; }
    const std::vector<MacroRead>& all() const { return reads_; }

private:
    static constexpr std::uint32_t written = UINT32_MAX;
    struct Mark {
        std::uint32_t stretch = 0;
        std::uint32_t read = 0;
    };

    NameMap<Mark> marks_;
    std::vector<MacroRead> reads_;
    std::uint32_t stretch_ = 0;
    bool isSpoilt_ = false;
};

} // namespace clippy
