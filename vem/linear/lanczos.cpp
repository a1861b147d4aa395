#include "vem/linear/lanczos.hpp"

#include <Eigen/Eigenvalues>

#include "vem/base/random.hpp"

namespace vem {

double largest_eigenvalue(const std::function<void(std::span<const double>, std::span<double>)>& apply,
                          Index size, const DofSharing& sharing, const Progress& progress) {
  constexpr int most_steps = 100;
  constexpr double settled_change = 1e-6;
  std::vector<double> previous(size, 0);
  std::vector<double> current(size, 0);
  std::vector<double> next(size);
  Random random(sharing.communicator().rank());
  for (double& value : next) value = random.uniform(-0.5, 1);
  sharing.add_parts(next);

  Eigen::VectorXd diagonal(most_steps);
  Eigen::VectorXd lengths(most_steps);
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> tridiagonal;
  double largest = 0;
  for (int step = 0; step < most_steps; ++step) {
    lengths[step] = std::sqrt(sharing.dot(next, next));
    if (lengths[step] <= settled_change * largest) break;
    previous.swap(current);
    for (Index i = 0; i < size; ++i) current[i] = next[i] / lengths[step];
    apply(current, next);
    diagonal[step] = sharing.dot(next, current);
    for (Index i = 0; i < size; ++i) next[i] -= diagonal[step] * current[i] + lengths[step] * previous[i];

    tridiagonal.computeFromTridiagonal(diagonal.head(step + 1) / diagonal[0],
                                       lengths.segment(1, step) / diagonal[0], Eigen::EigenvaluesOnly);
    const double before = std::exchange(largest, diagonal[0] * tridiagonal.eigenvalues()[step]);
    if (largest - before < settled_change * largest) break;
    progress.report(static_cast<double>(step) / most_steps);
  }
  return largest;
}

}  // namespace vem
