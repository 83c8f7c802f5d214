// Along a march, each section is strained much like the one before. A law that iterates for its
// strains saves half of its passes by starting there.
#pragma once

#include <curvebeam/section/inversion.hpp>
#include <curvebeam/section/law.hpp>
#include <optional>

namespace curvebeam::detail {

/// The last answer on the way.
template <class S>
using LastAnswer = std::optional<Answered<S>>;

/// A view of a prepared section.
template <Iterates Section, class S>
struct WarmSection {
  static constexpr bool coupled = Section::coupled;

  const Section* section;
  LastAnswer<S>* last;

  [[nodiscard]] Response<S> respond(const SectionForces<S>& forces) const {
    for (;; last->reset()) {
      const Response<S> found =
          invert(*section, forces, last->value_or(Answered<S>{{}, {{}, section->rest}}));
      // The last strains may lie outside this section's range, so only a failure from rest counts.
      const S& strain = found.strains.strain;
      if (*last && any(strain != strain)) continue;  // NOLINT(misc-redundant-expression): NaN
      *last = {forces, found};
      return found;
    }
  }
};

template <Iterates Section, class S>
struct WarmShearSection : WarmSection<Section, S> {
  S shear_compliance;
};

/// Any other section is returned as it is.
template <class Section, class S>
decltype(auto) warm(const Section& section, [[maybe_unused]] LastAnswer<S>& last) {
  if constexpr (!Iterates<Section>) {
    return section;
  } else if constexpr (Shears<Section>) {
    return WarmShearSection<Section, S>{{&section, &last}, section.shear_compliance};
  } else {
    return WarmSection<Section, S>{&section, &last};
  }
}

}  // namespace curvebeam::detail
