#include "smt/multipliers.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "smt/points.hpp"
#include "smt/simplex.hpp"

namespace pgf {
namespace {

constexpr std::size_t kFewProducts = 60;
constexpr std::size_t kMaxProducts = 1500;
constexpr long kMaxBernsteinDegree = 64;
constexpr std::size_t kMaxBernsteinTerms = 3000;

struct Product {
  std::vector<Poly> factors;
  Poly square = 1;
  Poly value = 1;
  bool positive = true;
};

Refutation::Summand spelled(const Model& model, const Rational& coefficient, const std::vector<Poly>& factors,
                            const Poly& square = 1) {
  Refutation::Summand summand{coefficient.str(), {}, square.is_one() ? "" : model.spell(square)};
  for (const Poly& factor : factors) summand.factors.push_back(model.spell(factor));
  return summand;
}

std::optional<Refutation> by_bernstein(const Model& model, const Context& context,
                                       const std::vector<Constraint>& part) {
  for (auto target = part.rbegin(); target != part.rend(); ++target) {
    if (target->poly().symbols().size() == 1 && target->poly().total_degree() == 1) continue;
    Refutation refutation{{spelled(model, 1, {target->poly()})}};
    bool positive = target->strict();
    bool valid = true;
    for (auto& [factors, coefficient] : bernstein_form(part, -target->poly())) {
      valid = context.is_evident(Constraint(coefficient));
      if (!valid) break;
      if (!coefficient.is_constant()) factors.push_back(coefficient);
      positive = positive || std::ranges::all_of(factors, [&](const Poly& f) {
                   return context.is_evident(Constraint(f, true));
                 });
      refutation.summands.push_back(
          spelled(model, coefficient.is_constant() ? coefficient.constant_term() : 1, factors));
    }
    if (valid && positive) return refutation;
  }
  return std::nullopt;
}

/// Squares that remove a variable from a hypothesis of degree 2 in it, and so on for what remains.
void add_completed_squares(Poly poly, std::set<Poly>& squares) {
  for (const Symbol symbol : std::vector(poly.symbols())) {
    const Poly lead = poly.coefficient(symbol, 2);
    if (poly.degree(symbol) != 2 || !lead.is_constant()) continue;
    const Poly root = Poly(symbol) + poly.coefficient(symbol, 1) * (Rational(1, 2) / lead.constant_term());
    squares.insert(root);
    poly = poly - lead * root * root;
  }
}

std::vector<Product> products_up_to(const Context& context, const std::vector<Constraint>& facts,
                                    long degree) {
  std::set<Poly> squares;
  for (const Constraint& fact : facts) add_completed_squares(fact.poly(), squares);
  std::vector<Product> products{{}};
  for (const Poly& root : squares) products.push_back({{}, root, root * root, false});
  for (const Constraint& fact : facts) {
    const bool positive = context.is_evident(Constraint(fact.poly(), true));
    const long own = std::max(1L, fact.poly().total_degree());
    // The list grows while it is read, which also gives the powers of this fact.
    for (std::size_t i = 0; i < products.size() && products.size() <= kMaxProducts; ++i) {
      if (products[i].value.total_degree() + own > degree ||
          products[i].factors.size() >= static_cast<std::size_t>(degree))
        continue;
      Product next = products[i];
      next.factors.push_back(fact.poly());
      next.value = next.value * fact.poly();
      next.positive = next.positive && positive;
      products.push_back(std::move(next));
    }
  }
  return products;
}

using Optimiser = std::function<std::optional<std::vector<Rational>>(const LinearProgram&)>;

std::optional<Refutation> by_linear_program(const Model& model, const Optimiser& solve,
                                            const std::vector<Product>& products) {
  LinearProgram program;
  std::map<std::vector<std::pair<Symbol, long>>, LinearProgram::Form> monomials;
  LinearProgram::Row some_positive{{}, -1};
  for (const Product& product : products) {
    const std::size_t unknown = program.add_unknown(true);
    for (const Poly::Term& term : product.value.terms()) monomials[term.powers][unknown] = term.coefficient;
    if (product.positive) some_positive.form[unknown] = 1;
  }
  program.rows.push_back(std::move(some_positive));
  for (auto& entry : monomials) program.rows.push_back({std::move(entry.second), 0, true});
  const auto multipliers = solve(program);
  if (!multipliers) return std::nullopt;
  Refutation refutation;
  for (std::size_t i = 0; i < products.size(); ++i) {
    if (!(*multipliers)[i].is_zero())
      refutation.summands.push_back(
          spelled(model, (*multipliers)[i], products[i].factors, products[i].square));
  }
  return refutation;
}

/// Multipliers take atoms for unknown numbers. A point of that kind spares us starting the solver.
bool has_relaxed_point(const std::vector<Constraint>& facts) {
  Substitution unknowns;
  std::vector<Constraint> relaxed;
  for (const Constraint& fact : facts) {
    for (const Symbol symbol : fact.poly().symbols()) {
      if (symbol.is_atom())
        unknowns.try_emplace(symbol, Symbol::variable(Symbol::Kind::Real, "'" + symbol.name()));
    }
    relaxed.emplace_back(replace(fact.poly(), unknowns).numerator(), fact.strict());
  }
  return !unknowns.empty() && find_point(relaxed).has_value();
}

std::optional<Refutation> refute_part(const Model& model, Solver& solver, const Context& context,
                                      const std::vector<Constraint>& part) {
  if (auto found = by_bernstein(model, context, part)) return found;
  Context alone(no_judge(), {});
  for (const Constraint& hypothesis : part) alone = alone.with(hypothesis);
  const std::vector<Constraint> facts = facts_of(alone);
  if (has_relaxed_point(facts)) return std::nullopt;
  long degree = 1;
  for (const Constraint& fact : facts) degree = std::max(degree, fact.poly().total_degree());
  // Starting Z3 takes longer than a small proof.
  if (const auto few = products_up_to(context, facts, degree); few.size() <= kFewProducts) {
    const auto by_simplex = [](const LinearProgram& program) {
      return solve_by_simplex(program, Infeasibility::Rounded);
    };
    if (auto found = by_linear_program(model, by_simplex, few)) return found;
  }
  const auto by_solver = [&](const LinearProgram& program) { return solver.solve(program); };
  if (degree > 1 && solver.check(facts, nullptr, true) == Solver::Answer::Satisfiable) return std::nullopt;
  for (long extra = 0; extra <= (degree > 1 ? 2 : 0); ++extra) {
    const std::vector<Product> products = products_up_to(context, facts, degree + extra);
    if (auto found = by_linear_program(model, by_solver, products)) return found;
    if (products.size() > kMaxProducts / 3) break;
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::pair<std::vector<Poly>, Poly>> bernstein_form(const std::vector<Constraint>& bounds,
                                                               const Poly& poly) {
  std::vector<std::pair<std::vector<Poly>, Poly>> terms{{{}, poly}};
  for (const Symbol p : poly.symbols()) {
    std::optional<Rational> low =
        p.kind() == Symbol::Kind::Natural ? std::optional(Rational(0)) : std::nullopt;
    std::optional<Rational> high;
    for (const Constraint& constraint : bounds) {
      const auto bound = bound_in(constraint, p);
      if (bound && bound->second) low = std::max(low.value_or(bound->first), bound->first);
      if (bound && !bound->second) high = std::min(high.value_or(bound->first), bound->first);
    }
    const long degree = poly.degree(p);
    if (!low || (high && *high <= *low) || degree > kMaxBernsteinDegree ||
        terms.size() * degree > kMaxBernsteinTerms)
      continue;
    // With u = (p - low)/(high - p), or u = p - low if there is no upper end. The symbol p stands for u.
    const Expr u(p);
    const Expr image = high ? (*low + *high * u) / (1 + u) : *low + u;
    const Expr scale = high ? ((1 + u) / (*high - *low)).pow(degree) : 1;
    std::vector<std::pair<std::vector<Poly>, Poly>> finer;
    for (const auto& [factors, coefficient] : terms) {
      for (const auto& [k, part] : (replace(coefficient, {{p, image}}) * scale).numerator().coefficients(p)) {
        std::vector<Poly> more = factors;
        more.insert(more.end(), k, Poly(p) - *low);
        if (high) more.insert(more.end(), degree - k, *high - Poly(p));
        finer.emplace_back(std::move(more), part);
      }
    }
    terms = std::move(finer);
  }
  return terms;
}

std::optional<Refutation> find_refutation(const Model& model, Solver& solver, const Context& context) {
  for (const auto& part : independent_parts(context.hypotheses())) {
    if (find_point(part)) continue;
    if (auto found = refute_part(model, solver, context, part)) return found;
  }
  return std::nullopt;
}

}  // namespace pgf
