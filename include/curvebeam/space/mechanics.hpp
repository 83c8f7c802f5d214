#pragma once

// What the shared model and assembly need of space. It must be in sight wherever they are compiled.

#include <curvebeam/space/chart.hpp>
#include <curvebeam/space/element/nodal.hpp>
#include <curvebeam/space/element/rigid.hpp>
#include <curvebeam/space/element/rod_set.hpp>
#include <curvebeam/space/pivots.hpp>
