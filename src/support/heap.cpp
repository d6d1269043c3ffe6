#include "support/heap.hpp"

#include <cstdlib>

#if defined(__linux__) && defined(__GLIBC__)

#include <malloc.h>
#include <sys/mman.h>

#include <atomic>
#include <utility>

namespace clippy {
namespace {

constexpr int mebibyte = 1 << 20;
/// The most that glibc allows.
constexpr int largestHeapBlock = 32 * mebibyte;

std::atomic<bool> keepsFreedMemory = false;

} // namespace

void keepFreedMemory() {
    keepsFreedMemory = mallopt(M_MMAP_THRESHOLD, largestHeapBlock) == 1 &&
                       mallopt(M_TRIM_THRESHOLD, largestHeapBlock) == 1 &&
                       mallopt(M_TOP_PAD, 4 * mebibyte) == 1;
}

void prepareHeapForLongRun() {
    constexpr std::size_t hugePage = std::size_t{2} * mebibyte;
    constexpr std::size_t size = largestHeapBlock - 2 * hugePage;
    thread_local bool isPrepared = false;
    if (!keepsFreedMemory || std::exchange(isPrepared, true))
        return;
    // The block goes back to the heap untouched, and the advice stays on its addresses.
    if (void* block = std::aligned_alloc(hugePage, size)) {
        madvise(block, size, MADV_HUGEPAGE);
        std::free(block);
    }
}

} // namespace clippy

#else

namespace clippy {

void keepFreedMemory() {}
void prepareHeapForLongRun() {}

} // namespace clippy

#endif
