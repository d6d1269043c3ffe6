# One library a folder. Each links only to the one above it, which keeps the stages in order.
function(shader_clippy_stage name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_library(clippy_${name} STATIC ${sources})
  target_link_libraries(clippy_${name} PUBLIC ${ARGN})
  shader_clippy_set_options(clippy_${name})
endfunction()

function(shader_clippy_embed target root pattern header function)
  file(GLOB files CONFIGURE_DEPENDS ${root}/${pattern})
  set(script ${PROJECT_SOURCE_DIR}/cmake/EmbedFiles.cmake)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${target}_embedded.cpp)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DROOT=${root} -DPATTERN=${pattern} -DHEADER=${header} -DFUNCTION=${function}
            -DOUTPUT=${output} -P ${script}
    DEPENDS ${files} ${script}
    VERBATIM)
  # A target of its own, so that the library's other files don't wait for it.
  add_library(${target}_embedded OBJECT ${output})
  target_link_libraries(${target}_embedded PRIVATE clippy_headers)
  target_link_libraries(${target} PRIVATE ${target}_embedded)
  set_target_properties(${target}_embedded PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endfunction()

add_library(clippy_headers INTERFACE)
target_include_directories(clippy_headers INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(clippy_headers INTERFACE clippy::fmt Threads::Threads)

shader_clippy_stage(support clippy_headers)
shader_clippy_stage(source clippy_support)
shader_clippy_stage(preprocess clippy_source)
shader_clippy_stage(syntax clippy_preprocess)
shader_clippy_stage(sema clippy_syntax)
shader_clippy_stage(ir clippy_sema)
shader_clippy_stage(machine clippy_ir)
shader_clippy_stage(analysis clippy_machine)
shader_clippy_stage(host clippy_analysis)
shader_clippy_stage(rules clippy_host)
shader_clippy_stage(findings clippy_rules)
shader_clippy_stage(settings clippy_findings)
shader_clippy_stage(project clippy_settings)
shader_clippy_stage(dialects clippy_project)
shader_clippy_stage(lint clippy_dialects)
shader_clippy_stage(replay clippy_lint)
shader_clippy_stage(report clippy_replay)
shader_clippy_stage(lsp clippy_report)

# Each source file in a category's folder is one rule, in a namespace of the file's name.
file(GLOB rule_list CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/rules rules/*/*.cpp)
list(FILTER rule_list EXCLUDE REGEX "^(common|frame)/")
list(TRANSFORM rule_list REPLACE "^.*/(.*)\\.cpp$" "RULE(\\1)\n")
list(JOIN rule_list "" rule_list)
file(CONFIGURE OUTPUT generated/rule_list.inc CONTENT "${rule_list}")
target_include_directories(clippy_rules PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

target_link_libraries(clippy_settings PRIVATE clippy::toml nlohmann_json::nlohmann_json)
foreach(name lint report lsp)
  target_link_libraries(clippy_${name} PRIVATE nlohmann_json::nlohmann_json)
endforeach()
# One batch reads the large JSON header once.
set_target_properties(clippy_report clippy_lsp PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
# These include the system's headers, whose macros must not reach other files.
set_source_files_properties(support/heap.cpp support/thread.cpp source/disk.cpp source/native_path.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(clippy_report PUBLIC SHADER_CLIPPY_VERSION="${PROJECT_VERSION}")

shader_clippy_embed(clippy_rules ${PROJECT_SOURCE_DIR}/docs/rules *.md rules/frame/pages.hpp
                    clippy::rules::embeddedPage)
shader_clippy_embed(clippy_dialects ${CMAKE_CURRENT_SOURCE_DIR}/dialects */stand_ins/*.hlsl
                    dialects/embedded.hpp clippy::embeddedStandIn)
