#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/contact/law.hpp>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/tuning.hpp>
#include <curvebeam/continuation/problem.hpp>
#include <curvebeam/core/list.hpp>
#include <numbers>
#include <optional>
#include <utility>

namespace curvebeam::detail::contact {

/// Solves the linear complementarity problem of one correction, by pivoting. It is shown the
/// solution for each active set, and names the next.
///
/// Switching all conditions that fail mostly ends in a few rounds, but may cycle. It then starts
/// again, follows the straight way to each solution, and switches only the first condition to fail
/// on it. That is Lemke's method.
///
/// Between contacts that all but coincide, friction may defeat that too. Its bounds are then lagged
/// (Tresca's law), which leaves a convex problem, and the next iteration brings them up to date.
class ActiveSet {
 public:
  struct Entry {
    Activity activity;
    Standing start;  ///< where the correction sets out
    std::size_t pad_count;
    double coefficient;  ///< of friction
    double last_bound;   ///< of the friction
    double tolerance;    ///< of a gap or a slip
    bool follows;        ///< it lies next to the one before, on the same face
    Standing now{};
  };

  List<Entry> entries;

  /// Once the entries are those of a new linearisation.
  void begin() {
    round_ = 0;
    first_.clear();
    seen_.clear();
    is_singly_ = false;
    for (const Entry& entry : entries) first_.push_back(entry.activity);
  }

  [[nodiscard]] bool is_lagged() const {
    return std::ranges::any_of(entries, [](const Entry& own) { return own.activity.is_lagged; });
  }

  /// Once each entry has its `now`.
  Revision revise() {
    const Revision revision = pivot();
    if (revision != Revision::failed || is_lagged() ||
        std::ranges::none_of(entries, [](const Entry& own) { return own.last_bound > 0; }))
      return revision;
    for (std::size_t i = 0; i < entries.size(); ++i) {
      entries[i].activity = first_[i];
      entries[i].activity.is_lagged = entries[i].coefficient > 0;
    }
    begin();
    return Revision::changed;
  }

 private:
  /// One for each pad, and then one for each sense of slip.
  static constexpr std::size_t conditions = 4;

  Revision pivot() {
    const int round = round_++;
    if (is_singly_) {
      const auto most = steering::rounds_per_contact * static_cast<int>(entries.size());
      return round > most + steering::spare_rounds ? Revision::failed : switch_first();
    }
    if (!switch_all()) return Revision::stands;
    const std::size_t mark = mark_of_set();
    is_singly_ = round == steering::block_rounds || std::ranges::count(seen_, mark) > 0;
    seen_.push_back(mark);
    if (is_singly_) start_again();
    return Revision::changed;
  }

  static bool rubs(const Entry& entry) {
    return entry.activity.is_lagged ? entry.last_bound > 0
                                    : entry.coefficient > 0 && entry.activity.touches();
  }

  static double bound(const Entry& entry, const Standing& at) {
    return entry.activity.is_lagged ? entry.last_bound
                                    : entry.coefficient * (at.forces[0] + at.forces[1]);
  }

  /// Not negative while a condition holds.
  static double test(const Entry& entry, const Standing& at, std::size_t condition) {
    const Activity& activity = entry.activity;
    if (condition < 2) {
      if (condition >= entry.pad_count) return 0;
      return activity.is_closed[condition] ? at.forces[condition]
                                           : at.gaps[condition] + entry.tolerance;
    }
    const int sense = condition == 2 ? 1 : -1;
    if (!rubs(entry)) return 0;
    if (activity.slip == 0) return bound(entry, at) + sense * at.friction;
    return activity.slip == sense ? sense * at.slip + entry.tolerance : 0;
  }

  /// A contact that closes slips on as it came.
  static void flip(Entry& entry, const Standing& at, std::size_t condition) {
    Activity& activity = entry.activity;
    if (condition >= 2) {
      activity.slip = activity.slip != 0 ? 0 : condition == 2 ? 1 : -1;
      return;
    }
    if (!activity.touches() && !rubs(entry))
      activity.slip = std::abs(at.slip) <= entry.tolerance ? 0 : at.slip > 0 ? 1 : -1;
    activity.is_closed[condition] = !activity.is_closed[condition];
  }

  /// Two sets that differ hardly ever have the same.
  [[nodiscard]] std::size_t mark_of_set() const {
    constexpr std::size_t prime = 1000003;
    std::size_t mark = 0;
    for (const Entry& entry : entries) {
      const auto& [is_closed, slip, is_lagged] = entry.activity;
      mark =
          prime * mark + static_cast<std::size_t>(4 * slip + 2 * is_closed[1] + is_closed[0] + 4);
    }
    return mark;
  }

  /// Of an open contact.
  static double depth(const Entry& entry) {
    if (entry.activity.touches()) return 0;
    return -std::min(test(entry, entry.now, 0), test(entry, entry.now, 1));
  }

  /// Of a row of contacts that have sunk in, only the deepest closes, since it may lift the others.
  bool switch_all() {
    depths_.clear();
    for (const Entry& entry : entries) depths_.push_back(depth(entry));
    bool has_switched = false;
    for (std::size_t i = 0; i < entries.size(); ++i) {
      Entry& entry = entries[i];
      const bool is_passed =
          (entry.follows && depths_[i - 1] > depths_[i]) ||
          (i + 1 < entries.size() && entries[i + 1].follows && depths_[i + 1] > depths_[i]);
      std::array<bool, conditions> fails{};
      for (std::size_t c = 0; c < conditions; ++c) fails[c] = test(entry, entry.now, c) < 0;
      if (!entry.activity.touches() && is_passed) fails[0] = fails[1] = false;
      if (bound(entry, entry.now) < 0) fails[2] = fails[3] = false;
      for (std::size_t c = 0; c < conditions; ++c) {
        if (fails[c]) flip(entry, entry.now, c);
        has_switched = has_switched || fails[c];
      }
    }
    return has_switched;
  }

  /// Any start serves at which all conditions hold strictly.
  void start_again() {
    double gap = 0;
    double force = 0;
    for (const Entry& entry : entries) {
      gap = std::max({gap, entry.tolerance, -entry.start.gaps[0], -entry.start.gaps[1]});
      force = std::max({force, entry.start.forces[0], entry.start.forces[1]});
    }
    double phase = 0;
    const auto least = [&](double largest) {
      phase = std::fmod(phase + std::numbers::phi, 1.0);
      return steering::head_start * (1 + phase) * largest;
    };
    for (std::size_t i = 0; i < entries.size(); ++i) {
      Entry& entry = entries[i];
      Standing& at = entry.start;
      entry.activity = first_[i];
      for (std::size_t pad = 0; pad < entry.pad_count; ++pad) {
        const bool is_closed = entry.activity.is_closed[pad];
        at.forces[pad] = is_closed ? std::max(at.forces[pad], least(force)) : 0;
        at.gaps[pad] = is_closed ? 0 : std::max(at.gaps[pad], least(gap));
      }
      const double most = bound(entry, at);
      const int slip = entry.activity.slip;
      const double inside = most - least(most);
      at.friction = slip == 0 ? std::clamp(at.friction, -inside, inside) : -slip * most;
      if (entry.activity.touches() || rubs(entry))
        at.slip = slip * std::max(slip * at.slip, least(gap));
    }
    last_.reset();
    round_ = 0;
  }

  /// A contact that sinks in when it is open, and pulls when it slips, can only stick (Painlevé).
  static Revision wedge(Entry& entry, std::size_t condition) {
    if (condition >= 2 || entry.coefficient == 0 || entry.activity.slip == 0 ||
        entry.activity.is_lagged)
      return Revision::failed;
    entry.activity.is_closed[condition] = true;
    entry.activity.slip = 0;
    return Revision::changed;
  }

  Revision switch_first() {
    std::optional<std::pair<std::size_t, std::size_t>> first;
    double share = 2;
    for (std::size_t i = 0; i < entries.size() * conditions; ++i) {
      const Entry& entry = entries[i / conditions];
      const double end = test(entry, entry.now, i % conditions);
      if (!(end < 0)) continue;
      const double start = std::max(0.0, test(entry, entry.start, i % conditions));
      if (start / (start - end) >= share) continue;
      share = start / (start - end);
      first = {i / conditions, i % conditions};
    }
    if (!first) return Revision::stands;
    // To switch straight back means that the way has met a limit.
    if (std::exchange(last_, first) == first) return wedge(entries[first->first], first->second);
    for (Entry& entry : entries) {
      const auto advance = [&](double& value, double end) { value += share * (end - value); };
      for (const std::size_t pad : {0U, 1U}) {
        advance(entry.start.forces[pad], entry.now.forces[pad]);
        advance(entry.start.gaps[pad], entry.now.gaps[pad]);
      }
      advance(entry.start.slip, entry.now.slip);
      advance(entry.start.friction, entry.now.friction);
    }
    flip(entries[first->first], entries[first->first].start, first->second);
    return Revision::changed;
  }

  int round_ = 0;
  bool is_singly_ = false;  ///< conditions are switched one at a time
  List<std::size_t> seen_;  ///< the marks of the sets so far
  List<Activity> first_;
  List<double> depths_;
  std::optional<std::pair<std::size_t, std::size_t>> last_;  ///< the entry and its condition
};

}  // namespace curvebeam::detail::contact
