#include "semantics/wording/print.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace pgf {
namespace {

using Kind = Symbol::Kind;

constexpr long kMaxSizeToFactor = 200;

bool is_simple(const std::string& text) {
  return std::ranges::all_of(text, [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '\'' || c == '@' || c >= 0x80;
  });
}

std::string grouped(const std::string& text) { return is_simple(text) ? text : "(" + text + ")"; }

class Printer {
 public:
  explicit Printer(const Spelling& spelling) : spelling_(spelling) {}

  std::string expr(const Expr& value) {
    if (const auto number = value.constant()) return number->str();
    if (spelling_.for_reading && value.numerator().size() + value.denominator().size() <= kMaxSizeToFactor) {
      return factored(value);
    }
    if (value.is_polynomial()) return poly(value.numerator());
    const Poly scale = Rational(1) / value.denominator().content();
    return grouped(poly(value.numerator() * scale)) + "/" + grouped(poly(value.denominator() * scale));
  }

  std::string atom(Kind kind, const std::vector<Expr>& args, std::optional<Symbol> bound) {
    switch (kind) {
      case Kind::Power:
        return grouped(plain(args[0])) + "^" + grouped(expr(args[1]));
      case Kind::Factorial:
        return grouped(plain(args[0])) + "!";
      case Kind::Sqrt:
        return call("sqrt", plain(args[0]));
      case Kind::Exp:
        return args[0].is_one() && !spelling_.taken.contains("e") ? "e" : call("exp", expr(args[0]));
      case Kind::Log:
        return call("log", plain(args[0]));
      default:
        return binder(kind, args, bound.value());
    }
  }

 private:
  using Powers = std::vector<std::pair<Poly, long>>;

  [[nodiscard]] std::string builtin(const std::string& name) const {
    return spelling_.taken.contains(name) && !spelling_.for_reading ? "'" + name : name;
  }

  [[nodiscard]] std::string call(const std::string& name, const std::string& arguments) const {
    return builtin(name) + "(" + arguments + ")";
  }

  std::string plain(const Expr& value) {
    return value.is_polynomial() ? poly(value.numerator()) : expr(value);
  }

  std::string binder(Kind kind, const std::vector<Expr>& args, Symbol bound) {
    const std::string last = args.size() > 1 ? plain(args[1] - 1) : builtin("inf");
    const auto outer = renamed_;
    if (spelling_.for_reading) renamed_[bound] = unused_name(kind == Kind::Fix ? "T" : "k", args[0]);
    const std::string name = symbol(bound);
    const std::string body = kind == Kind::Fix ? plain(args[0]) : expr(args[0]);
    renamed_ = outer;
    if (kind == Kind::Fix) return call("fix", name + ", " + body);
    return call(kind == Kind::Sum ? "sum" : "prod", fmt::format("{}, 0, {}, {}", name, last, body));
  }

  std::string unused_name(const std::string& stem, const Expr& body) {
    std::set<std::string> used = spelling_.taken;
    for (const Symbol variable : body.variables()) used.insert(symbol(variable));
    std::string name = stem;
    for (int i = 1; used.contains(name); ++i) name = stem + std::to_string(i);
    return name;
  }

  std::string symbol(Symbol value) {
    if (!value.is_atom()) return renamed_.contains(value) ? renamed_.at(value) : value.name();
    if (!spelling_.for_reading && spelling_.taken.empty()) return value.name();
    const bool binds = value.kind() >= Kind::Sum;
    return atom(value.kind(), value.args(), binds ? std::optional(value.bound()) : std::nullopt);
  }

  std::string power(const Poly& base, long exponent) {
    if (base.size() > 1) return grouped(poly(base)) + (exponent == 1 ? "" : "^" + std::to_string(exponent));
    const Symbol value = base.symbols().front();
    if (exponent == 1) return symbol(value);
    if (value.kind() == Kind::Power)
      return atom(Kind::Power, {value.args()[0], value.args()[1] * exponent}, {});
    // A proof must be read back as the same atom, which exp(1/4)^2 as exp(1/2) is not.
    const bool is_proof = !spelling_.for_reading && !spelling_.taken.empty();
    if (value.kind() == Kind::Exp && !is_proof) return atom(Kind::Exp, {value.args()[0] * exponent}, {});
    const std::string text = symbol(value);
    return (value.kind() == Kind::Factorial ? grouped(text) : text) + "^" + std::to_string(exponent);
  }

  std::string product(const Rational& number, const Powers& powers) {
    std::string text = number.is_one() && !powers.empty() ? "" : number.str();
    for (const auto& [base, exponent] : powers) text += (text.empty() ? "" : "*") + power(base, exponent);
    return text;
  }

  /// Series read from the constant term up, and formulas in the state from the leading term down.
  std::string poly(const Poly& value) {
    auto terms = value.terms();
    const bool of_state = std::ranges::all_of(value.symbols(), &Symbol::is_natural);
    if (!of_state) std::ranges::reverse(terms);
    if (!terms.empty() && terms.front().coefficient < 0 && value.is_scalar()) {
      std::stable_partition(terms.begin(), terms.end(),
                            [](const Poly::Term& term) { return term.coefficient > 0; });
    }
    std::string text;
    for (const Poly::Term& term : terms) {
      if (text.empty()) {
        text = term.coefficient < 0 ? "-" : "";
      } else {
        text += term.coefficient < 0 ? " - " : " + ";
      }
      text += product(term.coefficient.numerator().abs(), Powers(term.powers.rbegin(), term.powers.rend()));
      if (!term.coefficient.is_integer()) text += "/" + term.coefficient.denominator().str();
    }
    return text.empty() ? "0" : text;
  }

  static bool is_exponential(Symbol symbol) { return symbol.kind() == Kind::Exp; }

  /// Factors such as 1 - exp(1/2) of 1 - exp(3) would not help a reader.
  static Factorisation factors_of(const Poly& poly) {
    if (std::ranges::none_of(poly.symbols(), is_exponential)) return poly.factor();
    const Poly common = poly.monomial_content() * (poly.content() * poly.last_coefficient().sign());
    Factorisation parts = common.factor();
    if (poly.size() > 1) parts.factors.emplace_back(poly.divided_by(common).value(), 1);
    return parts;
  }

  /// As in 1 - 2/e.
  std::string term_by_term(const Expr& value) {
    std::string text;
    for (const Poly::Term& term : value.numerator().terms()) {
      const bool negative = term.coefficient < 0;
      text += text.empty() ? (negative ? "-" : "") : (negative ? " - " : " + ");
      text += factored({Poly(term) * term.coefficient.sign(), value.denominator()});
    }
    return text;
  }

  std::string factored(const Expr& value) {
    const Poly& divisor = value.denominator();
    if (value.numerator().size() > 1 && value.variables().empty() && divisor.size() == 1 &&
        std::ranges::any_of(divisor.symbols(), is_exponential)) {
      return term_by_term(value);
    }
    Factorisation top = factors_of(value.numerator());
    const Factorisation bottom = factors_of(divisor);
    Rational unit = top.unit / bottom.unit;
    for (auto& [base, exponent] : top.factors) {
      if (unit > 0 || exponent % 2 == 0 || base.size() == 1) continue;
      base = -base;
      unit = -unit;
    }
    if (value.is_polynomial() && top.factors.size() == 1 && top.factors[0].second == 1) {
      return poly(value.numerator());
    }
    const auto monomials_first = [](Powers powers) {
      std::stable_partition(powers.begin(), powers.end(),
                            [](const auto& entry) { return entry.first.size() == 1; });
      return powers;
    };
    std::string text = (unit < 0 ? "-" : "") + product(unit.numerator().abs(), monomials_first(top.factors));
    const std::size_t parts = bottom.factors.size() + (unit.is_integer() ? 0 : 1);
    if (parts == 0) return text;
    const std::string below = product(unit.denominator(), monomials_first(bottom.factors));
    return text + "/" + (parts > 1 ? "(" + below + ")" : below);
  }

  const Spelling& spelling_;
  std::map<Symbol, std::string> renamed_;
};

}  // namespace

std::string to_string(const Expr& value, const Spelling& spelling) { return Printer(spelling).expr(value); }

std::string atom_text(Kind kind, const std::vector<Expr>& args, std::optional<Symbol> bound,
                      const Spelling& spelling) {
  return Printer(spelling).atom(kind, args, bound);
}

}  // namespace pgf
