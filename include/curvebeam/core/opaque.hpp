#pragma once

#include <concepts>
#include <type_traits>
#include <utility>

// Hides values from the optimiser, for two reasons.
//
// Under -ffast-math it assumes that every number is finite, and drops the checks that say
// otherwise.
//
// GCC 12.2, when tuned to copy 32 or 64 bytes at a time, miscompiles the copy of a block whose
// contents it knows. It holds the block as one integer without its leading zero words, and if two
// or more words remain and all are equal, it fills the whole block with them: {a, a, 0, 0} and
// {a, a, a, 0} become {a, a, a, a}. So whatever a user passes is hidden before it is first copied.

namespace curvebeam::detail {

/// The same object, whose contents the optimiser no longer knows.
template <class Value>
Value& opaque(Value& value) {
  Value* const volatile address = &value;
  return *address;
}

/// A parameter that is to be kept, and is read through `taken`. By value, a plain block would be
/// copied in the caller, before it could be hidden.
template <class Value>
using Passed =
    std::conditional_t<std::is_trivially_copyable_v<Value> && std::copy_constructible<Value>,
                       const Value&, Value>;

template <class Value>
Value&& taken(Value& parameter) {
  return std::move(opaque(parameter));
}

/// A user's number as a T. Unlike `opaque`, it costs a float or a double no instruction.
template <class T, class Number>
T given(const Number& number) {
#if defined(__GNUC__) && __GNUC__ == 12 && defined(__AVX__)
  if constexpr (std::same_as<T, double> || std::same_as<T, float>) {
    auto value = static_cast<T>(number);
    __asm__("" : "+x"(value));
    return value;
  } else {
    const auto value = static_cast<T>(opaque(number));
    return opaque(value);
  }
#else
  return static_cast<T>(number);
#endif
}

}  // namespace curvebeam::detail
