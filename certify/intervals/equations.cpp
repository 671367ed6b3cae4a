// One strongly connected component at a time: by Gauss-Seidel iteration, and by banded elimination once the
// iteration has cost a good part of what that would.
#include "certify/intervals/equations.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "semantics/algebra/failure.hpp"

namespace pgf::intervals {
namespace {

constexpr Real kMaxOperations = 2e9;
constexpr Real kMaxBandEntries = 2e7;
constexpr Real kOperationsPerWork = 200;
constexpr std::size_t kNone = std::numeric_limits<std::size_t>::max();

void spend(Real operations) { Budget::spend(1 + static_cast<long>(operations / kOperationsPerWork)); }

/// By Tarjan's algorithm, each after those that it depends on.
std::vector<std::vector<std::size_t>> components_of(const Matrix& matrix) {
  std::vector<std::vector<std::size_t>> components;
  std::vector<std::size_t> low(
      matrix.size());  // 0 before the visit, and kNone after the component is closed.
  std::vector<std::size_t> open;
  struct Frame {
    std::size_t unknown;
    std::size_t height;
    std::size_t next;
  };
  std::vector<Frame> frames;
  const auto enter = [&](std::size_t unknown) {
    open.push_back(unknown);
    low[unknown] = open.size();
    frames.push_back({unknown, open.size(), 0});
  };
  for (std::size_t root = 0; root < matrix.size(); ++root) {
    if (low[root] == 0) enter(root);
    while (!frames.empty()) {
      const auto [unknown, height, next] = frames.back();
      if (next < matrix[unknown].size()) {
        const std::size_t other = matrix[unknown][next].first;
        if (low[other] == 0) {
          enter(other);
        } else {
          low[unknown] = std::min(low[unknown], low[other]);
          ++frames.back().next;
        }
        continue;
      }
      frames.pop_back();
      if (low[unknown] != height) continue;
      components.emplace_back(open.begin() + static_cast<long>(height) - 1, open.end());
      open.resize(height - 1);
      std::ranges::sort(components.back());
      for (const std::size_t member : components.back()) low[member] = kNone;
    }
  }
  return components;
}

std::optional<Vector> by_iteration(const Matrix& matrix, const Vector& constants, Real tolerance,
                                   Real limit) {
  const std::size_t size = matrix.size();
  Real cost = 0;
  for (const SparseVector& row : matrix) cost += 2 * static_cast<Real>(row.size() + 2);
  Vector x(size);
  for (long sweep = 0; static_cast<Real>(sweep) * cost < limit; ++sweep) {
    spend(cost);
    bool is_steady = true;
    for (std::size_t k = 0; k < size; ++k) {
      const std::size_t i = sweep % 2 == 0 ? k : size - 1 - k;
      Real sum = constants[i];
      for (const auto& [j, weight] : matrix[i]) sum += weight * x[j];
      if (!(sum < std::numeric_limits<double>::max())) return std::nullopt;
      is_steady = is_steady && sum - x[i] <= tolerance * sum;
      x[i] = sum;
    }
    if (is_steady) return x;
  }
  return std::nullopt;
}

/// No pivoting is needed: the pivots of I - A are all positive exactly if the least solution is finite.
std::optional<Vector> by_elimination(const Matrix& matrix, Vector x, std::size_t reach) {
  const std::size_t size = matrix.size();
  Vector band(size * (2 * reach + 1));
  const auto at = [&](std::size_t i, std::size_t j) -> Real& { return band[2 * reach * i + reach + j]; };
  std::vector<std::size_t> last(size);
  for (std::size_t i = 0; i < size; ++i) {
    std::size_t first = i;
    last[i] = i;
    for (const auto& [j, weight] : matrix[i]) {
      at(i, j) += weight;
      first = std::min(first, j);
      last[i] = std::max(last[i], j);
    }
    spend(static_cast<Real>((i - first) * reach));
    for (std::size_t k = first; k < i; ++k) {
      const Real factor = at(i, k) / (1 - at(k, k));
      if (factor == 0) continue;
      for (std::size_t j = k + 1; j <= last[k]; ++j) at(i, j) += factor * at(k, j);
      last[i] = std::max(last[i], last[k]);
      x[i] += factor * x[k];
    }
    if (!(at(i, i) < 1)) return std::nullopt;
  }
  for (std::size_t i = size; i-- > 0;) {
    for (std::size_t j = i + 1; j <= last[i]; ++j) x[i] += at(i, j) * x[j];
    x[i] /= 1 - at(i, i);
  }
  return x;
}

std::optional<Vector> solve_component(const Matrix& matrix, const Vector& constants, Real tolerance) {
  if (std::ranges::all_of(constants, [](Real value) { return value == 0; })) return constants;
  std::size_t reach = 0;
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    for (const auto& entry : matrix[i])
      reach = std::max(reach, std::max(i, entry.first) - std::min(i, entry.first));
  }
  const auto entries = static_cast<Real>(matrix.size() * (2 * reach + 1));
  const Real cost = entries * static_cast<Real>(reach) / 4;
  const bool is_narrow = entries < kMaxBandEntries && cost < kMaxOperations;
  auto solution = by_iteration(matrix, constants, tolerance, is_narrow ? cost / 4 : kMaxOperations);
  return solution || !is_narrow ? solution : by_elimination(matrix, constants, reach);
}

}  // namespace

std::optional<Vector> solve_with_margin(const Matrix& matrix, const Vector& constants, Real margin) {
  Vector x(matrix.size());
  std::vector<std::size_t> position(matrix.size(), kNone);
  for (const std::vector<std::size_t>& members : components_of(matrix)) {
    for (std::size_t k = 0; k < members.size(); ++k) position[members[k]] = k;
    Matrix inner(members.size());
    Vector inflow(members.size());
    for (std::size_t k = 0; k < members.size(); ++k) {
      inflow[k] = constants[members[k]];
      for (const auto& [j, weight] : matrix[members[k]]) {
        if (position[j] == kNone) {
          inflow[k] += weight * x[j];
        } else {
          inner[k].emplace_back(position[j], weight * (1 + margin));
        }
      }
      inflow[k] *= 1 + margin;
    }
    const auto solution = solve_component(inner, inflow, std::abs(margin) / 4);
    if (!solution) return std::nullopt;
    for (std::size_t k = 0; k < members.size(); ++k) {
      x[members[k]] = (*solution)[k];
      position[members[k]] = kNone;
    }
  }
  return x;
}

}  // namespace pgf::intervals
