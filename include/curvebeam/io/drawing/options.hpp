#pragma once

#include <string>
#include <vector>

namespace curvebeam {

/// What the colour of a deformed member shows.
enum class Colour {
  state,  ///< which state it belongs to
  moment,
  normal,
  stress,         ///< the greatest magnitude in each section; every beam must have one
  torque,         ///< in space
  plastic_strain  ///< the greatest magnitude in each section
};

struct DrawOptions {
  std::string title{};
  Colour colour = Colour::state;
  std::string colour_label{};         ///< of the colour bar; by default, the quantity's name
  std::vector<std::string> labels{};  ///< one for each state; by default, its load factor
  std::string length_unit{};          ///< written after the scale bar's length
  double magnification = 1;           ///< of the displacements
  double width = 560;                 ///< in pixels
  double height = 480;                ///< at most; title and legend add to it
};

struct PlotOptions {
  std::string title{};
  std::string x_label{};  ///< by default, the name of what is plotted, if that is known
  std::string y_label{};
  double width = 560;   ///< in pixels
  double height = 380;  ///< of the plot with its axes; title and legend add to it
};

}  // namespace curvebeam
