# Each library comes from SHADER_CLIPPY_HEADERS, else from the system or vcpkg, else from its pinned release.
include(FetchContent)
find_package(Threads REQUIRED)

# Sets <package>_LICENSE too, for the packages to carry.
function(shader_clippy_require package version target debian_package repository tag)
  if(SHADER_CLIPPY_HEADERS AND NOT package STREQUAL "GTest")
    add_library(${target} INTERFACE IMPORTED)
    target_include_directories(${target} INTERFACE ${SHADER_CLIPPY_HEADERS})
  elseif(SHADER_CLIPPY_FETCH)
    find_package(${package} ${version} QUIET)
  else()
    find_package(${package} ${version} REQUIRED)
  endif()

  if(TARGET ${target})
    # vcpkg keeps a licence beside the package's CMake files.
    find_file(${package}_LICENSE copyright PATHS ${${package}_DIR} /usr/share/doc/${debian_package}
              NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
    return()
  endif()
  message(NOTICE "${package} ${version} or later is not installed, so ${repository} ${tag} is fetched")
  FetchContent_Declare(${package} GIT_REPOSITORY https://github.com/${repository}.git GIT_TAG ${tag} GIT_SHALLOW ON)
  set(BUILD_SHARED_LIBS OFF)
  set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)
  set(FMT_INSTALL OFF)
  set(INSTALL_GTEST OFF)
  set(BUILD_GMOCK OFF)
  FetchContent_MakeAvailable(${package})
  FetchContent_GetProperties(${package} SOURCE_DIR source)
  find_file(${package}_LICENSE NAMES LICENSE LICENSE.MIT PATHS ${source} NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)

  # Warnings in a library's headers are not this project's to mend.
  get_target_property(real ${target} ALIASED_TARGET)
  set_property(TARGET ${real} PROPERTY INTERFACE_SYSTEM_INCLUDE_DIRECTORIES
                                       $<TARGET_PROPERTY:${real},INTERFACE_INCLUDE_DIRECTORIES>)
endfunction()

# Defines `name` as `target`, or as its headers alone if it would be a shared library that a package lacks.
function(shader_clippy_choose_form name target header_only_definition)
  add_library(${name} INTERFACE IMPORTED)
  get_target_property(type ${target} TYPE)
  get_target_property(imported ${target} IMPORTED)
  if(SHADER_CLIPPY_HEADERS OR (SHADER_CLIPPY_SELF_CONTAINED AND imported AND type MATCHES "SHARED|UNKNOWN"))
    target_include_directories(${name} INTERFACE $<TARGET_PROPERTY:${target},INTERFACE_INCLUDE_DIRECTORIES>)
    target_compile_definitions(${name} INTERFACE ${header_only_definition})
  else()
    target_link_libraries(${name} INTERFACE ${target})
  endif()
endfunction()

shader_clippy_require(fmt 9 fmt::fmt libfmt-dev fmtlib/fmt 10.2.1)
shader_clippy_require(CLI11 2.1 CLI11::CLI11 libcli11-dev CLIUtils/CLI11 v2.4.2)
shader_clippy_require(nlohmann_json 3.10 nlohmann_json::nlohmann_json nlohmann-json3-dev nlohmann/json v3.11.3)
shader_clippy_require(tomlplusplus 3.3 tomlplusplus::tomlplusplus libtomlplusplus-dev marzer/tomlplusplus v3.4.0)
if(SHADER_CLIPPY_TESTS)
  shader_clippy_require(GTest 1.11 GTest::gtest_main libgtest-dev google/googletest v1.14.0)
endif()

shader_clippy_choose_form(clippy::fmt fmt::fmt FMT_HEADER_ONLY=1)
shader_clippy_choose_form(clippy::toml tomlplusplus::tomlplusplus TOML_HEADER_ONLY=1)
