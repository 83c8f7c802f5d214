// What nearly every file of the library, the tests and the bindings begins with. The lists of what
// the library holds are left out, as its files set macros for those; and so is io/, so that an edit
// there rebuilds little.
#pragma once

#include <curvebeam/analysis/vibrations.hpp>
#include <curvebeam/element/beam/element.hpp>
#include <curvebeam/linalg/sparse_solver.hpp>
#include <curvebeam/section.hpp>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>
