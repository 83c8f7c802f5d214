#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/nodal/nodal_elements.hpp>
#include <utility>

namespace curvebeam::detail {

template <Scalar T, Geometry G = Plane>
class EndLoads;

template <Scalar T>
class EndLoads<T, Plane> final : public NodalElements<T> {
 public:
  explicit EndLoads(List<EndLoad<T>> loads) : loads_(std::move(loads)) {
    for (const EndLoad<T>& own : loads_) {
      this->links.push_back(link_of(own.end, own.end));
      for_each_staged(
          [&](const Triple<T>& part) {
            if (own.follows && size_of(part.linear) > 0) this->pushed_askew.push_back(own.end);
          },
          own.load);
    }
  }

  [[nodiscard]] NodalResponse<T> respond(std::size_t index, const std::array<Triple<T>, 2>& moves,
                                         const T& load_factor, Stage stage) const override {
    const EndLoad<T>& own = loads_[index];
    NodalResponse<T> response;
    Triple<T>& rate = response.rates[0] = own.load.rate(stage);
    Triple<T>& force = response.forces[0] = own.load.base(stage) + load_factor * rate;
    if (own.follows) {
      const Point<T> axis = direction(moves[0].turn);
      rate.linear = from_axes(axis, rate.linear);
      force.linear = from_axes(axis, force.linear);
      response.stiffness[0][2] = force.linear.y;
      response.stiffness[1][2] = -force.linear.x;
    }
    response.load_potential = -dot(force, moves[0]);
    return response;
  }

 private:
  List<EndLoad<T>> loads_;
};

}  // namespace curvebeam::detail
