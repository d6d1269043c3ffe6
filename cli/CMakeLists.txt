add_executable(shader-clippy arguments.cpp lint_command.cpp main.cpp terminal.cpp)
target_link_libraries(shader-clippy PRIVATE clippy_report CLI11::CLI11)
shader_clippy_set_options(shader-clippy)
