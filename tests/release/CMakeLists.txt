# The last release's examples, with their own CMakeLists.txt, as a user of the installed package.
cmake_minimum_required(VERSION 3.21)
project(released_examples LANGUAGES CXX)

find_package(curvebeam REQUIRED)

function(curvebeam_add_program target)
  add_executable(${target} ${ARGN})
  target_link_libraries(${target} PRIVATE curvebeam::compiled)
  get_property(first GLOBAL PROPERTY first_program)
  if(first)
    target_precompile_headers(${target} REUSE_FROM ${first})
  else()
    set_property(GLOBAL PROPERTY first_program ${target})
  endif()
endfunction()

function(curvebeam_add_test name target folder)
  add_test(NAME ${name} COMMAND ${target} WORKING_DIRECTORY ${folder})
endfunction()

enable_testing()
add_subdirectory(${RELEASE}/examples examples)
