file(GLOB sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(unit-tests ${sources})
target_link_libraries(unit-tests PRIVATE clippy_report GTest::gtest_main)
shader_clippy_set_options(unit-tests)
shader_clippy_set_link_options(unit-tests)
include(GoogleTest)
gtest_discover_tests(unit-tests DISCOVERY_MODE PRE_TEST)

# Each file drives the built program as a user would.
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
file(GLOB scripts CONFIGURE_DEPENDS e2e/test_*.py)
foreach(script IN LISTS scripts)
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "SHADER_CLIPPY=$<TARGET_FILE:shader-clippy>")
endforeach()
# The longest go first, so that no core waits for them at the end.
set_tests_properties(test_fixtures test_replay test_robustness PROPERTIES COST 1000)
