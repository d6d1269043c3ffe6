# shader_clippy_add_lint(<target> [ALL] [SOURCES <file or folder>...] [INCLUDE_DIRECTORIES <folder>...]
#                        [DEFINES <NAME[=VALUE]>...] [PROFILE <profile>] [CONFIG <file>] [BASELINE <file>]
#                        [OPTIONS <flag>...])
#
# Adds a target that fails on a warning or an error. Paths are taken from the current source folder, which is
# also the default for SOURCES.
function(shader_clippy_add_lint target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "ALL" "PROFILE;CONFIG;BASELINE" "SOURCES;INCLUDE_DIRECTORIES;DEFINES;OPTIONS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "shader_clippy_add_lint: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT DEFINED arg_SOURCES)
    set(arg_SOURCES .)
  endif()

  set(words "")
  if(CMAKE_GENERATOR MATCHES "Visual Studio" OR MSVC)
    list(APPEND words --format=msvc)
  endif()
  _shader_clippy_append_paths(words "" ${arg_SOURCES})
  _shader_clippy_append_paths(words --include-dir= ${arg_INCLUDE_DIRECTORIES})
  _shader_clippy_append_paths(words --config= ${arg_CONFIG})
  _shader_clippy_append_paths(words --baseline= ${arg_BASELINE})
  foreach(define IN LISTS arg_DEFINES)
    list(APPEND words "--define=${define}")
  endforeach()
  if(DEFINED arg_PROFILE)
    list(APPEND words "--target-profile=${arg_PROFILE}")
  endif()

  set(all "")
  if(arg_ALL)
    set(all ALL)
  endif()
  add_custom_target(${target} ${all}
    COMMAND "$<TARGET_FILE:shader-clippy::shader-clippy>" lint ${words} ${arg_OPTIONS}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    COMMENT "Linting shaders"
    VERBATIM)
endfunction()

# Absolute paths give findings that an IDE can open from any folder.
function(_shader_clippy_append_paths list flag)
  foreach(path IN LISTS ARGN)
    get_filename_component(path "${path}" ABSOLUTE)
    list(APPEND ${list} "${flag}${path}")
  endforeach()
  set(${list} "${${list}}" PARENT_SCOPE)
endfunction()
