#include "support/name.hpp"

#include <algorithm>
#include <array>
#include <memory_resource>
#include <mutex>

namespace clippy {

/// Open-addressed, with each hash beside its name, so that a search touches little memory.
class NameShard {
public:
    Name intern(std::string_view text, std::size_t hash) {
        const std::lock_guard lock(mutex_);
        if (2 * size_ >= slots_.size())
            for (const Slot& old : std::exchange(slots_, std::vector<Slot>(4 * slots_.size())))
                if (old.name)
                    slotOf(old.name.text(), old.hash) = old;
        Slot& slot = slotOf(text, hash);
        if (!slot.name) {
            void* place = memory_.allocate(sizeof(Spelling) + text.size() + 1, alignof(Spelling));
            char* kept = static_cast<char*>(place) + sizeof(Spelling);
            std::copy(text.begin(), text.end(), kept);
            slot = {hash, Name(new (place) Spelling(kept, text.size()))};
            ++size_;
        }
        return slot.name;
    }

private:
    using Spelling = std::string_view;

    struct Slot {
        std::size_t hash = 0;
        Name name;
    };

    Slot& slotOf(std::string_view text, std::size_t hash) {
        for (std::size_t at = hash;; ++at)
            if (Slot& slot = slots_[at & (slots_.size() - 1)];
                !slot.name || (slot.hash == hash && slot.name == text))
                return slot;
    }

    std::mutex mutex_;
    std::pmr::monotonic_buffer_resource memory_;
    std::vector<Slot> slots_ = std::vector<Slot>(16);
    std::size_t size_ = 0;
};

struct NameTable::Shards {
    std::array<NameShard, 16> all;
};

NameTable::NameTable() : shards_(std::make_unique<Shards>()) {}
NameTable::~NameTable() = default;

Name NameTable::intern(std::string_view text) {
    const std::size_t hash = std::hash<std::string_view>()(text);
    return shards_->all[hash % shards_->all.size()].intern(text, hash / shards_->all.size());
}

} // namespace clippy
