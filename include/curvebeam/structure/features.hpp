#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/geometry.hpp>
#include <curvebeam/core/list.hpp>

// A feature is something that only some structures have, such as rigid members or contact. The call
// that states it adds it to the description, so that other programs do not compile it.

namespace curvebeam::detail {

template <Scalar T>
struct Cut;
template <Scalar T, Geometry G = Plane>
struct Description;
template <Scalar T, Geometry G = Plane>
struct Skeleton;
template <Scalar T, Geometry G = Plane>
struct Model;
template <Scalar T, Geometry G>
struct ModelDraft;

/// At each step of building a model, the features take their turns in this order.
enum class FeatureKind {
  member_loads,
  pieces,  ///< members that are cut at nodes, or are not all free beams
  near_joints,
  pointed_ends,
  mass,
  unsymmetric_tangent,
  fields,
  stages,
  history,
  axial_members,
  contact,
  pivots,
  rigid_members,
  constraints  ///< comes last, as it checks those that the others have added
};

/// The steps from a description to a model, in order. A feature takes part in those that it needs.
template <Scalar T, Geometry G>
class Feature {
 public:
  /// Before there are joints. `cuts` are to be joints too, beside the description's nodes.
  virtual void make_pieces(const Description<T, G>& /*description*/, const List<Cut<T>>& /*cuts*/,
                           Skeleton<T, G>& /*skeleton*/) const {}
  /// After the ends that touch have been joined.
  virtual void adjust_joints(const Description<T, G>& /*description*/,
                             Skeleton<T, G>& /*skeleton*/) const {}
  /// Before the check for mechanisms, which sees the ties that are added here.
  virtual void add_elements(ModelDraft<T, G>& /*draft*/) const {}
  /// After that check.
  virtual void add_constraints(ModelDraft<T, G>& /*draft*/) const {}

  /// Apart from those: a description has been made that of the next stage.
  virtual void begin_stage(Description<T, G>& /*description*/) const {}

 protected:
  ~Feature() = default;
};

/// Each kind has a specialisation, beside the code that it calls.
template <FeatureKind Kind, Scalar T, Geometry G>
class FeatureOf;

template <FeatureKind Kind, Scalar T, Geometry G>
const Feature<T, G>& feature() {
  static constexpr FeatureOf<Kind, T, G> only{};
  return only;
}

/// The features that a structure uses.
template <Scalar T, Geometry G>
class Features {
 public:
  template <FeatureKind... Kinds>
  void add() {
    ((used_[index_of(Kinds)] = &feature<Kinds, T, G>()), ...);
  }

  [[nodiscard]] bool has(FeatureKind kind) const { return used_[index_of(kind)] != nullptr; }

  /// Has each of them take a step.
  template <class Step, class... Arguments>
  void take(Step step, Arguments&... arguments) const {
    for (const Feature<T, G>* one : used_) {
      if (one) (one->*step)(arguments...);
    }
  }

 private:
  static constexpr std::size_t index_of(FeatureKind kind) { return static_cast<std::size_t>(kind); }

  std::array<const Feature<T, G>*, static_cast<std::size_t>(FeatureKind::constraints) + 1> used_{};
};

}  // namespace curvebeam::detail
