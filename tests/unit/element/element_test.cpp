#include "tests/support/checks.hpp"
#include "vem/base/random.hpp"
#include "vem/element/element_builder.hpp"
#include "vem/element/quadrature.hpp"

namespace vem::test {
namespace {

Matrix random_matrix(int rows, int columns, Random& random) {
  Matrix matrix;
  matrix.reset(rows, columns);
  for (int i = 0; i < rows; ++i) std::generate_n(matrix[i], columns, [&] { return random.uniform(-1, 1); });
  return matrix;
}

TEST(Dense, ProductsAndSolvesAgreeWithTheirDefinitions) {
  Random random(7);
  for (int size = 1; size < 20; ++size) {
    const Matrix a = random_matrix(size + 3, size, random);
    Matrix gram;
    gram.reset(size, size);
    add_lower_product(gram, a, a);
    mirror_lower_triangle(gram);
    const Matrix x = random_matrix(size, 21 - size, random);
    Matrix b;
    multiply(b, gram.view(), x);
    double entry = 0;
    for (int k = 0; k < a.rows(); ++k) entry += a[k][0] * a[k][size - 1];
    EXPECT_NEAR(gram[0][size - 1], entry, 1e-13);
    cholesky(gram);
    solve_lower(gram, size, b);
    solve_upper(gram, size, b);
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < x.columns(); ++j) ASSERT_NEAR(b[i][j], x[i][j], 1e-11);
    }
  }
}

TEST(Quadrature, IsExactUpToItsDegree) {
  for (int dimension = 1; dimension <= 3; ++dimension) {
    for (int degree = 0; degree <= highest_quadrature_degree; degree += 3) {
      std::vector<Vec3> points;
      std::vector<double> weights;
      SimplexRule(dimension, degree)
          .place({{Vec3{}, Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}}, 1 / std::tgamma(dimension + 1)},
                 points, weights);
      const int last = dimension == 1 ? 0 : degree / 3;
      double sum = 0;
      for (std::size_t i = 0; i < points.size(); ++i)
        sum += weights[i] * std::pow(points[i].x, degree - last) * std::pow(points[i][dimension - 1], last);
      const double exact =
          std::tgamma(degree - last + 1) * std::tgamma(last + 1) / std::tgamma(degree + dimension + 1);
      EXPECT_NEAR(sum / exact, 1, 1e-12);
    }
  }
  EXPECT_THAT(lobatto_nodes(3), testing::Pointwise(testing::DoubleNear(1e-15),
                                                   {-1.0, -1 / std::sqrt(5), 1 / std::sqrt(5), 1.0}));
}

/// The stiffness matrix of the first cell, at order 1.
Matrix linear_stiffness(const Mesh& mesh, Stabilization stabilization) {
  const Entities entities(mesh, 1);
  const DofMap dofs(entities, std::vector<bool>(entities.size(), false));
  ElementBuilder builder(dofs, stabilization);
  const Element& element = builder.cell(0);
  Matrix matrix;
  LocalForms(stabilization).diffusion(element, builder.layout(), {}, matrix);
  return matrix;
}

TEST(Element, TheUnitSquareHasItsKnownDofiDofiMatrix) {
  const Matrix matrix = linear_stiffness(regular_mesh(2, 1), Stabilization::dofi_dofi);
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j <= i; ++j) EXPECT_NEAR(matrix[i][j], i == j ? 0.75 : -0.25, 1e-15);
  }
}

TEST(Element, BothProjectorsGiveBackEveryPolynomial) {
  for (const Mesh& mesh : {u_shaped_mesh(2, 3), u_shaped_mesh(3, 3), random_mesh(MeshFamily::tet, 1)}) {
    for (int order = 1; order <= 4; ++order) {
      const Entities entities(mesh, order);
      const DofMap dofs(entities, std::vector<bool>(entities.size(), false));
      ElementBuilder builder(dofs);
      const Projections& projections = *builder.cell(0).projections;
      for (const Matrix* projector : {&projections.l2, &projections.energy}) {
        Matrix product;
        multiply(product, projector->view(), projections.dof_values);
        for (int i = 0; i < product.rows(); ++i) {
          for (int j = 0; j < product.columns(); ++j) ASSERT_NEAR(product[i][j], i == j ? 1 : 0, 1e-9);
        }
      }
    }
  }
}

}  // namespace
}  // namespace vem::test
