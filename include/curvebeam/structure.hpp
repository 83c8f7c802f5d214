#pragma once

#include <curvebeam/element.hpp>
#include <curvebeam/linalg/sparse_solver.hpp>
#include <curvebeam/structure/compiled.hpp>
#include <curvebeam/structure/handles.hpp>
#include <curvebeam/structure/structure.hpp>
