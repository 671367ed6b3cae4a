#include "certify/synthesis/linear.hpp"

#include <algorithm>

#include "semantics/closed_form/series.hpp"

namespace pgf::synthesis {
namespace {

/// Coefficients by unknown. The constant comes last.
using Row = std::map<std::size_t, Expr>;

bool is_parameter(const Context& context, Symbol symbol) {
  return symbol.kind() == Symbol::Kind::Real && context.find(symbol.name());
}

Row row_of(const Expr& equation, const std::vector<Symbol>& unknowns) {
  Row row;
  Poly rest = equation.numerator();
  for (std::size_t i = 0; i < unknowns.size(); ++i) {
    if (rest.degree(unknowns[i]) == 0) continue;
    row.emplace(i, Expr(rest.coefficient(unknowns[i], 1), equation.denominator()));
    rest = rest.coefficient(unknowns[i], 0);
  }
  row.emplace(unknowns.size(), Expr(rest, equation.denominator()));
  return row;
}

/// Removes an unknown from a row, by a row in which it has the coefficient 1 and is left out.
void eliminate(Row& row, std::size_t column, const Row& pivot) {
  const auto entry = row.extract(column);
  if (!entry) return;
  for (const auto& [other, part] : pivot) row[other] = row[other] - entry.mapped() * part;
}

}  // namespace

Symbol unknown(const std::string& stem, std::size_t number) {
  return Symbol::variable(Symbol::Kind::Real, "'" + stem + "." + std::to_string(number));
}

std::vector<Symbol> unknowns(const std::string& stem, std::size_t count) {
  std::vector<Symbol> result;
  for (std::size_t i = 0; i < count; ++i) result.push_back(unknown(stem, i));
  return result;
}

bool is_about_parameters(const Context& context, const Undecided& open) {
  return std::ranges::all_of(Expr(open.poly).variables(), [&](Symbol s) { return is_parameter(context, s); });
}

bool vanishes(const Context& context, const Expr& value) {
  const auto is_generic = [&](Symbol s) { return !s.is_atom() && !is_parameter(context, s); };
  if (std::ranges::all_of(value.numerator().symbols(), is_generic)) return value.is_zero();
  try {
    return is_zero(context, value);
  } catch (const Undecided& open) {
    if (is_about_parameters(context, open)) throw;
    return false;
  }
}

Expr replaced(const Expr& value, const Substitution& values) {
  const Expr bottom = replace(value.denominator(), values);
  if (bottom.is_zero()) throw DivisionByZero();
  return replace(value.numerator(), values) / bottom;
}

std::optional<Substitution> solve_linear(const Context& context, const std::vector<Expr>& equations,
                                         const std::vector<Symbol>& unknowns) {
  const std::size_t constant = unknowns.size();
  std::vector<std::pair<std::size_t, Row>> pivots;
  for (std::size_t i = 0; i < equations.size(); ++i) {
    Row row = row_of(equations[i], unknowns);
    for (const auto& [column, pivot] : pivots) eliminate(row, column, pivot);
    const auto is_usable = [&](const auto& entry) {
      return entry.first != constant && !vanishes(context, entry.second);
    };
    auto chosen = row.find(i);
    if (chosen == row.end() || !is_usable(*chosen)) chosen = std::ranges::find_if(row, is_usable);
    if (chosen == row.end()) {
      if (!vanishes(context, row[constant])) return std::nullopt;
      continue;
    }
    const auto entry = row.extract(chosen);
    for (auto& other : row) other.second = other.second / entry.mapped();
    pivots.emplace_back(entry.key(), std::move(row));
  }
  std::vector<Expr> values(constant + 1);
  values[constant] = 1;
  for (; !pivots.empty(); pivots.pop_back()) {
    const auto& [own, row] = pivots.back();
    for (const auto& [column, part] : row) values[own] = values[own] - part * values[column];
  }
  Substitution solution;
  for (std::size_t i = 0; i < constant; ++i) solution.emplace(unknowns[i], values[i]);
  return solution;
}

Expr determinant(std::vector<std::vector<Expr>> matrix) {
  Expr result = 1;
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    std::size_t pivot = k;
    while (pivot < matrix.size() && matrix[pivot][k].is_zero()) ++pivot;
    if (pivot == matrix.size()) return 0;
    std::swap(matrix[k], matrix[pivot]);
    result = (pivot == k ? result : -result) * matrix[k][k];
    for (std::size_t i = k + 1; i < matrix.size(); ++i) {
      const Expr multiple = matrix[i][k] / matrix[k][k];
      for (std::size_t j = k; j < matrix.size() && !multiple.is_zero(); ++j)
        matrix[i][j] = matrix[i][j] - multiple * matrix[k][j];
    }
  }
  return result;
}

}  // namespace pgf::synthesis
