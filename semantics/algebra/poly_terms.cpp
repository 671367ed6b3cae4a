// Building polynomials from terms, and taking them apart.
#include <algorithm>

#include "semantics/algebra/failure.hpp"
#include "semantics/algebra/poly_body.hpp"

namespace pgf {

Poly::Poly(Symbol symbol) {
  Body body({symbol});
  fmpq_mpoly_gen(body.get(), 0, body.ring());
  body_ = std::make_shared<const Body>(std::move(body));
}

Poly::Poly(const Term& term) : constant_(term.coefficient) {
  if (term.powers.empty() || constant_.is_zero()) return;
  std::map<Symbol, ulong, std::greater<>> powers;
  for (const auto& [symbol, exponent] : term.powers) powers[symbol] += exponent;
  std::vector<Symbol> symbols;
  std::vector<ulong> exponents;
  for (const auto& [symbol, exponent] : powers) {
    symbols.push_back(symbol);
    exponents.push_back(exponent);
  }
  Body body(std::move(symbols));
  fmpq_mpoly_set_coeff_fmpq_ui(body.get(), raw(term.coefficient), exponents.data(), body.ring());
  *this = std::move(body).finish();
}

const std::vector<Symbol>& Poly::symbols() const {
  static const std::vector<Symbol> none;
  return body_ ? body_->symbols() : none;
}

bool Poly::depends_on(Symbol variable) const {
  return std::ranges::any_of(symbols(), [&](Symbol symbol) { return symbol.depends_on(variable); });
}

bool Poly::is_scalar() const { return std::ranges::all_of(symbols(), &Symbol::is_scalar); }

long Poly::size() const {
  if (body_) return body_->size();
  return is_zero() ? 0 : 1;
}

long Poly::degree(Symbol symbol) const {
  const auto position = body_ ? body_->position(symbol) : std::nullopt;
  return position ? body_->degree(*position) : 0;
}

long Poly::total_degree() const {
  if (!body_) return 0;
  if (fmpq_mpoly_total_degree_fits_si(body_->get(), body_->ring()) == 0)
    throw TooLarge("a degree exceeds 2^63");
  return fmpq_mpoly_total_degree_si(body_->get(), body_->ring());
}

std::vector<Poly::Term> Poly::terms() const {
  if (!body_) return is_zero() ? std::vector<Term>{} : std::vector<Term>{{constant_, {}}};
  Budget::spend(size());
  std::vector<Term> result(size());
  std::vector<ulong> exponents;
  for (long i = 0; i < size(); ++i) {
    fmpq_mpoly_get_term_coeff_fmpq(raw(result[i].coefficient), body_->get(), i, body_->ring());
    body_->read_exponents(i, exponents);
    for (std::size_t j = 0; j < exponents.size(); ++j) {
      if (exponents[j] != 0) result[i].powers.emplace_back(symbols()[j], static_cast<long>(exponents[j]));
    }
  }
  return result;
}

Rational Poly::last_coefficient() const {
  if (!body_) return constant_;
  Rational result;
  fmpq_mpoly_get_term_coeff_fmpq(raw(result), body_->get(), size() - 1, body_->ring());
  return result;
}

bool Poly::has_negative_coefficient() const {
  if (!body_) return constant_.sign() < 0;
  const fmpq_mpoly_struct* value = body_->get();
  return std::any_of(value->zpoly->coeffs, value->zpoly->coeffs + size(),
                     [&](const fmpz& number) { return fmpz_sgn(&number) != fmpq_sgn(value->content); });
}

std::vector<Rational> Poly::ratios_to(const Poly& other) const {
  std::vector<Rational> ratios;
  if (!other.body_) return ratios;
  Budget::spend(other.size());
  const Operands in(*this, other);
  std::vector<ulong> exponents(in.result.symbols().size());
  for (long term = 0; term < other.size() - (other.constant_.is_zero() ? 0 : 1); ++term) {
    Rational ours;
    Rational theirs;
    fmpq_mpoly_get_term_exp_ui(exponents.data(), in.b, term, in.result.ring());
    fmpq_mpoly_get_coeff_fmpq_ui(raw(ours), in.a, exponents.data(), in.result.ring());
    fmpq_mpoly_get_term_coeff_fmpq(raw(theirs), in.b, term, in.result.ring());
    ratios.push_back(ours / theirs);
  }
  return ratios;
}

Rational Poly::content() const {
  if (!body_) return constant_.abs();
  Rational result;
  fmpq_mpoly_content(raw(result), body_->get(), body_->ring());
  return result;
}

Poly Poly::monomial_content() const {
  if (!body_ || !constant_.is_zero()) return 1;
  Body result(symbols());
  fmpq_mpoly_term_content(result.get(), body_->get(), body_->ring());
  return std::move(result).finish();
}

std::vector<std::pair<Poly, Poly>> Poly::collect(const std::function<bool(Symbol)>& chosen) const {
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i < symbols().size(); ++i) {
    if (chosen(symbols()[i])) positions.push_back(i);
  }
  if (is_zero()) return {};
  if (positions.empty()) return {{1, *this}};
  std::map<std::vector<ulong>, Body> groups;
  std::vector<ulong> exponents;
  std::vector<ulong> key(positions.size());
  for (long term = 0; term < size(); ++term) {
    body_->read_exponents(term, exponents);
    for (std::size_t i = 0; i < positions.size(); ++i) key[i] = std::exchange(exponents[positions[i]], 0);
    groups.try_emplace(key, symbols()).first->second.push(*body_, term, exponents);
  }
  std::vector<std::pair<Poly, Poly>> result;
  for (auto& [powers, group] : groups) {
    Term monomial{1, {}};
    for (std::size_t i = 0; i < positions.size(); ++i) {
      if (powers[i] != 0) monomial.powers.emplace_back(symbols()[positions[i]], static_cast<long>(powers[i]));
    }
    group.normalise();
    result.emplace_back(Poly(monomial), std::move(group).finish());
  }
  return result;
}

std::map<long, Poly> Poly::coefficients(Symbol symbol) const {
  std::map<long, Poly> result;
  if (symbols().size() == 1 && symbols()[0] == symbol) {
    for (Term& term : terms())
      result.emplace(term.powers.empty() ? 0 : term.powers[0].second, term.coefficient);
    return result;
  }
  for (auto& [monomial, coefficient] : collect([&](Symbol other) { return other == symbol; })) {
    result.emplace(monomial.degree(symbol), std::move(coefficient));
  }
  return result;
}

Poly Poly::coefficient(Symbol symbol, long exponent) const {
  if (exponent > degree(symbol)) return 0;
  return map_exponents(symbol, [&](long old) { return old == exponent ? 0 : -1; });
}

Poly Poly::truncate(Symbol symbol, long order) const {
  if (order <= 0) return 0;
  if (degree(symbol) < order) return *this;
  return map_exponents(symbol, [&](long old) { return old < order ? old : -1; });
}

Poly Poly::map_exponents(Symbol symbol, const std::function<long(long)>& change) const {
  const auto position = body_ ? body_->position(symbol) : std::nullopt;
  if (!position) return change(0) < 0 ? Poly() : *this * Poly(symbol).pow(change(0));
  Body result(symbols());
  std::vector<ulong> exponents;
  for (long term = 0; term < size(); ++term) {
    body_->read_exponents(term, exponents);
    const long changed = change(static_cast<long>(exponents[*position]));
    if (changed < 0) continue;
    exponents[*position] = changed;
    result.push(*body_, term, exponents);
  }
  result.normalise();
  return std::move(result).finish();
}

Poly Poly::replace(Symbol symbol, const Poly& value) const {
  if (degree(symbol) == 0) return *this;
  if (value.is_one()) return map_exponents(symbol, [](long) { return 0; });
  std::vector<Poly> parts;
  for (const auto& [exponent, coefficient] : coefficients(symbol))
    parts.push_back(coefficient * value.pow(exponent));
  return sum(std::move(parts));
}

bool operator==(const Poly& a, const Poly& b) {
  if (a.constant_ != b.constant_) return false;
  if (a.body_ == b.body_) return true;
  return a.symbols() == b.symbols() && fmpq_mpoly_equal(a.body_->get(), b.body_->get(), a.body_->ring()) != 0;
}

std::strong_ordering operator<=>(const Poly& a, const Poly& b) {
  if (a.body_ == b.body_) return a.constant_ <=> b.constant_;
  if (const auto order = a.symbols() <=> b.symbols(); order != 0) return order;
  return fmpq_mpoly_cmp(a.body_->get(), b.body_->get(), a.body_->ring()) <=> 0;
}

}  // namespace pgf
