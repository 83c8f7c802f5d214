# Makes curvebeam::compiled and curvebeam::space from the sources in `folder`. The installed package shares this file,
# because the library is always built by the project that uses it, with its compiler and flags.
function(curvebeam_add_compiled folder)
  if(TARGET curvebeam::compiled OR NOT TARGET Eigen3::Eigen OR NOT CMAKE_CXX_COMPILER_LOADED)
    return()
  endif()
  # The longest to compile come first.
  set(sources contact marches history structure analysis io eigenvalues dynamics element assembly linalg)
  list(TRANSFORM sources REPLACE ".+" "${folder}/\\0.cpp")
  add_library(curvebeam_compiled STATIC EXCLUDE_FROM_ALL ${sources})
  target_link_libraries(curvebeam_compiled PUBLIC curvebeam::curvebeam)
  target_compile_definitions(curvebeam_compiled PUBLIC CURVEBEAM_COMPILED PRIVATE CURVEBEAM_DOUBLE_ONLY)
  # A user's own shapes and scalars need Boost and Eigen in sight, and those take seconds to parse.
  target_precompile_headers(curvebeam_compiled INTERFACE
    "$<$<COMPILE_LANGUAGE:CXX>:<curvebeam/curvebeam.hpp$<ANGLE-R>>")
  # A library of its own, so that plane programs do not wait for it.
  set(sources contact dynamics history analysis marches io structure assembly element)
  list(TRANSFORM sources REPLACE ".+" "${folder}/space/\\0.cpp")
  add_library(curvebeam_space STATIC EXCLUDE_FROM_ALL ${sources})
  target_link_libraries(curvebeam_space PUBLIC curvebeam_compiled)
  target_compile_definitions(curvebeam_space
    PUBLIC CURVEBEAM_COMPILED_SPACE PRIVATE CURVEBEAM_DOUBLE_ONLY)
  set_target_properties(curvebeam_space PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
  set_target_properties(curvebeam_compiled curvebeam_space PROPERTIES
    POSITION_INDEPENDENT_CODE ON
    UNITY_BUILD OFF  # Each source sets macros before its first include.
    CXX_SCAN_FOR_MODULES OFF
    EXPORT_COMPILE_COMMANDS OFF)
  # Imported, and not aliases, so that a project can export a library of its own that links them.
  foreach(name compiled space)
    add_library(curvebeam::${name} INTERFACE IMPORTED GLOBAL)
    target_link_libraries(curvebeam::${name} INTERFACE curvebeam_${name})
  endforeach()
endfunction()
