#define CURVEBEAM_DETAIL_SHAPE template
#define CURVEBEAM_DETAIL_ELEMENT template

#include <curvebeam/element/beam/evaluate.hpp>
#include <curvebeam/shape/fit/smoother.hpp>

#include <curvebeam/element.hpp>
