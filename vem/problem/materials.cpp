#include "vem/problem/materials.hpp"

#include <algorithm>
#include <iomanip>

#include "vem/base/threads.hpp"
#include "vem/element/true_moments.hpp"

namespace vem {
namespace {

/// Finds the rows of cells on one thread.
class MaterialFinder {
 public:
  struct Verdict {
    Index row = none;
    double volume = 0;
    /// The share of the cell that another row would have, and the largest such row.
    double misplaced = 0;
    Index rival = none;
  };

  explicit MaterialFinder(const Model& model)
      : mesh_(model.mesh), problem_(model.problem), metric_(model.metric) {
    for (Index row = 0; row < count(problem_.materials); ++row) {
      Sampler& where = conditions_.emplace_back(mesh_, problem_, material_property(row, "where"),
                                                problem_.materials[row].where);
      if (problem_.equation == Equation::heat && where.depends_on_time())
        fail(where.property(), " uses t, but a cell keeps its material for all time. Put t in its data.");
      where.set_moment({problem_.steady_time});
      varies_ |= where.varies_inside();
    }
  }

  Verdict judge(Index cell) {
    for (Sampler& condition : conditions_) condition.enter_cell(cell);
    const CellMoments moments = cell_moments(mesh_, cell);
    const double volume = metric_.volume(mesh_.is_curved(cell) ? true_moments(mesh_, cell) : moments);
    if (!varies_) return {row_at(moments.centroid), volume};
    shares_.assign(conditions_.size() + 1, 0);
    tile_cell(mesh_, cell, simplices_);
    for (const Simplex& simplex : simplices_) {
      const auto corners = std::span(simplex.corners).first(mesh_.dimension + 1);
      const Vec3 centre = std::accumulate(corners.begin(), corners.end(), Vec3{}) / count(corners);
      // Well inside, which forgives the slack in a condition, and the facets of a curved interface.
      constexpr double reach = 0.6;
      for (const Vec3& corner : corners) {
        shares_[row_at(centre + reach * (corner - centre)) + 1] +=
            simplex.measure / moments.measure / count(corners);
      }
    }
    const auto take_largest = [&] {
      const auto largest = std::max_element(shares_.begin(), shares_.end());
      *largest = 0;
      return static_cast<Index>(largest - shares_.begin()) - 1;
    };
    const Index row = take_largest();
    const double misplaced = std::accumulate(shares_.begin(), shares_.end(), 0.0);
    return {row, volume, misplaced, take_largest()};
  }

 private:
  Index row_at(const Vec3& point) {
    for (Index row = 0; row < count(conditions_); ++row) {
      // An array that a block lacks is NaN there.
      if (std::abs(conditions_[row].unchecked(point)) > 0) return row;
    }
    return none;
  }

  const Mesh& mesh_;
  const Problem& problem_;
  Metric metric_;
  std::vector<Sampler> conditions_;
  bool varies_ = false;
  std::vector<Simplex> simplices_;
  std::vector<double> shares_;
};

}  // namespace

std::string material_property(Index row, std::string_view column) {
  return message("Materials row ", row + 1, " (", column, ")");
}

std::string spread_power(const Mesh& mesh, const Problem& problem, const std::string& property,
                         const std::string& power, double measure) {
  const Sampler total(mesh, problem, property, power);
  if (total.varies_inside() || total.uses_cell_arrays()) {
    fail(property,
         " is a power in all, so it may use t, but no position, array, group or T(). Give a source ",
         "or a heat flux instead.");
  }
  return measure > 0 ? message("(", power, ") / ", std::setprecision(17), measure) : "0";
}

std::vector<Index> place_materials(const Mesh& mesh, const Metric& metric, Problem& problem,
                                   std::vector<std::string>& warnings) {
  const Index rows = count(problem.materials);
  if (rows == 0) return {};
  std::vector<MaterialFinder::Verdict> verdicts(mesh.cell_count());
  PerThread<MaterialFinder> finders(Model{mesh, problem, metric});
  parallel_for(mesh.cell_count(), 4 * heavy_grain,
               [&](Index cell, int thread) { verdicts[cell] = finders[thread].judge(cell); });
  std::vector<double> volumes(rows, 0);
  std::vector<double> misplaced(rows, 0);
  std::vector<Index> cell_materials;
  for (const auto& [row, volume, share, rival] : verdicts) {
    cell_materials.push_back(row);
    if (row != none) volumes[row] += volume;
    for (const Index wronged : {row, rival}) {
      if (wronged != none) misplaced[wronged] += share * volume;
    }
  }
  for (auto* sums : {&volumes, &misplaced}) mesh.communicator().reduce(*sums, Communicator::Reduction::sum);

  Index worst = none;
  double worst_share = 0.01;
  const auto name = [&](Index row) {
    return material_property(row, '"' + problem.materials[row].where + '"');
  };
  for (Index row = 0; row < rows; ++row) {
    if (volumes[row] == 0) {
      warnings.push_back(name(row) +
                         " matches no cell that an earlier row has not taken, so it has no effect.");
    } else if (misplaced[row] > worst_share * volumes[row]) {
      worst = row;
      worst_share = misplaced[row] / volumes[row];
    }
    Material& material = problem.materials[row];
    if (is_blank(material.power)) continue;
    const bool is_general = is_blank(material.source);
    // Parsing the parts alone puts a mistake at the position that the user sees.
    const Sampler parsed(mesh, problem, is_general ? "SourceTerm" : material_property(row, "source"),
                         is_general ? problem.source : material.source);
    material.source =
        message("(", is_general ? problem.source : material.source, ") + ",
                spread_power(mesh, problem, material_property(row, "power"), material.power, volumes[row]));
    material.power.clear();
  }
  if (worst != none) {
    warnings.push_back(message("The outline of ", name(worst),
                               " runs through cells, and a cell has one material. So about ",
                               std::lround(100 * worst_share),
                               "% of its volume is misplaced. Mesh along the interface, and give the "
                               "materials as blocks or as a cell "
                               "array before merging."));
  }
  return cell_materials;
}

MaterialSamplers::MaterialSamplers(const Model& model, Quantity quantity) : model_(model) {
  const Problem& problem = model.problem;
  const bool is_source = quantity == Quantity::source;
  const auto add = [&](const std::string& property, const std::string& text) {
    samplers_.emplace_back(model.mesh, problem, property, text, Sampler::Scope::cell,
                           is_source ? Sampler::Sign::any : Sampler::Sign::positive);
  };
  add(is_source ? "SourceTerm" : "Capacity", is_source ? problem.source : problem.capacity);
  for (Index row = 0; row < count(problem.materials); ++row) {
    const std::string& text = is_source ? problem.materials[row].source : problem.materials[row].capacity;
    places_.push_back(is_blank(text) ? 0 : count(samplers_));
    if (!is_blank(text)) add(material_property(row, is_source ? "source" : "capacity"), text);
  }
}

bool MaterialSamplers::any(bool (Sampler::*holds)() const) const {
  return std::any_of(samplers_.begin(), samplers_.end(), std::mem_fn(holds));
}

void MaterialSamplers::set_moment(const Moment& moment) {
  for (Sampler& sampler : samplers_) sampler.set_moment(moment);
}

Range MaterialSamplers::seen() const {
  Range all;
  for (const Sampler& sampler : samplers_) all.add(sampler.seen);
  return all;
}

double rough_total(const Model& model, MaterialSamplers& f, Sampler* g) {
  const Mesh& mesh = model.mesh;
  if (!f.varies_inside() && (g == nullptr || !g->varies_inside())) return 0;
  constexpr Index most_samples = 2000;
  const Index stride = mesh.cell_count() / most_samples + 1;
  double sum = 0;
  for (Index cell = 0; cell < mesh.cell_count(); cell += stride) {
    const CellMoments moments = cell_moments(mesh, cell);
    Sampler& own = f.of(cell);
    own.enter_cell(cell);
    if (g != nullptr) g->enter_cell(cell);
    const double value = model.metric.cell_weight(moments.centroid) * own.unchecked(moments.centroid) *
                         (g == nullptr ? 1 : g->unchecked(moments.centroid));
    // The centroid of a concave cell may lie outside it, where the data means nothing.
    if (std::isfinite(value)) sum += stride * moments.measure * std::abs(value);
  }
  return mesh.communicator().sum(sum);
}

}  // namespace vem
