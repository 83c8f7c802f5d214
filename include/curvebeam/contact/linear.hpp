#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/active_set.hpp>
#include <curvebeam/contact/cable/cord.hpp>
#include <curvebeam/contact/law.hpp>
#include <curvebeam/contact/stencil.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/nodes.hpp>
#include <span>
#include <vector>

namespace curvebeam::detail::contact {

/// A link's share in the force at the end of a cable.
template <Scalar T>
struct EndShare {
  std::size_t stencil;
  std::size_t node;   ///< among the stencil's
  std::size_t entry;  ///< of that force in the group's part of a state
  T sign;
};

/// The last linearisation of all contacts. Their part of a state has the nodes of the cables. The
/// rest is there only to be measured: a node with a weighted sum of the normal forces and of the
/// frictions, and one for each way in which an obstacle moves.
template <Scalar T, Geometry G = Plane>
struct LinearContacts {
  List<Stencil<T, G>> stencils;
  List<Law<T, G>> laws;
  List<GeometricStiffness<T, G>> geometric;
  ActiveSet active;
  List<Link> links;             ///< in order
  std::size_t point_count = 0;  ///< the stencils of cables follow those
  List<std::uint32_t> carried;  ///< the ends that the nodes of cables are
  List<Cord> cords;
  List<EndShare<T>> end_shares;
  double firming = 0;        ///< the share of their own tensions that cords add
  double slack_tension = 0;  ///< what they add too: along themselves, and if slack in every way
  bool may_slip = true;
  double firmness = 0;  ///< a stiffness against the turning of loaded skids, in the tangent alone
  double weight = 0;    ///< of a force in those sums

  std::vector<T> lacking;  ///< what that part should be with no force, less what it is
  std::vector<T> rates;    ///< of that, by the load factor

  [[nodiscard]] const Activity& activity(std::size_t i) const { return active.entries[i].activity; }

  [[nodiscard]] Activity factored_activity(std::size_t i) const {
    return {activity(i).is_closed, may_slip ? activity(i).slip : 0, activity(i).is_lagged};
  }

  /// `forces` are those that it has borne so far.
  void add(const Stencil<T, G>& stencil, const Law<T, G>& law, const Activity& its_activity,
           const Rows<T, G>& forces, double tolerance, bool follows = false) {
    stencils.push_back(stencil);
    const T& bound = laws.push_back(law).last_bound = law.coefficient * std::max(forces[0], T(0));
    active.entries.push_back({its_activity, law.standing(its_activity, stencil.values, forces),
                              law.pad_count, to_double(law.coefficient), to_double(bound),
                              tolerance, follows});
  }

  /// x ← D x.
  void apply_damping(std::span<T> x) const {
    std::vector<T> forces(x.size(), T(0));
    for (const Cord& cord : cords) {
      const auto entry = [&](std::size_t i) {
        return node_size<G> * (cord.node + i / G::dofs) + i % G::dofs;
      };
      cord.for_each_drag([&](const Cord::Form& form, double drag) {
        T velocity(0);
        for (std::size_t i = 0; i < form.size(); ++i)
          velocity += static_cast<T>(form[i]) * x[entry(i)];
        for (std::size_t i = 0; i < form.size(); ++i)
          forces[entry(i)] += static_cast<T>(drag * form[i]) * velocity;
      });
    }
    std::ranges::copy(forces, x.begin());
  }

  void clear() {
    stencils.clear();
    laws.clear();
    geometric.clear();
    active.entries.clear();
    cords.clear();
    end_shares.clear();
  }

  void sort_links() {
    std::sort(links.begin(), links.end());
    links.erase(std::unique(links.begin(), links.end()), links.end());
  }

  /// Tells each stencil its blocks. Returns whether that has taken new links.
  bool find_blocks() {
    List<Link> missing;
    // Where the links of each first end start.
    List<std::size_t> starts;
    for (std::size_t i = 0; i < links.size(); ++i) {
      while (starts.size() <= links[i][0]) starts.push_back(i);
    }
    const auto look_up = [&](const Link& link, std::size_t& block) {
      block = link[0] < starts.size() ? starts[link[0]] : links.size();
      while (block < links.size() && links[block][0] == link[0] && links[block][1] < link[1])
        ++block;
      if (block == links.size() || links[block][0] != link[0] || links[block][1] != link[1])
        missing.push_back(link);
    };
    for (Stencil<T, G>& own : stencils) {
      look_up({own.nodes[0], own.nodes[1]}, own.blocks[0]);
      if (own.block_count() == 1) continue;
      look_up({own.nodes[2], own.nodes[3]}, own.blocks[1]);
      for (std::size_t i = 0; i < 4; ++i)
        look_up({own.nodes[i / 2], own.nodes[2 + i % 2]}, own.blocks[2 + i]);
    }
    if (missing.empty()) return false;
    links.append(missing);
    sort_links();
    find_blocks();
    return true;
  }
};

}  // namespace curvebeam::detail::contact
