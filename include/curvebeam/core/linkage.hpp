#pragma once

#include <concepts>

// A program that links a compiled library sees only the declarations of what that holds, if it
// defines CURVEBEAM_DOUBLE_ONLY. Any other scalar needs the definitions, to compile them itself.

#if defined(CURVEBEAM_DOUBLE_ONLY) && defined(CURVEBEAM_COMPILED)
#define CURVEBEAM_DETAIL_DECLARATIONS_ONLY
#define CURVEBEAM_DETAIL_REQUIRE_DEFINITIONS(T) \
  static_assert(std::same_as<T, double>,        \
                "a scalar other than double needs a file without CURVEBEAM_DOUBLE_ONLY")
#else
#define CURVEBEAM_DETAIL_REQUIRE_DEFINITIONS(T) static_assert(true)
#endif
