#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/analysis/compiled.hpp>
#include <curvebeam/element.hpp>
#include <curvebeam/space/analyses.hpp>
#include <curvebeam/space/element/element.hpp>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

// What curvebeam::space holds of this folder. src/space/ makes these lines definitions.

#ifdef CURVEBEAM_COMPILED_SPACE
#ifndef CURVEBEAM_DETAIL_RODS
#define CURVEBEAM_DETAIL_RODS extern template
#endif
#ifndef CURVEBEAM_DETAIL_SPACE_ELEMENT
#define CURVEBEAM_DETAIL_SPACE_ELEMENT extern template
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

#ifndef CURVEBEAM_DETAIL_SPACE_HISTORY
#define CURVEBEAM_DETAIL_SPACE_HISTORY extern template
#endif

#ifndef CURVEBEAM_DETAIL_SPACE_CONTACT
#define CURVEBEAM_DETAIL_SPACE_CONTACT extern template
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

CURVEBEAM_DETAIL_SPACE_ELEMENT List<Stretch<double, Space>> survey(const AnyShape<double, Space>&);
CURVEBEAM_DETAIL_SPACE_ELEMENT void survey_rod(Bar<double, Space>&, const std::vector<double>&);
CURVEBEAM_DETAIL_SPACE_ELEMENT std::shared_ptr<const PreparedMesh<double, Space>> prepare_at_rest(
    const Beam<double, Space>&);
CURVEBEAM_DETAIL_SPACE_ELEMENT space::ElementResult<> evaluate_beam(
    const Beam<double, Space>&, const std::shared_ptr<const PreparedMesh<double, Space>>&,
    const std::array<double, 12>&, const space::ElementState<>&);

CURVEBEAM_DETAIL_SPACE_STRUCTURE bool acts(const MemberLoad<double, Space>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE MemberLoad<double, Space> varying_load(
    const Description<double, Space>&, std::size_t,
    std::function<Staged<LoadValues<double, Space>>(const double&)>, const std::vector<double>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE MemberLoad<double, Space> rod_potential_load(
    const Bar<double, Space>&, std::size_t, Potential<double, Space>::Energy, Loading);
CURVEBEAM_DETAIL_SPACE_STRUCTURE std::vector<std::string> warnings_about(
    const Description<double, Space>&);
CURVEBEAM_DETAIL_SPACE_STRUCTURE const Feature<double, Space>&
feature<FeatureKind::member_loads, double, Space>();
CURVEBEAM_DETAIL_SPACE_STRUCTURE const Feature<double, Space>&
feature<FeatureKind::pieces, double, Space>();
CURVEBEAM_DETAIL_SPACE_STRUCTURE const Feature<double, Space>&
feature<FeatureKind::near_joints, double, Space>();
CURVEBEAM_DETAIL_SPACE_STRUCTURE const Feature<double, Space>&
feature<FeatureKind::unsymmetric_tangent, double, Space>();
CURVEBEAM_DETAIL_SPACE_STRUCTURE const Feature<double, Space>&
feature<FeatureKind::fields, double, Space>();
CURVEBEAM_DETAIL_SPACE_STRUCTURE const Feature<double, Space>&
feature<FeatureKind::axial_members, double, Space>();
CURVEBEAM_DETAIL_SPACE_STRUCTURE const Feature<double, Space>&
feature<FeatureKind::rigid_members, double, Space>();
CURVEBEAM_DETAIL_SPACE_STRUCTURE const Feature<double, Space>&
feature<FeatureKind::constraints, double, Space>();
CURVEBEAM_DETAIL_SPACE_STRUCTURE const Feature<double, Space>&
feature<FeatureKind::pivots, double, Space>();

CURVEBEAM_DETAIL_SPACE_ANALYSIS space::Path<> analyse(const Description<double, Space>&,
                                                      const space::TraceOptions<>&, Analysis);
CURVEBEAM_DETAIL_SPACE_ANALYSIS space::State<> solve_for(const Description<double, Space>&,
                                                         const double&,
                                                         const space::SolveOptions<>&);
CURVEBEAM_DETAIL_SPACE_ANALYSIS void begin_stage(
    Editor<double, Space>&, const std::shared_ptr<const Solution<double, Space>>&);
CURVEBEAM_DETAIL_SPACE_ANALYSIS struct Query<double, Space>;
CURVEBEAM_DETAIL_SPACE_ANALYSIS struct OwnQuery<double, Space>;

CURVEBEAM_DETAIL_SPACE_DYNAMICS const Feature<double, Space>&
feature<FeatureKind::mass, double, Space>();
CURVEBEAM_DETAIL_SPACE_DYNAMICS std::vector<Vibration<double, Space>> vibrations_of(
    const std::shared_ptr<const Solution<double, Space>>&, std::size_t);
CURVEBEAM_DETAIL_SPACE_DYNAMICS std::vector<Vibration<double, Space>> vibrations_at_rest(
    const Description<double, Space>&, std::size_t);

CURVEBEAM_DETAIL_SPACE_HISTORY const Feature<double, Space>&
feature<FeatureKind::history, double, Space>();

CURVEBEAM_DETAIL_SPACE_CONTACT Obstacle add_checked_obstacle(Editor<double, Space>&,
                                                             ObstacleShape<double, Space>);
CURVEBEAM_DETAIL_SPACE_CONTACT void add_rod_contact(Editor<double, Space>&, const Member&,
                                                    const Obstacle&,
                                                    const space::ContactOptions<>&);
CURVEBEAM_DETAIL_SPACE_CONTACT void add_pairs(Editor<double, Space>&,
                                              const std::vector<std::array<Member, 2>>&,
                                              const MemberContactOptions<>&);
CURVEBEAM_DETAIL_SPACE_CONTACT void resize_obstacle(Editor<double, Space>&, const Obstacle&,
                                                    const double&, Loading);
CURVEBEAM_DETAIL_SPACE_CONTACT void move_obstacle(Editor<double, Space>&, const Obstacle&,
                                                  const Sextet<double>&,
                                                  std::optional<space::Point<>>, Loading);
CURVEBEAM_DETAIL_SPACE_CONTACT const Feature<double, Space>&
feature<FeatureKind::contact, double, Space>();

}  // namespace curvebeam::detail

#endif
