find_package(doctest REQUIRED)

add_library(curvebeam_test_main OBJECT main.cpp)
target_link_libraries(curvebeam_test_main PUBLIC doctest::doctest)
target_compile_features(curvebeam_test_main PUBLIC cxx_std_20)
target_include_directories(curvebeam_test_main INTERFACE .)
target_compile_definitions(curvebeam_test_main
  PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  INTERFACE CURVEBEAM_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/io/data")

# One program for each folder that holds tests: core/*_test.cpp make core_tests.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
foreach(source IN LISTS test_sources)
  string(REGEX MATCH "^[^/.]+" folder ${source})
  if(NOT TARGET ${folder}_tests)
    curvebeam_add_program(${folder}_tests)
    target_link_libraries(${folder}_tests PRIVATE curvebeam_test_main)
    curvebeam_add_test(${folder} ${folder}_tests ${CMAKE_CURRENT_BINARY_DIR})
  endif()
  target_sources(${folder}_tests PRIVATE ${source})
endforeach()

# Python's readers check the files that we write.
find_package(Python3 3.9 QUIET COMPONENTS Interpreter)
if(Python3_Interpreter_FOUND)
  add_test(NAME io/readers COMMAND Python3::Interpreter
    ${CMAKE_CURRENT_SOURCE_DIR}/io/check_output.py $<TARGET_FILE:io_tests>)
else()
  message(WARNING "Python 3.9 was not found, so the test io/readers is left out")
endif()

# Tools are run by hand. They are built with the tests so that they keep compiling.
file(GLOB tool_sources CONFIGURE_DEPENDS tools/*.cpp)
foreach(source IN LISTS tool_sources)
  cmake_path(GET source STEM name)
  curvebeam_add_program(tool_${name} ${source})
  set_target_properties(tool_${name} PROPERTIES OUTPUT_NAME ${name})
  target_include_directories(tool_${name} PRIVATE .)
endforeach()
