#pragma once

#include <curvebeam/analysis/analyses.hpp>
#include <curvebeam/analysis/compiled.hpp>
#include <curvebeam/analysis/options.hpp>
#include <curvebeam/analysis/path.hpp>
#include <curvebeam/analysis/stages.hpp>
#include <curvebeam/analysis/state.hpp>
#include <curvebeam/analysis/vibrations.hpp>
#include <curvebeam/structure.hpp>
