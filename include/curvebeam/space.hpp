#pragma once

// Rods in space, with all of the plane library.

#include <curvebeam/curvebeam.hpp>
#include <curvebeam/io/space/compiled.hpp>
#include <curvebeam/space/analyses.hpp>
#include <curvebeam/space/compiled.hpp>
#include <curvebeam/space/element/element.hpp>
#include <curvebeam/space/section/inelastic.hpp>
#include <curvebeam/space/shape/composed.hpp>
#include <curvebeam/space/shape/shapes.hpp>
