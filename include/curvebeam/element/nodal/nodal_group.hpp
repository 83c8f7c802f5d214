#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/nodal/nodal_elements.hpp>
#include <memory>
#include <span>
#include <vector>

namespace curvebeam::detail {

/// Any kind of nodal elements, as the assembly sees it.
template <Scalar T, Geometry G = Plane>
class NodalGroup final : public ElementGroup<T, G::dofs> {
 public:
  NodalGroup(const NodalElements<T, G>& elements, const GroupSetting& setting)
      : elements_(&elements),
        stage_(setting.stage),
        size_(setting.size),
        symmetric_(setting.symmetric),
        fades_(elements.fades && setting.stage == Stage::growing_loads),
        responses_(elements.links.size()) {}

  [[nodiscard]] List<Link> links() const override { return elements_->links; }

  Status linearise(std::span<const T> /*own*/, const EndValues<T, G::dofs>& moves, const T& load,
                   EndValues<T, G::dofs>& forces) override {
    for (std::size_t i = 0; i < responses_.size(); ++i) {
      const auto [a, b] = elements_->links[i];
      responses_[i] = faded_ ? NodalResponse<T, G>{}
                             : elements_->respond(i, {screw_of<G>(moves[a]), screw_of<G>(moves[b])},
                                                  load, stage_);
      add_to(forces[a], responses_[i].forces[0]);
      add_to(forces[b], responses_[i].forces[1]);
    }
    return Status::ok;
  }

  [[nodiscard]] std::unique_ptr<GroupTangent<T, T, G::dofs>> tangent() const override {
    return make_as<GroupTangent<T, T, G::dofs>, Tangent<T>>(*this);
  }
  [[nodiscard]] std::unique_ptr<GroupTangent<T, Wide<T>, G::dofs>> wide_tangent() const override {
    return make_as<GroupTangent<T, Wide<T>, G::dofs>, Tangent<Wide<T>>>(*this);
  }

  [[nodiscard]] StiffnessRange stiffness_range() const override {
    StiffnessRange range;
    for (const NodalResponse<T, G>& response : responses_) {
      const Block<T, G::dofs>& k = response.stiffness;
      for (std::size_t i = 0; i < G::dofs; ++i)
        range.stiffest =
            std::max(range.stiffest, magnitude(k[i][i]) * (i < G::axes ? size_ : 1 / size_));
    }
    return range;
  }

  /// A stiff spring turns the rounding of a displacement into a force.
  [[nodiscard]] double rounded_force(const Sizes& size) const override {
    return stiffness_range().stiffest * size.motion;
  }

  // The path has a kink where elements have faded, so that is a switch.

  [[nodiscard]] std::shared_ptr<const void> mesh() const override { return faded_; }
  void use(const std::shared_ptr<const void>& mesh) override { faded_ = mesh; }

  void add_events(const GroupState<T, G::dofs>& at, std::vector<T>& tests) const override {
    if (fades_) tests.push_back(at.mesh ? T(at.load - 1) : T(1 - at.load));
  }

  [[nodiscard]] std::shared_ptr<const void> commit(const GroupState<T, G::dofs>& at, Events which,
                                                   std::size_t& first) const override {
    if (!fades_ || std::count(which.begin(), which.end(), first++) == 0) return at.mesh;
    return at.mesh ? nullptr : std::make_shared<const bool>(true);
  }

 private:
  template <Scalar W>
  class Tangent final : public GroupTangent<T, W, G::dofs> {
   public:
    explicit Tangent(const NodalGroup& group) : group_(&group), blocks_(group.responses_.size()) {}

    PivotReport factor(double /*drag*/) override {
      for (std::size_t b = 0; b < blocks_.size(); ++b) {
        const Block<T, G::dofs>& k = group_->responses_[b].stiffness;
        for (std::size_t i = 0; i < k.size(); ++i) {
          std::transform(k[i].begin(), k[i].end(), blocks_[b][i].begin(),
                         [](const T& x) { return convert<W>(x); });
        }
        // Against spins, a moment has a skew stiffness, which cancels at a joint in balance.
        for (std::size_t i = G::axes; i < G::dofs && group_->symmetric_; ++i) {
          for (std::size_t j = G::axes; j < i; ++j)
            blocks_[b][i][j] = blocks_[b][j][i] = (blocks_[b][i][j] + blocks_[b][j][i]) / 2;
        }
      }
      return {};
    }

    [[nodiscard]] std::span<const Block<W, G::dofs>> blocks() const override { return blocks_; }

    void reduce(std::span<const T> /*loads*/, const Drive<W>& drive,
                EndValues<W, G::dofs>& end_loads) override {
      for (std::size_t i = 0; i < 2 * blocks_.size(); ++i) {
        add_to(end_loads[group_->elements_->links[i / 2][i % 2]],
               drive.load_change * convert<W>(group_->responses_[i / 2].rates[i % 2]));
      }
    }

    void recover(const EndValues<W, G::dofs>& /*moves*/, const Drive<W>& /*drive*/,
                 std::span<T> /*change*/) override {}

   private:
    const NodalGroup* group_;
    List<Block<W, G::dofs>> blocks_;
  };

  const NodalElements<T, G>* elements_;
  Stage stage_;
  double size_;
  bool symmetric_;
  bool fades_;
  std::shared_ptr<const void> faded_;  ///< null until they have
  List<NodalResponse<T, G>> responses_;
};

}  // namespace curvebeam::detail
