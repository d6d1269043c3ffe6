// The library's `new` was built without exceptions, and aborts. These throw, so that a shader which exhausts
// the memory gets `clippy::limit`.
#include <algorithm>
#include <cstdlib>
#include <new>

void* operator new(std::size_t size) {
    if (void* block = std::malloc(std::max<std::size_t>(size, 1)))
        return block;
    throw std::bad_alloc();
}

void* operator new(std::size_t size, std::align_val_t alignment) {
    void* block = nullptr;
    if (posix_memalign(&block, std::max(static_cast<std::size_t>(alignment), sizeof(void*)),
                       std::max<std::size_t>(size, 1)) != 0)
        throw std::bad_alloc();
    return block;
}
