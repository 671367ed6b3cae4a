// Internal. The least solution of x = A*x + b with A, b >= 0, in floating point. It only guides the search.
#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace pgf::intervals {

using Real = long double;
using Vector = std::vector<Real>;
using SparseVector = std::vector<std::pair<std::size_t, Real>>;
using Matrix = std::vector<SparseVector>;

/// Solves x = (1 + margin)*(A*x + b), with a relative error in each equation well below the margin. So a
/// negative margin gives a strict lower solution, and a positive one a strict upper solution. Empty if the
/// solution is infinite, or would take too long to find. Unknowns that depend on each other should be near
/// each other.
std::optional<Vector> solve_with_margin(const Matrix& matrix, const Vector& constants, Real margin);

}  // namespace pgf::intervals
