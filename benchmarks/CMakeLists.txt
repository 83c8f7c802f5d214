find_package(benchmark REQUIRED)

# One program, so that every comparison is made in one run and with the same flags.
file(GLOB benchmark_sources CONFIGURE_DEPENDS *.cpp)
curvebeam_add_program(curvebeam_benchmarks OPTIMISED ${benchmark_sources})
target_include_directories(curvebeam_benchmarks PRIVATE . ../tests)
target_link_libraries(curvebeam_benchmarks PRIVATE benchmark::benchmark curvebeam::space)

target_compile_definitions(curvebeam_benchmarks PRIVATE
  CURVEBEAM_BENCHMARK_OUTPUT="${CMAKE_CURRENT_BINARY_DIR}")

# SuiteSparse has no CMake package before version 7.
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse)
find_library(CHOLMOD_LIBRARY cholmod)
if(CHOLMOD_INCLUDE_DIR AND CHOLMOD_LIBRARY)
  target_include_directories(curvebeam_benchmarks SYSTEM PRIVATE ${CHOLMOD_INCLUDE_DIR})
  target_link_libraries(curvebeam_benchmarks PRIVATE ${CHOLMOD_LIBRARY})
  target_compile_definitions(curvebeam_benchmarks PRIVATE CURVEBEAM_HAS_CHOLMOD)
endif()
