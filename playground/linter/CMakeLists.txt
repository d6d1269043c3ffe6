# The linter as WebAssembly. scripts/build-playground configures this with platform/toolchain.cmake.
cmake_minimum_required(VERSION 3.22)
project(shader-clippy-playground LANGUAGES C CXX)

set(EXCEPTION_SOURCES "" CACHE PATH "The folder system/lib of Debian's emscripten package")
set(CMAKE_BUILD_TYPE MinSizeRel)
set(platform ${CMAKE_CURRENT_SOURCE_DIR}/platform)
list(PREPEND CMAKE_MODULE_PATH ${platform})

# Debian's libc++abi for WebAssembly can neither throw nor catch.
set(abi ${EXCEPTION_SOURCES}/libcxxabi)
set(unwind ${EXCEPTION_SOURCES}/libunwind)
add_library(exceptions OBJECT ${abi}/src/cxa_exception.cpp ${abi}/src/cxa_personality.cpp ${unwind}/src/Unwind-wasm.c)
target_include_directories(exceptions PRIVATE ${abi}/include ${unwind}/include)
target_compile_definitions(exceptions PRIVATE __USING_WASM_EXCEPTIONS__ _LIBCXXABI_HAS_NO_THREADS
                                              _LIBCXXABI_BUILDING_LIBRARY _LIBCPP_BUILDING_LIBRARY
                                              _LIBUNWIND_DISABLE_VISIBILITY_ANNOTATIONS _LIBCPP_INLINE_VISIBILITY=)
target_compile_options(exceptions PRIVATE -w $<$<COMPILE_LANGUAGE:C>:-D__EMSCRIPTEN__>)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(root ${CMAKE_CURRENT_SOURCE_DIR}/../..)
cmake_path(NORMAL_PATH root)
add_compile_options("SHELL:-include ${platform}/prelude.hpp")
add_subdirectory(${root} core EXCLUDE_FROM_ALL)
# These need a disk or a second thread.
set_source_files_properties(
  ${root}src/source/disk.cpp ${root}src/support/thread.cpp ${root}src/lsp/inbox.cpp ${root}src/lsp/server.cpp
  ${root}src/lsp/page_links.cpp
  DIRECTORY ${root}src PROPERTIES HEADER_FILE_ONLY ON SKIP_UNITY_BUILD_INCLUSION ON)

# An imported target is known only in the folder that made it.
add_library(fmt::fmt INTERFACE IMPORTED)
target_include_directories(fmt::fmt INTERFACE ${SHADER_CLIPPY_HEADERS})

add_executable(linter exports.cpp requests.cpp platform/new.cpp platform/no_disk.cpp platform/no_page_links.cpp
                      platform/no_threads.cpp)
target_link_libraries(linter PRIVATE exceptions clippy_lsp)
shader_clippy_set_warnings(linter)
set_target_properties(linter PROPERTIES SUFFIX .wasm)
math(EXPR stack "8 << 20")
math(EXPR memory "1 << 30")
# With the stack first, its overflow traps and spoils no data.
target_link_options(linter PRIVATE -mexec-model=reactor
                    LINKER:--strip-all,--stack-first,-z,stack-size=${stack},--max-memory=${memory})
