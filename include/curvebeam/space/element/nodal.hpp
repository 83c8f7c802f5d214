#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/element/nodal/end_loads.hpp>
#include <curvebeam/element/nodal/springs.hpp>
#include <curvebeam/space/element/rod_span.hpp>
#include <utility>

// Springs and loads on ends in space.

namespace curvebeam::detail {

/// Three like springs on the entries of a rotation vector θ store kθ²/2, and put the moment −kθ on
/// their end. A spin φ changes θ by J⁻¹φ.
template <Scalar T>
void stiffen_against_spins(const Point3<T>& rotation, NodalResponse<T, Space>& response) {
  const SpinMap<T> map(rotation);
  for (std::size_t i = Space::axes; i < Space::dofs; ++i)
    set_vector(response.stiffness[i], Space::axes,
               map.solve(vector_at(response.stiffness[i], Space::axes), true));
}

template <Scalar T>
class EndLoads<T, Space> final : public NodalElements<T, Space> {
 public:
  explicit EndLoads(List<EndLoad<T, Space>> loads) : loads_(std::move(loads)) {
    for (const EndLoad<T, Space>& own : loads_) {
      this->links.push_back(link_of(own.end, own.end));
      for_each_staged(
          [&](const Sextet<T>& part) {
            if (own.follows && size_of(part.linear) > 0) this->pushed_askew.push_back(own.end);
            if (part.turns()) this->turned_askew.push_back(own.end);
          },
          own.load);
    }
  }

  [[nodiscard]] NodalResponse<T, Space> respond(std::size_t index,
                                                const std::array<Sextet<T>, 2>& moves,
                                                const T& load_factor, Stage stage) const override {
    const EndLoad<T, Space>& own = loads_[index];
    NodalResponse<T, Space> response;
    Sextet<T>& rate = response.rates[0] = own.load.rate(stage);
    Sextet<T>& force = response.forces[0] = own.load.base(stage) + load_factor * rate;
    if (own.follows) {
      const Quaternion<T> q = quaternion_of(moves[0].turn);
      for (Sextet<T>* part : {&rate, &force})
        *part = {q.turned(part->linear), q.turned(part->turn)};
      for (std::size_t j = 0; j < Space::axes; ++j) {
        const Sextet<T> change = spun(along_axis<Space>(j, T(-1)), force);
        for (std::size_t i = 0; i < Space::dofs; ++i)
          response.stiffness[i][Space::axes + j] = change[i];
      }
    }
    response.load_potential = -dot(force, moves[0]);
    return response;
  }

 private:
  List<EndLoad<T, Space>> loads_;
};

}  // namespace curvebeam::detail
