cmake_minimum_required(VERSION 3.21...3.25)

file(STRINGS include/curvebeam/version.hpp version_lines REGEX "^#define CURVEBEAM_VERSION_")
string(REGEX MATCHALL "[0-9]+" version_parts "${version_lines}")
list(JOIN version_parts . version)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/curvebeam/version.hpp)

project(curvebeam VERSION ${version} LANGUAGES CXX
        DESCRIPTION "Large-deflection statics of curved beams")

include(GNUInstallDirs)
include(scripts/cmake/dependencies.cmake)
if(NOT TARGET Boost::headers)
  message(FATAL_ERROR "${curvebeam_boost_advice}")
endif()

add_library(curvebeam_element INTERFACE)
add_library(curvebeam::element ALIAS curvebeam_element)
set_target_properties(curvebeam_element PROPERTIES EXPORT_NAME element)
target_compile_features(curvebeam_element INTERFACE cxx_std_20)
target_include_directories(curvebeam_element INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(curvebeam_element INTERFACE Boost::headers)
if(CURVEBEAM_XSIMD_INCLUDE_DIR)
  # An installed package looks for xsimd anew, on the machine where it is used.
  target_include_directories(curvebeam_element SYSTEM INTERFACE
    $<BUILD_INTERFACE:${CURVEBEAM_XSIMD_INCLUDE_DIR}>)
endif()

# CMake misses Eigen only when something links this target, so the element can do without it.
add_library(curvebeam INTERFACE)
add_library(curvebeam::curvebeam ALIAS curvebeam)
target_link_libraries(curvebeam INTERFACE curvebeam_element Eigen3::Eigen)

include(scripts/cmake/compiled.cmake)
curvebeam_add_compiled(${PROJECT_SOURCE_DIR}/src)

option(CURVEBEAM_INSTALL "Install the sources and the CMake package" ${PROJECT_IS_TOP_LEVEL})
if(CURVEBEAM_INSTALL)
  include(scripts/cmake/install.cmake)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(scripts/cmake/development.cmake)
endif()
