#pragma once

// The features that need neither contact nor dynamics.

#include <curvebeam/structure/assembly/unsymmetric.hpp>
#include <curvebeam/structure/parts/axial_members.hpp>
#include <curvebeam/structure/parts/field_loads.hpp>
#include <curvebeam/structure/parts/redundancy.hpp>
#include <curvebeam/structure/parts/rigid_members.hpp>
#include <curvebeam/structure/skeleton/attach_loads.hpp>
#include <curvebeam/structure/skeleton/near_joints.hpp>
#include <curvebeam/structure/skeleton/pieces.hpp>
#include <curvebeam/structure/skeleton/pointed_ends.hpp>
#include <curvebeam/structure/skeleton/warnings.hpp>
