#pragma once

namespace curvebeam {

/// As seen along a member, from its start to its end.
enum class Side { both, left, right };

}  // namespace curvebeam
