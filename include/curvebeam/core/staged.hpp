#pragma once

namespace curvebeam::detail {

/// Constant loads come on first, as the load factor of a stage of their own goes from 0 to 1.
enum class Stage { constant_loads, growing_loads };

/// Something that has a part that grows with the load factor and parts that do not.
template <class Value>
struct Staged {
  Value growing{};
  Value constant{};
  Value held{};  ///< what was there already, in the state that `next_stage` was given

  [[nodiscard]] Value base(Stage stage) const {
    return stage == Stage::growing_loads ? Value(held + constant) : held;
  }
  [[nodiscard]] const Value& rate(Stage stage) const {
    return stage == Stage::growing_loads ? growing : constant;
  }
};

/// Calls `work` with the growing parts of its other arguments, then the constant, then the held.
template <class Work, class... Wholes>
void for_each_staged(const Work& work, Wholes&&... wholes) {
  work(wholes.growing...);
  work(wholes.constant...);
  work(wholes.held...);
}

}  // namespace curvebeam::detail
