#pragma once

#include <array>
#include <charconv>
#include <curvebeam/core/error.hpp>
#include <curvebeam/core/force.hpp>
#include <curvebeam/core/geometry.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/core/scalar.hpp>
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>

namespace curvebeam::detail {

/// A word or a number in a message. Numbers read the same in every locale.
class Phrase {
 public:
  // NOLINTBEGIN(google-explicit-constructor): a message is written as a list of mixed parts
  Phrase(const char* words) : words_(words) {}
  Phrase(std::string_view words) : words_(words) {}
  Phrase(const std::string& words) : words_(words) {}
  template <class Number>
  requires Scalar<Number> || std::integral<Number> Phrase(const Number& number)
      : number_(to_double(number)), is_number_(true) {}
  // NOLINTEND(google-explicit-constructor)

  void append_to(std::string& text) const {
    if (!is_number_) {
      text += words_;
      return;
    }
    std::array<char, 32> digits{};
    const auto written = std::to_chars(digits.data(), digits.data() + digits.size(), number_,
                                       std::chars_format::general, 9);
    text.append(digits.data(), written.ptr);
  }

 private:
  std::string_view words_;
  double number_ = 0;
  bool is_number_ = false;
};

CURVEBEAM_DETAIL_RARE inline std::string message(std::initializer_list<Phrase> parts) {
  std::string text;
  for (const Phrase& part : parts) part.append_to(text);
  return text;
}

[[noreturn]] CURVEBEAM_DETAIL_COLD inline void refuse(std::initializer_list<Phrase> parts) {
  throw InvalidModel(message(parts));
}

template <Scalar T>
std::string coordinates_of(const Point<T>& point) {
  return message({"(", point.x, ", ", point.y, ")"});
}

template <Scalar T>
std::string coordinates_of(const Point3<T>& point) {
  return message({"(", point.x, ", ", point.y, ", ", point.z, ")"});
}

template <Scalar T>
void require_finite(const T& value, const char* name) {
  if (!is_finite(value)) refuse({name, " is ", value, "; give a finite number"});
}

template <Scalar T>
void require_finite(const Point<T>& point, const char* name) {
  if (!is_finite(point.x) || !is_finite(point.y)) {
    refuse({name, " is ", coordinates_of(point), "; give finite coordinates"});
  }
}

template <Scalar T>
void require_finite(const Point3<T>& point, const char* name) {
  if (!is_finite(point.x) || !is_finite(point.y) || !is_finite(point.z)) {
    refuse({name, " is ", coordinates_of(point), "; give finite coordinates"});
  }
}

template <Scalar T>
void require_finite(const Force<T>& force, const char* name) {
  if (!is_finite(force.x) || !is_finite(force.y) || !is_finite(force.moment)) {
    refuse({name, " is (", force.x, ", ", force.y, ", ", force.moment, "); give finite numbers"});
  }
}

template <Scalar T>
void require_positive(const T& value, const char* name) {
  if (!is_finite(value) || !(value > 0)) {
    refuse({name, " is ", value, "; give a positive, finite number"});
  }
}

/// Whether low ≤ value ≤ high. Under -ffast-math, comparisons alone may let a NaN through.
template <Scalar T>
bool is_within(const T& value, const std::type_identity_t<T>& low,
               const std::type_identity_t<T>& high) {
  return is_finite(value) && value >= low && value <= high;
}

template <Scalar T>
void require_fraction(const T& value, const char* name) {
  if (!is_within(value, T(0), T(1))) {
    refuse({name, " is ", value, "; give a fraction of the length, from 0 to 1"});
  }
}

/// Runs a policy's own checks, if it has any.
template <class Policy>
void validate(const Policy& policy) {
  if constexpr (requires { policy.validate(); }) policy.validate();
}

/// Runs `work`, and puts `subject()` in front of any complaint about the model.
template <class Subject, class Work>
decltype(auto) about(const Subject& subject, const Work& work) {
  try {
    return work();
  } catch (const InvalidModel& error) {
    refuse({subject(), ": ", error.what()});
  }
}

}  // namespace curvebeam::detail
