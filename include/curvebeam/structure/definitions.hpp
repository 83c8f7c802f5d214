#pragma once

// Everything that `Structure` only declares.

#include <curvebeam/structure/contact/statements.hpp>
#include <curvebeam/structure/dynamics/mass_feature.hpp>
#include <curvebeam/structure/history/collocated_pieces.hpp>
#include <curvebeam/structure/statics.hpp>
