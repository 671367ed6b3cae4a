#include "certify/intervals/remainders.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "certify/termination/distances.hpp"
#include "certify/tools.hpp"
#include "frontend/walk.hpp"

namespace pgf::intervals {
namespace {

using Texts = std::vector<std::string>;

constexpr std::size_t kMaxFunctions = 130;
constexpr Real kWorthwhile = 0.999;
constexpr long kMaxDegree = 8;
constexpr long kSmallValues = 8;
constexpr std::array kFallingBases{"1/8", "1/4", "3/8", "1/2", "2/3", "3/4", "7/8", "15/16", "63/64"};
constexpr std::array kGrowingBases{"9/8", "3/2", "2", "4"};

/// Of a polynomial that grows at least as fast as the term, if there is one.
long degree_of(const Term& term) {
  if (term.op == Op::Variable) return 1;
  if (term.op == Op::Iverson) return 0;
  if (term.op == Op::Divide || term.op == Op::Monus) return degree_of(*term.args[0]);
  if (term.op == Op::Power && term.args[1]->op == Op::Number) {
    const Rational exponent = std::min<Rational>(Rational::parse(term.args[1]->text), kMaxDegree);
    return std::min(kMaxDegree, degree_of(*term.args[0]) * *exponent.floor().to_long());
  }
  long degree = 0;
  for (const TermPtr& part : term.args)
    degree = term.op == Op::Multiply ? degree + degree_of(*part) : std::max(degree, degree_of(*part));
  return std::min(kMaxDegree, degree);
}

std::string times(const std::string& a, const std::string& b) {
  if (a == "1") return b;
  return b == "1" ? a : a + "*" + b;
}

Texts products(const Texts& left, const Texts& right) {
  Texts result;
  for (const std::string& a : left) {
    for (const std::string& b : right) result.push_back(times(a, b));
  }
  return result;
}

Texts monomials(const Texts& names, long degree) {
  std::vector<std::pair<std::string, long>> found{{"1", 0}};
  for (const std::string& name : names) {
    for (std::size_t i = 0, known = found.size(); i < known && found.size() <= kMaxFunctions; ++i) {
      for (long e = 1; found[i].second + e <= degree; ++e)
        found.emplace_back(times(found[i].first, e == 1 ? name : name + "^" + std::to_string(e)),
                           found[i].second + e);
    }
  }
  Texts result;
  for (const auto& entry : found) result.push_back(entry.first);
  return result;
}

/// Once a counter has passed the value that a condition asks for, nothing is left to earn.
void add_sides(Texts& pieces, const Term& condition) {
  for_each_term(condition, [&](const Term& term) {
    if (term.op < Op::Equal || term.op > Op::LessEqual) return;
    for (const char* relation : {" < ", " <= "})
      add_once(pieces, "[" + proof_text(*term.args[0]) + relation + proof_text(*term.args[1]) + "]");
  });
}

void add_residues(Texts& pieces, const Term& whole) {
  for_each_term(whole, [&](const Term& term) {
    if (term.op != Op::Modulo || term.args[1]->op != Op::Number) return;
    for (long residue = 1; residue <= kSmallValues && residue < Rational::parse(term.args[1]->text);
         ++residue)
      add_once(pieces, "[" + proof_text(term) + " = " + std::to_string(residue) + "]");
  });
}

/// The variables that can affect the reward or the control flow.
std::set<std::size_t> relevant_variables(const Problem& problem, const Reward& reward) {
  std::set<std::size_t> relevant;
  if (reward.term && !reward.is_probability()) relevant = variables_in(*reward.term);
  for (const Loop& loop : problem.loops) relevant.merge(variables_in(*loop.guard));
  for (std::size_t known = 0; std::exchange(known, relevant.size() + 1) != relevant.size() + 1;) {
    for_each_command(problem, problem.body, [&](const Command& command) {
      const bool assigns = command.assigns();
      if (command.term && (!assigns || relevant.contains(command.index)))
        relevant.merge(variables_in(*command.term));
    });
  }
  return relevant;
}

}  // namespace

RemainderSearch::RemainderSearch(const Draft& draft, const Task& task)
    : draft_(draft),
      task_(task),
      regions_(draft.problem().loops.size()),
      degree_(task.reward.is_probability()
                  ? 0
                  : degree_of(*task.reward.term) * (task.reward.kind == Reward::Kind::Square ? 2 : 1)) {
  succeeds_within(kAmpleWork, [&] { return regions_ = regions_of(draft, task), true; });
}

Texts RemainderSearch::functions(std::size_t loop, const Shape& shape) const {
  const Problem& problem = draft_.problem();
  const Loop& source = problem.loops[loop];
  Texts names;
  for (const std::size_t variable : relevant_variables(problem, task_.reward)) {
    if (!regions_[loop].fixed.contains(variable)) add_once(names, problem.variables[variable].name);
  }
  Texts pieces{"1"};
  if (shape.pieces >= Pieces::ByComparisons) {
    for (const std::string& condition : comparisons_of(problem, source))
      add_once(pieces, "[" + condition + "]");
    for_each_command(problem, source.body, [&](const Command& command) {
      if (command.term && command.kind != Command::Kind::If) add_residues(pieces, *command.term);
    });
  }
  if (shape.pieces >= Pieces::ByComparisons && task_.reward.kind == Reward::Kind::Condition)
    add_sides(pieces, *task_.reward.term);
  Texts result = products(pieces, monomials(names, shape.degree));
  if (shape.pieces == Pieces::AlsoSmallValues) {
    for (const std::size_t variable : variables_in(*source.guard)) {
      for (long value = 0; value <= kSmallValues; ++value)
        add_once(result, "[" + problem.variables[variable].name + " = " + std::to_string(value) + "]");
    }
  }
  // A reward such as 2^c is below no polynomial.
  bool is_exponential = false;
  if (!task_.reward.is_probability()) {
    for_each_term(*task_.reward.term, [&](const Term& term) {
      is_exponential = is_exponential || (term.op == Op::Power && mentions(*term.args[1], Op::Variable));
    });
  }
  if (is_exponential) {
    const std::string own = "(" + proof_text(*task_.reward.term) + ")";
    result.push_back(task_.reward.kind == Reward::Kind::Square ? own + "^2" : own);
  }
  if (shape.base.empty()) return result;

  Texts distances = distances_of(*source.guard);
  std::ranges::copy(sizes_of(problem, *source.guard), std::back_inserter(distances));
  Texts factors{"1"};
  for (const std::string& distance : distances) {
    if (distance != "1" && distance.find(")*(") == std::string::npos)
      add_once(factors, "(" + shape.base + ")^(" + distance + ")");
  }
  return products(result, factors);
}

std::optional<Remainders> RemainderSearch::fitted(const Shape& shape,
                                                  const std::vector<Leg::Arrival>& frontier) {
  Basis basis;
  for (std::size_t loop = 0; loop < regions_.size(); ++loop) {
    basis.push_back(functions(loop, shape));
    if (basis.back().size() > kMaxFunctions) return std::nullopt;
  }
  if (failed_.contains(basis)) return std::nullopt;
  std::optional<Remainders> found;
  succeeds_within(kAmpleWork,
                  [&] { return found = fit_remainders(draft_, task_, regions_, basis, frontier), true; });
  if (!found) failed_.insert(basis);
  return found;
}

bool RemainderSearch::is_proved(std::optional<Remainders>& remainders) const {
  return remainders &&
         succeeds_within(kAmpleWork, [&] { return prove_remainders(draft_, task_, *remainders); });
}

std::optional<Remainders> RemainderSearch::polynomial(const std::vector<Leg::Arrival>& frontier) {
  if (task_.reward.is_probability()) {
    auto found = fitted({0, Pieces::ByComparisons, ""}, frontier);
    return is_proved(found) ? found : std::nullopt;
  }
  for (const Pieces pieces : {Pieces::One, Pieces::ByComparisons, Pieces::AlsoSmallValues}) {
    for (long degree = degree_; degree <= std::max(2 * degree_, degree_ + 2); ++degree) {
      if (auto found = fitted({degree, pieces, ""}, frontier); is_proved(found)) return found;
    }
  }
  return std::nullopt;
}

std::optional<Remainders> RemainderSearch::falling(const std::vector<Leg::Arrival>& frontier) {
  std::optional<Remainders> best;
  Real least = std::numeric_limits<Real>::infinity();
  for (const Pieces pieces : {Pieces::One, Pieces::ByComparisons}) {
    Real previous = std::numeric_limits<Real>::infinity();
    // The base nearest to 1 is the easiest to meet. Smaller ones are tried for as long as they gain.
    for (std::size_t i = kFallingBases.size(); i-- > 0;) {
      const char* base = kFallingBases[i];
      auto found = fitted({degree_, pieces, base}, frontier);
      if (!found) break;
      const Real value = value_at(task_, *found, frontier);
      if (value >= std::exchange(previous, value) * kWorthwhile) break;
      if (value >= least || !is_proved(found)) continue;
      best = std::move(found);
      least = value;
    }
  }
  return best;
}

std::optional<Remainders> RemainderSearch::growing(const std::vector<Leg::Arrival>& frontier) {
  for (const char* base : kGrowingBases) {
    if (auto found = fitted({degree_, Pieces::One, base}, frontier); is_proved(found)) return found;
  }
  return std::nullopt;
}

}  // namespace pgf::intervals
