# The extension's own code. The wheel and the tests' build share this file, and each adds a library.
# Before it is included, the target `curvebeam_declarations` must have the flags.

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
nanobind_build_library(nanobind-static)
get_target_property(nanobind_headers nanobind-static INTERFACE_INCLUDE_DIRECTORIES)
set_target_properties(nanobind-static PROPERTIES
  INTERFACE_SYSTEM_INCLUDE_DIRECTORIES "${nanobind_headers}")
set(binding_folder ${CMAKE_CURRENT_LIST_DIR}/src)

# add_bindings(<target> <file of src/>...): compiles them as one, since they share most of their code.
function(add_bindings name)
  list(TRANSFORM ARGN PREPEND ${binding_folder}/)
  add_library(${name} OBJECT ${ARGN})
  target_link_libraries(${name} PRIVATE curvebeam_declarations nanobind-static)
  target_compile_definitions(${name} PRIVATE CURVEBEAM_COMPILED_SPACE)
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON)
endfunction()

add_bindings(bound_laws laws.cpp elements.cpp)
add_bindings(bound_calls plane.cpp space.cpp shapes.cpp core.cpp functions.cpp)

# add_extension(<module> <object library>...): the bindings under that name, after those objects. Of
# a function that several have, the linker keeps the first.
function(add_extension name)
  nanobind_add_module(${name} NB_STATIC ${binding_folder}/module.cpp)
  target_compile_definitions(${name} PRIVATE CURVEBEAM_MODULE=${name})
  foreach(objects IN LISTS ARGN ITEMS bound_laws bound_calls)
    target_link_libraries(${name} PRIVATE $<TARGET_OBJECTS:${objects}>)
    add_dependencies(${name} ${objects})
  endforeach()
endfunction()

nanobind_add_module(_processor NB_STATIC ${binding_folder}/processor.cpp)
