// A Python function of one number, as it was sampled: a Chebyshev series on each smooth piece.
#pragma once

#include <algorithm>
#include <boost/math/special_functions/chebyshev.hpp>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

namespace curvebeam::python {

/// Cheap to copy.
class Table {
 public:
  using Series = std::vector<double>;
  using Piece = std::vector<Series>;  ///< one for each component

  /// `edges` ascend, and there is one more of them than of `pieces`.
  Table(std::vector<double> edges, std::vector<Piece> pieces) {
    const auto is_whole = [&](const Piece& piece) {
      return piece.size() == pieces[0].size() &&
             std::none_of(piece.begin(), piece.end(), [](const Series& s) { return s.empty(); });
    };
    if (pieces.empty() || edges.size() != pieces.size() + 1 ||
        !std::all_of(pieces.begin(), pieces.end(), is_whole))
      detail::refuse({"the pieces of a table do not match"});
    // Boost halves the first coefficient.
    for (Piece& piece : pieces) {
      for (Series& series : piece) series[0] *= 2;
    }
    data_ = std::make_shared<const Data>(Data{std::move(edges), std::move(pieces)});
  }

  [[nodiscard]] std::size_t piece_count() const { return data_->pieces.size(); }

  void require_width(std::size_t count) const {
    if (width() != count) detail::refuse({"a function gives ", width(), " numbers for ", count});
  }
  [[nodiscard]] std::size_t width() const { return data_->pieces[0].size(); }

  /// At a share of the way through a piece.
  [[nodiscard]] double in_piece(std::size_t piece, double share, std::size_t component) const {
    const Series& series = data_->pieces[piece][component];
    return boost::math::chebyshev_clenshaw_recurrence(series.data(), series.size(), 2 * share - 1);
  }

  /// NaN beyond its edges.
  [[nodiscard]] double at(double x, std::size_t component) const {
    const std::vector<double>& edges = data_->edges;
    if (!(x >= edges.front() && x <= edges.back())) return std::numeric_limits<double>::quiet_NaN();
    const auto end = std::upper_bound(edges.begin() + 1, edges.end() - 1, x);
    return in_piece(static_cast<std::size_t>(end - edges.begin() - 1),
                    (x - end[-1]) / (*end - end[-1]), component);
  }

  /// All components at a fraction, which rounding may have put just past an end.
  [[nodiscard]] std::vector<double> along(double fraction) const {
    std::vector<double> values(width());
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] = at(std::clamp(fraction, 0.0, 1.0), i);
    return values;
  }

 private:
  struct Data {
    std::vector<double> edges;
    std::vector<Piece> pieces;
  };

  std::shared_ptr<const Data> data_;
};

}  // namespace curvebeam::python
