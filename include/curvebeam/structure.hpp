#pragma once

#include <curvebeam/element.hpp>
#include <curvebeam/structure/handles.hpp>
#include <curvebeam/structure/joint_solver.hpp>
#include <curvebeam/structure/structure.hpp>
