#include "certificates/latex/reasons.hpp"

#include <algorithm>
#include <set>

#include "certificates/latex/text.hpp"
#include "certificates/rules.hpp"

namespace pgf::latex {
namespace {

/// The context and the names inside the rules that bind an index.
struct Scope {
  Context context;
  Formulas formulas;
};

class Explainer {
 public:
  Explainer(const Notation& notation, const Leaf& leaf)
      : notation_(notation), model_(notation.model), letters_(notation.letters), leaf_(leaf) {}

  Reason explain(const Expr& series) {
    const Scope scope{leaf_.context, Formulas(letters_, &leaf_.context)};
    const Math formula = leaf_.context.has_nonnegative_coefficients(series)
                             ? of_polynomial(scope, series)
                             : of(scope, leaf_.judge->derivation_of(leaf_.context, series));
    return {formula, notes_};
  }

 private:
  void note(const std::string& sentence) {
    if (notes_.find(sentence) == std::string::npos) notes_ += sentence + "\n";
  }

  /// A general fact, which the document states once.
  void remark(const std::string& sentence) { notes_ += notation_.once(sentence + "\n"); }

  [[nodiscard]] Expr read(const Scope& scope, const std::string& text) const {
    return read_formula(model_, scope.context, text);
  }

  /// A scalar that is not nonnegative on sight is a combination of the hypotheses.
  void explain_sign(const Scope& scope, const Poly& scalar) {
    const Context& context = scope.context;
    const auto is_evident = [&](const Poly& poly) {
      return context.is_evident(Constraint(poly)) || context.is_evident(Constraint(-poly));
    };
    for (const auto& [factor, exponent] : scalar.factor().factors) {
      if (exponent % 2 == 0 || is_evident(factor)) continue;
      const Poly positive = context.holds(Constraint(factor)) ? factor : -factor;
      const Context denial = context.with(Constraint(positive).negated());
      for (const Refutation& refutation : leaf_.evidence->refutations) {
        if (refutation.is_trusted() || !leaf_.judge->refutes(denial, refutation)) continue;
        explain_combination(scope, positive, refutation);
        break;
      }
    }
  }

  void explain_combination(const Scope& scope, const Poly& positive, const Refutation& refutation) {
    const Poly denied = Constraint(positive).negated().poly();
    Rational weight;
    std::vector<std::pair<Rational, std::vector<Math>>> others;
    Poly rest;
    for (const Refutation::Summand& summand : refutation.summands) {
      Poly whole = 1;
      std::vector<Math> factors;
      for (const std::string& text : summand.factors) {
        whole = whole * read(scope, text).numerator();
        factors.push_back(scope.formulas.of(read(scope, text)));
      }
      if (!summand.square.empty()) {
        whole = whole * read(scope, summand.square).numerator().pow(2);
        factors.push_back(raised(scope.formulas.of(read(scope, summand.square)), number("2")));
      }
      const Rational coefficient = Rational::parse(summand.coefficient);
      if (whole == denied) {
        weight = weight + coefficient * denied.content() / positive.content();
      } else if (whole.divided_by(denied)) {
        return;
      } else {
        rest = rest + whole * coefficient;
        others.emplace_back(coefficient, factors);
      }
    }
    if (weight.is_zero()) return;
    std::vector<Math> terms;
    for (auto& [coefficient, factors] : others) {
      factors.insert(factors.begin(), scope.formulas.of(coefficient / weight));
      terms.push_back(product(factors));
    }
    const Poly remainder = positive - rest * (Rational(1) / weight);
    if (!scope.context.is_evident(Constraint(remainder))) return;
    terms.push_back(scope.formulas.of(remainder));
    const Math identity = related(related(scope.formulas.of(positive), "=", sum(terms)), "\\ge", number("0"));
    if (is_printable(identity)) note("Here " + identity.inlined() + ".");
  }

  Math of_polynomial(const Scope& scope, const Expr& value) {
    try {
      for (const auto& group : value.numerator().collect([](Symbol part) { return !part.is_scalar(); }))
        explain_sign(scope, group.second);
    } catch (const Failure&) {  // The evidence belongs to another question.
      note("Each coefficient is nonnegative in this case.");
    }
    return scope.formulas.with_coefficients(value);
  }

  [[nodiscard]] static bool is_polynomial(const Derivation& node) {
    static const std::set<std::string> closed = {"polynomial", "product", "power"};
    const bool raises_a_sum = node.rule == "power" && node.parts[0].formula.find('+') != std::string::npos;
    return closed.contains(node.rule) && !raises_a_sum && std::ranges::all_of(node.parts, is_polynomial);
  }

  /// Polynomial factors are multiplied out, and the powers of one base are gathered.
  Math of_product(const Scope& scope, const std::vector<Derivation>& parts) {
    Expr plain = 1;
    std::vector<std::pair<Math, Expr>> powers;
    for (const Derivation& part : parts) {
      if (is_polynomial(part)) {
        plain = plain * derive(model_, scope.context, part);
        continue;
      }
      const bool is_power = part.rule == "power";
      const Math base = of(scope, is_power ? part.parts[0] : part);
      auto same = std::ranges::find(powers, base.tex, [](const auto& entry) { return entry.first.tex; });
      if (same == powers.end()) same = powers.insert(same, {base, 0});
      same->second = same->second + (is_power ? read(scope, part.formula) : 1);
    }
    std::vector<Math> factors{of_polynomial(scope, plain)};
    for (const auto& [base, exponent] : powers)
      factors.push_back(raised(base, scope.formulas.flat().of(exponent)));
    return product(factors);
  }

  [[nodiscard]] static std::pair<Scope, Math> with_index(const Scope& scope, const Derivation& node,
                                                         const std::optional<Poly>& count) {
    const Symbol index = Symbol::variable(Symbol::Kind::Natural, node.variable);
    const Context inner = scope.context.with(index);
    const Formulas formulas = scope.formulas.binding(index, "kjil");
    return {{count ? inner.with(Constraint(*count - 1 - index)) : inner, formulas}, formulas.of(index)};
  }

  /// A number stands before the fraction.
  Math of_quotient(const Scope& scope, const Derivation& node) {
    Derivation top = node.parts[0];
    Math front = number("1");
    if (top.rule == "product" && top.parts[0].rule == "polynomial" &&
        read(scope, top.parts[0].formula).is_scalar()) {
      front = of(scope, top.parts[0]);
      top.parts.erase(top.parts.begin());
    }
    return product({front, fraction(of(scope, top), scope.formulas.of(read(scope, node.formula)))});
  }

  Math of_range(const Scope& scope, const Derivation& node) {
    const Expr count = read(scope, node.formula);
    const bool is_tail = node.rule == "tail";
    const auto [inner, index] =
        with_index(scope, node, is_tail ? std::nullopt : std::optional(count.numerator()));
    const Formulas flat = scope.formulas.flat();
    if (is_tail) remark("The infinite sum is the tail of a convergent series with nonnegative terms.");
    return big_operator(node.rule == "finite-product" ? "\\prod" : "\\sum",
                        related(index, "=", flat.of(is_tail ? count : 0)),
                        is_tail ? symbol("\\infty") : flat.of(count - 1), of(inner, node.parts[0]));
  }

  Math of_equation(const Scope& scope, const Derivation& node) {
    const auto [known, is_new] = named_.try_emplace(node.formula);
    if (!is_new) return known->second;
    const Math letter = known->second = letters_.take("SRQPGH");
    std::vector<Math> terms;
    for (const Derivation& part : node.parts)
      terms.push_back(product({of(scope, part), raised(letter, number(std::to_string(terms.size())))}));
    const Math value = scope.formulas.of(read(scope, node.formula));
    note("Here" +
         (value.width < 12 && value.height < 2 ? " " + related(letter, "=", value).inlined() + " "
                                               : "\n" + display({{letter, "=", value}}, "")) +
         "satisfies " + related(letter, "=", sum(terms)).inlined() +
         ". This equation gives each coefficient of " + letter.inlined() +
         " as a nonnegative combination of earlier ones, so " +
         related(letter, "\\succeq", number("0")).inlined() + ".");
    return letter;
  }

  Math of_induction(const Scope& scope, const Derivation& node) {
    const Math letter = letters_.take("ghuvw");
    const auto [inner, k] = with_index(scope, node, std::nullopt);
    const Math now = call(letter, {k});
    const std::size_t depth = node.parts.size() / 2;
    const auto later = [&, index = k](std::size_t by) {
      return call(letter, {sum({index, number(std::to_string(by))})});
    };
    std::vector<Row> rows{{now, "=", inner.formulas.of(read(inner, node.formula))}};
    std::vector<Math> terms;
    for (std::size_t j = 0; j < depth; ++j) {
      rows.push_back({call(letter, {number(std::to_string(j))}), "=", of(scope, node.parts[j])});
      terms.push_back(product({of(inner, node.parts[depth + j]), later(j)}));
    }
    terms.push_back(of(inner, node.parts.at(2 * depth)));
    rows.push_back({later(depth), "=", sum(terms)});
    note("Here " + related(now, "\\succeq", number("0")).inlined() + " by induction on " + k.inlined() +
         ", where\n" + display(rows) + "%");
    return call(letter, {scope.formulas.of(read(scope, node.at))});
  }

  Math of_differential(const Scope& scope, const Derivation& node) {
    const Math value = scope.formulas.of(read(scope, node.formula));
    const Math x = scope.formulas.of(read(scope, node.variable));
    const Math order = scope.formulas.of(read(scope, node.at));
    const Math start = of(scope, node.parts[0]);
    const Math multiplier = of(scope, node.parts[1]);
    const Math rest = of(scope, node.parts[2]);
    note("The terms of " + value.inlined() + " of degree below " + order.inlined() + " in " + x.inlined() +
         " are " + start.inlined() + ". Its derivative of that order is " + multiplier.inlined() +
         " times itself, plus " + rest.inlined() +
         ". So each further coefficient is a nonnegative combination of earlier ones.");
    return value;
  }

  Math of(const Scope& scope, const Derivation& node) {
    const std::string& rule = node.rule;
    const auto one_minus = [&] {
      const Scope low =
          node.parts[0].rule == "polynomial" ? Scope{scope.context, scope.formulas.flat()} : scope;
      return sum({number("1"), negated(of(low, node.parts[0]))});
    };
    if (rule == "polynomial") return of_polynomial(scope, read(scope, node.formula));
    if (rule == "product" || rule == "power")
      return of_product(scope, rule == "power" ? std::vector{node} : node.parts);
    if (rule == "finite-sum" || rule == "finite-product" || rule == "tail") return of_range(scope, node);
    if (rule == "equation") return of_equation(scope, node);
    if (rule == "induction") return of_induction(scope, node);
    if (rule == "differential") return of_differential(scope, node);
    if (rule == "correction") {
      remark(
          "Where a polynomial with negative terms is added to a nonnegative series, the coefficients of its "
          "monomials stay nonnegative, and the others do not change.");
      return sum({of(scope, node.parts[0]), scope.formulas.with_coefficients(read(scope, node.formula))});
    }
    if (rule == "quotient") return of_quotient(scope, node);
    if (rule == "sum") {
      std::vector<Math> terms;
      for (const Derivation& part : node.parts) terms.push_back(of(scope, part));
      return sum(terms);
    }
    if (rule == "star") {
      remark(
          "A factor $1/(1 - \\nu)$, where $\\nu \\succeq 0$ has a constant term below $1$, is a geometric "
          "series.");
      return fraction(number("1"), one_minus());
    }
    if (rule == "log") {
      remark(
          "For $\\nu \\succeq 0$, the series $-\\log(1 - \\nu) = \\nu + \\nu^2/2 + \\cdots$ is nonnegative.");
      return bracketed(negated(call(symbol("\\log", 1.3), {one_minus()})));
    }
    if (rule == "exp") {
      remark("The exponential of a nonnegative series is nonnegative.");
      return product({raised(symbol("\\mathrm{e}"), scope.formulas.flat().of(read(scope, node.formula))),
                      call(symbol("\\exp", 1.5), {of(scope, node.parts[0])})});
    }
    const Math value = scope.formulas.of(derive(model_, scope.context, node));
    note("The certificate's rule ``" + escape(rule) + "'' shows " +
         related(value, "\\succeq", number("0")).inlined() + ".");
    return value;
  }

  const Notation& notation_;
  const Model& model_;
  Letters letters_;
  const Leaf& leaf_;
  std::string notes_;
  std::map<std::string, Math> named_;
};

}  // namespace

Reason reason_for(const Notation& notation, const Leaf& leaf, const Expr& series) {
  try {
    return Explainer(notation, leaf).explain(series);
  } catch (const Failure&) {
    return {Formulas(notation.letters, &leaf.context).of(series),
            "The certificate has the derivation of this sign.\n"};
  }
}

}  // namespace pgf::latex
