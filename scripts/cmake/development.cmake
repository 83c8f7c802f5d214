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
option(CURVEBEAM_BUILD_PYTHON "Build the Python package on this build, and test it" OFF)
option(CURVEBEAM_HEADERS_ALONE "Compile each example by itself, with only what it calls" OFF)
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
  # As Python's extension needs them. They are for all, since a precompiled header serves only the
  # flags that it was made with.
  target_compile_options(curvebeam_development INTERFACE -fPIC -fvisibility=hidden)
  set_target_properties(curvebeam_compiled curvebeam_space PROPERTIES POSITION_INDEPENDENT_CODE OFF)
endif()

# GCC collects its garbage from 128 MB on, which a file of ours passes many times over.
target_compile_options(curvebeam_development INTERFACE
  $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=1000000>)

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

find_package(OpenMP QUIET COMPONENTS CXX)
if(TARGET OpenMP::OpenMP_CXX)
  target_link_libraries(curvebeam_development INTERFACE OpenMP::OpenMP_CXX)
endif()
find_package(Threads REQUIRED)
target_link_libraries(curvebeam_development INTERFACE Threads::Threads)

target_link_libraries(curvebeam_compiled PRIVATE curvebeam_development)
target_link_libraries(curvebeam_space PRIVATE curvebeam_development)
set_target_properties(curvebeam_compiled curvebeam_space PROPERTIES
  CXX_EXTENSIONS OFF EXPORT_COMPILE_COMMANDS "${CMAKE_EXPORT_COMPILE_COMMANDS}")

add_library(curvebeam_declarations INTERFACE)
target_link_libraries(curvebeam_declarations INTERFACE curvebeam_development)
target_compile_definitions(curvebeam_declarations INTERFACE CURVEBEAM_COMPILED CURVEBEAM_DOUBLE_ONLY)
include(scripts/cmake/precompiled.cmake)
curvebeam_precompile(curvebeam_precompiled curvebeam_declarations)
curvebeam_reuse(curvebeam_precompiled curvebeam_compiled curvebeam_space)

# Tests and examples spend their time in the library, so their own code is optimised only lightly.
# From GCC 13 on, that takes a precompiled header of its own.
add_library(curvebeam_light INTERFACE)
target_link_libraries(curvebeam_light INTERFACE curvebeam_declarations)
target_compile_options(curvebeam_light INTERFACE
  $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang>>:-O1>)
curvebeam_precompile(curvebeam_precompiled_light curvebeam_light)

# curvebeam_add_program(<target> [OPTIMISED] [<source>...]): a test, tool, example or benchmark.
function(curvebeam_add_program target)
  cmake_parse_arguments(is OPTIMISED "" "" ${ARGN})
  set(sources ${is_UNPARSED_ARGUMENTS})
  add_executable(${target})
  if(CURVEBEAM_HEADERS_ALONE)
    target_sources(${target} PRIVATE ${sources})
    target_link_libraries(${target} PRIVATE curvebeam_development)
    return()
  endif()
  if(is_OPTIMISED)
    target_link_libraries(${target} PRIVATE curvebeam::compiled curvebeam_declarations)
    curvebeam_reuse(curvebeam_precompiled ${target})
  else()
    target_link_libraries(${target} PRIVATE curvebeam::compiled curvebeam_light)
    curvebeam_reuse(curvebeam_precompiled_light ${target})
  endif()
  curvebeam_add_sources(${target} ${sources})
endfunction()

# curvebeam_add_sources(<target> <source>...)
function(curvebeam_add_sources target)
  foreach(source IN LISTS ARGN)
    target_sources(${target} PRIVATE ${source})
    curvebeam_link_space(${target} ${source})
    file(STRINGS ${source} has_other_scalars REGEX "^#undef CURVEBEAM_DOUBLE_ONLY")
    if(has_other_scalars)
      set_source_files_properties(${source} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
    endif()
  endforeach()
endfunction()

# curvebeam_link_space(<target> <source>): gives it curvebeam::space if the source asks for that.
function(curvebeam_link_space target source)
  file(STRINGS ${source} uses REGEX "^#include <(curvebeam/space|support/(random_)?rod.*)\\.hpp>")
  if(uses)
    target_link_libraries(${target} PRIVATE curvebeam::space)
  endif()
endfunction()

# curvebeam_test_needs(<name> <target>): lets scripts/test build only what the chosen tests run.
function(curvebeam_test_needs name target)
  string(REPLACE / . dotted ${name})
  add_custom_target(for.${dotted})
  add_dependencies(for.${dotted} ${target})
endfunction()

# curvebeam_add_test(<name> <target, with any arguments> <working folder>)
function(curvebeam_add_test name command folder)
  add_test(NAME ${name} COMMAND ${command} WORKING_DIRECTORY ${folder})
  list(GET command 0 target)
  curvebeam_test_needs(${name} ${target})
  # Tests run side by side, where threads that spin while they wait would starve the others.
  set_tests_properties(${name} PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive TIMEOUT 900)
endfunction()

enable_testing()
if(CURVEBEAM_BUILD_TESTS)
  add_subdirectory(tests)
endif()
if(CURVEBEAM_BUILD_PYTHON)
  add_subdirectory(python/tests)
endif()
if(CURVEBEAM_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(CURVEBEAM_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
