#pragma once

// FLATTEN inlines every call in a function. RARE keeps a function out of line even there.
#if __has_cpp_attribute(gnu::flatten)
#define CURVEBEAM_DETAIL_FLATTEN [[gnu::flatten]]
#define CURVEBEAM_DETAIL_RARE [[gnu::noinline]]
#else
#define CURVEBEAM_DETAIL_FLATTEN
#define CURVEBEAM_DETAIL_RARE
#endif
