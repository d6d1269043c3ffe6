# Applies to the project's own targets, and not to libraries that are built with it.
function(shader_clippy_set_warnings target)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W4 /utf-8 /permissive- /bigobj /constexpr:steps10000000
                                             $<$<BOOL:${SHADER_CLIPPY_WERROR}>:/WX>)
    target_compile_definitions(${target} PRIVATE _CRT_SECURE_NO_WARNINGS _CRT_NONSTDC_NO_WARNINGS NOMINMAX)
  else()
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                                             -Wno-missing-field-initializers
                                             $<$<BOOL:${SHADER_CLIPPY_WERROR}>:-Werror>)
    # GCC 12 sees overlapping copies inside std::string where there are none.
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
      target_compile_options(${target} PRIVATE -Wno-restrict -Wno-stringop-overflow)
      if(CMAKE_CXX_FLAGS_RELEASE MATCHES "-O3")
        target_compile_options(${target} PRIVATE -Wno-array-bounds -Wno-stringop-overread)
      endif()
    endif()
  endif()
endfunction()

if(SHADER_CLIPPY_PRECOMPILE)
  file(CONFIGURE OUTPUT precompiled.cpp CONTENT "")
  add_library(clippy_precompiled OBJECT ${CMAKE_CURRENT_BINARY_DIR}/precompiled.cpp)
  target_link_libraries(clippy_precompiled PRIVATE clippy::fmt Threads::Threads)
  shader_clippy_set_warnings(clippy_precompiled)
  target_precompile_headers(
    clippy_precompiled PRIVATE <algorithm> <deque> <filesystem> <functional> <map> <memory_resource> <mutex>
    <optional> <set> <span> <unordered_map> <unordered_set> <fmt/core.h>)
endif()

# Most of a file's time goes to the headers that all files have, and to the same template instances.
function(shader_clippy_set_options target)
  shader_clippy_set_warnings(${target})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SHADER_CLIPPY_BATCH} UNITY_BUILD_BATCH_SIZE 24)
  if(SHADER_CLIPPY_PRECOMPILE)
    target_precompile_headers(${target} REUSE_FROM clippy_precompiled)
  endif()
endfunction()

function(shader_clippy_set_link_options target)
  # The limits on nesting assume the 8 MB stack of Linux. Windows gives each thread what the program asks for.
  if(MSVC)
    target_link_options(${target} PRIVATE /STACK:8388608)
  elseif(MINGW)
    target_link_options(${target} PRIVATE LINKER:--stack,8388608 $<$<BOOL:${SHADER_CLIPPY_SELF_CONTAINED}>:-static>)
  elseif(SHADER_CLIPPY_SELF_CONTAINED AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_options(${target} PRIVATE -static-libstdc++ -static-libgcc)
  endif()
endfunction()
