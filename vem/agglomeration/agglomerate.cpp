#include "vem/agglomeration/agglomerate.hpp"

#include <algorithm>
#include <iomanip>

#include "vem/agglomeration/coarsen.hpp"
#include "vem/agglomeration/error_shares.hpp"
#include "vem/agglomeration/methods.hpp"

namespace vem {
namespace {

/// This rank's part of the target, rounded so that the parts add up.
Index target_cells(const Mesh& mesh, double percent) {
  const auto rounded = [&](GlobalIndex cells) {
    return std::llround(static_cast<double>(cells) * percent / 100);
  };
  const GlobalIndex before = mesh.communicator().sum_before(mesh.cell_count());
  return std::max(std::min(1, mesh.cell_count()),
                  static_cast<Index>(rounded(before + mesh.cell_count()) - rounded(before)));
}

Index target_cells(const Mesh& mesh, std::span<const double> shares) {
  constexpr GlobalIndex unit = 1 << 16;
  const GlobalIndex own = std::llround(unit * std::accumulate(shares.begin(), shares.end(), 0.0));
  const GlobalIndex before = mesh.communicator().sum_before(own) + unit / 2;
  return std::max(std::min(1, mesh.cell_count()), static_cast<Index>((before + own) / unit - before / unit));
}

std::string missed_target_warning(const Mesh& mesh, const AgglomerateOptions& options, Index own_target,
                                  Index own_cells) {
  std::array<GlobalIndex, 3> sums{mesh.cell_count(), own_target, own_cells};
  mesh.communicator().reduce(sums, Communicator::Reduction::sum);
  const auto [input, target, cells] = sums;
  const bool is_metis = options.method == AgglomerationMethod::metis;
  // METIS only ever comes close.
  if (std::abs(cells - target) <= (is_metis ? target / 10 + 2 : target / 1000)) return "";
  return message("The target of ", target, " cells (TargetPercent ", options.target_percent,
                 ") was not reached: the result has ", cells, " (", std::setprecision(3),
                 100.0 * static_cast<double>(cells) / static_cast<double>(input), "%). ",
                 is_metis ? "METIS leaves parts empty when they are small, and parts that are not a disc or "
                            "a ball are split. Method \"Quality\" keeps closer to the target."
                          : "Any further merge would make a cell that is not star-shaped, or cross a region, "
                            "a tagged face, a crease or the cut between two ranks.");
}

std::string unmended_warning(const Mesh& mesh, Index own_cells) {
  const GlobalIndex cells = mesh.communicator().sum<GlobalIndex>(own_cells);
  if (cells == 0) return "";
  return message(cells, cells == 1 ? " cell is" : " cells are",
                 " still below RepairBelow, because no star-shaped union with a neighbour in the same region "
                 "is better.");
}

}  // namespace

void check_options(const AgglomerateOptions& options) {
  if (options.method == AgglomerationMethod::cut) fail("Cutting merges no cells. Call vem::cut for it.");
  if (options.method == AgglomerationMethod::repair) {
    if (!(options.repair_below >= 0 && options.repair_below <= 1))
      fail("RepairBelow is ", options.repair_below, ". Choose a value from 0 to 1.");
  } else if (!(options.target_percent > 0 && options.target_percent <= 100)) {
    fail("TargetPercent is ", options.target_percent, ". Choose a value above 0 and up to 100.");
  }
}

Agglomeration agglomerate(const Mesh& mesh, const AgglomerateOptions& options) {
  check_options(options);
  const bool is_repair = options.method == AgglomerationMethod::repair;
  std::vector<double> shares;
  if (options.errors && !is_repair) shares = shares_by_error(mesh, *options.errors, options.target_percent);
  const bool is_guided = options.errors && mesh.communicator().any(!shares.empty());
  const Index target = is_repair   ? 0
                       : is_guided ? target_cells(mesh, shares)
                                   : target_cells(mesh, options.target_percent);
  std::vector<Index> labels(mesh.cell_count());
  std::iota(labels.begin(), labels.end(), 0);
  Index unmended = 0;
  if (target < mesh.cell_count()) {
    FineMesh fine(mesh, options);
    for (Index cell = 0; cell < count(shares); ++cell) fine.shares.push_back(shares[fine.input_cells[cell]]);
    const Progress progress = options.progress.part(0.05, 0.9);
    progress.report(0);
    Groups groups(mesh.cell_count());
    if (is_repair) {
      unmended = group_bad_cells(fine, options.repair_below, groups, progress);
    } else if (options.method == AgglomerationMethod::metis) {
      group_by_metis(fine, target, options, groups, progress);
    } else {
      group_by_quality(fine, target, options.seed, groups, progress);
    }
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) labels[fine.input_cells[cell]] = groups.of(cell);
  }
  options.progress.report(0.9);
  Agglomeration result = coarsen(mesh, labels, options, options.progress.part(0.9, 1));
  result.warning = is_repair ? unmended_warning(mesh, unmended)
                             : missed_target_warning(mesh, options, target, result.mesh.cell_count());
  return result;
}

}  // namespace vem
