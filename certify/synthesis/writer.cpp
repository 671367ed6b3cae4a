#include "certify/synthesis/writer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "certify/synthesis/linear.hpp"

namespace pgf::synthesis {
namespace {

using Kind = Symbol::Kind;

constexpr long kMaxShift = 4;

bool is_sum(const std::string& text) {
  int depth = 0;
  for (const char c : text) {
    depth += (c == '(' ? 1 : 0) - (c == ')' ? 1 : 0);
    if (depth == 0 && (c == '+' || c == '-')) return true;
  }
  return false;
}

std::string operand(const std::string& text) {
  return text.find_first_of(" +-*/^!") == std::string::npos ? text : "(" + text + ")";
}

std::string joined(const std::vector<std::string>& parts, const char* separator, const char* neutral) {
  return parts.empty() ? neutral : fmt::format("{}", fmt::join(parts, separator));
}

std::string sum_text(std::vector<std::string> terms) {
  std::stable_partition(terms.begin(), terms.end(),
                        [](const std::string& term) { return !term.starts_with('-'); });
  std::string text;
  for (const std::string& term : terms)
    text += text.empty() ? term : (term.starts_with('-') ? " - " + term.substr(1) : " + " + term);
  return text.empty() ? "0" : text;
}

/// Makes one of two cells with the same value, if one starts where the other ends.
bool join_neighbours(std::vector<std::pair<Cell, std::string>>& cases) {
  for (auto& [cell, value] : cases) {
    for (auto next = cases.begin(); next != cases.end(); ++next) {
      const auto [own, other] = std::ranges::mismatch(cell, next->first);
      if (value != next->second || own == cell.end() || !std::equal(own + 1, cell.end(), other + 1)) continue;
      if (!own->count || own->step != other->step || own->first + own->step * *own->count != other->first)
        continue;
      own->count = other->count ? std::optional(*own->count + *other->count) : std::nullopt;
      cases.erase(next);
      return true;
    }
  }
  return false;
}

void collect_fixes(const Expr& value, std::vector<Symbol>& found) {
  for (const Symbol symbol : value.symbols()) {
    if (symbol.kind() == Kind::Fix) {
      found.push_back(symbol);
    } else if (symbol.is_atom()) {
      for (const Expr& argument : symbol.args()) collect_fixes(argument, found);
    }
  }
}

/// The remainder by a polynomial in the atom, with fractions as coefficients.
Expr remainder(Expr value, const Poly& relation, Symbol atom) {
  const long degree = relation.degree(atom);
  for (long top = value.numerator().degree(atom); top >= degree; top = value.numerator().degree(atom)) {
    const Expr leading(value.numerator().coefficient(atom, top), value.denominator());
    value = value - leading / relation.coefficient(atom, degree) * Poly(atom).pow(top - degree) * relation;
  }
  return value;
}

/// Without a root in the denominator, and as a multiple of a power of a `fix` if it is one.
Expr tidied(Expr value) {
  for (const Symbol atom : value.symbols()) {
    if (atom.kind() == Kind::Sqrt && value.denominator().degree(atom) > 0) {
      const Poly conjugate = value.denominator().replace(atom, -Poly(atom));
      const Expr tidy = (Expr(value.numerator()) * conjugate) / (Expr(value.denominator()) * conjugate);
      if (tidy.denominator().is_constant()) value = tidy;
    }
    if (atom.kind() != Kind::Fix || !atom.args()[0].is_rational_in(atom.bound())) continue;
    const Poly relation = (replaced(atom.args()[0], {{atom.bound(), atom}}) - atom).numerator();
    const Expr top = remainder(value.numerator(), relation, atom);
    for (long exponent = 0; exponent <= kMaxShift; ++exponent) {
      const Expr bottom = remainder(value.denominator() * Poly(atom).pow(exponent), relation, atom);
      if (bottom.is_zero()) break;
      const Expr ratio = top / bottom;
      const Expr tidy = ratio * Expr(atom).pow(exponent);
      const auto size = [](const Expr& e) { return e.numerator().size() + e.denominator().size(); };
      if (std::ranges::count(ratio.symbols(), atom) == 0 && size(tidy) < size(value)) return tidy;
    }
  }
  return value;
}

/// Removes a plain power of the indeterminate that is all that the formula has of it.
long take_power(Expr& value, Symbol x) {
  const long exponent = value.numerator().degree(x) - value.denominator().degree(x);
  const Expr rest = value / Expr(x).pow(exponent);
  if (rest.depends_on(x)) return 0;
  value = rest;
  return exponent;
}

}  // namespace

std::string found_name(std::size_t loop) { return fmt::format("found-{}.inv", loop + 1); }

std::string solved_name(const std::string& name) { return "solved " + name; }

Expr rewritten(const Expr& value, const Substitution& values) {
  Substitution images;
  for (const Symbol symbol : value.symbols()) {
    if (values.contains(symbol)) {
      images.emplace(symbol, values.at(symbol));
    } else if (symbol.is_atom()) {
      std::vector<Expr> args;
      for (const Expr& argument : symbol.args()) args.push_back(rewritten(argument, values));
      const auto bound = symbol.kind() >= Kind::Sum ? std::optional(symbol.bound()) : std::nullopt;
      images.emplace(symbol, Symbol::atom(symbol.kind(), std::move(args), bound));
    }
  }
  return replaced(value, images);
}

std::string Writer::definition(Symbol fix, const std::string& name) const {
  const Expr& right_side = fix.args()[0];
  const Symbol t = fix.bound();
  const Poly equation = (right_side - t).numerator() * (Rational(1) / (right_side - t).numerator().content());
  if (!style_.radicals || !right_side.is_rational_in(t) || equation.degree(t) != 2) {
    const Expr named = rewritten(right_side, {{t, Symbol::variable(Kind::Indeterminate, name)}});
    return fmt::format("fix({}, {})", name, model_->show(named));
  }
  // a*T^2 - b*T + c = 0. Dividing by a would leave out the parameter values at which it is 0.
  const Poly a = equation.coefficient(t, 2);
  const Poly b = -equation.coefficient(t, 1);
  const Poly c = equation.coefficient(t, 0);
  const Rational size = (b * b - 4 * a * c).content();
  Rational scale = 1;
  for (const auto& [prime, exponent] : size.factors()) scale = scale * prime.pow(exponent / 2);
  scale = gcd(scale, gcd(b.content(), 2 * a.content()));
  const Expr radicand = Expr(b * b - 4 * a * c) / (scale * scale);
  const std::string root = model_->show(Symbol::atom(Kind::Sqrt, {radicand}));
  const std::string middle = model_->show(Expr(b) / scale);
  if (std::ranges::any_of(a.symbols(), &Symbol::is_scalar) || a.size() > 1)
    return fmt::format("{}/({} + {})", operand(model_->show(Expr(2 * c) / scale)), middle, root);
  const Expr divisor = Expr(2 * a) / scale;
  if (divisor.is_one()) return fmt::format("{} - {}", middle, root);
  return fmt::format("({} - {})/{}", middle, root, operand(model_->show(divisor)));
}

std::string Writer::unused_name(const std::string& stem) const {
  const Problem& problem = model_->problem();
  for (int number = 1;; ++number) {
    std::string name = stem + (number == 1 ? "" : std::to_string(number));
    const auto has = [&](const auto& items, auto member) {
      return std::ranges::count(items, name, member) > 0;
    };
    if (!has(problem.variables, &Variable::name) && !has(problem.variables, &Variable::indeterminate) &&
        !has(problem.parameters, &Parameter::name) && !has(problem.constants, &Constant::name) &&
        !has(lets_, &std::pair<std::string, std::string>::first)) {
      return name;
    }
  }
}

Symbol Writer::define(const std::string& stem, const std::string& text) {
  return Symbol::variable(Kind::Indeterminate, lets_.emplace_back(unused_name(stem), text).first);
}

std::string Writer::show(const Expr& value) {
  std::vector<Symbol> fixes;
  collect_fixes(value, fixes);
  for (const Symbol fix : fixes) {
    if (!names_.contains(fix)) names_.emplace(fix, define("T", definition(fix, unused_name("T"))));
  }
  return model_->show(fixes.empty() ? value : rewritten(value, names_));
}

// The shortest way to write it that divides by nothing new.
Writer::Power Writer::shifted(const Expr& base, const Expr& factor, const Expr& block) const {
  const Expr whole = tidied(factor);
  Power best{whole, tidied(base), 0};
  const auto length = [&](const Power& power) {
    return model_->spell(power.coefficient).size() + model_->spell(block + power.shift).size();
  };
  for (long shift = 1; shift <= kMaxShift && !base.is_zero() && !base.is_one(); ++shift) {
    const Power candidate{tidied(whole / base.pow(shift)), best.base, shift};
    if (whole.denominator().divided_by(candidate.coefficient.denominator()) &&
        length(candidate) <= length(best))
      best = candidate;
  }
  return best;
}

std::string Writer::term_text(State exponents, Power power, const Substitution& indices, const Expr& block) {
  const Expr count = block + power.shift;
  std::vector<std::string> factors;
  for (std::size_t v = 0; v < exponents.size(); ++v) {
    const Symbol x = model_->indeterminates()[v];
    Expr exponent = replace(exponents[v], indices);
    if (!power.base.is_zero()) exponent = exponent + count * take_power(power.base, x);
    exponent = exponent + take_power(power.coefficient, x);
    if (exponent.is_zero()) continue;
    factors.push_back(x.name() + (exponent.is_one() ? "" : "^" + operand(model_->show(exponent))));
  }
  std::string text = show(rewritten(power.coefficient, indices));
  const bool is_negative = text.starts_with('-') && !is_sum(text.substr(1));
  if (is_negative) text.erase(0, 1);
  if (text.starts_with("1/") && !is_sum(text) && !factors.empty()) {
    factors.back() += text.substr(1);
  } else if (text != "1") {
    factors.push_back(is_sum(text) ? "(" + text + ")" : text);
  }
  if (!power.base.is_one()) factors.push_back(operand(show(power.base)) + "^" + operand(model_->show(count)));
  return (is_negative ? "-" : "") + joined(factors, " * ", "1");
}

void Writer::add(const std::string& provided, const Solved& solved) {
  const Sites& sites = solved.sites;
  const std::vector<Node>& nodes = solved.nodes;
  const std::vector<Values> values =
      style_.stepwise ? with_unknowns(solved.open, in_steps(solved)) : solved.values;
  const Grid& grid = sites.grid;
  std::vector<std::pair<Cell, std::string>> cases;
  for (const Site& site : sites.sites) {
    if (site.is_final) continue;
    const Substitution indices = grid.indices_in(site.cell);
    const Expr block = site.block ? Expr() : indices.at(grid.axes()[grid.level()->axis].index);
    std::vector<std::string> terms;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (nodes[i].mode != site.mode) continue;
      if (!site.block) {
        for (const auto& [base, factor] : values[i].tail)
          terms.push_back(term_text(nodes[i].exponents, shifted(base, factor, block), indices, block));
      } else if (const auto value = values[i].blocks.find(*site.block);
                 value != values[i].blocks.end() && !value->second.is_zero()) {
        terms.push_back(term_text(nodes[i].exponents, {tidied(value->second)}, indices, block));
      }
    }
    cases.emplace_back(site.cell, sum_text(std::move(terms)));
  }
  while (join_neighbours(cases)) {
  }
  for (const auto& [cell, value] : cases) add_case(provided, grid.condition(cell), value);
}

void Writer::add_case(const std::string& provided, const std::string& states, const std::string& value) {
  std::vector<std::string> parts{provided, states};
  std::erase(parts, "");
  const std::string condition = joined(parts, " & ", "true");
  auto same = std::ranges::find_if(cases_, [&](const auto& entry) { return entry.second == value; });
  if (same == cases_.end()) same = cases_.insert(same, {{}, value});
  if (std::ranges::count(same->first, condition) == 0) same->first.push_back(condition);
}

std::string Writer::text(std::size_t loop) const {
  std::string text = fmt::format("loop {}:\n", loop + 1);
  for (const auto& [name, value] : lets_) text += fmt::format("  let {} = {}\n", name, value);
  for (const auto& [conditions, value] : cases_)
    text += fmt::format("  case {}: {}\n", fmt::join(conditions, " || "), value);
  return cases_.empty() ? text + "  otherwise: post\n" : text;
}

}  // namespace pgf::synthesis
