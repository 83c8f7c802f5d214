# Looks for what the headers use. The source tree and the installed package share this file.

if(NOT TARGET Boost::headers)
  find_package(Boost 1.74 QUIET CONFIG)
endif()
if(NOT TARGET Boost::headers)
  # The headers may come without a package file, and CMake 3.30 has retired its own search for them.
  find_path(Boost_INCLUDE_DIR boost/version.hpp PATH_SUFFIXES include
    HINTS ${BOOST_INCLUDEDIR} ${Boost_ROOT} ${BOOST_ROOT} ${BOOSTROOT}
          ENV BOOST_INCLUDEDIR ENV Boost_ROOT ENV BOOST_ROOT ENV BOOSTROOT)
  if(EXISTS "${Boost_INCLUDE_DIR}/boost/version.hpp")
    file(STRINGS "${Boost_INCLUDE_DIR}/boost/version.hpp" curvebeam_boost_version
         REGEX "^#define BOOST_VERSION ")
    string(REGEX MATCH "[0-9]+" curvebeam_boost_version "${curvebeam_boost_version}")
    if(curvebeam_boost_version GREATER_EQUAL 107400)
      add_library(Boost::headers INTERFACE IMPORTED)
      target_include_directories(Boost::headers INTERFACE "${Boost_INCLUDE_DIR}")
    endif()
  endif()
endif()
set(curvebeam_boost_advice
    "curvebeam needs the headers of Boost 1.74 or later. Install them, or set Boost_ROOT.")

if(NOT TARGET Eigen3::Eigen)
  find_package(Eigen3 QUIET NO_MODULE)
endif()
if(NOT TARGET Eigen3::Eigen AND NOT curvebeam_FIND_QUIETLY)
  message(STATUS "curvebeam: Eigen was not found, so only curvebeam::element can be used")
endif()

# Not find_package: the target of Debian 12's xsimd links a library, xtl, that does not exist.
find_path(CURVEBEAM_XSIMD_INCLUDE_DIR xsimd/xsimd.hpp DOC "Where xsimd is; optional")
