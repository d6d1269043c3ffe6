file(GLOB commands CONFIGURE_DEPENDS *.cpp)
list(FILTER commands EXCLUDE REGEX "(main|small_blocks)\\.cpp$")
add_library(clippy_cli STATIC ${commands})
target_link_libraries(clippy_cli PUBLIC clippy_lsp PRIVATE CLI11::CLI11)
shader_clippy_set_options(clippy_cli)
# One includes the system's headers, and the other takes as long as all the rest.
set_source_files_properties(terminal.cpp arguments.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(small_blocks.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

function(shader_clippy_program name source)
  add_executable(${name} ${source} small_blocks.cpp)
  target_link_libraries(${name} PRIVATE clippy_cli)
  shader_clippy_set_options(${name})
  shader_clippy_set_link_options(${name})
endfunction()

shader_clippy_program(shader-clippy main.cpp)
shader_clippy_program(shader-clippy-lsp lsp_main.cpp)
