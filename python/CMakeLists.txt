# The extension behind the Python package. pyproject.toml builds it.
cmake_minimum_required(VERSION 3.21...3.25)
project(curvebeam_python LANGUAGES CXX)

set(root ${PROJECT_SOURCE_DIR}/..)
include(${root}/scripts/cmake/dependencies.cmake)
if(NOT TARGET Boost::headers OR NOT TARGET Eigen3::Eigen)
  set(missing)
  if(NOT TARGET Boost::headers)
    list(APPEND missing "Boost 1.74")
  endif()
  if(NOT TARGET Eigen3::Eigen)
    list(APPEND missing "Eigen 3.4")
  endif()
  list(JOIN missing " and " missing)
  message(FATAL_ERROR
    "To build, curvebeam needs the headers of ${missing} or later. Install them with one of\n"
    "  apt install libboost-dev libeigen3-dev libxsimd-dev\n"
    "  conda install -c conda-forge libboost-headers eigen xsimd\n"
    "  brew install boost eigen xsimd\n"
    "or set CMAKE_PREFIX_PATH to where they are.")
endif()
if(NOT CURVEBEAM_XSIMD_INCLUDE_DIR)
  message(WARNING "xsimd was not found, so members will be marched one at a time")
endif()

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
add_subdirectory(${root} library EXCLUDE_FROM_ALL)

add_library(settings INTERFACE)
target_link_libraries(settings INTERFACE curvebeam::curvebeam)
target_compile_definitions(settings INTERFACE CURVEBEAM_COMPILED CURVEBEAM_COMPILED_SPACE)

# What gains from wider vectors is compiled for each kind of processor, and the rest once.
get_target_property(plane_sources curvebeam_compiled SOURCES)
get_target_property(space_sources curvebeam_space SOURCES)
set(hot_sources ${plane_sources} ${space_sources})
set(other_sources ${hot_sources})
set(hot "/(marches|rods|structure|linalg)\\.cpp$")
list(FILTER hot_sources INCLUDE REGEX ${hot})
list(FILTER other_sources EXCLUDE REGEX ${hot})
add_library(library OBJECT ${other_sources})
target_link_libraries(library PRIVATE settings)

nanobind_build_library(nanobind-static)
add_library(bindings OBJECT src/laws.cpp src/elements.cpp src/plane.cpp src/space.cpp
            src/shapes.cpp src/core.cpp src/functions.cpp)
target_link_libraries(bindings PRIVATE settings nanobind-static)
# These only pass calls on, and compile sooner so.
set_source_files_properties(src/plane.cpp src/space.cpp src/core.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O1>)

# add_build(<module> <compiler flag>...)
function(add_build name)
  add_library(${name}_hot OBJECT ${hot_sources})
  target_link_libraries(${name}_hot PRIVATE settings)
  target_compile_options(${name}_hot PUBLIC ${ARGN})
  # Of a function that several objects have, the linker keeps the first.
  nanobind_add_module(${name} NB_STATIC src/module.cpp)
  target_link_libraries(${name} PRIVATE settings
    $<TARGET_OBJECTS:${name}_hot> $<TARGET_OBJECTS:library> $<TARGET_OBJECTS:bindings>)
  add_dependencies(${name} ${name}_hot library bindings)
  target_compile_options(${name} PRIVATE ${ARGN})
  target_compile_definitions(${name} PRIVATE CURVEBEAM_MODULE=${name})
  install(TARGETS ${name} LIBRARY DESTINATION curvebeam)
endfunction()

add_build(_baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang"
   AND NOT MSVC)
  add_build(_avx2 -mavx2 -mfma)
endif()
nanobind_add_module(_processor NB_STATIC src/processor.cpp)
install(TARGETS _processor LIBRARY DESTINATION curvebeam)
