#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/march/extrapolation.hpp>
#include <curvebeam/element/span/beam.hpp>
#include <curvebeam/element/span/span_set.hpp>
#include <memory>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// The prepared marches of every span of a mesh.
template <Scalar T, Geometry G = Plane>
class PreparedMesh {
 public:
  PreparedMesh(std::span<const Beam<T, G>> beams, std::shared_ptr<const Mesh<T>> mesh, Stage stage)
      : mesh_(std::move(mesh)), rests_(mesh_->spans.size()) {
    for (auto& group : like_spans(beams)) {
      const auto longer = [&](std::uint32_t a, std::uint32_t b) {
        return std::pair(mesh_->spans[b].step_count, a) < std::pair(mesh_->spans[a].step_count, b);
      };
      // Lanes want spans of equal length, and caches and threads want neighbours.
      for (auto first = group.spans.begin(); first != group.spans.end();) {
        const auto last = first + std::min(block_size, group.spans.end() - first);
        std::sort(std::exchange(first, last), last, longer);
      }
      sets_.push_back(group.kind.factory({beams, *mesh_, group.spans, stage, rests_}));
      loaded_ = loaded_ || group.kind.loaded;
      in_field_ = in_field_ || beams[mesh_->spans[group.spans[0]].beam].is_in_field();
      adaptive_ = adaptive_ || group.kind.stages > 0;
    }
  }

  [[nodiscard]] const Mesh<T>& mesh() const { return *mesh_; }
  [[nodiscard]] const std::shared_ptr<const Mesh<T>>& shared_mesh() const { return mesh_; }
  [[nodiscard]] const SpanRest<T, G>& rest(std::size_t span) const { return rests_[span]; }

  /// Marches every span from its start node in `field`. Returns the first failure, if any.
  Failure march(const Field<T, G>& field, const T& load_factor, Marched<T, G>& out,
                bool records_only = false) const {
    const std::size_t spans = mesh_->spans.size();
    out.tangents.resize(spans);
    out.failures.resize(spans);
    out.load_tangents.assign(loaded_ ? spans : 0, {});
    out.field_tangents.assign(in_field_ ? spans : 0, {});
    out.steps.resize(adaptive_ && !records_only ? mesh_->steps.size() : 0);
    out.records.resize(records_only ? mesh_->steps.size() : 0);
    const MarchJob<T, G> job{{*mesh_, rests_, field, load_factor, records_only, out}};
    for (const auto& set : sets_) set->march(job);
    for (const Failure& failure : out.failures) {
      if (failure) return failure;
    }
    return {};
  }

 private:
  static constexpr std::ptrdiff_t block_size = 256;  ///< a multiple of every number of lanes

  struct Kind {
    typename Bar<T, G>::Factory factory;
    int stages;
    bool loaded;
    bool operator==(const Kind&) const = default;
  };

  struct Group {
    Kind kind;
    List<std::uint32_t> spans;
  };

  [[nodiscard]] List<Group> like_spans(std::span<const Beam<T, G>> beams) const {
    List<Group> groups;
    for (std::uint32_t span = 0; span < mesh_->spans.size(); ++span) {
      const Beam<T, G>& beam = beams[mesh_->spans[span].beam];
      const Kind kind{beam.loads ? beam.loads->factory : beam.bar->factory, beam.bar->stages,
                      beam.loads != nullptr};
      auto group = std::find_if(groups.begin(), groups.end(),
                                [&](const Group& known) { return known.kind == kind; });
      if (group == groups.end()) group = &groups.push_back({kind, {}});
      group->spans.push_back(span);
    }
    return groups;
  }

  std::shared_ptr<const Mesh<T>> mesh_;
  List<SpanRest<T, G>> rests_;
  List<std::unique_ptr<SpanSet<T, G>>> sets_;
  bool loaded_ = false;
  bool in_field_ = false;
  bool adaptive_ = false;
};

}  // namespace curvebeam::detail
