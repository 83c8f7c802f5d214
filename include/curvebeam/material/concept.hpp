#pragma once

#include <array>
#include <concepts>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/scalar.hpp>
#include <tuple>
#include <variant>

namespace curvebeam {

/// A fibre's stress, per unloaded area, and its derivative by the strain.
template <Scalar T = double>
struct MaterialResponse {
  T stress;
  T slope;
};

/// A material that a user writes. Its `History` is an array of numbers, all zero at first.
///
///   respond(strain, history)          takes a fibre straight to a strain, and updates its history
///   stored_energy(strain, history)    per unloaded volume
///   dissipated_energy(before, after)  likewise, between the histories of one such step
template <class M>
concept CustomMaterial = Scalar<typename M::scalar_type> && std::copy_constructible<M> &&
    std::same_as<typename M::History,
                 std::array<typename M::scalar_type, std::tuple_size_v<typename M::History>>> &&
    requires(const M& material, const typename M::scalar_type& strain, typename M::History& history,
             const typename M::History& known) {
  { material.respond(strain, history) } -> std::same_as<MaterialResponse<typename M::scalar_type>>;
  { material.stored_energy(strain, known) } -> std::convertible_to<typename M::scalar_type>;
  { material.dissipated_energy(known, known) } -> std::convertible_to<typename M::scalar_type>;
};

namespace detail {

/// A material of the library's is a sum of *components*, which share one strain. Each is a
/// `CustomMaterial` that is piecewise linear, and tells where its kinks are.
template <class M>
concept ProvidedMaterial = !CustomMaterial<M> && requires(const M& material) {
  material.components();
};

/// Those of a material whose kind is chosen while the program runs.
template <class... Kinds>
using EitherComponents = std::variant<List<Kinds>...>;

/// Calls `visit` with a list of a material's components.
template <class M, class Visit>
auto with_components(const M& material, const Visit& visit) {
  if constexpr (!ProvidedMaterial<M>) {
    return visit(List<M>(1, material));
  } else if constexpr (requires { material.components().index(); }) {
    return std::visit(visit, material.components());
  } else {
    return visit(material.components());
  }
}

/// The two outer fibres of a layer, over which strain and history are linear.
template <Scalar T, class History>
struct LayerEnds {
  std::array<T, 2> strain;
  const std::array<History, 2>& history;
};

/// The first share of a layer beyond `after` at which one of some linear functions is zero.
template <Scalar T>
struct NextKink {
  T after;
  T share = T(1);

  /// Takes in `margin(end)`, for the ends 0 and 1.
  template <class Margin>
  void watch(const Margin& margin) {
    const T first = margin(0);
    const T last = margin(1);
    if ((first < 0) == (last < 0)) return;
    const T zero = first / (first - last);
    if (zero > after && zero < share) share = zero;
  }
};

}  // namespace detail

/// What gives a fibre its stress from its strain and its history.
template <class M>
concept Material = detail::ProvidedMaterial<M> || CustomMaterial<M>;

}  // namespace curvebeam
