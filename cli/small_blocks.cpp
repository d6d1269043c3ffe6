// A lint makes and drops small blocks in bursts, which overflow the few that glibc keeps for each thread. So
// `delete` keeps more of them for the next `new`. Each is still a block of `malloc`, and may go to `free`.

#include <cstdlib>

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer) || __has_feature(memory_sanitizer)
#define SHADER_CLIPPY_SANITIZED
#endif
#endif

#if defined(__GLIBC__) && defined(__cpp_sized_deallocation) && !defined(SHADER_CLIPPY_SANITIZED) &&          \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

#include <algorithm>
#include <array>
#include <new>
#include <utility>

namespace {

constexpr std::size_t sizeStep = 16;
constexpr std::size_t largestKept = 2048;
/// Blocks of a size that is seldom asked for pile up to this, so it is also what a server can grow by.
constexpr std::size_t bytesForThread = std::size_t{512} << 10U;

struct FreeBlock {
    FreeBlock* next = nullptr;
};

/// It has no destructor, since a thread may delete things up to its very end.
struct KeptBlocks {
    std::array<FreeBlock*, largestKept / sizeStep + 1> bySize{};
    std::size_t room = 0;
};

constinit thread_local KeptBlocks kept;

class Lease {
public:
    Lease() noexcept { kept.room = bytesForThread; }
    ~Lease() {
        kept.room = 0;
        for (FreeBlock*& first : kept.bySize)
            while (first)
                std::free(std::exchange(first, first->next));
    }
    Lease(const Lease&) = delete;
    Lease& operator=(const Lease&) = delete;
};

/// glibc's blocks hold 8 bytes more than a multiple of 16.
constexpr std::size_t classOf(std::size_t size) {
    return (size + sizeStep / 2 - 1) / sizeStep;
}

constexpr std::size_t sizeOf(std::size_t sizeClass) {
    return sizeClass * sizeStep + sizeStep / 2;
}

[[gnu::noinline]] void* allocateAnew(std::size_t size) {
    thread_local const Lease lease;
    if (void* block = std::malloc(size <= largestKept ? sizeOf(classOf(size)) : size))
        return block;
    throw std::bad_alloc();
}

} // namespace

void* operator new(std::size_t size) {
    if (size > largestKept || !kept.bySize[classOf(size)])
        return allocateAnew(size);
    FreeBlock*& first = kept.bySize[classOf(size)];
    kept.room += sizeOf(classOf(size));
    FreeBlock* block = std::exchange(first, first->next);
    __builtin_prefetch(first);
    return block;
}

void operator delete(void* block) noexcept {
    std::free(block);
}

void operator delete(void* block, std::size_t size) noexcept {
    if (!block || size > largestKept || kept.room < sizeOf(classOf(size)))
        return std::free(block);
    FreeBlock*& first = kept.bySize[classOf(size)];
    kept.room -= sizeOf(classOf(size));
    first = new (block) FreeBlock{first};
}

#endif
