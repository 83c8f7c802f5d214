# The installed package and its archive. Neither depends on the machine that made it.

include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_DATADIR}/cmake/curvebeam)
set(version_file ${PROJECT_BINARY_DIR}/curvebeam-config-version.cmake)
write_basic_package_version_file(${version_file} COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)

install(DIRECTORY include/curvebeam TYPE INCLUDE)
install(TARGETS curvebeam curvebeam_element EXPORT curvebeam-targets)
install(EXPORT curvebeam-targets NAMESPACE curvebeam:: DESTINATION ${package_folder})
install(FILES scripts/cmake/curvebeam-config.cmake scripts/cmake/dependencies.cmake
              scripts/cmake/compiled.cmake ${version_file} DESTINATION ${package_folder})
install(DIRECTORY src DESTINATION ${package_folder})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/curvebeam)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ ZIP)
  set(CPACK_PACKAGE_FILE_NAME curvebeam-${PROJECT_VERSION})
  set(CPACK_PACKAGE_VENDOR "The curvebeam authors")
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  include(CPack)
endif()
