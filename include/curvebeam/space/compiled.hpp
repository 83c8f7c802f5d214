#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/space/analyses.hpp>
#include <curvebeam/space/element/element.hpp>
#include <functional>
#include <memory>
#include <string>
#include <vector>

// What curvebeam::space holds of this folder. src/space/ makes these lines definitions.

#ifdef CURVEBEAM_COMPILED_SPACE
#ifndef CURVEBEAM_DETAIL_RODS
#define CURVEBEAM_DETAIL_RODS extern template
#endif
#ifndef CURVEBEAM_DETAIL_SPACE_STRUCTURE
#define CURVEBEAM_DETAIL_SPACE_STRUCTURE extern template
#endif
#ifndef CURVEBEAM_DETAIL_SPACE_ANALYSIS
#define CURVEBEAM_DETAIL_SPACE_ANALYSIS extern template
#endif
#ifndef CURVEBEAM_DETAIL_SPACE_DYNAMICS
#define CURVEBEAM_DETAIL_SPACE_DYNAMICS extern template
#endif

namespace curvebeam::detail {

CURVEBEAM_DETAIL_RODS std::unique_ptr<SpanSet<double, Space>>
make_rod_set<double, false, HandJacobian, Along::nothing>(const SpanRequest<double, Space>&);
CURVEBEAM_DETAIL_RODS std::unique_ptr<SpanSet<double, Space>>
make_rod_set<double, false, HandJacobian, Along::loads>(const SpanRequest<double, Space>&);
CURVEBEAM_DETAIL_RODS std::unique_ptr<SpanSet<double, Space>>
make_rod_set<double, true, HandJacobian, Along::nothing>(const SpanRequest<double, Space>&);
CURVEBEAM_DETAIL_RODS std::unique_ptr<SpanSet<double, Space>>
make_rod_set<double, true, HandJacobian, Along::loads>(const SpanRequest<double, Space>&);
CURVEBEAM_DETAIL_RODS std::unique_ptr<SpanSet<double, Space>>
make_rod_set<double, true, HandJacobian, Along::fields>(const SpanRequest<double, Space>&);
CURVEBEAM_DETAIL_RODS List<Stretch<double, Space>> survey(const AnyShape<double, Space>&);
CURVEBEAM_DETAIL_RODS void survey_rod(Bar<double, Space>&, const std::vector<double>&);
CURVEBEAM_DETAIL_RODS std::shared_ptr<const PreparedMesh<double, Space>> prepare_at_rest(
    const Beam<double, Space>&);
CURVEBEAM_DETAIL_RODS space::ElementResult<> evaluate_beam(
    const Beam<double, Space>&, const std::shared_ptr<const PreparedMesh<double, Space>>&,
    const std::array<double, 12>&, const space::ElementState<>&);

CURVEBEAM_DETAIL_SPACE_STRUCTURE bool acts(const MemberLoad<double, Space>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE MemberLoad<double, Space> varying_load(
    const Description<double, Space>&, std::size_t,
    std::function<Staged<LoadValues<double, Space>>(const double&)>, const std::vector<double>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE void attach_loads(const List<MemberLoad<double, Space>>&,
                                                   List<Beam<double, Space>>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE Skeleton<double, Space> skeleton_of(
    const Description<double, Space>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE void cut_into_pieces(const Description<double, Space>&,
                                                      List<Cut<double>>, Skeleton<double, Space>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE void join_near_ends(const Description<double, Space>&,
                                                     Skeleton<double, Space>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE void open_rigid_loops(Skeleton<double, Space>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE List<NearMiss<double>> loose_ends(const Skeleton<double, Space>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE std::string loose_ends_hint(const Skeleton<double, Space>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE std::vector<std::string> warnings_of(
    const Skeleton<double, Space>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE void add_rigid_parts(Model<double, Space>&, List<Binding<Space>>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE void add_pivots(Model<double, Space>&, List<Tie<double, Space>>&,
                                                 List<Binding<Space>>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE void check_constraints(const Model<double, Space>&,
                                                        const List<Binding<Space>>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE void add_axial_parts(Model<double, Space>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE void add_fields(Model<double, Space>&, List<Tie<double, Space>>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE MemberLoad<double, Space> rod_potential_load(
    const Bar<double, Space>&, std::size_t, Potential<double, Space>::Energy, Loading);
CURVEBEAM_DETAIL_SPACE_STRUCTURE std::unique_ptr<ModelAssembly<double, Space>> assemble(
    const Model<double, Space>&, Stage, const Configuration<double>*, const Scales&,
    const SparseSolver<>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE List<std::unique_ptr<ElementGroup<double, Space::dofs>>>
groups_beside_beams(const Model<double, Space>&, Stage, const Configuration<double>*);

CURVEBEAM_DETAIL_SPACE_DYNAMICS List<NaturalMode<double, Space>> lowest_modes(
    const Solution<double, Space>&, std::size_t, Wanted, Lowest);
CURVEBEAM_DETAIL_SPACE_DYNAMICS std::unique_ptr<StabilityWatch<double, Space>> make_flutter_watch();

CURVEBEAM_DETAIL_SPACE_ANALYSIS space::Path<> analyse(const Description<double, Space>&,
                                                      const space::TraceOptions<>&, Analysis);
CURVEBEAM_DETAIL_SPACE_ANALYSIS Sextet<double> reaction_at(const Solution<double, Space>&,
                                                           std::size_t);
CURVEBEAM_DETAIL_SPACE_ANALYSIS double stiffness_at(const Solution<double, Space>&, std::size_t,
                                                    std::size_t);
CURVEBEAM_DETAIL_SPACE_ANALYSIS Matrix6<double> compliance_at(const Solution<double, Space>&,
                                                              std::size_t);
CURVEBEAM_DETAIL_SPACE_ANALYSIS List<Reading<double, Space>> read(const Solution<double, Space>&,
                                                                  std::size_t,
                                                                  const List<Place<double>>&);
CURVEBEAM_DETAIL_SPACE_ANALYSIS List<Place<double>> drawing_places(const Solution<double, Space>&,
                                                                   std::size_t);
CURVEBEAM_DETAIL_SPACE_ANALYSIS space::PeakStress<> peak_stress_in(const Solution<double, Space>&,
                                                                   std::size_t);
CURVEBEAM_DETAIL_SPACE_ANALYSIS space::PeakStress<> peak_torsional_stress_in(
    const Solution<double, Space>&, std::size_t);
CURVEBEAM_DETAIL_SPACE_ANALYSIS double member_energy(const Solution<double, Space>&, std::size_t);
CURVEBEAM_DETAIL_SPACE_ANALYSIS double strain_energy(const Solution<double, Space>&);
CURVEBEAM_DETAIL_SPACE_ANALYSIS std::vector<Vibration<double, Space>> vibrations_of(
    const std::shared_ptr<const Solution<double, Space>>&, std::size_t);
CURVEBEAM_DETAIL_SPACE_ANALYSIS std::vector<Vibration<double, Space>> vibrations_at_rest(
    const Description<double, Space>&, std::size_t);

}  // namespace curvebeam::detail

#endif
