#pragma once

#include <cstddef>
#include <curvebeam/analysis/compiled.hpp>
#include <curvebeam/analysis/results/read.hpp>
#include <curvebeam/element.hpp>
#include <curvebeam/structure/assembly/assemble.hpp>
#include <curvebeam/structure/skeleton/warnings.hpp>
#include <memory>
#include <string>
#include <vector>

// What the files of the library call in each other, so that only one of them compiles it.

#ifndef CURVEBEAM_DETAIL_INNER_ASSEMBLY
#define CURVEBEAM_DETAIL_INNER_ASSEMBLY extern template
#endif
#ifndef CURVEBEAM_DETAIL_INNER_STRUCTURE
#define CURVEBEAM_DETAIL_INNER_STRUCTURE extern template
#endif
#ifndef CURVEBEAM_DETAIL_INNER_ANALYSIS
#define CURVEBEAM_DETAIL_INNER_ANALYSIS extern template
#endif

namespace curvebeam::detail {

CURVEBEAM_DETAIL_INNER_STRUCTURE Skeleton<double> skeleton_of(const Description<double>&);
CURVEBEAM_DETAIL_INNER_STRUCTURE List<NearMiss<double>> loose_ends(const Skeleton<double>&);
CURVEBEAM_DETAIL_INNER_STRUCTURE std::string loose_ends_hint(const Skeleton<double>&);
CURVEBEAM_DETAIL_INNER_STRUCTURE std::vector<std::string> warnings_of(const Skeleton<double>&);
CURVEBEAM_DETAIL_INNER_STRUCTURE std::shared_ptr<const Model<double>> model_of(
    const Description<double>&, void (*)(const Model<double>&, List<Tie<double>>&));

CURVEBEAM_DETAIL_INNER_ASSEMBLY std::unique_ptr<ModelAssembly<double>> assemble(
    const Model<double>&, Stage, const Configuration<double>*, const Scales&,
    const SparseSolver<>&);
CURVEBEAM_DETAIL_INNER_ASSEMBLY List<std::unique_ptr<ElementGroup<double, Plane::dofs>>>
groups_beside_beams(const Model<double>&, Stage, const Configuration<double>*);

CURVEBEAM_DETAIL_INNER_ANALYSIS List<Reading<double>> read(const Solution<double>&, std::size_t,
                                                           const List<Place<double>>&);
CURVEBEAM_DETAIL_INNER_ANALYSIS List<Place<double>> drawing_places(const Solution<double>&,
                                                                   std::size_t);

}  // namespace curvebeam::detail
