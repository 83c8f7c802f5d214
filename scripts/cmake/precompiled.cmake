# One precompiled header for many targets. Only our own builds use it, as all must have like flags.

# curvebeam_precompile(<name> <target with the flags>...)
function(curvebeam_precompile name)
  if(CMAKE_DISABLE_PRECOMPILE_HEADERS)
    return()
  endif()
  file(CONFIGURE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/precompiled.cpp CONTENT "")
  add_library(${name} OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/precompiled.cpp)
  target_link_libraries(${name} PRIVATE ${ARGN})
  target_precompile_headers(${name} PRIVATE ${curvebeam_SOURCE_DIR}/src/precompiled.hpp)
endfunction()

# curvebeam_reuse(<name> <target>...)
function(curvebeam_reuse name)
  if(NOT TARGET ${name})
    return()
  endif()
  foreach(target IN LISTS ARGN)
    set_target_properties(${target} PROPERTIES DISABLE_PRECOMPILE_HEADERS OFF)
    target_precompile_headers(${target} REUSE_FROM ${name})
  endforeach()
  # These rename Eigen before they include it.
  set_source_files_properties(
    ${curvebeam_SOURCE_DIR}/src/linalg.cpp ${curvebeam_SOURCE_DIR}/src/eigenvalues.cpp
    TARGET_DIRECTORY ${ARGN} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
endfunction()
