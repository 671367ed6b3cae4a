// The i-th indeterminate becomes t*u^i, which keeps nonnegative coefficients so, and all of them apart for
// two indeterminates. Each number carries a bound on its rounding error.
#include "certify/positivity/glance.hpp"

#include <algorithm>
#include <cmath>

#include "semantics/algebra/ball.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

constexpr double kRounding = 1e-14;
constexpr std::size_t kOrderForOne = 32;
constexpr std::size_t kOrderForSeveral = 11;
constexpr std::size_t kMaxSlopes = 4;
constexpr double kMaxCount = 64;
constexpr long kOperationsPerWork = 150;

struct Number {
  double value = 0;
  double error = 0;
};

Number rounded(double value, double error = 0) { return {value, error + kRounding * std::abs(value)}; }

Number operator*(Number a, Number b) {
  return rounded(a.value * b.value, a.error * (std::abs(b.value) + b.error) + b.error * std::abs(a.value));
}

/// By the exponent of t, then of u.
using Part = std::vector<Number>;
using Series = std::vector<Part>;

void add_product(Part& sum, const Part& a, const Part& b, Number factor) {
  if (a.empty() || b.empty()) return;
  sum.resize(std::max(sum.size(), a.size() + b.size() - 1));
  for (std::size_t i = 0; i < a.size(); ++i) {
    const Number left = a[i] * factor;
    for (std::size_t j = 0; j < b.size() && left.error != 0; ++j) {
      const Number term = left * b[j];
      sum[i + j] = {sum[i + j].value + term.value, sum[i + j].error + term.error};
    }
  }
}

class Expander {
 public:
  Expander(std::vector<Symbol> indeterminates, const Point& point)
      : indeterminates_(std::move(indeterminates)),
        order_(indeterminates_.size() > 1 ? kOrderForSeveral : kOrderForOne) {
    for (const auto& [variable, value] : point) known_.emplace(variable, constant(number_of(value)));
  }

  Series of(const Expr& value) {
    const Series top = of(value.numerator());
    return value.is_polynomial() ? top : times(top, raised(of(value.denominator()), -1));
  }

 private:
  static Number number_of(const Rational& value) {
    const auto top = value.numerator().to_long();
    const auto bottom = value.denominator().to_long();
    if (top && bottom) return rounded(static_cast<double>(*top) / static_cast<double>(*bottom));
    const auto near = to_double(value);
    if (!near || *near == 0) throw TooLarge("a number is beyond the range of a double");
    return rounded(*near);
  }
  [[nodiscard]] Series constant(Number value) const {
    Series result(order_);
    result[0] = {value};
    return result;
  }
  static Number start(const Series& series) { return series[0].empty() ? Number() : series[0][0]; }
  static Number unit_start(const Series& series) {
    const Number first = start(series);
    if (!(std::abs(first.value) > 1e6 * first.error)) throw Unsupported("a constant term may be 0");
    return first;
  }
  static Number inverse(Number a) { return rounded(1 / a.value, 2 * a.error / (a.value * a.value)); }

  void spend() const {
    const std::size_t width = indeterminates_.size() > 1 ? order_ : 1;
    Budget::spend(1 + static_cast<long>(order_ * order_ * width) / kOperationsPerWork);
  }

  [[nodiscard]] Series times(const Series& a, const Series& b) const {
    spend();
    Series result(order_);
    for (std::size_t i = 0; i < order_; ++i) {
      for (std::size_t j = 0; i + j < order_; ++j) add_product(result[i + j], a[i], b[j], {1, 0});
    }
    return result;
  }

  /// The series F with F(0) = first and F[n] = the sum of weight(n, k)*scale*a[k]*F[n - k] over k >= 1.
  [[nodiscard]] Series recurrent(const Series& a, Number first, Number scale, auto weight) const {
    spend();
    Series result = constant(first);
    for (std::size_t n = 1; n < order_; ++n) {
      for (std::size_t k = 1; k <= n; ++k) {
        const double share = weight(static_cast<double>(k) / static_cast<double>(n));
        add_product(result[n], a[k], result[n - k], scale * Number{share, kRounding * (1 + std::abs(share))});
      }
    }
    return result;
  }

  [[nodiscard]] Series raised(const Series& base, double exponent) const {
    if (exponent >= 0 && exponent == std::round(exponent)) {
      if (exponent < 2) return exponent == 0 ? constant(rounded(1)) : base;
      const Series half = raised(base, std::floor(exponent / 2));
      return std::fmod(exponent, 2) == 0 ? times(half, half) : times(times(half, half), base);
    }
    const Number first = unit_start(base);
    const double value = std::pow(first.value, exponent);
    return recurrent(base, rounded(value, 2 * std::abs(exponent * value * first.error / first.value)),
                     inverse(first), [&](double share) { return (exponent + 1) * share - 1; });
  }

  [[nodiscard]] Series logarithm(Series a) const {
    const Number first = unit_start(a);
    const Series reciprocal = raised(a, -1);
    const auto scale = [](Part& part, double factor) {
      for (Number& number : part) number = number * Number{factor, 0};
    };
    for (std::size_t n = 0; n < order_; ++n) scale(a[n], static_cast<double>(n));
    Series result = times(a, reciprocal);
    for (std::size_t n = 1; n < order_; ++n) scale(result[n], 1 / static_cast<double>(n));
    result[0] = {rounded(std::log(first.value), 2 * first.error / first.value)};
    return result;
  }

  double count_of(const Expr& value) {
    const double count = std::round(start(of(value)).value);
    if (!(std::abs(count) <= kMaxCount)) throw TooLarge("a count is too large");
    return count;
  }

  Series over_range(Symbol atom) {
    const bool is_sum = atom.kind() == Kind::Sum;
    Series result = constant(rounded(is_sum ? 0 : 1));
    const auto count = static_cast<long>(count_of(atom.args()[1]));
    for (long index = 0; index < count; ++index) {
      Expander inner = *this;
      std::erase_if(inner.known_, [](const auto& entry) { return entry.first.is_atom(); });
      inner.known_[atom.bound()] = constant(number_of(index));
      const Series term = inner.of(atom.args()[0]);
      if (!is_sum) result = times(result, term);
      for (std::size_t n = 0; is_sum && n < order_; ++n) add_product(result[n], term[n], {{1, 0}}, {1, 0});
    }
    return result;
  }

  Series expand(Symbol symbol) {
    if (!symbol.is_atom() || symbol.kind() == Kind::Fix ||
        (symbol.kind() == Kind::Sum && symbol.args().size() == 1))
      throw Unsupported("no expansion in floating point");
    if (symbol.kind() == Kind::Sum || symbol.kind() == Kind::Product) return over_range(symbol);
    const Expr& argument = symbol.args()[0];
    if (symbol.kind() == Kind::Factorial) return constant(rounded(std::tgamma(count_of(argument) + 1)));
    const Series inner = of(argument);
    if (symbol.kind() == Kind::Power) return raised(inner, count_of(symbol.args()[1]));
    if (symbol.kind() == Kind::Sqrt) return raised(inner, 0.5);
    if (symbol.kind() == Kind::Log) return logarithm(inner);
    const double first = std::exp(start(inner).value);
    return recurrent(inner, rounded(first, 2 * first * start(inner).error), {1, 0},
                     [](double share) { return share; });
  }

  Series of(const Poly& poly) {
    std::map<std::vector<std::pair<Symbol, long>>, Series> groups;
    for (Poly::Term& term : poly.terms()) {
      std::size_t degree = 0;
      std::size_t slope = 0;
      std::erase_if(term.powers, [&](const std::pair<Symbol, long>& power) {
        const auto index = static_cast<std::size_t>(std::ranges::find(indeterminates_, power.first) -
                                                    indeterminates_.begin());
        if (index == indeterminates_.size()) return false;
        const std::size_t exponent = std::min(order_, static_cast<std::size_t>(power.second));
        degree += exponent;
        slope += exponent * (index % kMaxSlopes);
        return true;
      });
      if (degree >= order_) continue;
      Part single(slope + 1);
      single[slope] = number_of(term.coefficient);
      add_product(groups.try_emplace(term.powers, order_).first->second[degree], single, {{1, 0}}, {1, 0});
    }
    Series sum(order_);
    for (auto& [powers, product] : groups) {
      for (const auto& [symbol, exponent] : powers) {
        if (!known_.contains(symbol)) known_.emplace(symbol, expand(symbol));
        product = times(product, raised(known_.at(symbol), static_cast<double>(exponent)));
      }
      for (std::size_t n = 0; n < order_; ++n) add_product(sum[n], product[n], {{1, 0}}, {1, 0});
    }
    return sum;
  }

  std::vector<Symbol> indeterminates_;
  std::size_t order_;
  std::map<Symbol, Series> known_;
};

}  // namespace

std::optional<Glance> glance_at(const Expr& series, const Point& point) {
  const auto is_monomial = [](Symbol symbol) { return symbol.is_monomial(); };
  const Poly shift =
      series.is_zero() ? 1 : series.numerator().monomial_content().collect(is_monomial).front().first;
  const Expr rest = shift.is_one() ? series : series / shift;
  Series parts;
  try {
    parts = Expander(rest.indeterminates(), point).of(rest);
  } catch (const Unsupported&) {
    return std::nullopt;
  }
  Glance glance;
  for (std::size_t n = 0; n < parts.size(); ++n) {
    if (std::ranges::none_of(parts[n], [](Number number) { return number.value < -2 * number.error; }))
      continue;
    glance = {static_cast<long>(n) + 1 + shift.total_degree(), 3 * n < 2 * parts.size()};
  }
  return glance;
}

}  // namespace pgf
