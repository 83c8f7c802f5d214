#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <curvebeam/core/inlining.hpp>
#include <initializer_list>
#include <iterator>
#include <new>
#include <span>
#include <type_traits>
#include <utility>

namespace curvebeam::detail {

/// Copies plain bytes into a new block, and frees the old one. One function serves every type.
CURVEBEAM_DETAIL_RARE inline void* move_bytes(void* old, std::size_t used, std::size_t room) {
  void* const fresh = ::operator new(room);
  if (used > 0) std::memcpy(fresh, old, used);
  ::operator delete(old);
  return fresh;
}

/// What the library needs of `std::vector`, for elements of its own types. The standard's makes the
/// compiler instantiate some seventy functions for each type, which is a fifth of a program's
/// compile time. Moving an element must not throw.
template <class Value>
class List {
 public:
  using value_type = Value;

  List() = default;
  explicit List(std::size_t size) : List() { resize(size); }
  List(std::size_t size, const Value& value) : List() { assign(size, value); }
  List(std::initializer_list<Value> values) : List() { append(values); }
  List(const List& other) : List() { copy(other); }
  List(List&& other) noexcept : first_(other.first_), size_(other.size_), room_(other.room_) {
    other.forget();
  }
  ~List() { release(); }

  List& operator=(const List& other) {
    if (this == &other) return *this;
    clear();
    copy(other);
    return *this;
  }

  List& operator=(List&& other) noexcept {
    if (this == &other) return *this;
    release();
    first_ = other.first_;
    size_ = other.size_;
    room_ = other.room_;
    other.forget();
    return *this;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] Value* data() { return first_; }
  [[nodiscard]] const Value* data() const { return first_; }
  [[nodiscard]] Value* begin() { return first_; }
  [[nodiscard]] const Value* begin() const { return first_; }
  [[nodiscard]] Value* end() { return first_ + size_; }
  [[nodiscard]] const Value* end() const { return first_ + size_; }
  [[nodiscard]] auto rbegin() const { return std::reverse_iterator(end()); }
  [[nodiscard]] auto rend() const { return std::reverse_iterator(begin()); }
  [[nodiscard]] Value& operator[](std::size_t i) { return first_[checked(i, size_)]; }
  [[nodiscard]] const Value& operator[](std::size_t i) const { return first_[checked(i, size_)]; }
  [[nodiscard]] Value& front() { return (*this)[0]; }
  [[nodiscard]] const Value& front() const { return (*this)[0]; }
  [[nodiscard]] Value& back() { return (*this)[size_ - 1]; }
  [[nodiscard]] const Value& back() const { return (*this)[size_ - 1]; }

  friend bool operator==(const List& a, const List& b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end());
  }

  void reserve(std::size_t room) {
    if (room > room_) move_to_new_room(room);
  }

  void clear() { truncate(0); }
  void pop_back() { truncate(checked(size_ - 1, size_)); }

  /// New elements are value-initialised.
  void resize(std::size_t size) {
    truncate(size);
    make_room(size);
    for (; size_ < size; ++size_) ::new (first_ + size_) Value();
  }

  /// `value` may not be an element.
  void assign(std::size_t size, const Value& value) {
    clear();
    reserve(size);
    for (; size_ < size; ++size_) ::new (first_ + size_) Value(value);
  }

  Value& push_back(Value value) {
    make_room(size_ + 1);
    ::new (first_ + size_) Value(static_cast<Value&&>(value));
    return first_[size_++];
  }

  template <class... Parts>
  Value& emplace_back(Parts&&... parts) {
    return push_back(Value{static_cast<Parts&&>(parts)...});
  }

  /// `values` may not be this list, or a part of it.
  template <class Values>
  void append(const Values& values) {
    make_room(size_ + values.size());
    for (const auto& value : values) {
      ::new (first_ + size_) Value(value);
      ++size_;
    }
  }

  Value* insert(const Value* before, Value value) {
    const auto index = before - first_;
    push_back(std::move(value));
    for (Value* at = end() - 1; at != first_ + index; --at) std::swap(at[-1], at[0]);
    return first_ + index;
  }

  Value* erase(Value* from, Value* to) {
    if (from != to) truncate(static_cast<std::size_t>(std::move(to, end(), from) - first_));
    return from;
  }

 private:
  static constexpr bool is_overaligned() {
    return alignof(Value) > __STDCPP_DEFAULT_NEW_ALIGNMENT__;
  }

  /// Checks where the standard library's containers do.
  static std::size_t checked(std::size_t index, [[maybe_unused]] std::size_t size) {
#ifdef _GLIBCXX_ASSERTIONS
    if (index >= size) __builtin_trap();
#endif
    return index;
  }

  void truncate(std::size_t size) {
    for (; size_ > size; --size_) first_[size_ - 1].~Value();
  }

  void make_room(std::size_t size) {
    if (size > room_) move_to_new_room(size > 2 * size_ ? size : 2 * size_);
  }

  static constexpr bool is_plain() {
    return std::is_trivially_copyable_v<Value> && !is_overaligned();
  }

  static constexpr std::size_t bytes_of(std::size_t count) {
    return count * sizeof(Value);  // NOLINT(bugprone-sizeof-expression)
  }

  /// Into an empty list. Out of line, or every copy of a struct would repeat it for each member.
  CURVEBEAM_DETAIL_RARE void copy(const List& other) {
    if constexpr (is_plain()) {
      if (other.empty()) return;
      reserve(other.size_);
      std::memcpy(static_cast<void*>(first_), other.first_, bytes_of(other.size_));
      size_ = other.size_;
    } else {
      append(other);
    }
  }

  void move_to_new_room(std::size_t room) {
    if constexpr (is_plain()) {
      first_ = static_cast<Value*>(move_bytes(first_, bytes_of(size_), bytes_of(room)));
    } else {
      move_one_by_one(bytes_of(room));
    }
    room_ = room;
  }

  CURVEBEAM_DETAIL_RARE void move_one_by_one(std::size_t bytes) {
    auto* const fresh = static_cast<Value*>(
        is_overaligned() ? ::operator new (bytes, std::align_val_t{alignof(Value)})
                         : ::operator new(bytes));
    const std::size_t size = size_;
    for (std::size_t i = 0; i < size; ++i) ::new (fresh + i) Value(static_cast<Value&&>(first_[i]));
    release();
    first_ = fresh;
    size_ = size;
  }

  void release() {
    if constexpr (!std::is_trivially_destructible_v<Value>) truncate(0);
    if constexpr (is_overaligned()) {
      ::operator delete (first_, std::align_val_t{alignof(Value)});
    } else {
      ::operator delete(first_);
    }
  }

  void forget() {
    first_ = nullptr;
    size_ = room_ = 0;
  }

  Value* first_ = nullptr;
  std::size_t size_ = 0;
  std::size_t room_ = 0;
};

/// Those of some elements that have a key. They are in the order of their keys.
template <class Element, class Key, class KeyOf>
std::span<const Element> with_key(std::span<const Element> all, const Key& key,
                                  const KeyOf& key_of) {
  return {std::ranges::lower_bound(all, key, {}, key_of),
          std::ranges::upper_bound(all, key, {}, key_of)};
}

}  // namespace curvebeam::detail
