# Takes the place of CMake's module: there is one thread, and so no library to find.
add_library(Threads::Threads INTERFACE IMPORTED)
set(Threads_FOUND TRUE)
