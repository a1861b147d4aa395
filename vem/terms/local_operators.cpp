#include "vem/terms/local_operators.hpp"

#include <cstddef>
#include <utility>

namespace vem {

void LocalOperators::start(std::span<const Index> own_dofs) {
  dofs.assign(own_dofs.begin(), own_dofs.end());
  stiffness.reset(0, 0);
  mass.reset(0, 0);
  const auto empty = [](auto&... lists) { (lists.clear(), ...); };
  empty(load, reaction, latent, supplies, losses, crossings, tie_crossings, tie_offsets, conducting_ties,
        summary, linear);
  is_anchored = conducts = false;
  projection_error = 0;
  conductivity_jump = 1;
}

void add_term(Matrix& term, Matrix& sum) {
  if (sum.rows() == 0) return std::swap(term, sum);
  for (std::ptrdiff_t i = 0; i < sum.rows() * sum.stride(); ++i) sum[0][i] += term[0][i];
}

void add_term(std::span<const double> term, std::vector<double>& sum) {
  if (sum.empty()) return sum.assign(term.begin(), term.end());
  for (std::size_t i = 0; i < term.size(); ++i) sum[i] += term[i];
}

}  // namespace vem
