#pragma once

#include "vem/base/progress.hpp"
#include "vem/linear/dof_sharing.hpp"

namespace vem {

/// The largest eigenvalue of a symmetric positive definite operator apply(x, y), to about four digits.
double largest_eigenvalue(const std::function<void(std::span<const double>, std::span<double>)>& apply,
                          Index size, const DofSharing& sharing, const Progress& progress);

}  // namespace vem
