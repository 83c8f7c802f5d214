#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/nodal/nodal_elements.hpp>
#include <memory>
#include <span>

namespace curvebeam::detail {

/// Any kind of nodal elements, as the assembly sees it.
template <Scalar T>
class NodalGroup final : public ElementGroup<T, plane_dofs> {
 public:
  /// `size` is the model's.
  NodalGroup(const NodalElements<T>& elements, Stage stage, double size)
      : elements_(&elements), stage_(stage), size_(size), responses_(elements.links.size()) {}

  [[nodiscard]] List<Link> links() const override { return elements_->links; }

  Status linearise(std::span<const T> /*own*/, const EndValues<T, plane_dofs>& moves, const T& load,
                   EndValues<T, plane_dofs>& forces) override {
    for (std::size_t i = 0; i < responses_.size(); ++i) {
      const auto [a, b] = elements_->links[i];
      responses_[i] =
          elements_->respond(i, {triple_of(moves[a]), triple_of(moves[b])}, load, stage_);
      add_to(forces[a], responses_[i].forces[0]);
      add_to(forces[b], responses_[i].forces[1]);
    }
    return Status::ok;
  }

  [[nodiscard]] std::unique_ptr<GroupTangent<T, T, plane_dofs>> tangent() const override {
    return make_as<GroupTangent<T, T, plane_dofs>, Tangent<T>>(*this);
  }
  [[nodiscard]] std::unique_ptr<GroupTangent<T, Wide<T>, plane_dofs>> wide_tangent()
      const override {
    return make_as<GroupTangent<T, Wide<T>, plane_dofs>, Tangent<Wide<T>>>(*this);
  }

  [[nodiscard]] StiffnessRange stiffness_range() const override {
    StiffnessRange range;
    for (const NodalResponse<T>& response : responses_) {
      const Matrix6<T>& k = response.stiffness;
      range.stiffest = std::max(
          {range.stiffest, magnitude(T(k[0][0] + k[1][1])) * size_, magnitude(k[2][2]) / size_});
    }
    return range;
  }

  /// A stiff spring turns the rounding of a displacement into a force.
  [[nodiscard]] double rounded_force(const Sizes& size) const override {
    return stiffness_range().stiffest * size.motion;
  }

 private:
  template <Scalar W>
  class Tangent final : public GroupTangent<T, W, plane_dofs> {
   public:
    explicit Tangent(const NodalGroup& group) : group_(&group), blocks_(group.responses_.size()) {}

    PivotReport factor(double /*drag*/) override {
      for (std::size_t b = 0; b < blocks_.size(); ++b) {
        const Matrix6<T>& k = group_->responses_[b].stiffness;
        for (std::size_t i = 0; i < k.size(); ++i) {
          std::transform(k[i].begin(), k[i].end(), blocks_[b][i].begin(),
                         [](const T& x) { return convert<W>(x); });
        }
      }
      return {};
    }

    [[nodiscard]] std::span<const Matrix6<W>> blocks() const override { return blocks_; }

    void reduce(std::span<const T> /*loads*/, const Drive<W>& drive,
                EndValues<W, plane_dofs>& end_loads) override {
      for (std::size_t i = 0; i < 2 * blocks_.size(); ++i) {
        add_to(end_loads[group_->elements_->links[i / 2][i % 2]],
               drive.load_change * convert<W>(group_->responses_[i / 2].rates[i % 2]));
      }
    }

    void recover(const EndValues<W, plane_dofs>& /*moves*/, const Drive<W>& /*drive*/,
                 std::span<T> /*change*/) override {}

   private:
    const NodalGroup* group_;
    List<Matrix6<W>> blocks_;
  };

  const NodalElements<T>* elements_;
  Stage stage_;
  double size_;
  List<NodalResponse<T>> responses_;
};

}  // namespace curvebeam::detail
