#pragma once

namespace clippy {

/// Has `malloc` keep what it has freed, since each file's trees are built and dropped in turn. It affects the
/// whole process, so only a program calls it.
void keepFreedMemory();

/// Asks for huge pages under the calling thread's heap. Page faults are a tenth of a long run, and threads
/// take turns at them. It does nothing before `keepFreedMemory`, or on other systems than Linux with glibc.
void prepareHeapForLongRun();

} // namespace clippy
