cmake_minimum_required(VERSION 3.22)
project(shader-clippy VERSION 0.1.0 DESCRIPTION "A linter for HLSL" LANGUAGES CXX)

option(SHADER_CLIPPY_TESTS "Build the tests" OFF)
option(SHADER_CLIPPY_BENCHMARKS "Build the benchmarks" OFF)
option(SHADER_CLIPPY_FUZZERS "Build the fuzzers" OFF)
option(SHADER_CLIPPY_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(cmake/Options.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(src)
add_subdirectory(cli)

if(SHADER_CLIPPY_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SHADER_CLIPPY_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(SHADER_CLIPPY_FUZZERS)
  add_subdirectory(fuzz)
endif()
