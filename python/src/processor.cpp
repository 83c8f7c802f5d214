// Tells which build of the library may be loaded. It must run on any processor itself.

#include <nanobind/nanobind.h>

NB_MODULE(_processor, module) {  // NOLINT(performance-unnecessary-value-param): as the macro has it
#if defined(__x86_64__) && defined(__GNUC__)
  module.attr("has_avx2") = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  module.attr("has_avx2") = false;
#endif
}
