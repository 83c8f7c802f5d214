#pragma once

#include <curvebeam/structure/handles.hpp>
#include <string>

namespace curvebeam {

/// An end to report on, and the word that starts the names of its columns.
struct NamedEnd {
  End end;
  std::string name{};  ///< by default, as in "member3_start"
};

}  // namespace curvebeam
