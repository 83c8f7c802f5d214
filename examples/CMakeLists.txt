# Each example is also a test: it runs in the folder that collects the pictures.
set(pictures ${PROJECT_BINARY_DIR}/pictures)
file(MAKE_DIRECTORY ${pictures})

set(measured_shape_arguments
  ${CMAKE_CURRENT_SOURCE_DIR}/data/half_ring.csv --width 10 --depth 20 --modulus 187.5 --fy 200)

file(GLOB example_sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS example_sources)
  cmake_path(GET source STEM name)
  curvebeam_add_program(${name} ${source})
  target_include_directories(${name} PRIVATE .)
  set(command ${name} ${${name}_arguments})
  curvebeam_add_test(examples/${name} "${command}" ${pictures})
endforeach()

# These two hold no references of their own. An exact half ring moves by (19.517, 16.118).
set_tests_properties(examples/measured_shape PROPERTIES
  PASS_REGULAR_EXPRESSION "x 19\\.51[0-9]*, y 16\\.11.*picture:")
set_tests_properties(examples/quick_start PROPERTIES PASS_REGULAR_EXPRESSION "8\\.97295\n$")
