// Any shape as one type, so that a structure is compiled for none in particular.
#pragma once

#include <curvebeam/space/shape/concept.hpp>
#include <memory>
#include <type_traits>
#include <vector>

#include "common.hpp"

namespace curvebeam::python {

/// Cheap to copy. It has been validated.
template <Geometry G>
class SharedShape {
  using Any = std::conditional_t<detail::is_plane<G>, detail::AnyShape<double>,
                                 detail::AnyRodShape<double>>;

 public:
  using scalar_type = double;

  template <class S>
  static SharedShape of(const S& shape) {
    detail::validate(shape);
    if constexpr (detail::is_plane<G>) {
      return SharedShape(std::make_shared<const detail::HeldShape<S>>(shape));
    } else {
      return SharedShape(std::make_shared<const detail::HeldRodShape<S>>(shape));
    }
  }

  [[nodiscard]] std::size_t piece_count() const { return count_; }
  [[nodiscard]] PieceKind piece_kind(std::size_t piece) const { return held_->piece_kind(piece); }
  [[nodiscard]] Jet<double, G> jet(std::size_t piece, const double& t) const {
    return held_->jet(piece, t);
  }
  [[nodiscard]] detail::Bearing<double> bearing(std::size_t piece) const
      requires(!detail::is_plane<G>) {
    return held_->bearing(piece);
  }

  /// How many shapes lie one within the other.
  std::size_t depth = 0;

 private:
  explicit SharedShape(std::shared_ptr<const Any> held)
      : held_(std::move(held)), count_(held_->piece_count()) {}

  std::shared_ptr<const Any> held_;
  std::size_t count_;
};

template <Geometry G>
struct Shapes {
  std::vector<SharedShape<G>> all;

  [[nodiscard]] const SharedShape<G>& only() const {
    if (all.size() != 1) detail::refuse({"there are ", all.size(), " shapes; give one"});
    return all[0];
  }
};

}  // namespace curvebeam::python
