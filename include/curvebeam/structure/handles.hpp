#pragma once

#include <cstddef>
#include <cstdint>
#include <curvebeam/core/access.hpp>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <limits>
#include <string>

namespace curvebeam {
namespace detail {

struct EndIdentity {
  std::uint64_t serial = 0;  ///< of the member
  std::size_t index = 0;     ///< twice the member's, plus one at its end; or from `first_node` on
};

inline constexpr std::size_t first_node = std::numeric_limits<std::size_t>::max() / 2 + 1;

inline std::string end_name(std::size_t end) {
  if (end >= first_node) return message({"node ", end - first_node});
  return message({end % 2 == 0 ? "the start of member " : "the end of member ", end / 2});
}

}  // namespace detail

/// One of a member's two ends, or a node along it. Valid in the structure that made it, its copies
/// and their results.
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

/// What tells a structure's own handles from others.
struct Serials {
  List<std::uint64_t> members;
  List<std::uint64_t> nodes;
  List<std::uint64_t> obstacles;
};

inline std::size_t index_of(const End& end, const Serials& serials) {
  const auto& [serial, index] = Access::inside(end);
  const List<std::uint64_t>& known = index < first_node ? serials.members : serials.nodes;
  const std::size_t place = index < first_node ? index / 2 : index - first_node;
  if (place >= known.size() || known[place] != serial) {
    refuse({"the handle of ", end_name(index), " is from another structure, or was never set; ",
            "use those that this structure's add returned"});
  }
  return index;
}

inline std::size_t index_of(const Member& member, const Serials& serials) {
  const std::size_t start = index_of(member.start, serials);
  if (start >= first_node)
    refuse({"a node cannot be the start of a Member; use those that add returned"});
  return start / 2;
}

}  // namespace detail
}  // namespace curvebeam
