#pragma once

#include <curvebeam/core/error.hpp>
#include <curvebeam/core/force.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/core/scalar.hpp>
