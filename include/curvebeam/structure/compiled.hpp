#pragma once

#include <cstddef>
#include <curvebeam/structure/assembly/assemble.hpp>
#include <curvebeam/structure/member_loads.hpp>
#include <curvebeam/structure/skeleton/pointed_ends.hpp>
#include <functional>
#include <memory>
#include <vector>

// What curvebeam::compiled holds of this folder. src/structure.cpp makes these lines definitions.

#ifdef CURVEBEAM_COMPILED
#ifndef CURVEBEAM_DETAIL_STRUCTURE
#define CURVEBEAM_DETAIL_STRUCTURE extern template
#endif

namespace curvebeam::detail {

CURVEBEAM_DETAIL_STRUCTURE bool acts(const MemberLoad<double>&);
CURVEBEAM_DETAIL_STRUCTURE MemberLoad<double> varying_load(
    const Description<double>&, std::size_t,
    std::function<Staged<LoadValues<double>>(const double&)>, const std::vector<double>&);
CURVEBEAM_DETAIL_STRUCTURE MemberLoad<double> weight_of(const Description<double>&, std::size_t,
                                                        const double&, Loading);
CURVEBEAM_DETAIL_STRUCTURE void attach_loads(const List<MemberLoad<double>>&, List<Beam<double>>&);
CURVEBEAM_DETAIL_STRUCTURE void check_pointed_ends(const Description<double>&,
                                                   const List<Beam<double>>&);
CURVEBEAM_DETAIL_STRUCTURE Joints find_joints(const Description<double>&);
CURVEBEAM_DETAIL_STRUCTURE std::unique_ptr<PlaneAssembly<double>> assemble(
    const Model<double>&, Stage, const Configuration<double>*, const Scales&,
    const SparseSolver<>&);

}  // namespace curvebeam::detail

#endif
