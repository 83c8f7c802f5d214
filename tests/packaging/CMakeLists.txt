# Someone else's project. .ci/packaging builds it once for each way of getting curvebeam.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(GIT_URL)
  include(FetchContent)
  FetchContent_Declare(curvebeam GIT_REPOSITORY ${GIT_URL} GIT_TAG ${GIT_COMMIT})
  FetchContent_MakeAvailable(curvebeam)
elseif(SOURCE_FOLDER)
  add_subdirectory(${SOURCE_FOLDER} curvebeam)
else()
  find_package(curvebeam 0.1 REQUIRED)
endif()

add_executable(consumer ${PROGRAM}.cpp)
if(PROGRAM STREQUAL "element")
  target_link_libraries(consumer PRIVATE curvebeam::element)
else()
  target_link_libraries(consumer PRIVATE curvebeam::curvebeam)
endif()

# Built on request, for this processor, while the library keeps the compiler's defaults.
if(PROGRAM STREQUAL "deep_arch")
  add_executable(quick_consumer EXCLUDE_FROM_ALL own_parts.cpp)
  target_link_libraries(quick_consumer PRIVATE curvebeam::compiled)
  target_compile_options(quick_consumer PRIVATE -march=native)

  # CMake refuses to export a static library unless its own users could find what it links.
  add_library(own_library STATIC EXCLUDE_FROM_ALL own_parts.cpp)
  target_link_libraries(own_library PRIVATE curvebeam::compiled curvebeam::space)
  install(TARGETS own_library EXPORT own_targets)
  install(EXPORT own_targets DESTINATION cmake)
  set_target_properties(quick_consumer own_library PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endif()

if(PROGRAM STREQUAL "deep_arch")
  add_executable(declared EXCLUDE_FROM_ALL declared.cpp)
  target_link_libraries(declared PRIVATE curvebeam::compiled)
  target_compile_definitions(declared PRIVATE CURVEBEAM_DOUBLE_ONLY)
  set_target_properties(declared PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endif()
