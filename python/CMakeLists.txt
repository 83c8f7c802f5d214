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

string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
add_subdirectory(${root} library EXCLUDE_FROM_ALL)

add_library(curvebeam_declarations INTERFACE)
target_link_libraries(curvebeam_declarations INTERFACE curvebeam::curvebeam)
target_compile_definitions(curvebeam_declarations INTERFACE CURVEBEAM_COMPILED CURVEBEAM_DOUBLE_ONLY)
target_compile_options(curvebeam_declarations INTERFACE
  $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=1000000>)  # less time on collecting garbage
include(${root}/scripts/cmake/precompiled.cmake)
curvebeam_precompile(curvebeam_precompiled curvebeam_declarations)
include(extension.cmake)
curvebeam_reuse(curvebeam_precompiled bound_laws)
# These have no marches of their own, and compile sooner so.
target_compile_options(bound_calls PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O1>)

# What gains from wider vectors is compiled for each kind of processor, and the rest once.
get_target_property(plane_sources curvebeam_compiled SOURCES)
get_target_property(space_sources curvebeam_space SOURCES)
set(hot_sources ${plane_sources} ${space_sources})
set(other_sources ${hot_sources})
set(hot "/(marches|assembly|linalg)\\.cpp$")
list(FILTER hot_sources INCLUDE REGEX ${hot})
list(FILTER other_sources EXCLUDE REGEX ${hot})

function(add_part name)
  add_library(${name} OBJECT ${ARGN})
  target_link_libraries(${name} PRIVATE curvebeam_declarations)
  target_compile_definitions(${name} PRIVATE CURVEBEAM_COMPILED_SPACE)
endfunction()

add_part(library ${other_sources})
curvebeam_reuse(curvebeam_precompiled library)

# add_build(<module> <compiler flag>...)
function(add_build name)
  add_part(${name}_hot ${hot_sources})
  target_compile_options(${name}_hot PRIVATE ${ARGN})
  add_extension(${name} ${name}_hot library)
  target_link_libraries(${name} PRIVATE curvebeam::curvebeam)
  target_compile_options(${name} PRIVATE ${ARGN})
  install(TARGETS ${name} LIBRARY DESTINATION curvebeam)
endfunction()

add_build(_baseline)
curvebeam_reuse(curvebeam_precompiled _baseline_hot)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang"
   AND NOT MSVC)
  add_build(_avx2 -mavx2 -mfma)
endif()
install(TARGETS _processor LIBRARY DESTINATION curvebeam)
