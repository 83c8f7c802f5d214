#pragma once

#include <curvebeam/curvebeam.hpp>

// What nearly all tests and examples would each compile for themselves. It is declared here, in
// their precompiled header, and compiled once by instances.cpp.

#ifndef CURVEBEAM_INSTANCE
#define CURVEBEAM_INSTANCE extern template
#endif

namespace curvebeam {

CURVEBEAM_INSTANCE void draw<double>(const std::filesystem::path&, const Structure<>&,
                                     const std::vector<State<>>&, const DrawOptions&);

namespace detail {

CURVEBEAM_INSTANCE Path<> analyse<double>(const Description<double>&, const TraceOptions<>&,
                                          Analysis);
CURVEBEAM_INSTANCE Field<double> sample<double>(std::span<const Beam<double>>, const Mesh<double>&,
                                                const Field<double>&, const double&, Stage,
                                                std::size_t, const std::vector<Place<double>>&);
CURVEBEAM_INSTANCE std::unique_ptr<PlaneAssembly<double>> assemble<double>(
    const Model<double>&, Stage, const Configuration<double>*, const Scales&,
    const SparseSolver<>&);
CURVEBEAM_INSTANCE class LoadRamp<double>;
CURVEBEAM_INSTANCE SolverChoice<double> unsymmetric_solvers<double>();
CURVEBEAM_INSTANCE std::unique_ptr<SpanSet<double>>
make_span_set<double, LinearSection<double, false>, true, HandJacobian>(const SpanRequest<double>&);
CURVEBEAM_INSTANCE std::unique_ptr<SpanSet<double>> make_span_set<
    double, LinearSection<double, false>, false, HandJacobian>(const SpanRequest<double>&);
CURVEBEAM_INSTANCE std::unique_ptr<SpanSet<double>>
make_span_set<double, LinearSection<double, true>, true, HandJacobian>(const SpanRequest<double>&);
CURVEBEAM_INSTANCE std::unique_ptr<SpanSet<double>>
make_span_set<double, LinearSection<double, true>, false, HandJacobian>(const SpanRequest<double>&);

CURVEBEAM_INSTANCE std::unique_ptr<SpanSet<double>> make_loaded_span_set<
    double, LinearSection<double, false>, HandJacobian>(const SpanRequest<double>&);
CURVEBEAM_INSTANCE std::unique_ptr<SpanSet<double>>
make_loaded_span_set<double, LinearSection<double, true>, HandJacobian>(const SpanRequest<double>&);

}  // namespace detail
}  // namespace curvebeam
