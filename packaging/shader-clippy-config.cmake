include("${CMAKE_CURRENT_LIST_DIR}/shader-clippy-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/shader-clippy-add-lint.cmake")
