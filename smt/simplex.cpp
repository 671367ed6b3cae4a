// The simplex method in floating point finds the rows that are tight at the optimum. They are then solved,
// and the others checked, exactly. Where rounding has misled it, it runs again on rationals.
#include "smt/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "semantics/algebra/ball.hpp"

namespace pgf {
namespace {

using Real = long double;

/// A sum this much smaller than its parts is taken for 0.
constexpr Real kCancellation = 1e-11L;
constexpr std::size_t kMaxEntries = 4000000;
constexpr long kEntriesPerWork = 200;

Real real_of(const Rational& number) {
  const auto top = number.numerator().to_long();
  const auto bottom = number.denominator().to_long();
  return top && bottom ? static_cast<Real>(*top) / static_cast<Real>(*bottom) : to_double(number).value_or(0);
}

Real real_of(Real number) { return number; }
Real square(Real number) { return number * number; }

/// Whether the sum should be read as 0, given one of its parts.
bool cancels(Real sum, Real part) { return std::abs(sum) <= kCancellation * std::abs(part); }
bool cancels(const Rational& sum, const Rational& /*part*/) { return sum.is_zero(); }

/// Each line gives one quantity in terms of those of the columns, which are 0. The quantities are the
/// program's rows, then its unknowns, then an allowance that is added to each row until all hold.
template <typename Number>
class Tableau {
 public:
  explicit Tableau(const LinearProgram& program)
      : program_(program), rows_(program.rows.size()), width_(program.unknowns + 1), columns_(width_) {
    std::iota(columns_.begin(), columns_.end(), rows_);
    for (std::size_t i = 0; i < rows_; ++i) {
      // The sign of one unknown needs no line: that row takes the unknown's column.
      const LinearProgram::Row& row = program.rows[i];
      if (row.form.size() == 1 && row.form.begin()->second.is_one() && row.constant.is_zero() &&
          !row.is_equation && is_unknown(columns_[row.form.begin()->first])) {
        columns_[row.form.begin()->first] = i;
        continue;
      }
      Line& line = lines_.emplace_back(line_of(i, program.rows[i].form));
      line.entries[width_] = number_of(program.rows[i].constant);
    }
    objective_ = line_of(rows_, program.minimise);
  }

  /// False if the program looks infeasible. Otherwise `tight_rows` is optimal, or the best that was found.
  bool solve() {
    if (!eliminate_equations()) return false;
    eliminate_unknowns();
    if (!make_feasible()) return false;
    minimise(objective_);
    return true;
  }

  [[nodiscard]] std::vector<std::size_t> tight_rows() const {
    std::vector<std::size_t> tight = columns_;
    std::erase_if(tight, [&](std::size_t quantity) { return quantity >= rows_; });
    return tight;
  }

 private:
  struct Line {
    std::size_t quantity = 0;
    std::vector<Number> entries;  // One for each column, then the value, then its tie-breaker.
  };

  static constexpr bool kIsExact = std::is_same_v<Number, Rational>;

  static Number number_of(const Rational& number) {
    if constexpr (kIsExact) {
      return number;
    } else {
      return real_of(number);
    }
  }
  static Real size_of(const Number& number) { return std::abs(real_of(number)); }

  [[nodiscard]] Line line_of(std::size_t quantity, const LinearProgram::Form& form) const {
    Line line{quantity, std::vector<Number>(width_ + 2)};
    for (const auto& [unknown, factor] : form) line.entries[unknown] = number_of(factor);
    return line;
  }
  [[nodiscard]] bool is_inequality(std::size_t quantity) const {
    return quantity < rows_ && !program_.rows[quantity].is_equation;
  }
  [[nodiscard]] std::size_t allowance() const { return rows_ + program_.unknowns; }
  [[nodiscard]] std::pair<Number, Number> value(const Line& line, const Number& divisor = 1) const {
    return {line.entries[width_] / divisor, line.entries[width_ + 1] / divisor};
  }

  void pivot(Line& line, std::size_t column) {
    Budget::spend(1 + static_cast<long>(lines_.size() * width_) / (kIsExact ? 1 : kEntriesPerWork));
    const Number factor = std::exchange(line.entries[column], -1);
    std::vector<std::size_t> used;
    for (std::size_t j = 0; j < line.entries.size(); ++j) {
      line.entries[j] = line.entries[j] / -factor;
      if (line.entries[j] != 0) used.push_back(j);
    }
    std::swap(line.quantity, columns_[column]);
    const auto update = [&](Line& other) {
      if (&other == &line || other.entries[column] == 0) return;
      const Number multiple = std::exchange(other.entries[column], 0);
      for (const std::size_t j : used) {
        Number sum = other.entries[j] + multiple * line.entries[j];
        other.entries[j] = cancels(sum, other.entries[j]) ? Number() : std::move(sum);
      }
    };
    std::ranges::for_each(lines_, update);
    update(objective_);
  }

  [[nodiscard]] bool is_unknown(std::size_t quantity) const {
    return quantity >= rows_ && quantity < allowance();
  }

  bool eliminate_equations() {
    for (Line& line : lines_) {
      if (is_inequality(line.quantity)) continue;
      const auto size = [&](std::size_t j) {
        return is_unknown(columns_[j]) || is_inequality(columns_[j]) ? size_of(line.entries[j]) : 0;
      };
      std::size_t best = 0;
      for (std::size_t j = 1; j < width_; ++j) best = size(j) > size(best) ? j : best;
      if (size(best) == 0 && line.entries[width_] != 0) return false;
      if (size(best) > 0) pivot(line, best);
    }
    std::erase_if(lines_, [&](const Line& line) { return !is_inequality(line.quantity); });
    return true;
  }

  /// An unknown has no sign to keep, so its line is of no further use.
  void eliminate_unknowns() {
    for (std::size_t j = 0; j < width_ && !lines_.empty(); ++j) {
      if (!is_unknown(columns_[j])) continue;
      const auto share = [&](const Line& line) -> Real {
        if (line.entries[j] == 0) return 0;
        Real norm = 0;
        for (std::size_t k = 0; k < width_; ++k) norm += size_of(line.entries[k]);
        return size_of(line.entries[j]) / norm;
      };
      std::vector<Real> shares(lines_.size());
      std::ranges::transform(lines_, shares.begin(), share);
      const auto best = lines_.begin() + (std::ranges::max_element(shares) - shares.begin());
      if (best->entries[j] == 0) continue;
      pivot(*best, j);
      lines_.erase(best);
    }
  }

  bool make_feasible() {
    // Ties are broken as if each inequality were looser by a different tiny amount.
    for (std::size_t i = 0; i < lines_.size(); ++i)
      lines_[i].entries[width_ + 1] = static_cast<long>(1000 + i * i * 617 % 10007);
    const auto worst = std::ranges::min_element(lines_, {}, [&](const Line& line) { return value(line); });
    if (worst == lines_.end() || value(*worst) >= std::pair<Number, Number>()) return true;
    for (Line& line : lines_) line.entries[width_ - 1] = 1;
    pivot(*worst, width_ - 1);
    minimise(*worst);
    return worst->quantity != allowance();
  }

  /// Takes the steepest edge where that is cheap to tell. Ends early if the goal's own quantity reaches 0.
  void minimise(const Line& goal) {
    const std::size_t quantity = goal.quantity;
    for (std::size_t steps = 20 * (rows_ + width_); steps > 0 && goal.quantity == quantity; --steps) {
      std::size_t column = width_;
      Real steepest = 0;
      for (std::size_t j = 0; j < width_; ++j) {
        if (!is_inequality(columns_[j]) || !(goal.entries[j] < 0)) continue;
        Real length = 1;
        for (std::size_t i = 0; i < lines_.size() && !kIsExact; ++i)
          length += square(size_of(lines_[i].entries[j]));
        const Real slope = square(size_of(goal.entries[j])) / length;
        if (slope >= steepest) std::tie(steepest, column) = std::pair(slope, j);
      }
      Line* blocking = column < width_ ? first_to_reach_zero(column) : nullptr;
      if (blocking == nullptr) return;
      pivot(*blocking, column);
    }
  }

  Line* first_to_reach_zero(std::size_t column) {
    Line* first = nullptr;
    std::pair<Number, Number> least;
    for (Line& line : lines_) {
      if (!(line.entries[column] < 0)) continue;
      const auto ratio = value(line, -line.entries[column]);
      const bool is_tie = cancels(ratio.first - least.first, least.first);
      if (first != nullptr && (is_tie ? ratio.second >= least.second : ratio.first > least.first)) continue;
      first = &line;
      least = ratio;
    }
    return first;
  }

  const LinearProgram& program_;
  std::size_t rows_;
  std::size_t width_;
  std::vector<std::size_t> columns_;
  std::vector<Line> lines_;
  Line objective_;
};

Rational value_at(const LinearProgram::Row& row, const std::vector<Rational>& values) {
  Rational sum = row.constant;
  for (const auto& [unknown, factor] : row.form) sum = sum + factor * values[unknown];
  return sum;
}

/// Makes these rows 0, as far as they agree. The unknowns that they leave open are 0.
std::vector<Rational> vertex_of(std::vector<LinearProgram::Row> rows, std::size_t unknowns) {
  for (auto& row : rows) std::erase_if(row.form, [](const auto& entry) { return entry.second.is_zero(); });
  for (auto row = rows.begin(); row != rows.end(); ++row) {
    std::iter_swap(
        row, std::ranges::min_element(row, rows.end(), {}, [](const auto& r) { return r.form.size(); }));
    if (row->form.empty()) continue;
    const auto& [chosen, factor] = *row->form.begin();
    for (auto other = row + 1; other != rows.end(); ++other) {
      if (!other->form.contains(chosen)) continue;
      Budget::spend(static_cast<long>(row->form.size()));
      const Rational multiple = other->form.at(chosen) / factor;
      other->constant = other->constant - multiple * row->constant;
      for (const auto& [unknown, entry] : row->form) {
        Rational& changed = other->form[unknown];
        if ((changed = changed - multiple * entry).is_zero()) other->form.erase(unknown);
      }
    }
  }
  std::vector<Rational> values(unknowns);
  for (auto row = rows.rbegin(); row != rows.rend(); ++row) {
    if (!row->form.empty())
      values[row->form.begin()->first] = -value_at(*row, values) / row->form.begin()->second;
  }
  return values;
}

/// Empty unless it meets each row.
std::optional<std::vector<Rational>> checked_vertex(const LinearProgram& program,
                                                    const std::vector<std::size_t>& rows) {
  std::vector<LinearProgram::Row> tight;
  tight.reserve(rows.size());
  for (const std::size_t row : rows) tight.push_back(program.rows[row]);
  std::vector<Rational> values = vertex_of(std::move(tight), program.unknowns);
  const bool is_solution = std::ranges::all_of(program.rows, [&](const LinearProgram::Row& row) {
    const int sign = value_at(row, values).sign();
    return row.is_equation ? sign == 0 : sign >= 0;
  });
  return is_solution ? std::optional(std::move(values)) : std::nullopt;
}

}  // namespace

std::optional<std::vector<Rational>> solve_by_simplex(const LinearProgram& program,
                                                      Infeasibility infeasibility) {
  if (program.rows.size() * program.unknowns > kMaxEntries) return std::nullopt;
  if (Tableau<Real> quick(program); quick.solve()) {
    if (auto solution = checked_vertex(program, quick.tight_rows())) return solution;
  } else if (infeasibility == Infeasibility::Rounded) {
    return std::nullopt;
  }
  Tableau<Rational> exact(program);
  return exact.solve() ? checked_vertex(program, exact.tight_rows()) : std::nullopt;
}

}  // namespace pgf
