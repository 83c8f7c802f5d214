#pragma once

#include <concepts>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/shape/concept.hpp>
#include <tuple>
#include <utility>

namespace curvebeam {

/// Shapes laid end to end as one. Each starts where the one before ends; kinks are rigid.
template <Shape First, Shape... Rest>
requires(std::same_as<detail::ScalarOf<First>, detail::ScalarOf<Rest>>&&...) class Chain {
 public:
  using scalar_type = detail::ScalarOf<First>;

  explicit Chain(detail::Passed<First> first, detail::Passed<Rest>... rest)
      : shapes_(detail::taken(first), detail::taken(rest)...) {}

  [[nodiscard]] std::size_t piece_count() const {
    return std::apply([](const auto&... shape) { return (detail::piece_count_of(shape) + ...); },
                      shapes_);
  }

  [[nodiscard]] PieceKind piece_kind(std::size_t piece) const {
    return visit(piece,
                 [](const auto& shape, std::size_t i) { return detail::piece_kind_of(shape, i); });
  }

  [[nodiscard]] Jet<scalar_type> jet(std::size_t piece, const scalar_type& t) const {
    return visit(piece,
                 [&](const auto& shape, std::size_t i) { return detail::jet_of(shape, i, t); });
  }

  void validate() const {
    std::apply([](const auto&... shape) { (detail::validate(shape), ...); }, shapes_);
  }

 private:
  template <std::size_t Index = 0, class Action>
  [[nodiscard]] auto visit(std::size_t piece, const Action& action) const {
    const auto& shape = std::get<Index>(shapes_);
    if constexpr (Index < sizeof...(Rest)) {
      const std::size_t count = detail::piece_count_of(shape);
      if (piece >= count) return visit<Index + 1>(piece - count, action);
    }
    return action(shape, piece);
  }

  std::tuple<First, Rest...> shapes_;
};

template <Shape First, Shape... Rest>
Chain(First, Rest...) -> Chain<First, Rest...>;

}  // namespace curvebeam
