// A member whose stress curve has kinks. Its time includes building the model.

#include <curvebeam/analysis.hpp>
#include <support/polygonal_stress.hpp>

#include "suite.hpp"

void add_materials(bench::Suite& suite) {
  suite.time("materials/stent_strut",
             [] { return curvebeam::solve(support::stent_strut().structure).iterations(); });
  suite.summarise("Materials, over the deep arch with default options", [&suite] {
    suite.compare("a stent's strut, crimped past two kinks", "materials/stent_strut",
                  "analysis/deep_arch/defaults", "at most 100");
  });
}
