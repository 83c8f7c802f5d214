// What is stated alike in the plane and in space.
#pragma once

#include <nanobind/stl/variant.h>

#include <curvebeam/io/drawing/outline.hpp>

#include "formula.hpp"
#include "members.hpp"

namespace curvebeam::python {

/// Does `work(structure, i)` for each i below `count`, or for none if it fails for any.
template <class S, class Work>
void all_or_none(S& structure, std::size_t count, const Work& work) {
  if (count == 1) return work(structure, 0);
  S changed = structure;
  for (std::size_t i = 0; i < count; ++i) work(changed, i);
  structure = std::move(changed);
}

/// The same for work that makes a handle.
template <class S, class Make>
std::vector<Identity> make_all(S& structure, std::size_t count, const Make& make) {
  std::vector<Identity> made;
  all_or_none(structure, count,
              [&](S& s, std::size_t i) { made.push_back(identity_of(make(s, i))); });
  return made;
}

template <Geometry G>
typename G::Dof dof_of(double index) {
  return choice(static_cast<int>(index), G::Dof::rotation);
}

inline Loading loading_of(int index) { return choice(index, Loading::constant); }

template <Geometry G>
class StructureBinder {
 public:
  using S = StructureIn<G>;

  explicit StructureBinder(nb::module_& m) : type(m, "Structure") {
    type.def(nb::init<>()).def(nb::init<const S&>());
    bind_members();
    bind_supports();
    bind_loads();
  }

  /// Binds `state(structure, handle, numbers, loading)`, for many handles with a row each.
  template <class Handle, class State>
  void on_each(const char* name, std::size_t width, State state) {
    type.def(name, [=](S& structure, const Handles& handles, const Numbers& rows, int loading) {
      all_or_none(structure, handles.shape(0), [&](S& s, std::size_t i) {
        state(s, handle_at<Handle>(handles, i), row_of(rows, i, width), loading_of(loading));
      });
    });
  }

  /// The same for `connect(structure, a, b, numbers)`.
  template <class Connect>
  void on_pairs(const char* name, std::size_t width, Connect connect) {
    type.def(name, [=](S& structure, const Handles& a, const Handles& b, const Numbers& rows) {
      all_or_none(structure, a.shape(0), [&](S& s, std::size_t i) {
        connect(s, handle_at<End>(a, i), handle_at<End>(b, i), row_of(rows, i, width));
      });
    });
  }

  /// The same for `state(structure, member, function, loading)`, where all get one function.
  template <class Function, class State>
  void along_each(const char* name, State state) {
    type.def(name, [=](S& structure, const Handles& members, const Function& f, int loading) {
      all_or_none(structure, members.shape(0), [&](S& s, std::size_t i) {
        state(s, handle_at<Member>(members, i), f, loading_of(loading));
      });
    });
  }

  nb::class_<S> type;

 private:
  template <class Kind>
  void def_part(const char* name, std::size_t width, Kind kind) {
    type.def(name, [=](S& structure, const Shapes<G>& shapes, const Numbers& rows) {
      return make_all(structure, shapes.all.size(), [&](S& s, std::size_t i) {
        return s.add(shapes.all[i], kind(row_of(rows, i, width))).start;
      });
    });
  }

  void bind_members() {
    type.def("add", [](S& structure, const Shapes<G>& shapes, const LawForm& form,
                       const LawNumbers& numbers, const SchemeChoice& scheme) {
      return make_all(structure, shapes.all.size(), [&](S& s, std::size_t i) {
        return add_beam<G>(s, shapes.all[i], form, numbers, i, scheme).start;
      });
    });
    def_part("add_rigid", 0, [](Row /*nothing*/) { return Rigid{}; });
    def_part("add_truss", 1, [](Row r) { return Truss{r[0]}; });
    def_part("add_cable", 1, [](Row r) { return Cable{r[0]}; });
    def_part("add_cable_of_length", 2, [](Row r) { return Cable{r[0], r[1]}; });
    type.def("node", [](S& structure, const Handles& members, const Numbers& rows) {
      return make_all(structure, members.shape(0), [&](S& s, std::size_t i) {
        return s.node(handle_at<Member>(members, i), row_of(rows, i, 1)[0]);
      });
    });
    type.def("members", [](const S& s, std::size_t first, std::size_t count) {
      std::vector<Identity> all;
      for (std::size_t i = 0; i < count; ++i) all.push_back(identity_of(s.member(first + i).start));
      return all;
    });
    type.def("member_count", [](const S& s) { return s.member_count(); });
    type.def("warnings", [](const S& s) { return s.warnings(); });
    type.def("position", [](const S& s, const Handles& ends) {
      Output positions;
      for (std::size_t i = 0; i < ends.shape(0); ++i)
        positions.add(s.position(handle_at<End>(ends, i)));
      return positions.array(G::axes);
    });
    // The unloaded position at a fraction of each member, and that member's length.
    type.def("places", [](const S& s, const Handles& members, const Numbers& fractions) {
      const auto& description = detail::Access::inside(s);
      Output places;
      for (std::size_t i = 0; i < members.shape(0); ++i) {
        const auto line =
            description.centreline(index_of(handle_at<Member>(members, i), description.serials));
        places.add(line.position(line.place_at(row_of(fractions, i, 1)[0])), line.length());
      }
      return places.array(G::axes + 1);
    });
    type.def("outlines", [](const S& s, int points) {
      const auto& description = detail::Access::inside(s);
      nb::list outlines;
      for (std::size_t m = 0; m < s.member_count(); ++m) {
        const auto line = description.centreline(m);
        Output own;
        for (std::uint32_t stretch = 0; stretch <= line.end().stretch; ++stretch) {
          const int parts = points + parts_as_it_stands(description, m, stretch);
          for (int i = 0; i <= parts; ++i) {
            const detail::Place<double> place{stretch, 1.0 * i / parts};
            own.add(line.position(place) + seat_at(description, m, place).linear);
          }
        }
        outlines.append(own.array(G::axes));
      }
      return outlines;
    });
  }

  void bind_supports() {
    on_pairs("join", 0, [](S& s, const End& a, const End& b, Row /*nothing*/) { s.join(a, b); });
    type.def("join_coincident", [](S& s) { s.join_coincident(); });
    type.def("join_within", [](S& s, double tolerance) { s.join_coincident(tolerance); });
    on_each<End>("pin", 0, [](S& s, const End& e, Row, Loading) { s.pin(e); });
    on_each<End>("clamp", 0, [](S& s, const End& e, Row, Loading) { s.clamp(e); });
    on_each<End>("fix", 1, [](S& s, const End& e, Row r, Loading) { s.fix(e, dof_of<G>(r[0])); });
    on_each<End>("release", 0, [](S& s, const End& e, Row, Loading) { s.release(e); });
    on_each<End>("release_dof", 1,
                 [](S& s, const End& e, Row r, Loading) { s.release(e, dof_of<G>(r[0])); });
    on_each<End>("move", 2, [](S& s, const End& e, Row r, Loading loading) {
      s.move(e, dof_of<G>(r[0]), r[1], loading);
    });
    on_each<End>("spring", 2,
                 [](S& s, const End& e, Row r, Loading) { s.spring(e, dof_of<G>(r[0]), r[1]); });
  }

  static auto eigenstrain_of(Row r) {
    if constexpr (detail::is_plane<G>) {
      return Eigenstrain<>{r[0], r[1]};
    } else {
      return space::Eigenstrain<>{r[0], point_at<G>(r, 1)};
    }
  }

  void bind_loads() {
    constexpr std::size_t strains = 1 + G::dofs - G::axes;
    on_each<End>("load", G::dofs, [](S& s, const End& e, Row r, Loading loading) {
      s.load(e, force_of<G>(r), loading);
    });
    on_each<End>("follower", G::dofs, [](S& s, const End& e, Row r, Loading loading) {
      s.follower(e, force_of<G>(r), loading);
    });
    on_each<Member>("point_load", 1 + G::dofs, [](S& s, const Member& m, Row r, Loading loading) {
      s.point_load(m, r[0], force_of<G>(r.subspan(1)), loading);
    });
    on_each<Member>("distributed", G::dofs, [](S& s, const Member& m, Row r, Loading loading) {
      s.distributed(m, force_of<G>(r), loading);
    });
    on_each<Member>("eigenstrain", strains, [](S& s, const Member& m, Row r, Loading loading) {
      s.eigenstrain(m, eigenstrain_of(r), loading);
    });
    along_each<Taper>(
        "distributed_along", [](S& s, const Member& m, const Taper& f, Loading loading) {
          f.numbers.require_width(G::dofs);
          s.distributed(
              m, [table = f.numbers](double at) { return force_of<G>(table.along(at)); }, loading,
              f.breaks);
        });
    along_each<Taper>(
        "eigenstrain_along", [](S& s, const Member& m, const Taper& f, Loading loading) {
          f.numbers.require_width(strains);
          s.eigenstrain(
              m, [table = f.numbers](double at) { return eigenstrain_of(table.along(at)); },
              loading, f.breaks);
        });
    on_each<Member>("density", 2, [](S& s, const Member& m, Row r, Loading) {
      s.density(m, r[0], r[1] == 0 ? RotaryInertia::neglected : RotaryInertia::included);
    });
    type.def("gravity", [](S& s, const std::array<double, G::axes>& acceleration, int loading) {
      s.gravity(point_at<G>(acceleration), loading_of(loading));
    });
  }
};

}  // namespace curvebeam::python
