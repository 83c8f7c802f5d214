#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/core/quadrature.hpp>
#include <curvebeam/shape/fit/least_squares.hpp>
#include <vector>

// How far along the curve each measured point lies.

namespace curvebeam::detail {

/// The median distance of a point from the line through its neighbours: about the noise's standard
/// deviation, unless the points are far apart.
template <Scalar T>
double roughness(const std::vector<Point<T>>& points) {
  std::vector<double> offsets;
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    const Point<T> chord = points[i + 1] - points[i - 1];
    if (size_of(chord) == 0) continue;
    offsets.push_back(magnitude(cross(chord, points[i] - points[i - 1])) / size_of(chord));
  }
  std::sort(offsets.begin(), offsets.end());
  return offsets.empty() ? 0 : offsets[offsets.size() / 2];
}

/// Noise can put neighbours out of order. It does not move the seam of a closed curve.
template <Scalar T>
void sort_by_parameter(Measurements<T>& data) {
  for (std::size_t i = 1; data.closed && i < data.count(); ++i) {
    const T period = data.all.back().at - data.all.front().at;
    if (data.all[i].at < data.all.front().at) data.all[i].at += period;
    if (data.all[i].at > data.all.back().at) data.all[i].at -= period;
  }
  const std::size_t seam = data.closed ? 1 : 0;
  std::stable_sort(data.all.begin() + seam, data.all.end() - seam,
                   [](const Measured<T>& a, const Measured<T>& b) { return a.at < b.at; });
}

/// Measures along a polygon whose legs are at least `shortest` long, or the zigzag of the noise
/// would count as length. The points between its corners are projected on its legs.
template <Scalar T>
Measurements<T> by_chords(const std::vector<Point<T>>& points, bool closed, double shortest) {
  List<std::size_t> corners{0};
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    if (size_of(points[i] - points[corners.back()]) > shortest) corners.push_back(i);
  }
  while (corners.size() > 1 && size_of(points.back() - points[corners.back()]) <= shortest) {
    corners.pop_back();
  }
  corners.push_back(points.size() - 1);

  Measurements<T> data{{{T(0), points[0]}}, closed};
  for (std::size_t c = 1; c < corners.size(); ++c) {
    const Measured<T> from = data.all.back();
    const Point<T> leg = points[corners[c]] - from.point;
    if (size_of(leg) == 0) return {{}, closed};
    for (std::size_t i = corners[c - 1] + 1; i <= corners[c]; ++i) {
      data.all.push_back({T(from.at + dot(points[i] - from.point, leg) / norm(leg)), points[i]});
    }
  }
  sort_by_parameter(data);
  return data;
}

/// Measures along a curve that was fitted to them, to the foot of each point.
template <Scalar T>
Measurements<T> by_arc_length(const Nurbs<T>& curve, const Measurements<T>& data,
                              const Partition& partition) {
  Measurements<T> next = data;
  T length(0);
  for (std::size_t i = 0; i < data.all.size(); ++i) {
    const T& at = data.all[i].at;
    const T& before = data.all[i > 0 ? i - 1 : 0].at;
    for_each_gauss_point(before, at, [&](const T& x, const T& weight) {
      length += weight * norm(fitted_jet(curve, data, partition, x).velocity);
    });
    const Jet<T> jet = fitted_jet(curve, data, partition, at);
    next.all[i].at =
        length + dot(data.all[i].point - jet.position, jet.velocity) / norm(jet.velocity);
  }
  sort_by_parameter(next);
  return next;
}

}  // namespace curvebeam::detail
