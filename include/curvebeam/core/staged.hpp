#pragma once

namespace curvebeam::detail {

/// Constant loads come on first, as the load factor of a stage of their own goes from 0 to 1.
enum class Stage { constant_loads, growing_loads };

/// Something that has a part that grows with the load factor and a part that does not.
template <class Value>
struct Staged {
  Value growing{};
  Value constant{};

  [[nodiscard]] Value base(Stage stage) const {
    return stage == Stage::growing_loads ? constant : Value{};
  }
  [[nodiscard]] const Value& rate(Stage stage) const {
    return stage == Stage::growing_loads ? growing : constant;
  }
};

}  // namespace curvebeam::detail
