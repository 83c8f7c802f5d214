#pragma once

#include <curvebeam/element/beam/element.hpp>
#include <curvebeam/element/compiled.hpp>
#include <curvebeam/element/march/policies.hpp>
#include <curvebeam/element/span/compiled.hpp>
#include <curvebeam/section.hpp>
#include <curvebeam/shape.hpp>
