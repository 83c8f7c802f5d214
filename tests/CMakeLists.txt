find_package(doctest REQUIRED)

add_library(curvebeam_test_main OBJECT main.cpp)
target_link_libraries(curvebeam_test_main PUBLIC doctest::doctest)
target_compile_features(curvebeam_test_main PUBLIC cxx_std_20)
target_include_directories(curvebeam_test_main INTERFACE .)
target_compile_definitions(curvebeam_test_main
  PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  INTERFACE CURVEBEAM_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/io/data")

# One program for each folder that holds tests: core/*_test.cpp make core_tests. Each file is a test
# of its own, so that they run side by side.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
# Other scalars, laws and flags compile the solver anew, which is nearly half of the build.
option(CURVEBEAM_LONG_TESTS "Also the tests and tools that take long to build or to run" ON)
if(NOT CURVEBEAM_LONG_TESTS)
  list(FILTER test_sources EXCLUDE REGEX "/(scalars|sensitivity|laws)_test")
endif()
option(CURVEBEAM_LONG_CASES "Also the cases of the suite 'long' in each file" ON)
if(NOT (CURVEBEAM_LONG_TESTS AND CURVEBEAM_LONG_CASES))
  set(left_out ";--test-suite-exclude=long")
endif()
set(CURVEBEAM_TEST_FILES "" CACHE STRING "If set, only the test files that match are built")
if(CURVEBEAM_TEST_FILES)
  list(FILTER test_sources INCLUDE REGEX "${CURVEBEAM_TEST_FILES}")
endif()
foreach(source IN LISTS test_sources)
  string(REGEX MATCH "^[^/.]+" folder ${source})
  # These take minutes to optimise, and seconds to run without. They get a program of their own,
  # as the linker would give their slow copies of inline functions to the other tests too.
  if(source MATCHES "/(scalars|laws|read_points|smoothed)_test" AND NOT MSVC)
    set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
    string(APPEND folder _unoptimised)
  endif()
  if(NOT TARGET ${folder}_tests)
    curvebeam_add_program(${folder}_tests)
    target_link_libraries(${folder}_tests PRIVATE curvebeam_test_main)
  endif()
  curvebeam_add_sources(${folder}_tests ${source})
  string(REPLACE _test.cpp "" name ${source})
  curvebeam_add_test(${name} "${folder}_tests;--source-file=*${source}${left_out}"
    ${CMAKE_CURRENT_BINARY_DIR})
  set_tests_properties(${name} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 ")
endforeach()

# Python's readers check the files that we write.
find_package(Python3 3.9 QUIET COMPONENTS Interpreter)
if(NOT Python3_Interpreter_FOUND)
  message(WARNING "Python 3.9 was not found, so the test io/readers is left out")
elseif(TEST io/output)
  add_test(NAME io/readers COMMAND Python3::Interpreter
    ${CMAKE_CURRENT_SOURCE_DIR}/io/check_output.py $<TARGET_FILE:io_tests>)
  curvebeam_test_needs(io/readers io_tests)
endif()

if(CURVEBEAM_TEST_FILES OR NOT CURVEBEAM_LONG_TESTS)
  return()
endif()

# A test in flags/ has flags of its own, so it shares no compiled code of the library.
function(add_flag_test name source)
  add_executable(${name}_tests flags/${source})
  target_link_libraries(${name}_tests PRIVATE curvebeam::curvebeam curvebeam_test_main)
  target_compile_options(${name}_tests PRIVATE ${warnings} ${ARGN})
  curvebeam_add_test(flags/${name} ${name}_tests ${CMAKE_CURRENT_BINARY_DIR})
endfunction()

if(NOT MSVC)
  add_flag_test(fast_math fast_math.cpp -O1 -ffast-math)
endif()

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT CMAKE_CROSSCOMPILING)
  include(CheckCXXSourceRuns)
  check_cxx_source_runs([[
    int main() { return !(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")); }
  ]] CURVEBEAM_RUNS_HASWELL)
  if(CURVEBEAM_RUNS_HASWELL)
    set(wide_copies -O2 -march=haswell -mtune=sapphirerapids)
    add_flag_test(wide_copies wide_copies.cpp ${wide_copies})
    add_flag_test(wide_copies_apart wide_copies.cpp ${wide_copies} -fno-inline)
  endif()
endif()

# Tools are run by hand, and built on request. .ci/benchmarks sees that they keep compiling.
add_custom_target(tools)
file(GLOB tool_sources CONFIGURE_DEPENDS tools/*.cpp)
foreach(source IN LISTS tool_sources)
  cmake_path(GET source STEM name)
  curvebeam_add_program(tool_${name} ${source})
  set_target_properties(tool_${name} PROPERTIES OUTPUT_NAME ${name} EXCLUDE_FROM_ALL ON)
  add_dependencies(tools tool_${name})
  target_include_directories(tool_${name} PRIVATE .)
endforeach()
