#pragma once

// FLATTEN inlines every call in a function. RARE keeps a function out of line even there. COLD is
// for what takes none of a program's time: it is optimised for size, which compiles faster. So is
// the rest of any function that is sure to call it: keep it off the way of every analysis.
#if __has_cpp_attribute(gnu::flatten)
#define CURVEBEAM_DETAIL_FLATTEN [[gnu::flatten]]
#define CURVEBEAM_DETAIL_RARE [[gnu::noinline]]
#define CURVEBEAM_DETAIL_COLD [[gnu::cold]]
#else
#define CURVEBEAM_DETAIL_FLATTEN
#define CURVEBEAM_DETAIL_RARE
#define CURVEBEAM_DETAIL_COLD
#endif
