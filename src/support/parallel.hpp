#pragma once

#include <cstddef>
#include <functional>

namespace clippy {

/// Calls `work` with each index below `count`, on up to `threads` threads, or on one a core if that is 0.
/// A loop within `work` gets the threads that the outer one has no more work for.
/// The first exception is thrown again once all have stopped.
void forEachInParallel(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work);

} // namespace clippy
