# Each example is also a test: it runs without arguments, in the folder that collects the pictures.
set(pictures ${PROJECT_BINARY_DIR}/pictures)
file(MAKE_DIRECTORY ${pictures})

file(GLOB example_sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS example_sources)
  cmake_path(GET source STEM name)
  curvebeam_add_program(${name} ${source})
  target_include_directories(${name} PRIVATE .)
  curvebeam_add_test(examples/${name} ${name} ${pictures})
endforeach()
