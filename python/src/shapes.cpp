#include "shapes.hpp"

#include <curvebeam/shape.hpp>
#include <curvebeam/space.hpp>

#include "table.hpp"

namespace curvebeam::python {
namespace {

/// A table of the position, the velocity and the acceleration in each piece.
template <Geometry G>
struct SampledCurve {
  using scalar_type = double;

  Table table;

  void validate() const { table.require_width(3 * G::axes); }
  [[nodiscard]] std::size_t piece_count() const { return table.piece_count(); }
  [[nodiscard]] static PieceKind piece_kind(std::size_t /*piece*/) { return PieceKind::smooth; }
  [[nodiscard]] Jet<double, G> jet(std::size_t piece, const double& t) const {
    std::array<double, 3 * G::axes> all{};
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = table.in_piece(piece, t, i);
    return {point_at<G>(all), point_at<G>(all, G::axes), point_at<G>(all, 2 * G::axes)};
  }
};

template <Geometry G, class S>
Shapes<G> just(const S& shape) {
  return {{SharedShape<G>::of(shape)}};
}

template <Geometry G, class S>
SharedShape<G> around(const S& shape, std::size_t inner_depth) {
  constexpr std::size_t deepest = 500;  // well within any thread's stack
  if (inner_depth >= deepest)
    detail::refuse({"more than ", deepest, " copies and chains lie within one another; ",
                    "make each from the first shape, or chain them in one call"});
  SharedShape<G> made = SharedShape<G>::of(shape);
  made.depth = inner_depth + 1;
  return made;
}

/// Binds a function that makes a shape from each row.
template <Geometry G, class Make>
void def_shape(nb::module_& m, const char* name, std::size_t width, Make make) {
  m.def(name, [=](const Numbers& rows) {
    Shapes<G> made;
    for (std::size_t i = 0; i < rows.shape(0); ++i)
      made.all.push_back(SharedShape<G>::of(make(row_of(rows, i, width))));
    return made;
  });
}

/// The same from a row and a shape. A single shape serves every row.
template <Geometry G, class Make>
void def_copy(nb::module_& m, const char* name, std::size_t width, Make make) {
  m.def(name, [=](const Shapes<G>& shapes, const Numbers& rows) {
    Shapes<G> made;
    for (std::size_t i = 0; i < rows.shape(0); ++i) {
      const SharedShape<G>& shape = shapes.all.at(shapes.all.size() == 1 ? 0 : i);
      made.all.push_back(around<G>(make(shape, row_of(rows, i, width)), shape.depth));
    }
    return made;
  });
}

/// Halves make a tree, in which any piece is found quickly.
template <Geometry G>
SharedShape<G> chain_of(std::span<const SharedShape<G>> links) {
  if (links.empty()) detail::refuse({"the chain has no shapes; give at least one"});
  if (links.size() == 1) return links[0];
  const SharedShape<G> first = chain_of<G>(links.first(links.size() / 2));
  const SharedShape<G> second = chain_of<G>(links.subspan(links.size() / 2));
  const std::size_t depth = std::max(first.depth, second.depth);
  if (first.piece_count() + second.piece_count() > limits::steps)
    detail::refuse({"the chain has more than ", limits::steps, " pieces; cut it into several"});
  if constexpr (detail::is_plane<G>) {
    return around<G>(Chain{first, second}, depth);
  } else {
    return around<G>(space::Chain{first, second}, depth);
  }
}

template <Geometry G>
void bind_common(nb::module_& m) {
  nb::class_<Shapes<G>>(m, "Shapes")
      .def("__len__", [](const Shapes<G>& shapes) { return shapes.all.size(); })
      .def("pick", [](const Shapes<G>& shapes, const std::vector<std::size_t>& indices) {
        Shapes<G> picked;
        for (const std::size_t i : indices) picked.all.push_back(shapes.all.at(i));
        return picked;
      });
  m.def("gather", [](const std::vector<Shapes<G>>& groups) {
    Shapes<G> gathered;
    for (const Shapes<G>& group : groups)
      gathered.all.insert(gathered.all.end(), group.all.begin(), group.all.end());
    return gathered;
  });
  m.def("chain", [](const Shapes<G>& links) { return Shapes<G>{{chain_of<G>(links.all)}}; });
  m.def("curve", [](const Table& table) { return just<G>(SampledCurve<G>{table}); });
  m.def("length", [](const Shapes<G>& shapes) {
    Output lengths;
    for (const SharedShape<G>& shape : shapes.all) {
      if constexpr (detail::is_plane<G>) {
        lengths.add(length(shape));
      } else {
        lengths.add(space::length(shape));
      }
    }
    return lengths.array(1);
  });
}

Closure closure_of(int index) { return choice(index, Closure::closed); }

void bind_plane_shapes(nb::module_& m) {
  using G = Plane;
  using Own = const SharedShape<G>&;
  using Fractions = const std::vector<double>&;
  constexpr auto point = python::point_at<G>;
  bind_common<G>(m);
  def_shape<G>(m, "line", 4, [=](Row r) { return Line{point(r, 0), point(r, 2)}; });
  def_shape<G>(m, "arc", 5, [=](Row r) { return Arc<>{point(r, 0), r[2], r[3], r[4]}; });
  def_shape<G>(m, "arc_through", 6,
               [=](Row r) { return arc_through(point(r, 0), point(r, 2), point(r, 4)); });
  def_shape<G>(m, "ellipse", 6, [=](Row r) {
    return Ellipse<>{point(r, 0), r[2], r[3], r[4], r[5]};
  });
  def_shape<G>(m, "parabola", 5, [=](Row r) { return Parabola<>{point(r, 0), r[2], r[3], r[4]}; });
  def_shape<G>(m, "log_spiral", 6, [=](Row r) {
    return LogSpiral<>{point(r, 0), r[2], r[3], r[4], r[5]};
  });
  def_copy<G>(m, "moved", 2, [=](Own s, Row r) { return moved(s, point(r, 0)); });
  def_copy<G>(m, "turned", 3, [=](Own s, Row r) { return turned(s, r[0], point(r, 1)); });
  def_copy<G>(m, "mirrored", 3, [=](Own s, Row r) { return mirrored(s, r[0], point(r, 1)); });
  def_copy<G>(m, "reversed", 0, [](Own s, Row /*nothing*/) { return reversed(s); });
  m.def("polyline", [](const Numbers& points) { return just<G>(Polyline{points_of<G>(points)}); });
  m.def("spline", [](const Numbers& points, int closure) {
    return just<G>(Spline{points_of<G>(points), closure_of(closure)});
  });
  m.def("nurbs", [](int degree, const Numbers& points, Fractions knots, Fractions weights) {
    return just<G>(Nurbs<>{degree, points_of<G>(points), knots, weights});
  });
  m.def(
      "smoothed",
      [](const Numbers& rows, std::optional<double> noise, int closure) {
        const std::vector<Point<>> points = points_of<G>(rows);
        return just<G>(noise ? smoothed(points, *noise, closure_of(closure))
                             : smoothed(points, closure_of(closure)));
      },
      nb::arg(), nb::arg().none(), nb::arg());
  m.def("point_at", [](const Shapes<G>& shapes, Fractions at) {
    return Output().add(curvebeam::point_at(shapes.only(), at)).array(2);
  });
  m.def("angle_at", [](const Shapes<G>& shapes, Fractions at) {
    return Output().add(angle_at(shapes.only(), at)).array(1);
  });
  m.def("curvature_at", [](const Shapes<G>& shapes, Fractions at) {
    return Output().add(curvature_at(shapes.only(), at)).array(1);
  });
}

void bind_space_shapes(nb::module_& m) {
  using G = Space;
  using Own = const SharedShape<G>&;
  constexpr auto point = python::point_at<G>;
  bind_common<G>(m);
  def_shape<G>(m, "line", 6, [=](Row r) { return space::Line{point(r, 0), point(r, 3)}; });
  def_shape<G>(m, "helix", 3, [](Row r) { return space::Helix{r[0], r[1], r[2]}; });
  def_shape<G>(m, "arc_through", 9,
               [=](Row r) { return space::arc_through(point(r, 0), point(r, 3), point(r, 6)); });
  def_copy<G>(m, "moved", 3, [=](Own s, Row r) { return space::moved(s, point(r, 0)); });
  def_copy<G>(m, "turned", 7,
              [=](Own s, Row r) { return space::turned(s, point(r, 0), r[3], point(r, 4)); });
  def_copy<G>(m, "oriented", 3, [=](Own s, Row r) { return space::oriented(s, point(r, 0)); });
  def_copy<G>(m, "twisted", 1, [](Own s, Row r) { return space::twisted(s, r[0]); });
  m.def("polyline",
        [](const Numbers& points) { return just<G>(space::Polyline{points_of<G>(points)}); });
  m.def("spline", [](const Numbers& points, int closure) {
    return just<G>(space::Spline{points_of<G>(points), closure_of(closure)});
  });
  m.def("raised", [](const Shapes<Plane>& flat) {
    Shapes<G> raised;
    for (const SharedShape<Plane>& shape : flat.all)
      raised.all.push_back(around<G>(shape, shape.depth));
    return raised;
  });
  m.def("point_at", [](const Shapes<G>& shapes, const std::vector<double>& fractions) {
    Output points;
    for (const double at : fractions) points.add(space::point_at(shapes.only(), at));
    return points.array(3);
  });
}

}  // namespace

void bind_shapes(nb::module_& plane, nb::module_& space) {
  bind_plane_shapes(plane);
  bind_space_shapes(space);
}

}  // namespace curvebeam::python
