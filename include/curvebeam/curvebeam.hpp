#pragma once

#include <curvebeam/analysis.hpp>
#include <curvebeam/io.hpp>
#include <curvebeam/version.hpp>
