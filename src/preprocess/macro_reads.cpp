#include "preprocess/macro_reads.hpp"

#include <algorithm>

namespace clippy {

bool MacroRead::wouldSeeTheSame(const MacroState& now) const {
    const MacroDefinition* before = state.definition;
    if (now.exists != state.exists || !now.definition || !before)
        return now.exists == state.exists && now.definition == before;
    if (depth == Depth::Presence || (now.definition == before && now.isOpen == state.isOpen))
        return true;
    // Each permutation has a command line of its own, and so other definitions of the same values.
    return depth == Depth::Value && !before->functionLike && !now.definition->functionLike &&
           std::ranges::equal(before->body, now.definition->body, {}, &Token::text, &Token::text);
}

void MacroReads::restart() {
    ++stretch_;
    reads_.clear();
    isSpoilt_ = false;
}

void MacroReads::noteRead(const MacroRead& read) {
    Mark& mark = marks_[read.name];
    if (mark.stretch != stretch_) {
        mark = {stretch_, static_cast<std::uint32_t>(reads_.size())};
        reads_.push_back(read);
    } else if (mark.read != written) {
        reads_[mark.read].depth = std::max(reads_[mark.read].depth, read.depth);
    }
}

} // namespace clippy
