find_package(benchmark REQUIRED)
add_executable(bench-stages stages.cpp)
target_link_libraries(bench-stages PRIVATE clippy_lint benchmark::benchmark)
shader_clippy_set_options(bench-stages)
