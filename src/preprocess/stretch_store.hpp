#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

namespace clippy {

struct Stretch;

/// A place in a header at which a stretch starts, and the forms that units have recorded of it.
struct StretchSite {
    std::atomic<const Stretch*> newest = nullptr;
    std::atomic<bool> wasVisited = false;
};

/// Owns the recorded stretches of a run. Safe to share between threads.
class StretchStore {
public:
    bool hasRoom() const { return bytes_ < mostBytes; }
    void add(StretchSite& site, Stretch stretch);

private:
    static constexpr std::size_t mostBytes = std::size_t{64} << 20U;

    std::mutex mutex_;
    std::vector<std::shared_ptr<const Stretch>> stretches_;
    std::atomic<std::size_t> bytes_ = 0;
};

} // namespace clippy
