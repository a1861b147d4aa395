#pragma once

#include "vem/element/element.hpp"

namespace vem {

// A serendipity face keeps its lowest moments as DOFs. The others are those of the polynomial that best fits
// these and the values on its outline (Beirão da Veiga, Brezzi, Marini and Russo, 2016).

/// The length of an edge once its polygon is stretched to spread equally in all directions, which makes the
/// fit the same for every aspect ratio. `mass` is that of the polygon's monomials in its principal frame.
double stretched_length(const Frame& frame, const Matrix& mass, const Vec3& edge);

/// Turns the means of m_i m_j over the outline into the matrix of the fit, in the orthonormal basis.
void make_fit_matrix(const Matrix& mass_factor, int size, Matrix& outline_mass, Matrix& scratch);

/// The fewest moments, in whole degrees, with which the fit is stable. Counting the distinct lines of the
/// edges would not do: they may be nearly collinear, or all lie close to one conic.
int serendipity_moments(std::span<const Vec3> points, std::span<const Index> loop, int order);

}  // namespace vem
