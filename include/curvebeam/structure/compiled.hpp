#pragma once

#include <cstddef>
#include <curvebeam/structure/assembly/assemble.hpp>
#include <curvebeam/structure/contact/contact_model.hpp>
#include <curvebeam/structure/dynamics/flutter_watch.hpp>
#include <curvebeam/structure/member_loads.hpp>
#include <curvebeam/structure/parts/axial_members.hpp>
#include <curvebeam/structure/parts/field_loads.hpp>
#include <curvebeam/structure/parts/redundancy.hpp>
#include <curvebeam/structure/parts/rigid_members.hpp>
#include <curvebeam/structure/skeleton/near_joints.hpp>
#include <curvebeam/structure/skeleton/pointed_ends.hpp>
#include <curvebeam/structure/skeleton/rigid_loops.hpp>
#include <curvebeam/structure/skeleton/warnings.hpp>
#include <functional>
#include <memory>
#include <string>
#include <vector>

// What curvebeam::compiled holds of this folder. src/structure.cpp, src/contact.cpp and
// src/dynamics.cpp make these lines definitions.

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

namespace curvebeam::detail {

CURVEBEAM_DETAIL_STRUCTURE bool acts(const MemberLoad<double>&);
CURVEBEAM_DETAIL_STRUCTURE MemberLoad<double> varying_load(
    const Description<double>&, std::size_t,
    std::function<Staged<LoadValues<double>>(const double&)>, const std::vector<double>&);
CURVEBEAM_DETAIL_STRUCTURE MemberLoad<double> weight_of(const Description<double>&, std::size_t,
                                                        const double&, const Point<>&, Loading);
CURVEBEAM_DETAIL_STRUCTURE void attach_loads(const List<MemberLoad<double>>&, List<Beam<double>>&);
CURVEBEAM_DETAIL_STRUCTURE void check_pointed_ends(const Skeleton<double>&);
CURVEBEAM_DETAIL_STRUCTURE Skeleton<double> skeleton_of(const Description<double>&);
CURVEBEAM_DETAIL_STRUCTURE void cut_into_pieces(const Description<double>&, List<Cut<double>>,
                                                Skeleton<double>&);
CURVEBEAM_DETAIL_STRUCTURE void join_near_ends(const Description<double>&, Skeleton<double>&);
CURVEBEAM_DETAIL_STRUCTURE void open_rigid_loops(Skeleton<double>&);
CURVEBEAM_DETAIL_STRUCTURE List<NearMiss<double>> loose_ends(const Skeleton<double>&);
CURVEBEAM_DETAIL_STRUCTURE std::string loose_ends_hint(const Skeleton<double>&);
CURVEBEAM_DETAIL_STRUCTURE std::vector<std::string> warnings_of(const Skeleton<double>&);
CURVEBEAM_DETAIL_STRUCTURE void add_rigid_parts(Model<double>&, List<Binding<Plane>>&);
CURVEBEAM_DETAIL_STRUCTURE void check_constraints(const Model<double>&,
                                                  const List<Binding<Plane>>&);
CURVEBEAM_DETAIL_STRUCTURE void add_axial_parts(Model<double>&);
CURVEBEAM_DETAIL_STRUCTURE void add_fields(Model<double>&, List<Tie<double>>&);
CURVEBEAM_DETAIL_STRUCTURE MemberLoad<double> foundation_load(const Bar<double>&, std::size_t,
                                                              const Foundation<double>&);
CURVEBEAM_DETAIL_STRUCTURE MemberLoad<double> potential_load(const Bar<double>&, std::size_t,
                                                             Potential<double>::Energy, Loading);
CURVEBEAM_DETAIL_STRUCTURE std::unique_ptr<ModelAssembly<double>> assemble(
    const Model<double>&, Stage, const Configuration<double>*, const Scales&,
    const SparseSolver<>&);
CURVEBEAM_DETAIL_STRUCTURE List<std::unique_ptr<ElementGroup<double, Plane::dofs>>>
groups_beside_beams(const Model<double, Plane>&, Stage, const Configuration<double>*);

CURVEBEAM_DETAIL_CONTACT void add_contacts(const Description<double>&, Model<double>&);

CURVEBEAM_DETAIL_CONTACT MemberLoad<double> soft_contact_load(const Description<double>&,
                                                              const StatedContact<double>&,
                                                              const ObstacleMotion<double>&);

CURVEBEAM_DETAIL_DYNAMICS List<NaturalMode<double, Plane>> lowest_modes(
    const Solution<double, Plane>&, std::size_t, Wanted, Lowest);
CURVEBEAM_DETAIL_DYNAMICS std::unique_ptr<StabilityWatch<double, Plane>> make_flutter_watch();

}  // namespace curvebeam::detail

#endif
