# One library a folder. Each links only to the one above it, which keeps the stages in order.
function(shader_clippy_stage name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_library(clippy_${name} STATIC ${sources})
  target_link_libraries(clippy_${name} PUBLIC ${ARGN})
  shader_clippy_set_options(clippy_${name})
endfunction()

shader_clippy_stage(support clippy::fmt Threads::Threads)
target_include_directories(clippy_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
shader_clippy_stage(source clippy_support)
shader_clippy_stage(preprocess clippy_source)
shader_clippy_stage(syntax clippy_preprocess)
shader_clippy_stage(sema clippy_syntax)
shader_clippy_stage(ir clippy_sema)
shader_clippy_stage(analysis clippy_ir)
shader_clippy_stage(rules clippy_analysis)
shader_clippy_stage(lint clippy_rules)
shader_clippy_stage(report clippy_lint)
shader_clippy_stage(lsp clippy_report)

# The rules are many small files with the same includes, so they are compiled in batches.
set_target_properties(clippy_rules PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)
# One batch reads the large JSON header once.
set_target_properties(clippy_lsp PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

target_link_libraries(clippy_lint PRIVATE clippy::toml nlohmann_json::nlohmann_json)
target_link_libraries(clippy_report PRIVATE nlohmann_json::nlohmann_json)
target_link_libraries(clippy_lsp PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(clippy_report PUBLIC SHADER_CLIPPY_VERSION="${PROJECT_VERSION}")

file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/rules/*.md)
add_custom_command(
  OUTPUT pages.cpp
  COMMAND ${CMAKE_COMMAND} -DPAGES=${PROJECT_SOURCE_DIR}/docs/rules -DOUTPUT=pages.cpp
          -P ${PROJECT_SOURCE_DIR}/cmake/EmbedPages.cmake
  DEPENDS ${pages} ${PROJECT_SOURCE_DIR}/cmake/EmbedPages.cmake
  VERBATIM)
target_sources(clippy_rules PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/pages.cpp)
