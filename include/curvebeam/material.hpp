#pragma once

#include <curvebeam/core.hpp>
#include <curvebeam/material/bilinear.hpp>
#include <curvebeam/material/concept.hpp>
#include <curvebeam/material/superelastic.hpp>
#include <curvebeam/material/tabulated.hpp>
