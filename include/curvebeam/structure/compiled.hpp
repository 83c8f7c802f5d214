#pragma once

#include <cstddef>
#include <curvebeam/structure/structure.hpp>
#include <functional>
#include <optional>
#include <string>
#include <vector>

// What curvebeam::compiled holds of this folder. src/structure.cpp, src/contact.cpp,
// src/dynamics.cpp and src/history.cpp make these lines definitions.

#ifdef CURVEBEAM_COMPILED
#ifndef CURVEBEAM_DETAIL_STRUCTURE
#define CURVEBEAM_DETAIL_STRUCTURE extern template
#endif
#ifndef CURVEBEAM_DETAIL_CONTACT
#define CURVEBEAM_DETAIL_CONTACT extern template
#endif
#ifndef CURVEBEAM_DETAIL_DYNAMICS
#define CURVEBEAM_DETAIL_DYNAMICS extern template
#endif

#ifndef CURVEBEAM_DETAIL_HISTORY
#define CURVEBEAM_DETAIL_HISTORY extern template
#endif

namespace curvebeam::detail {

CURVEBEAM_DETAIL_STRUCTURE bool acts(const MemberLoad<double>&);
CURVEBEAM_DETAIL_STRUCTURE MemberLoad<double> varying_load(
    const Description<double>&, std::size_t,
    std::function<Staged<LoadValues<double>>(const double&)>, const std::vector<double>&);
CURVEBEAM_DETAIL_STRUCTURE MemberLoad<double> weight_of(const Description<double>&, std::size_t,
                                                        const double&, const Point<>&, Loading);
CURVEBEAM_DETAIL_STRUCTURE MemberLoad<double> foundation_load(const Bar<double>&, std::size_t,
                                                              const Foundation<double>&);
CURVEBEAM_DETAIL_STRUCTURE MemberLoad<double> potential_load(const Bar<double>&, std::size_t,
                                                             PlaneEnergy<double>, Loading);
CURVEBEAM_DETAIL_STRUCTURE std::vector<std::string> warnings_about(const Description<double>&);
CURVEBEAM_DETAIL_STRUCTURE const Feature<double, Plane>&
feature<FeatureKind::member_loads, double, Plane>();
CURVEBEAM_DETAIL_STRUCTURE const Feature<double, Plane>&
feature<FeatureKind::pieces, double, Plane>();
CURVEBEAM_DETAIL_STRUCTURE const Feature<double, Plane>&
feature<FeatureKind::near_joints, double, Plane>();
CURVEBEAM_DETAIL_STRUCTURE const Feature<double, Plane>&
feature<FeatureKind::unsymmetric_tangent, double, Plane>();
CURVEBEAM_DETAIL_STRUCTURE const Feature<double, Plane>&
feature<FeatureKind::fields, double, Plane>();
CURVEBEAM_DETAIL_STRUCTURE const Feature<double, Plane>&
feature<FeatureKind::axial_members, double, Plane>();
CURVEBEAM_DETAIL_STRUCTURE const Feature<double, Plane>&
feature<FeatureKind::rigid_members, double, Plane>();
CURVEBEAM_DETAIL_STRUCTURE const Feature<double, Plane>&
feature<FeatureKind::constraints, double, Plane>();
CURVEBEAM_DETAIL_STRUCTURE const Feature<double, Plane>&
feature<FeatureKind::pointed_ends, double, Plane>();

CURVEBEAM_DETAIL_CONTACT ObstacleShape<double> obstacle_shape(const Wall<>&);
CURVEBEAM_DETAIL_CONTACT ObstacleShape<double> obstacle_shape(const Disc<>&);
CURVEBEAM_DETAIL_CONTACT Obstacle add_obstacle(Editor<double>&, ObstacleShape<double>);
CURVEBEAM_DETAIL_CONTACT void add_contact(Editor<double>&, const Member&, const Obstacle&,
                                          const ContactOptions<>&);
CURVEBEAM_DETAIL_CONTACT void add_pairs(Editor<double>&, const std::vector<std::array<Member, 2>>&,
                                        const MemberContactOptions<>&);
CURVEBEAM_DETAIL_CONTACT void resize_obstacle(Editor<double>&, const Obstacle&, const double&,
                                              Loading);
CURVEBEAM_DETAIL_CONTACT void move_obstacle(Editor<double>&, const Obstacle&, const Triple<double>&,
                                            std::optional<Point<>>, Loading);
CURVEBEAM_DETAIL_CONTACT const Feature<double, Plane>&
feature<FeatureKind::contact, double, Plane>();

CURVEBEAM_DETAIL_DYNAMICS const Feature<double, Plane>& feature<FeatureKind::mass, double, Plane>();

CURVEBEAM_DETAIL_HISTORY const Feature<double, Plane>&
feature<FeatureKind::history, double, Plane>();

}  // namespace curvebeam::detail

#endif
