#include "certificates/latex/formulas.hpp"

#include <algorithm>
#include <utility>

namespace pgf::latex {
namespace {

using Kind = Symbol::Kind;

constexpr long kMaxSizeToFactor = 200;
constexpr long kMaxSizeToPrint = 400;
constexpr long kMaxFoldedExponent = 64;
constexpr long kMaxBitsToFactor = 4096;

std::optional<Symbol> as_symbol(const Poly& poly) {
  if (poly.symbols().size() != 1 || poly != Poly(poly.symbols()[0])) return std::nullopt;
  return poly.symbols()[0];
}

/// Whether a power with this exponent belongs below the line.
bool is_falling(const Poly& exponent) {
  const Poly varying = exponent.is_constant() ? exponent : exponent - exponent.constant_term();
  return std::ranges::all_of(varying.terms(), [](const Poly::Term& term) { return term.coefficient < 0; });
}

/// A long number is written as a product of prime powers if that is much shorter.
Math whole_number(const Rational& value) {
  Math digits = number(value.str());
  if (value.bits() < 40 || value.bits() > kMaxBitsToFactor) return digits;
  std::vector<Math> powers;
  for (const auto& [prime, count] : value.factors())
    powers.push_back(raised(number(prime.str()), number(std::to_string(count))));
  return product(powers).width < digits.width * 0.6 ? product(powers) : digits;
}

/// Numbers, parameters and variables come first, then the indeterminates, then brackets and functions.
int place_of(const Poly& base) {
  if (base.is_constant()) return 0;
  const auto plain = as_symbol(base);
  if (plain && plain->kind() >= Kind::Sum) return 5;
  if (base.is_scalar()) return plain && !plain->is_atom() ? 1 : 2;
  return plain && !plain->is_atom() ? 3 : 4;
}

void collect_lets(const Term& term, std::vector<const Term*>& lets) {
  const auto is_known = [&](const Term* known) { return known->args[0] == term.args[0]; };
  if (term.op == Op::Let && std::ranges::any_of(lets, is_known)) return;
  for (const TermPtr& part : term.args) collect_lets(*part, lets);
  if (term.op == Op::Let) lets.push_back(&term);
}

}  // namespace

std::vector<const Term*> lets_of(const Invariant& invariant) {
  std::vector<const Term*> lets;
  if (invariant.post) collect_lets(*invariant.post, lets);
  for (const Case& entry : invariant.cases) {
    collect_lets(*entry.guard, lets);
    collect_lets(*entry.value, lets);
  }
  return lets;
}

Letters::Letters(const Problem& problem) {
  for (const Variable& variable : problem.variables) taken_.insert({variable.name, variable.indeterminate});
  for (const Parameter& parameter : problem.parameters) taken_.insert(parameter.name);
  for (const Loop& loop : problem.loops) {
    if (!loop.invariant) continue;
    for (const Term* let : lets_of(*loop.invariant)) taken_.insert(let->text);
  }
}

Math Letters::take(const std::string& candidates) {
  for (const char letter : candidates) {
    // Our letters get numbers for the loops, and the user's f2 is printed the same way.
    const auto next = taken_.lower_bound({letter, '0'});
    const bool is_numbered = next != taken_.end() && *next < std::string{letter, '9' + 1};
    if (!is_numbered && taken_.insert({letter}).second) return name({letter});
  }
  for (int index = 1;; ++index) {
    const std::string indexed = candidates[0] + std::to_string(index);
    if (taken_.insert(indexed).second) return name(indexed);
  }
}

Math Letters::take(const std::string& wanted, const std::string& candidates) {
  return taken_.insert(wanted).second ? name(wanted) : take(candidates);
}

/// unit * exp(logarithm) * each base to its exponent
struct Formulas::Product {
  Rational unit = 1;
  Expr logarithm;
  std::map<Poly, Poly> powers;

  void multiply(const Poly& base, const Poly& exponent) {
    if ((powers[base] = powers[base] + exponent).is_zero()) powers.erase(base);
  }

  /// 3^x / 2^(2x - 2) / 3 becomes (3/4)^(x - 1).
  void gather_numbers() {
    std::map<Poly, std::vector<std::pair<Rational, Rational>>> by_direction;
    for (const auto& [base, exponent] : std::map(powers)) {
      const Poly varying = exponent - exponent.constant_term();
      const Rational multiple = varying.is_zero() ? 1 : varying.content() * (is_falling(varying) ? -1 : 1);
      const Rational& offset = exponent.constant_term();
      if (!base.is_constant() || !multiple.is_integer() || !offset.is_integer() ||
          std::max(multiple.abs(), offset.abs()) > kMaxFoldedExponent) {
        continue;
      }
      unit = unit * base.constant_term().pow(*offset.to_long());
      by_direction[varying * (Rational(1) / multiple)].emplace_back(base.constant_term(), multiple);
      powers.erase(base);
    }
    for (const auto& [direction, parts] : by_direction) {
      Rational base = 1;
      for (const auto& [prime, multiple] : parts) base = base * prime.pow(*multiple.to_long());
      long offset = -4;
      while (offset <= 4 && base.pow(offset).abs() != unit.abs()) ++offset;
      if (offset > 4 || base.abs().is_one()) offset = 0;
      unit = unit / base.pow(offset);
      multiply(base, direction + offset);
    }
  }

  /// (1 - C)(1 + C) becomes 1 - C^2, which is shorter. With `always`, so does any product of series.
  void gather_sums(long exponent, bool always) {
    Poly whole = 1;
    long terms = 0;
    std::vector<Poly> bases;
    for (const auto& [base, power] : powers) {
      if (base.size() < 2 || base.is_scalar() || power != Poly(exponent)) continue;
      whole = whole * base;
      terms += base.size();
      bases.push_back(base);
    }
    const auto is_unit = [](const Poly::Term& term) { return term.coefficient.abs().is_one(); };
    if (bases.size() < 2) return;
    if (!always &&
        (whole.size() >= terms || (whole.size() > 2 && !std::ranges::all_of(whole.terms(), is_unit))))
      return;
    for (const Poly& base : bases) powers.erase(base);
    multiply(whole, exponent);
  }
};

Formulas::Formulas(Letters letters, const Context* context)
    : letters_(std::move(letters)),
      context_(context),
      coordinates_(context ? Coordinates(*context) : Coordinates()) {}

Formulas Formulas::flat() const {
  Formulas result = *this;
  result.flat_ = true;
  return result;
}

Formulas Formulas::binding(Symbol variable, const std::string& candidates) const {
  Formulas result = *this;
  result.bound_.insert_or_assign(variable, result.letters_.take(candidates));
  return result;
}

Math Formulas::of(const Expr& value) const {
  if (value.is_zero()) return number("0");
  if (value.numerator().size() + value.denominator().size() > kMaxSizeToPrint) return symbol("\\dots", 1e6);
  // c + (x + 1)/2 reads better than (2c + x + 1)/2.
  if (value.is_polynomial() && std::ranges::all_of(value.symbols(), &Symbol::is_natural) &&
      std::ranges::none_of(value.symbols(), &Symbol::is_atom)) {
    const Poly poly = coordinates_.in_user_names(value.numerator());
    Poly whole;
    for (const Poly::Term& term : poly.terms())
      if (term.coefficient.is_integer() && !term.powers.empty()) whole = whole + Poly(term);
    if (!whole.is_zero() && !poly.content().is_integer())
      return sum({of(factored(whole)), of(factored(poly - whole))});
  }
  return of(factored(value));
}

Math Formulas::with_coefficients(const Expr& value) const {
  Formulas copy = *this;
  copy.keeps_series_ = true;
  return copy.of(value);
}

bool Formulas::is_upside_down(const Poly& factor) const {
  if (!factor.is_scalar() || factor.size() == 1) return false;
  if (context_ != nullptr) {
    const Poly here = coordinates_.in_case_names(factor);
    if (context_->is_evident(Constraint(here))) return false;
    if (context_->is_evident(Constraint(-here))) return true;
  }
  return std::ranges::all_of(factor.symbols(), &Symbol::is_natural) && is_falling(factor);
}

Formulas::Product Formulas::factored(const Expr& value) const {
  Product result;
  for (const long side : {1, -1}) {
    const Poly poly = coordinates_.in_user_names(side > 0 ? value.numerator() : value.denominator());
    const Factorisation parts =
        poly.size() <= kMaxSizeToFactor ? poly.factor() : Factorisation{1, {{poly, 1}}};
    result.unit = result.unit * parts.unit.pow(side);
    for (const auto& [factor, count] : parts.factors) {
      const auto atom = as_symbol(factor);
      if (atom && atom->kind() == Kind::Power) {
        result.multiply(coordinates_.in_user_names(atom->args()[0].numerator()),
                        coordinates_.in_user_names(atom->args()[1].numerator()) * (side * count));
      } else if (atom && atom->kind() == Kind::Exp) {
        result.logarithm = result.logarithm + atom->args()[0] * (side * count);
      } else {
        const bool flips = is_upside_down(factor);
        result.multiply(flips ? -factor : factor, side * count);
        if (flips && count % 2 != 0) result.unit = -result.unit;
      }
    }
  }
  result.gather_numbers();
  result.gather_sums(1, keeps_series_);
  result.gather_sums(-1, false);
  // -(1 - C) is C - 1, while -(1 - p)*C stays as it is.
  if (result.unit < 0 && result.powers.size() == 1 && result.logarithm.is_zero()) {
    const auto [base, exponent] = *result.powers.begin();
    if (exponent.is_one() && base.size() > 1) return {-result.unit, {}, {{-base, 1}}};
  }
  return result;
}

Math Formulas::of(const Product& parts) const {
  std::vector<std::pair<Poly, Poly>> powers(parts.powers.begin(), parts.powers.end());
  std::ranges::stable_sort(powers, {}, [](const auto& entry) { return place_of(entry.first); });
  const Expr& logarithm = parts.logarithm;
  // (e - 2)/e reads better as 1 - 2/e.
  if (logarithm.constant().value_or(0) < 0 && powers.size() == 1 && powers[0].first.size() > 1 &&
      powers[0].second.is_one()) {
    std::vector<Math> terms;
    for (const Poly::Term& term : powers[0].first.terms()) {
      Product part = factored(Poly(term) * parts.unit);
      part.logarithm = part.logarithm + logarithm;
      terms.push_back(of(part));
    }
    std::ranges::stable_sort(terms, {}, &Math::negative);
    return sum(terms);
  }
  std::vector<Math> front;
  std::vector<Math> top{whole_number(parts.unit.numerator().abs())};
  std::vector<Math> bottom{whole_number(parts.unit.denominator())};
  const bool is_fraction =
      std::ranges::any_of(powers, [](const auto& entry) { return is_falling(entry.second); });
  for (const auto& [base, exponent] : powers) {
    const auto plain = as_symbol(base);
    const bool below = is_falling(exponent);
    const Math lower = plain ? of_symbol(*plain) : (base.is_constant() ? of(base) : of_sum(base));
    const bool is_shift = is_fraction && !exponent.is_constant() && !below &&
                          (place_of(base) == 3 || lower.level == Math::Level::Fraction);
    (below ? bottom : (is_shift ? front : top))
        .push_back(raised(lower, flat().of(below ? -exponent : exponent)));
  }
  if (!logarithm.is_zero()) {
    const bool below = logarithm.constant().value_or(0) < 0;
    (below ? bottom : top)
        .push_back(raised(symbol("\\mathrm{e}"), flat().of(below ? -logarithm : logarithm)));
  }
  const bool is_series =
      std::ranges::any_of(powers, [](const auto& entry) { return !entry.first.is_scalar(); });
  if (bottom.size() == 1 && !flat_ && (is_series || product(top).height > 0 || product(top).width > 12)) {
    front = top;
    front[0] = fraction(top[0], bottom[0]);
  } else if (product(top).is("1") && product(front).tex.find("frac") == std::string::npos) {
    front = {fraction(product(front), product(bottom), flat_)};
  } else {
    front.push_back(fraction(product(top), product(bottom), flat_));
  }
  return parts.unit < 0 ? negated(product(front)) : product(front);
}

/// Series read from the constant term up, and formulas in the state from the leading term down.
Math Formulas::of_sum(const Poly& poly) const {
  std::vector<Math> terms;
  const auto groups = poly.collect([](Symbol part) { return !part.is_scalar() || part.is_atom(); });
  if (groups.size() > 1) {
    for (const auto& [monomial, coefficient] : groups) terms.push_back(of(monomial * coefficient));
  } else {
    std::vector<Poly::Term> plain = poly.terms();
    std::ranges::reverse(plain);
    const long order = std::ranges::all_of(poly.symbols(), &Symbol::is_natural) ? -1 : 1;
    std::ranges::stable_sort(plain, {},
                             [&](const Poly::Term& term) { return order * Poly(term).total_degree(); });
    for (const Poly::Term& term : plain) terms.push_back(of(Poly(term)));
  }
  const auto positive = std::ranges::find(terms, false, &Math::negative);
  if (positive != terms.end()) std::rotate(terms.begin(), positive, positive + 1);
  return sum(terms);
}

Math Formulas::of_symbol(Symbol value) const {
  if (const auto letter = bound_.find(value); letter != bound_.end()) return letter->second;
  if (!value.is_atom()) return name(value.name());
  const std::vector<Expr>& args = value.args();
  if (value.kind() == Kind::Sqrt)
    return root(args[0].is_constant() ? of(args[0])
                                      : of_sum(coordinates_.in_user_names(args[0].numerator())));
  if (value.kind() == Kind::Log) return call(symbol("\\log", 1.3), {of(args[0])});
  if (value.kind() == Kind::Factorial) return factorial(of(args[0]));
  if (value.kind() < Kind::Sum) return bracketed(of(Expr(value)));
  const Formulas inner = binding(value.bound(), value.kind() == Kind::Fix ? "TUW" : "kjil");
  const Math letter = inner.of_symbol(value.bound());
  if (value.kind() == Kind::Fix) return least_solution(letter, inner.of(args[0]));
  return big_operator(value.kind() == Kind::Sum ? "\\sum" : "\\prod", related(letter, "=", number("0")),
                      args.size() > 1 ? flat().of(args[1] - 1) : symbol("\\infty"), inner.of(args[0]));
}

}  // namespace pgf::latex
