#pragma once

#include <curvebeam/core.hpp>
#include <curvebeam/shape/arc.hpp>
#include <curvebeam/shape/chain.hpp>
#include <curvebeam/shape/compiled.hpp>
#include <curvebeam/shape/concept.hpp>
#include <curvebeam/shape/curve.hpp>
#include <curvebeam/shape/ellipse.hpp>
#include <curvebeam/shape/fit/smoothed.hpp>
#include <curvebeam/shape/line.hpp>
#include <curvebeam/shape/log_spiral.hpp>
#include <curvebeam/shape/measure.hpp>
#include <curvebeam/shape/nurbs.hpp>
#include <curvebeam/shape/parabola.hpp>
#include <curvebeam/shape/placed.hpp>
#include <curvebeam/shape/polyline.hpp>
#include <curvebeam/shape/spline.hpp>
