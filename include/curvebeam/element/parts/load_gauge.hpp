#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/parts/parts.hpp>
#include <memory>
#include <span>

namespace curvebeam::detail {

/// A node whose force is the load factor times a constant. A potential can stiffen or soften a
/// structure that it does not move, as spinning does a shaft, and paths are measured in the state.
template <Scalar T, Geometry G = Plane>
class LoadGauge final : public Parts<T, G> {
 public:
  explicit LoadGauge(const Staged<double>& force) : force_(force) {}

  [[nodiscard]] std::unique_ptr<ElementGroup<T, G::dofs>> group(
      const GroupSetting& setting) const override {
    return make_as<ElementGroup<T, G::dofs>, Group>(force_, setting.stage);
  }

  [[nodiscard]] const Staged<double>& force() const { return force_; }

 private:
  class Group final : public ElementGroup<T, G::dofs> {
   public:
    Group(const Staged<double>& force, Stage stage)
        : base(static_cast<T>(force.base(stage))), rate(static_cast<T>(force.rate(stage))) {}

    [[nodiscard]] List<Link> links() const override { return {}; }
    Status linearise(std::span<const T> own, const EndValues<T, G::dofs>& /*moves*/, const T& load,
                     EndValues<T, G::dofs>& /*forces*/) override {
      excess = base + load * rate - own[G::dofs];
      for (std::size_t i = 0; i < G::dofs; ++i) drift[i] = own[i];
      return Status::ok;
    }
    [[nodiscard]] std::unique_ptr<GroupTangent<T, T, G::dofs>> tangent() const override {
      return make_as<GroupTangent<T, T, G::dofs>, Tangent<T>>(*this);
    }
    [[nodiscard]] std::unique_ptr<GroupTangent<T, Wide<T>, G::dofs>> wide_tangent() const override {
      return make_as<GroupTangent<T, Wide<T>, G::dofs>, Tangent<Wide<T>>>(*this);
    }
    [[nodiscard]] StiffnessRange stiffness_range() const override { return {}; }
    void lay_out(std::size_t& size, List<std::uint32_t>& /*slots*/) const override {
      size += node_size<G>;
    }

    T base;
    T rate;
    T excess = T(0);
    std::array<T, G::dofs> drift;  ///< of its motions, which belong at zero
  };

  template <Scalar W>
  class Tangent final : public GroupTangent<T, W, G::dofs> {
   public:
    explicit Tangent(const Group& group) : group_(&group) {}

    PivotReport factor(double /*drag*/) override { return {}; }
    [[nodiscard]] std::span<const Block<W, G::dofs>> blocks() const override { return {}; }
    void reduce(std::span<const T> /*loads*/, const Drive<W>& /*drive*/,
                EndValues<W, G::dofs>& /*end_loads*/) override {}
    void recover(const EndValues<W, G::dofs>& /*moves*/, const Drive<W>& drive,
                 std::span<T> change) override {
      const T closing = convert<T>(drive.closing);
      std::fill(change.begin(), change.end(), T(0));
      for (std::size_t i = 0; i < G::dofs; ++i) change[i] = -closing * group_->drift[i];
      change[G::dofs] = closing * group_->excess + convert<T>(drive.load_change) * group_->rate;
    }

   private:
    const Group* group_;
  };

  Staged<double> force_;
};

}  // namespace curvebeam::detail
