#pragma once

#include <cstddef>
#include <curvebeam/space/compiled.hpp>
#include <curvebeam/space/results/read.hpp>
#include <curvebeam/structure/assembly/assemble.hpp>
#include <curvebeam/structure/skeleton/warnings.hpp>
#include <memory>
#include <string>
#include <vector>

// As ../inner.hpp, for space.

#ifndef CURVEBEAM_DETAIL_INNER_SPACE_ASSEMBLY
#define CURVEBEAM_DETAIL_INNER_SPACE_ASSEMBLY extern template
#endif
#ifndef CURVEBEAM_DETAIL_INNER_SPACE_STRUCTURE
#define CURVEBEAM_DETAIL_INNER_SPACE_STRUCTURE extern template
#endif
#ifndef CURVEBEAM_DETAIL_INNER_SPACE_ANALYSIS
#define CURVEBEAM_DETAIL_INNER_SPACE_ANALYSIS extern template
#endif

namespace curvebeam::detail {

CURVEBEAM_DETAIL_INNER_SPACE_STRUCTURE Skeleton<double, Space> skeleton_of(
    const Description<double, Space>&);
CURVEBEAM_DETAIL_INNER_SPACE_STRUCTURE List<NearMiss<double>> loose_ends(
    const Skeleton<double, Space>&);
CURVEBEAM_DETAIL_INNER_SPACE_STRUCTURE std::string loose_ends_hint(const Skeleton<double, Space>&);
CURVEBEAM_DETAIL_INNER_SPACE_STRUCTURE std::vector<std::string> warnings_of(
    const Skeleton<double, Space>&);
CURVEBEAM_DETAIL_INNER_SPACE_STRUCTURE std::shared_ptr<const Model<double, Space>> model_of(
    const Description<double, Space>&,
    void (*)(const Model<double, Space>&, List<Tie<double, Space>>&));

CURVEBEAM_DETAIL_INNER_SPACE_ASSEMBLY std::unique_ptr<ModelAssembly<double, Space>> assemble(
    const Model<double, Space>&, Stage, const Configuration<double>*, const Scales&,
    const SparseSolver<>&);
CURVEBEAM_DETAIL_INNER_SPACE_ASSEMBLY List<std::unique_ptr<ElementGroup<double, Space::dofs>>>
groups_beside_beams(const Model<double, Space>&, Stage, const Configuration<double>*);

CURVEBEAM_DETAIL_INNER_SPACE_ANALYSIS List<Reading<double, Space>> read(
    const Solution<double, Space>&, std::size_t, const List<Place<double>>&);
CURVEBEAM_DETAIL_INNER_SPACE_ANALYSIS List<Place<double>> drawing_places(
    const Solution<double, Space>&, std::size_t);

}  // namespace curvebeam::detail
