// Read before each source file. It declares what Debian's libc++ for WebAssembly leaves out, for a program
// with one thread and no disk.
#pragma once

#include <__config>
// no_disk.cpp defines the few operations that the linter reaches.
#undef _LIBCPP_HAS_NO_FILESYSTEM

namespace std {

struct mutex {
    void lock() {}
    void unlock() {}
};

struct thread {
    static unsigned hardware_concurrency() { return 1; }
};

} // namespace std
