#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstring>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/section/stress_survey.hpp>
#include <memory>
#include <mutex>
#include <type_traits>
#include <utility>

namespace curvebeam::detail {

/// The breaks of a stress curve, in two chains that lead away from rest. They are surveyed only as
/// far as strains reach, since a taper makes a new law for every section. Any thread may do that,
/// and all find the same. Each function takes one that makes a `StressSurvey` of the curve.
template <Scalar R>
class CurvePieces {
 public:
  /// Calls `visit` with each break between two strains, in ascending order.
  template <class Survey, class Visit>
  void for_each_break(const Survey& survey, const R& least, const R& most,
                      const Visit& visit) const {
    if (!(least < most)) return;
    for (const Link* link = &reaching(survey, 0, least); link; link = link->inner) {
      if (link->own.strain > least && link->own.strain < most) visit(link->own);
    }
    for (const Link* link = &first(survey, 1); link->own.strain < most;
         link = &next(survey, 1, *link)) {
      if (link->own.strain > least) visit(link->own);
      if (link->own.is_last) break;
    }
  }

  /// The first break that is as far from rest as a strain, or else the last on its side.
  template <class Survey>
  [[nodiscard]] const CurveBreak<R>& beyond(const Survey& survey, const R& strain) const {
    return reaching(survey, strain > 0 ? 1 : 0, strain).own;
  }

  /// Whether what has been surveyed so far still holds. A user's function may refer to numbers that
  /// change between analyses.
  template <class Survey>
  [[nodiscard]] bool is_current(const Survey& survey) const {
    const std::array<Link, 2>* firsts = first_.known();
    if (!firsts) return true;
    const StressSurvey<R> curve = survey();
    for (const Link& side : *firsts) {
      for (const Link* link = &side; link; link = link->outer.known()) {
        if (!curve.still_has(link->own)) return false;
      }
    }
    return true;
  }

 private:
  /// Is made by whichever thread wants it first.
  template <class Value>
  class Lazy {
   public:
    Lazy() = default;
    Lazy(const Lazy&) = delete;
    Lazy& operator=(const Lazy&) = delete;
    ~Lazy() { delete value_.load(); }

    [[nodiscard]] const Value* known() const { return value_.load(std::memory_order_acquire); }

    template <class Make>
    const Value& get(const Make& make) const {
      const Value* value = known();
      return value ? *value : offer(make);
    }

   private:
    template <class Make>
    CURVEBEAM_DETAIL_COLD CURVEBEAM_DETAIL_RARE const Value& offer(const Make& make) const {
      std::unique_ptr<const Value> made(new Value(make()));
      const Value* other = nullptr;
      return value_.compare_exchange_strong(other, made.get()) ? *made.release() : *other;
    }

    mutable std::atomic<const Value*> value_ = nullptr;
  };

  struct Link {
    CurveBreak<R> own;
    const Link* inner = nullptr;
    Lazy<Link> outer{};
  };

  template <class Survey>
  const Link& first(const Survey& survey, std::size_t side) const {
    return first_.get([&] {
      const std::array<CurveBreak<R>, 2> ends = survey().first();
      return std::array<Link, 2>{{{ends[0]}, {ends[1]}}};
    })[side];
  }

  template <class Survey>
  static const Link& next(const Survey& survey, std::size_t side, const Link& link) {
    return link.outer.get([&] {
      return Link{survey().after(link.own, side == 0 ? -1 : 1), &link};
    });
  }

  template <class Survey>
  const Link& reaching(const Survey& survey, std::size_t side, const R& strain) const {
    const Link* link = &first(survey, side);
    while (!link->own.is_last &&
           (side == 0 ? link->own.strain > strain : link->own.strain < strain))
      link = &next(survey, side, *link);
    return *link;
  }

  Lazy<std::array<Link, 2>> first_;
};

/// What the laws of one material know of its curve.
template <Scalar R>
class SharedPieces {
 public:
  [[nodiscard]] std::shared_ptr<const CurvePieces<R>> get() const {
    const std::lock_guard lock(mutex_);
    return pieces_;
  }

  std::shared_ptr<const CurvePieces<R>> renew() {
    const std::lock_guard lock(mutex_);
    return pieces_ = std::make_shared<const CurvePieces<R>>();
  }

 private:
  mutable std::mutex mutex_;
  std::shared_ptr<const CurvePieces<R>> pieces_ = std::make_shared<const CurvePieces<R>>();
};

/// A taper makes a law for each section, mostly of one material. So a material that is the last
/// one over again, byte for byte, shares its pieces.
template <Scalar R, class Material>
std::shared_ptr<SharedPieces<R>> pieces_of([[maybe_unused]] const Material& material) {
  if constexpr (std::is_trivially_copyable_v<Material>) {
    using Bytes = std::array<std::byte, sizeof(Material)>;
    thread_local Bytes last{};
    thread_local std::shared_ptr<SharedPieces<R>> pieces;
    Bytes bytes{};
    if constexpr (!std::is_empty_v<Material>) std::memcpy(bytes.data(), &material, bytes.size());
    if (std::exchange(last, bytes) != bytes || !pieces)
      pieces = std::make_shared<SharedPieces<R>>();
    return pieces;
  } else {
    return std::make_shared<SharedPieces<R>>();
  }
}

}  // namespace curvebeam::detail
