#pragma once

#include <curvebeam/core.hpp>
#include <curvebeam/material.hpp>
#include <curvebeam/section/formulation.hpp>
#include <curvebeam/section/hyperelastic.hpp>
#include <curvebeam/section/inelastic.hpp>
#include <curvebeam/section/law.hpp>
#include <curvebeam/section/linear.hpp>
#include <curvebeam/section/modifiers.hpp>
#include <curvebeam/section/polygon.hpp>
#include <curvebeam/section/rectangle.hpp>
#include <curvebeam/section/round.hpp>
#include <curvebeam/section/section.hpp>
#include <curvebeam/section/st_venant_kirchhoff.hpp>
