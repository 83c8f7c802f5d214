# The project's own programs and their flags. A project that uses curvebeam never reads this file.

# The defaults let a plain configure and install succeed with nothing but Boost on the machine.
find_package(doctest QUIET)
set(have_eigen OFF)
set(can_test OFF)
if(TARGET Eigen3::Eigen)
  set(have_eigen ON)
  set(can_test ${doctest_FOUND})
endif()
option(CURVEBEAM_BUILD_TESTS "Build the tests" ${can_test})
option(CURVEBEAM_BUILD_EXAMPLES "Build the examples" ${have_eigen})
option(CURVEBEAM_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(CURVEBEAM_NATIVE "Use all of this processor's instructions, for the widest lanes" ON)
if(NOT (CURVEBEAM_BUILD_TESTS OR CURVEBEAM_BUILD_EXAMPLES OR CURVEBEAM_BUILD_BENCHMARKS))
  return()
endif()

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_EXTENSIONS OFF)

add_library(curvebeam_development INTERFACE)
target_link_libraries(curvebeam_development INTERFACE curvebeam::curvebeam)
if(MSVC)
  target_compile_options(curvebeam_development INTERFACE /W4 /bigobj /permissive- /utf-8)
else()
  file(STRINGS scripts/cmake/warnings.txt warnings)
  target_compile_options(curvebeam_development INTERFACE ${warnings})
endif()

if(CURVEBEAM_NATIVE)
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-march=native CURVEBEAM_HAS_MARCH_NATIVE)
  if(CURVEBEAM_HAS_MARCH_NATIVE)
    target_compile_options(curvebeam_development INTERFACE -march=native)
    # GCC 12 warns about its own AVX-512 header. The library turns that off with a pragma, which a
    # precompiled header forgets.
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
      target_compile_options(curvebeam_development INTERFACE
        -Wno-uninitialized -Wno-maybe-uninitialized)
    endif()
  endif()
endif()

# Every program gets OpenMP, since a precompiled header serves only the flags it was made with.
find_package(OpenMP QUIET COMPONENTS CXX)
if(TARGET OpenMP::OpenMP_CXX)
  target_link_libraries(curvebeam_development INTERFACE OpenMP::OpenMP_CXX)
endif()
find_package(Threads REQUIRED)
target_link_libraries(curvebeam_development INTERFACE Threads::Threads)

target_link_libraries(curvebeam_compiled PRIVATE curvebeam_development)
target_link_libraries(curvebeam_space PRIVATE curvebeam_development)
set_target_properties(curvebeam_compiled curvebeam_space PROPERTIES
  EXPORT_COMPILE_COMMANDS "${CMAKE_EXPORT_COMPILE_COMMANDS}")

# The programs have the same flags, so one precompiled header serves them all.
if(NOT CMAKE_DISABLE_PRECOMPILE_HEADERS)
  file(CONFIGURE OUTPUT precompiled.cpp CONTENT "")
  add_library(curvebeam_precompiled OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/precompiled.cpp)
  target_link_libraries(curvebeam_precompiled PRIVATE curvebeam::compiled curvebeam_development)
endif()

# curvebeam_add_program(<target> <source>...): a test, tool, example or benchmark.
function(curvebeam_add_program target)
  add_executable(${target} ${ARGN})
  target_link_libraries(${target} PRIVATE curvebeam::compiled curvebeam_development)
  if(TARGET curvebeam_precompiled)
    target_precompile_headers(${target} REUSE_FROM curvebeam_precompiled)
  endif()
endfunction()

# curvebeam_link_space(<target> <source>): gives it curvebeam::space if the source asks for that.
function(curvebeam_link_space target source)
  file(STRINGS ${source} uses REGEX "^#include <(curvebeam/space|support/(random_)?rod.*)\\.hpp>")
  if(uses)
    target_link_libraries(${target} PRIVATE curvebeam::space)
  endif()
endfunction()

# curvebeam_add_test(<name> <target> <working folder>)
function(curvebeam_add_test name target folder)
  add_test(NAME ${name} COMMAND ${target} WORKING_DIRECTORY ${folder})
  # Tests run side by side, where threads that spin while they wait would starve the others.
  set_tests_properties(${name} PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive TIMEOUT 900)
endfunction()

enable_testing()
if(CURVEBEAM_BUILD_TESTS)
  add_subdirectory(tests)
endif()
if(CURVEBEAM_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(CURVEBEAM_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
