#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>

// What the check can say of a frame.

namespace support {

/// Three right ends, and then the faults from the gravest down.
enum class Verdict {
  solved,
  limit,
  no_inverse,  ///< the strains have left the range of a law
  wrong_answer,
  false_limit,     ///< `LimitReached`, although a stable way on exists
  solver_error,    ///< `solve` threw another error
  auxiliary_error  ///< an analysis that the check made for itself threw
};

inline constexpr std::array<std::string_view, 7> verdict_names{
    "solved",      "limit",        "no inverse",     "wrong answer",
    "false limit", "solver error", "auxiliary error"};

inline std::string_view name_of(Verdict verdict) {
  return verdict_names[static_cast<std::size_t>(verdict)];
}

struct Finding {
  Verdict verdict;
  std::string complaint{};
  bool buckled = false;

  [[nodiscard]] bool is_fault() const { return verdict >= Verdict::wrong_answer; }
};

/// Ends one part of a check.
class Complaint : public std::runtime_error {
 public:
  Complaint(Verdict kind, const std::string& what) : std::runtime_error(what), verdict(kind) {}
  Verdict verdict;
};

template <class... Parts>
std::string words(const Parts&... parts) {
  constexpr int digits = 9;
  std::ostringstream text;
  text.precision(digits);
  (text << ... << parts);
  return text.str();
}

inline void require(bool holds, const std::string& what, double value,
                    Verdict otherwise = Verdict::wrong_answer) {
  if (!holds) throw Complaint(otherwise, words(what, ' ', value));
}

/// Runs an analysis, and puts its name to any error of the library.
template <class Analysis>
auto named(const std::string& name, const Analysis& analysis,
           Verdict on_error = Verdict::auxiliary_error) {
  try {
    return analysis();
  } catch (const curvebeam::Error& error) {
    throw Complaint(on_error, name + ": " + error.what());
  }
}

}  // namespace support
