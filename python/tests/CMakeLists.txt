# The package on the tests' own build of the library, so with one extension, for this processor.
# .ci/wheel tests the real one.

set(package ${PROJECT_BINARY_DIR}/python/package/curvebeam)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${package})
include(../extension.cmake)
foreach(bindings bound_laws bound_calls)
  target_link_libraries(${bindings} PRIVATE curvebeam_light)
  curvebeam_reuse(curvebeam_precompiled_light ${bindings})
endforeach()
add_extension(_baseline)
target_link_libraries(_baseline PRIVATE curvebeam::space curvebeam_declarations)
set_target_properties(_baseline PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
add_dependencies(_baseline _processor)

file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/python/curvebeam/*)
foreach(module IN LISTS modules)
  cmake_path(GET module FILENAME name)
  file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC)
endforeach()

file(GLOB python_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
foreach(file IN LISTS python_tests)
  string(REGEX REPLACE "^test_(.*)\\.py$" "python/\\1" name ${file})
  add_test(NAME ${name} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    COMMAND Python::Interpreter -B -m pytest --quiet -p no:cacheprovider -m "not wheel" ${file})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "PYTHONPATH=${package}/..;OMP_WAIT_POLICY=passive" TIMEOUT 900)
  curvebeam_test_needs(${name} _baseline)
endforeach()
