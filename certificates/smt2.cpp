#include "certificates/smt2.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace pgf {
namespace {

/// A comment ends at the end of its line, so it must not contain one.
std::string one_line(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' || c > '~'; }, '?');
  return text;
}

std::string numeral(const Rational& integer, bool real) {
  const std::string digits = integer.abs().str() + (real ? ".0" : "");
  return integer < 0 ? "(- " + digits + ")" : digits;
}

std::string applied(const std::string& operation, const std::vector<std::string>& arguments) {
  return arguments.size() == 1 ? arguments[0] : fmt::format("({} {})", operation, fmt::join(arguments, " "));
}

}  // namespace

// Users' names appear in comments only.
std::string to_smt2(std::vector<Constraint> constraints, const std::string& comment,
                    const std::string& status) {
  std::ranges::stable_sort(constraints, {}, &Constraint::strict);  // The order of a certificate.
  std::map<Symbol, std::string> names;
  std::string declarations;
  bool has_integers = false;
  bool has_reals = false;
  bool nonlinear = false;
  const auto is_integer = [](Symbol symbol) { return symbol.kind() == Symbol::Kind::Natural; };
  for (const Constraint& constraint : constraints) {
    nonlinear = nonlinear || constraint.poly().total_degree() > 1;
    for (const Symbol symbol : constraint.poly().symbols()) {
      if (!names.try_emplace(symbol, "v" + std::to_string(names.size())).second) continue;
      (is_integer(symbol) ? has_integers : has_reals) = true;
      declarations += fmt::format("(declare-const {} {}) ; {}\n", names[symbol],
                                  is_integer(symbol) ? "Int" : "Real", one_line(symbol.name()));
    }
  }
  std::string assertions;
  for (const Constraint& constraint : constraints) {
    const Poly& poly = constraint.poly();
    const bool real = poly.is_constant() ? !has_integers : !std::ranges::all_of(poly.symbols(), is_integer);
    std::vector<std::string> terms;
    for (const Poly::Term& term : poly.terms()) {
      std::vector<std::string> factors;
      if (!term.coefficient.is_one() || term.powers.empty())
        factors.push_back(numeral(term.coefficient, real));
      for (const auto& [symbol, exponent] : term.powers) {
        if (exponent > 1000) throw TooLarge("a degree is too large for SMT-LIB");
        factors.insert(factors.end(), exponent,
                       real && is_integer(symbol) ? "(to_real " + names[symbol] + ")" : names[symbol]);
      }
      terms.push_back(applied("*", factors));
    }
    if (terms.empty()) terms.push_back(numeral(0, real));
    assertions += fmt::format("(assert ({} {} {}))\n", constraint.strict() ? ">" : ">=", applied("+", terms),
                              numeral(0, real));
  }
  const std::string logic = has_integers && has_reals
                                ? "ALL"
                                : fmt::format("QF_{}{}A", nonlinear ? "N" : "L", has_integers ? "I" : "R");
  return fmt::format("; {}\n(set-logic {})\n(set-info :status {})\n{}{}(check-sat)\n", one_line(comment),
                     logic, status, declarations, assertions);
}

}  // namespace pgf
