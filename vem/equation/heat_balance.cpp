#include "vem/equation/heat_balance.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace vem {
namespace {

/// For each row, the sum over its pairs of blocks of the net heat that passes. Within a block there is no
/// telling one side from the other, so there each face counts on its own.
std::vector<double> contact_flows(const Discretization& task, const Accounts& accounts,
                                  std::span<const double> u) {
  const Model& model = task.model;
  if (!model.problem.has_rows_that_join()) return {};
  const Communicator& communicator = model.mesh.communicator();
  std::vector<ContactPair> pairs(model.contacts.begin(), model.contacts.end());
  for (const Tie& tie : model.all_ties().first(model.mesh.ties.size())) pairs.push_back(tie.pair);
  std::vector<double> of_pairs = accounts.heat_through_ties(model.mesh.ties.size(), u);
  of_pairs.insert(of_pairs.begin(), model.contacts.size(), 0);
  for (const auto& [row, face, dof, weight] : accounts.crossings)
    of_pairs[model.mesh.coupling_of(face)] += weight * u[dof];

  Index channels = 0;
  for (const ContactPair& pair : pairs) channels = std::max(channels, pair.channel + 1);
  std::vector<double> of_channels(communicator.max(channels), 0);
  std::vector<GlobalIndex> channel_rows(of_channels.size(), 0);
  std::vector<double> of_rows(task.selection.rows.size(), 0);
  for (std::size_t i = 0; i < of_pairs.size(); ++i) {
    const ContactPair& pair = pairs[i];
    if (pair.channel == none) {
      of_rows[pair.row] += std::abs(of_pairs[i]);
    } else {
      of_channels[pair.channel] += pair.is_reversed ? -of_pairs[i] : of_pairs[i];
      channel_rows[pair.channel] = pair.row;
    }
  }
  for (auto* sums : {&of_rows, &of_channels}) communicator.reduce(*sums, Communicator::Reduction::sum);
  communicator.reduce(channel_rows, Communicator::Reduction::max);
  for (std::size_t i = 0; i < of_channels.size(); ++i) of_rows[channel_rows[i]] += std::abs(of_channels[i]);
  return of_rows;
}

}  // namespace

void find_balance(const HeatEquation& equation, double sigma, std::span<const double> excess, State& state) {
  const DiscreteSpace& space = equation.space();
  const Accounts& accounts = equation.operators().accounts;
  const std::vector<double>& u = state.u;
  std::vector<double> sums;
  for (const Supply& supply : accounts.rows) sums.push_back(supply.heat);
  double source = accounts.source.heat;
  for (const auto& [row, face, dof, weight] : accounts.losses)
    (row == none ? source : sums[row]) -= weight * u[dof];
  const Index rows = count(sums);

  // What a fixed DOF's equation leaves over is the heat that holds it there.
  double unmatched_traffic = 0;
  for (const Index entity : space.dofs.fixed_entities()) {
    const Index first = space.dofs.first(entity);
    for (Index dof = first; dof < first + space.entities.dof_count(entity); ++dof) {
      const double heat = equation.operators().linear[dof].one * excess[dof];
      state.reactions.push_back(heat);
      sums[space.fixed.rows[entity]] += heat;
      if (space.fixed.rows[entity] == rows - 1) unmatched_traffic += std::abs(heat);
    }
  }
  double storage =
      std::transform_reduce(state.rate.begin(), state.rate.end(), accounts.capacities.begin(), 0.0);
  for (std::size_t dof = 0; dof < equation.operators().latent.size(); ++dof)
    storage += sigma * equation.operators().linear[dof].one * equation.operators().latent[dof];
  sums.insert(sums.end(), {source, std::transform_reduce(u.begin(), u.end(), accounts.reaction.begin(), 0.0),
                           storage, unmatched_traffic});
  space.mesh().communicator().reduce(sums, Communicator::Reduction::sum);
  state.balance = {{sums.begin(), sums.begin() + rows},
                   sums[rows],
                   sums[rows + 1],
                   sums[rows + 2],
                   contact_flows(equation.task(), accounts, u)};
  state.unmatched_traffic = sums.back();
}

double largest_film_drop(const HeatEquation& equation, const HeatBalance& balance) {
  const Operators& operators = equation.operators();
  std::vector<double> conductances(balance.inflows.size(), 0);
  for (const auto& [row, face, dof, weight] : operators.accounts.losses) {
    if (row != none) conductances[row] += weight * operators.linear[dof].one;
  }
  equation.space().mesh().communicator().reduce(conductances, Communicator::Reduction::sum);
  double largest = 0;
  for (Index row = 0; row < count(conductances); ++row) {
    // A heat flux that depends on T() has a slope too, but no ambient.
    const BoundaryCondition& condition = equation.task().selection.rows[row];
    if (conductances[row] > 0 && (condition.type == BoundaryType::robin || condition.radiates()))
      largest = std::max(largest, std::abs(balance.inflows[row]) / conductances[row]);
  }
  return largest;
}

}  // namespace vem
