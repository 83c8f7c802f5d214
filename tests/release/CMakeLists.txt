# The last release's examples, with their own CMakeLists.txt, as a user of the installed package.
# The libraries in the folder LIBRARIES stand in for those that the package would build.
cmake_minimum_required(VERSION 3.21)
project(released_examples LANGUAGES CXX)

foreach(name compiled space)
  add_library(curvebeam::${name} STATIC IMPORTED)
  set_target_properties(curvebeam::${name} PROPERTIES
    IMPORTED_LOCATION ${LIBRARIES}/libcurvebeam_${name}.a)
endforeach()
find_package(curvebeam 0.1 REQUIRED)
find_package(OpenMP QUIET COMPONENTS CXX)
target_link_libraries(curvebeam::compiled INTERFACE curvebeam::curvebeam ${OpenMP_CXX_LIBRARIES})
target_compile_definitions(curvebeam::compiled INTERFACE CURVEBEAM_COMPILED)
target_link_libraries(curvebeam::space INTERFACE curvebeam::compiled)
target_compile_definitions(curvebeam::space INTERFACE CURVEBEAM_COMPILED_SPACE)

function(curvebeam_add_program target)
  add_executable(${target} ${ARGN})
  target_link_libraries(${target} PRIVATE curvebeam::compiled)
  get_property(first GLOBAL PROPERTY first_program)
  if(first)
    target_precompile_headers(${target} REUSE_FROM ${first})
  else()
    target_precompile_headers(${target} PRIVATE <curvebeam/curvebeam.hpp>)
    set_property(GLOBAL PROPERTY first_program ${target})
  endif()
endfunction()

function(curvebeam_link_space target source)
  file(STRINGS ${source} uses REGEX "^#include <curvebeam/space\\.hpp>")
  if(uses)
    target_link_libraries(${target} PRIVATE curvebeam::space)
  endif()
endfunction()

function(curvebeam_add_test name target folder)
  add_test(NAME ${name} COMMAND ${target} WORKING_DIRECTORY ${folder})
endfunction()

enable_testing()
add_subdirectory(${RELEASE}/examples examples)
