#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/simd.hpp>
#include <curvebeam/section/inelastic/layer.hpp>
#include <curvebeam/section/inelastic/section_history.hpp>
#include <limits>
#include <memory>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// The lines that cover a cross-section.
template <Scalar T, Geometry G>
class SectionLines {
 public:
  /// From a section's strains to those of a fibre: its stretch, then its shear.
  using Rows = std::array<SectionVector<T, G>, 2>;

  struct Line {
    Rows base;
    Rows slope;  ///< by u
    T weight = T(1);
    T coarse_weight = T(1);  ///< in a rule with half as many lines
  };

  virtual ~SectionLines() = default;

  /// Of the Gauss points of a layer. They are the same on every line.
  [[nodiscard]] virtual std::array<T, 3> weights(const T& from, const T& to) const = 0;
  [[nodiscard]] virtual Point<T> place(std::size_t line, const T& u) const = 0;
  [[nodiscard]] virtual Rows rows_at(const Point<T>& place) const = 0;

  List<Line> lines;
  std::array<T, 2> range;         ///< of u
  SectionVector<T, G> elastic{};  ///< a stiffness beside that of the fibres
};

/// Each of a material's components has layers of its own on each line.
template <class Fibre, Geometry G>
class LineSection final : public SectionHistory<typename Fibre::scalar_type, G> {
  using T = typename Fibre::scalar_type;
  using Base = SectionHistory<T, G>;
  using Vector = SectionVector<T, G>;
  using History = typename Fibre::History;
  using Lines = SectionLines<T, G>;
  using Strain = std::array<T, Fibre::ways>;
  static constexpr std::size_t ways = Fibre::ways;

 public:
  struct Model {
    std::shared_ptr<const Lines> shape;
    List<Fibre> components;
  };

  /// Without any layers yet.
  explicit LineSection(std::shared_ptr<const Model> model) : model_(std::move(model)) {}

  static std::shared_ptr<const Base> unstrained(Model model) {
    const auto& [from, to] = model.shape->range;
    const Layer<Fibre> whole{from, to, model.shape->weights(from, to)};
    const std::size_t count = model.shape->lines.size() * model.components.size();
    auto made = std::make_shared<LineSection>(std::make_shared<const Model>(std::move(model)));
    made->layers_.assign(count, whole);
    return made;
  }

  [[nodiscard]] SectionAnswer<T, G> resist(const SectionStep<T, G>& step,
                                           double accuracy) const override {
    SectionAnswer<T, G> answer;
    for_each_line(step, [&](const Run& run) {
      Sums sums;
      LayerCutter<Fibre> cutter = cutter_of(run, stress_, accuracy);
      for (const Layer<Fibre>& layer : run.layers) {
        cutter.cut(layer, true, [&](const T& from, const T& to) {
          for_each_point(layer, from, to, [&](const T& u, const T& weight, const History& before) {
            History history = before;
            sums.add(u, weight, run.fibre.respond(run.step.at(u), history));
            answer.flows = answer.flows || history != before;
          });
        });
      }
      sums.add_to(run.line, answer);
    });
    for (std::size_t i = 0; i < fibre_ways<G>; ++i) {
      answer.forces[i] += shape().elastic[i] * step.to[i];
      answer.stiffness[i][i] += shape().elastic[i];
      for (std::size_t j = 0; j < i; ++j) answer.stiffness[j][i] = answer.stiffness[i][j];
    }
    return answer;
  }

  [[nodiscard]] std::shared_ptr<const Base> after(const SectionStep<T, G>& step,
                                                  double accuracy) const override {
    auto next = std::make_shared<LineSection>(model_);
    next->dissipated_energy = this->dissipated_energy;
    next->stress_ = stress_;
    next->layers_.reserve(layers_.size() + 2);
    for_each_line(step, [&](const Run& run) { next->add_line(run, accuracy); });
    return next;
  }

  [[nodiscard]] T stored_energy(const Vector& strains) const override {
    T sum(0);
    for (std::size_t i = 0; i < strains.size(); ++i)
      sum += shape().elastic[i] * strains[i] * strains[i] / 2;
    for_each_line({strains, strains}, [&](const Run& run) {
      for (const Layer<Fibre>& layer : run.layers) {
        for_each_point(layer, T(0), T(1), [&](const T& u, const T& weight, const History& history) {
          sum += run.line.weight * weight * run.fibre.stored_energy(run.step.at(u).to, history);
        });
      }
    });
    return sum;
  }

  [[nodiscard]] FibreState<T> fibre(std::span<const Vector> path,
                                    const Point<T>& place) const override {
    using std::sqrt;
    const typename Lines::Rows rows = shape().rows_at(place);
    Strain stress{};
    Strain modulus{};
    for (const Fibre& component : model_->components) {
      History history{};
      StrainStep<T, ways> step{};
      FibreResponse<T, ways> found = component.respond(step, history);
      for (std::size_t k = 0; k < ways; ++k) modulus[k] += found.slope[k][k];
      for (const Vector& strains : path) {
        step = {step.to, strain_of(rows, strains)};
        found = component.respond(step, history);
      }
      stress = moved_by(stress, T(1), found.stress);
    }
    Strain plastic = strain_of(rows, path.back());
    for (std::size_t k = 0; k < ways; ++k) {
      const T elastic = stress[k] / modulus[k];
      plastic[k] -= elastic;
      if (magnitude(plastic[k]) < rounding_of_sum * epsilon<T>() * magnitude(elastic))
        plastic[k] = T(0);
    }
    return {place, stress[0], plastic[0], ways > 1 ? T(stress[ways - 1] / sqrt(T(3))) : T(0),
            T(sqrt(inner(plastic, plastic)))};
  }

  /// The stress is monotonic between the nodes of all the components' layers.
  [[nodiscard]] std::array<Point<T>, 2> extremes(const Vector& strains) const override {
    std::array<Point<T>, 2> places;
    std::array<T, 2> stresses{std::numeric_limits<T>::max(), std::numeric_limits<T>::lowest()};
    List<Run> runs;
    for_each_line({strains, strains}, [&](const Run& last) {
      runs.push_back(last);
      if (runs.size() < model_->components.size()) return;
      for (const Run& run : runs) {
        for (std::size_t n = 0; n < run.layers.size() * Layer<Fibre>::node_count; ++n) {
          const Layer<Fibre>& layer = run.layers[n / Layer<Fibre>::node_count];
          const T u = layer.place(layer.node(n % Layer<Fibre>::node_count));
          const T stress = stress_at(runs, u);
          for (const std::size_t side : {0U, 1U}) {
            if (side == 0 ? stress >= stresses[0] : stress <= stresses[1]) continue;
            stresses[side] = stress;
            places[side] =
                shape().place(static_cast<std::size_t>(&run.line - shape().lines.data()), u);
          }
        }
      }
      runs.clear();
    });
    return places;
  }

 private:
  static constexpr double rounding_of_sum = 100;  ///< in roundings, over the components

  /// One component on one line.
  struct Run {
    const typename Lines::Line& line;
    const Fibre& fibre;
    std::span<const Layer<Fibre>> layers;
    LineStep<T, ways> step;
  };

  /// The moments in u of the stresses on a line, and of their slopes.
  struct Sums {
    std::array<Strain, 2> stress{};
    std::array<Square<T, ways>, 3> slope{};

    void add(const T& u, T weight, const FibreResponse<T, ways>& found) {
      for (std::size_t power = 0; power < slope.size(); ++power, weight *= u) {
        if (power < stress.size()) stress[power] = moved_by(stress[power], weight, found.stress);
        for (std::size_t k = 0; k < ways; ++k)
          slope[power][k] = moved_by(slope[power][k], weight, found.slope[k]);
      }
    }

    /// Fills the lower half of the stiffness.
    void add_to(const typename Lines::Line& line, SectionAnswer<T, G>& answer) const {
      for (std::size_t k = 0; k < ways; ++k) {
        const Vector force =
            moved_by(moved_by(Vector{}, stress[0][k], line.base[k]), stress[1][k], line.slope[k]);
        answer.forces = moved_by(answer.forces, line.weight, force);
        answer.doubt = moved_by(answer.doubt, T(line.weight - line.coarse_weight), force);
        std::array<Vector, 2> by{};
        for (std::size_t n = 0; n < 2 * ways; ++n) {
          by[n % 2] = moved_by(moved_by(by[n % 2], slope[n % 2][k][n / 2], line.base[n / 2]),
                               slope[n % 2 + 1][k][n / 2], line.slope[n / 2]);
        }
        for (std::size_t i = 0; i < fibre_ways<G>; ++i) {
          for (std::size_t j = 0; j <= i; ++j) {
            answer.stiffness[i][j] +=
                line.weight * (line.base[k][i] * by[0][j] + line.slope[k][i] * by[1][j]);
          }
        }
      }
    }
  };

  [[nodiscard]] const Lines& shape() const { return *model_->shape; }

  static Strain strain_of(const typename Lines::Rows& rows, const Vector& strains) {
    Strain own;
    for (std::size_t k = 0; k < ways; ++k) own[k] = inner(rows[k], strains);
    return own;
  }

  [[nodiscard]] LayerCutter<Fibre> cutter_of(const Run& run, double stress, double accuracy) const {
    return {run.fibre, run.step, to_double(T(shape().range[1] - shape().range[0])), stress,
            accuracy};
  }

  template <class Visit>
  void for_each_line(const SectionStep<T, G>& step, const Visit& visit) const {
    const Layer<Fibre>* first = layers_.begin();
    for (const auto& line : shape().lines) {
      const LineStep<T, ways> strains{
          {strain_of(line.base, step.from), strain_of(line.base, step.to)},
          {strain_of(line.slope, step.from), strain_of(line.slope, step.to)}};
      for (const Fibre& component : model_->components) {
        const Layer<Fibre>* last = first;
        while (last->to != shape().range[1]) ++last;
        inlined<T>([&] { visit(Run{line, component, {first, last + 1}, strains}); });
        first = last + 1;
      }
    }
  }

  /// Calls `visit(u, weight, history)` at the Gauss points between two shares of a layer.
  template <class Visit>
  void for_each_point(const Layer<Fibre>& layer, const T& from, const T& to,
                      const Visit& visit) const {
    const std::array<T, 3> weights =
        from == 0 && to == 1 ? layer.weights : shape().weights(layer.place(from), layer.place(to));
    for (std::size_t i = 0; i < weights.size(); ++i) {
      const T share = from + layer_nodes<T>()[i + 1] * (to - from);
      visit(layer.place(share), weights[i], layer.history_at(share));
    }
  }

  /// Adds the layers that a step leaves of those of the section before it.
  void add_line(const Run& run, double accuracy) {
    for (const T& u : shape().range) {
      History history = u == run.layers.front().from ? run.layers.front().history.front()
                                                     : run.layers.back().history.back();
      const Strain stress = run.fibre.respond(run.step.at(u), history).stress;
      stress_ = std::max(stress_, std::sqrt(to_double(inner(stress, stress))));
    }
    LayerCutter<Fibre> cutter = cutter_of(run, stress_, accuracy);
    const std::size_t first = layers_.size();
    for (const Layer<Fibre>& layer : run.layers) {
      cutter.cut(layer, false, [&](const T& from, const T& to) {
        Layer<Fibre> part{from == 0 ? layer.from : layer.place(from),
                          to == 1 ? layer.to : std::min(layer.place(to), layer.to)};
        if (!(part.to > part.from)) return;
        std::size_t point = 0;
        for_each_point(layer, from, to, [&](const T& u, const T& weight, const History& before) {
          part.weights[point++] = weight;
          this->dissipated_energy +=
              run.line.weight * weight * run.fibre.dissipated_energy(run.step.at(u), before);
        });
        for (std::size_t i = 0; i < part.node_count; ++i)
          part.history[i] = cutter.history_after(layer, from + part.node(i) * (to - from));
        if (layers_.size() == first || !cutter.join(layers_.back(), part)) layers_.push_back(part);
      });
    }
    for (Layer<Fibre>& layer : std::span(layers_).subspan(first)) {
      if (layer.weights == std::array<T, 3>{})
        layer.weights = shape().weights(layer.from, layer.to);
    }
  }

  static T stress_at(const List<Run>& components, const T& u) {
    T sum(0);
    for (const Run& run : components) {
      const Layer<Fibre>& layer = *std::find_if(run.layers.begin(), run.layers.end() - 1,
                                                [&](const auto& own) { return u <= own.to; });
      History history = layer.history_at((u - layer.from) / (layer.to - layer.from));
      sum += run.fibre.respond(run.step.at(u), history).stress[0];
    }
    return sum;
  }

  std::shared_ptr<const Model> model_;
  List<Layer<Fibre>> layers_;  ///< by line, then by component, then by u
  double stress_ = 0;          ///< the largest that an outer fibre has had
};

/// A section of these lines, whose fibres only stretch.
template <Geometry G, Material M>
std::shared_ptr<const SectionHistory<typename M::scalar_type, G>> uniaxial_section(
    const std::shared_ptr<const SectionLines<typename M::scalar_type, G>>& shape,
    const M& material) {
  return with_components(material, [&]<class Component>(const List<Component>& components) {
    List<UniaxialFibre<Component>> fibres;
    for (const Component& component : components) fibres.push_back({component});
    return LineSection<UniaxialFibre<Component>, G>::unstrained({shape, std::move(fibres)});
  });
}

}  // namespace curvebeam::detail
