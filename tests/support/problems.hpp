#pragma once

#include "vem/solver/solve.hpp"

namespace vem::test {

/// The test problem of Sorgente et al.: a polynomial bubble on the unit square or cube.
Problem bubble_problem(int dimension);

/// Poisson's equation with a full polynomial of this degree in space as its solution. It suits any 3D mesh
/// and any mesh in the xy plane, and at degree 1 any flat mesh.
Problem patch_problem(int dimension, int degree);

/// The order of convergence between a coarse and a fine mesh, by their numbers of cells.
double rate(const Mesh& coarse, double coarse_error, const Mesh& fine, double fine_error);

}  // namespace vem::test
