// The lower and upper value of each row. Each coefficient of each row is one unknown of a linear system.
#include <algorithm>
#include <cmath>

#include "certify/intervals/numbers.hpp"
#include "certify/intervals/table.hpp"

namespace pgf::intervals {
namespace {

/// Each inequality holds by this relative margin, so that it survives rounding.
constexpr Real kWidestMargin = 0x1p-30L;
constexpr Real kNarrowestMargin = 0x1p-53L;
constexpr int kGuardBits = 6;
constexpr Real kShareOfWidth = 1.0L / 64;

/// The checker repeats this exactly. Here it guards against an inaccurate solution.
bool holds_with_margin(const Matrix& matrix, const Vector& constants, const Vector& x, Real margin) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    Real sum = constants[i];
    for (const auto& [j, weight] : matrix[i]) sum += weight * x[j];
    if (!((x[i] - sum) / margin >= sum / 2)) return false;
  }
  return true;
}

std::optional<Vector> strict_solution(const Matrix& matrix, const Vector& constants, Real margin) {
  auto x = solve_with_margin(matrix, constants, margin);
  return x && holds_with_margin(matrix, constants, *x, margin) ? x : std::nullopt;
}

std::string text_of(const Vector& values, std::size_t first, std::size_t count, Real margin) {
  std::string text;
  for (std::size_t i = first; i < first + count; ++i)
    text += (i == first ? "" : " ") + to_rational(values[i], kGuardBits - std::ilogb(margin)).str();
  return text;
}

}  // namespace

std::vector<Matrix> Table::images() {
  std::vector<Matrix> result(counts_.size());
  // An image can bring in further monomials, of no higher degree.
  for (std::size_t done = 0; done < monomials_.size(); ++done) {  // NOLINT(modernize-loop-convert)
    for (const auto& [counts, index] : counts_)
      result[index].push_back(polynomial_of(replace(monomials_[done], counts)));
  }
  return result;
}

std::optional<Enclosure> Table::enclosure(Real width) {
  const std::vector<Matrix> substituted = images();
  const std::size_t terms = monomials_.size();
  const bool is_bounded = !remainders_.empty() || task_.reward.is_probability();
  Matrix matrix(rows_.size() * terms);
  Vector least(matrix.size());
  Vector most(matrix.size());
  bool is_left = false;
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    const Node& node = nodes_[rows_[row]];
    const std::size_t first = row * terms;
    for (const auto& [monomial, value] : node.earned)
      least[first + monomial] = most[first + monomial] = value;
    for (const auto& [monomial, value] : node.bound) most[first + monomial] += value;
    is_left = is_left || !node.tails.empty();
    for (const Move& move : node.moves) {
      const Node& target = nodes_[move.target];
      is_left = is_left || !target.row;
      for (std::size_t from = 0; target.row && from < terms; ++from) {
        for (const auto& [to, factor] : substituted[move.counts][from])
          matrix[first + to].emplace_back(*target.row * terms + from, move.weight * factor);
      }
      if (target.row) continue;
      for (const auto& [from, value] : target.bound) {
        for (const auto& [to, factor] : substituted[move.counts][from])
          most[first + to] += move.weight * factor * value;
      }
    }
  }
  if (!is_bounded) most = least;

  // The margin's cost is proportional to it, so a first solution tells how small it has to be.
  const auto rough = solve_with_margin(matrix, least, -kWidestMargin);
  const auto rougher = solve_with_margin(matrix, least, -2 * kWidestMargin);
  if (!rough || !rougher) return std::nullopt;
  const Real cost = std::max((*rough)[0] - (*rougher)[0], (*rough)[0] * kWidestMargin);
  const Real margin =
      std::max(kWidestMargin / std::max<Real>(1, cost / (width * kShareOfWidth)), kNarrowestMargin);
  const auto lower = strict_solution(matrix, least, -margin);
  const auto upper = strict_solution(matrix, most, margin);
  if (!lower || !upper) return std::nullopt;

  Enclosure result;
  result.lower = text_of(*lower, 0, 1, margin);
  result.upper = is_bounded || !is_left ? text_of(*upper, 0, 1, margin) : "inf";
  result.depth = depth_;
  for (const Poly& monomial : monomials_) {
    std::vector<long>& exponents = result.monomials.emplace_back();
    for (const Symbol symbol : folding_.symbols()) exponents.push_back(monomial.degree(symbol));
  }
  for (std::size_t row = 1; row < rows_.size(); ++row) {
    const Cell& cell = nodes_[rows_[row]].cell;
    std::string state;
    for (const Rational& value : cell.values) state += (state.empty() ? "" : " ") + value.str();
    result.rows.push_back({cell.loop, state, text_of(*lower, row * terms, terms, margin),
                           text_of(*upper, row * terms, terms, margin)});
  }
  return result;
}

}  // namespace pgf::intervals
