#pragma once

#include <cstddef>
#include <cstdint>
#include <curvebeam/core/access.hpp>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <string>

namespace curvebeam {
namespace detail {

struct EndIdentity {
  std::uint64_t serial = 0;  ///< of the member
  std::size_t index = 0;     ///< twice the member's, plus one at its end
};

inline std::string end_name(std::size_t end) {
  return message({end % 2 == 0 ? "the start of member " : "the end of member ", end / 2});
}

}  // namespace detail

/// One of a member's two ends. Valid in the structure that made it, its copies and their results.
class End {
 public:
  End() = default;
  friend bool operator==(const End& a, const End& b) {
    return a.inside_.serial == b.inside_.serial && a.inside_.index == b.inside_.index;
  }

 private:
  friend struct detail::Access;
  explicit End(const detail::EndIdentity& identity) : inside_(identity) {}

  detail::EndIdentity inside_;
};

struct Member {
  End start;
  End end;

  /// Members count from 0 in the order of adding. Messages and files name them by this.
  [[nodiscard]] std::size_t index() const { return detail::Access::inside(start).index / 2; }
};

/// Whether a load grows with the load factor, or is there in full before that starts to rise.
enum class Loading { growing, constant };

/// A strain and a change of curvature that a member takes on free of stress: by heat, say.
template <Scalar T = double>
struct Eigenstrain {
  T strain = T(0);
  T curvature = T(0);
};

namespace detail {

inline Member member_handle(std::uint64_t serial, std::size_t index) {
  return {Access::make<End>(EndIdentity{serial, 2 * index}),
          Access::make<End>(EndIdentity{serial, 2 * index + 1})};
}

/// The index of an end, given the serial of each member.
template <class Serials>
std::size_t index_of(const End& end, const Serials& serials) {
  const auto& [serial, index] = Access::inside(end);
  if (index / 2 >= serials.size() || serials[index / 2] != serial) {
    refuse({"the handle of ", end_name(index), " is from another structure, or was never set; ",
            "use those that this structure's add returned"});
  }
  return index;
}

template <class Serials>
std::size_t index_of(const Member& member, const Serials& serials) {
  return index_of(member.start, serials) / 2;
}

}  // namespace detail
}  // namespace curvebeam
