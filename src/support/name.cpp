#include "support/name.hpp"

#include <algorithm>
#include <array>
#include <memory_resource>
#include <mutex>
#include <unordered_set>

namespace clippy {

struct NameTable::Shards {
    struct Shard {
        std::mutex mutex;
        std::pmr::monotonic_buffer_resource memory;
        std::pmr::unordered_set<std::string_view> names{&memory};
    };
    std::array<Shard, 16> all;
};

NameTable::NameTable() : shards_(std::make_unique<Shards>()) {}
NameTable::~NameTable() = default;

Name NameTable::intern(std::string_view text) {
    const std::size_t spread = text.empty() ? 0 : text.size() + static_cast<unsigned char>(text.back());
    Shards::Shard& shard = shards_->all[spread % shards_->all.size()];
    const std::lock_guard lock(shard.mutex);
    auto found = shard.names.find(text);
    if (found == shard.names.end()) {
        char* kept = static_cast<char*>(shard.memory.allocate(text.size() + 1, 1));
        std::copy(text.begin(), text.end(), kept);
        found = shard.names.emplace(kept, text.size()).first;
    }
    return Name(&*found);
}

} // namespace clippy
