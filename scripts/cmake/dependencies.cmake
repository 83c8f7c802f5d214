# Looks for what the headers use. The source tree and the installed package share this file.

if(NOT TARGET Boost::headers)
  find_package(Boost 1.74 QUIET CONFIG)
endif()
if(NOT TARGET Boost::headers)
  # An unpacked Boost archive has no package file of its own.
  find_package(Boost 1.74 QUIET)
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
