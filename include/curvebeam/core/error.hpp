#pragma once

#include <stdexcept>

namespace curvebeam {

/// The base of everything that the library throws.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Input that describes no structure or no analysis. The message gives the cause and the remedy.
class InvalidModel : public Error {
 public:
  using Error::Error;
};

/// Forces that a section cannot carry: its law has no strains that give them.
class NoInverse : public Error {
 public:
  using Error::Error;
};

}  // namespace curvebeam
