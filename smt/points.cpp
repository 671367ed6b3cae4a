#include "smt/points.hpp"

#include <algorithm>
#include <set>

#include "semantics/algebra/ball.hpp"
#include "semantics/closed_form/substitute.hpp"

namespace pgf {
namespace {

constexpr int kMaxTrials = 600;
constexpr long kMaxValueInAtoms = 200;

class NoJudge : public Judge {
 public:
  bool is_empty(const Context& /*context*/) override { return false; }
  void require_nonnegative(const Context& /*context*/, const Expr& /*series*/) override {
    throw Unsupported("no evidence");
  }
  std::vector<Expr> solve(const Context& /*context*/, const LinearSystem& /*system*/) override {
    throw Unsupported("no evidence");
  }
};

std::vector<Symbol> variables_of(const Constraint& constraint) { return Expr(constraint.poly()).variables(); }

/// Assigns one variable after the other, and tests each constraint as soon as it can.
class PointSearch {
 public:
  PointSearch(const std::vector<Constraint>& constraints, Point& point) : point_(point) {
    std::set<Symbol> all;
    for (const Constraint& constraint : constraints) {
      for (const Symbol variable : variables_of(constraint)) {
        if (!point.contains(variable)) all.insert(variable);
      }
    }
    order_.assign(all.begin(), all.end());
    due_.resize(order_.size() + 1);
    for (const Constraint& constraint : constraints) {
      std::size_t last = 0;
      for (std::size_t i = 0; i < order_.size(); ++i)
        last = constraint.poly().depends_on(order_[i]) ? i + 1 : last;
      due_[last].push_back(constraint);
    }
  }

  bool run(std::size_t assigned = 0) {
    if (!std::ranges::all_of(due_[assigned], [&](const Constraint& c) { return satisfies(point_, c); }))
      return false;
    if (assigned == order_.size()) return true;
    for (const Rational& value : candidates(order_[assigned], due_[assigned + 1])) {
      if (++trials_ > kMaxTrials) break;
      point_[order_[assigned]] = value;
      if (run(assigned + 1)) return true;
    }
    point_.erase(order_[assigned]);
    return false;
  }

 private:
  std::vector<Rational> candidates(Symbol variable, const std::vector<Constraint>& constraints) {
    std::set<Rational> bounds;
    for (const Constraint& constraint : constraints) {
      if (constraint.poly().degree(variable) != 1) continue;
      const auto slope =
          value_at(constraint.poly().coefficient(variable, 1), point_).value_or(variable).constant();
      const auto rest =
          value_at(constraint.poly().coefficient(variable, 0), point_).value_or(variable).constant();
      if (slope && rest && !slope->is_zero()) bounds.insert(-*rest / *slope);
    }
    if (variable.is_natural()) {
      std::set<Rational> values{0, 1, 2, 3, 7, 100};
      for (const Rational& bound : bounds) {
        if (bound >= 0) values.insert({bound.floor(), bound.floor() + 1});
      }
      return {values.begin(), values.end()};
    }
    std::vector<Rational> values{{1, 2}};
    for (auto low = bounds.begin(); low != bounds.end() && std::next(low) != bounds.end(); ++low) {
      values.push_back((*low + *std::next(low)) / 2);
    }
    values.insert(values.end(), bounds.begin(), bounds.end());
    for (const Rational& value : {Rational(0), Rational(1), Rational(1, 16), Rational(15, 16), Rational(-1)})
      values.push_back(value);
    if (!bounds.empty()) values.insert(values.end(), {*bounds.begin() - 1, *bounds.rbegin() + 1});
    std::set<Rational> seen;
    std::erase_if(values, [&](const Rational& value) { return !seen.insert(value).second; });
    return values;
  }

  Point& point_;
  std::vector<Symbol> order_;
  std::vector<std::vector<Constraint>> due_;
  int trials_ = 0;
};

std::optional<Rational> number_at(const Poly& poly, const Point& point) {
  Rational sum;
  for (Poly::Term& term : poly.terms()) {
    for (const auto& [symbol, exponent] : term.powers) {
      const auto found = point.find(symbol);
      if (found == point.end()) return std::nullopt;
      term.coefficient = term.coefficient * found->second.pow(exponent);
    }
    sum = sum + term.coefficient;
  }
  return sum;
}

}  // namespace

Judge& no_judge() {
  static NoJudge judge;
  return judge;
}

std::optional<Expr> value_at(const Expr& formula, const Point& point) {
  try {
    if (const auto number = formula.is_polynomial() ? number_at(formula.numerator(), point) : std::nullopt)
      return *number;
    return substitute(Context(no_judge(), formula.variables()), formula,
                      Substitution(point.begin(), point.end()));
  } catch (const Failure&) {
    return std::nullopt;
  }
}

bool satisfies(const Point& point, const Constraint& constraint) {
  for (const Symbol symbol : constraint.poly().symbols()) {
    const auto is_large = [&](Symbol variable) {
      return point.contains(variable) && point.at(variable) > kMaxValueInAtoms;
    };
    if (symbol.kind() > Symbol::Kind::Power && std::ranges::any_of(symbol.variables(), is_large))
      return false;
  }
  const auto value = value_at(constraint.poly(), point);
  const auto sign = value ? constant_sign(*value) : std::nullopt;
  return sign && *sign >= (constraint.strict() ? 1 : 0);
}

std::vector<std::vector<Constraint>> independent_parts(const std::vector<Constraint>& constraints) {
  std::vector<std::pair<std::set<Symbol>, std::vector<Constraint>>> parts;
  for (const Constraint& constraint : constraints) {
    const std::vector<Symbol> own = variables_of(constraint);
    std::set<Symbol> variables(own.begin(), own.end());
    std::vector<Constraint> members;
    std::erase_if(parts, [&](const auto& part) {
      if (std::ranges::none_of(own, [&](Symbol variable) { return part.first.contains(variable); }))
        return false;
      variables.insert(part.first.begin(), part.first.end());
      members.insert(members.end(), part.second.begin(), part.second.end());
      return true;
    });
    members.push_back(constraint);
    parts.emplace_back(std::move(variables), std::move(members));
  }
  std::vector<std::vector<Constraint>> result;
  result.reserve(parts.size());
  for (auto& part : parts) result.push_back(std::move(part.second));
  return result;
}

std::optional<Point> find_point(const std::vector<Constraint>& constraints, const Point& fixed) {
  Point point = fixed;
  for (const auto& part : independent_parts(constraints)) {
    if (!PointSearch(part, point).run()) return std::nullopt;
  }
  return point;
}

std::optional<std::pair<Rational, bool>> bound_in(const Constraint& constraint, Symbol variable) {
  const Poly& poly = constraint.poly();
  if (poly.symbols() != std::vector{variable} || poly.degree(variable) != 1) return std::nullopt;
  const Rational slope = poly.coefficient(variable, 1).constant_term();
  return std::pair(-poly.constant_term() / slope, slope > 0);
}

}  // namespace pgf
