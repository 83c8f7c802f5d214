#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <support/random_bistable.hpp>
#include <support/random_extremes.hpp>
#include <support/random_mixed.hpp>
#include <support/random_parts.hpp>
#include <support/random_twins.hpp>

namespace support {

struct Family {
  std::string_view name;
  RandomFrame (*frame)(std::uint64_t seed);
};

/// Seeds are dealt round these. An odd count gives `random_frame` all four of its kinds.
inline constexpr std::array<Family, 9> families{{{"mixed", random_frame},
                                                 {"mirrored", mirrored_frame},
                                                 {"repeated", repeated_frame},
                                                 {"bistable", bistable_frame},
                                                 {"tapered", tapered_frame},
                                                 {"tiny", tiny_member_frame},
                                                 {"stiff", stiff_and_soft_frame},
                                                 {"parts", frame_with_parts},
                                                 {"hanging", hanging_frame}}};
static_assert(families.size() % 2 == 1);

}  // namespace support
