#pragma once

#include <curvebeam/element/element.hpp>
#include <curvebeam/element/policies.hpp>
#include <curvebeam/section.hpp>
#include <curvebeam/shape.hpp>
