#include "smt/solver.hpp"

#include <z3++.h>

#include <algorithm>
#include <limits>

#include "smt/simplex.hpp"

namespace pgf {
namespace {

constexpr unsigned kNonlinearLimit = 300000;
constexpr unsigned kLinearLimit = 200000;
constexpr unsigned kLastLinearLimit = 5000000;
constexpr long kWorkPerCall = 2000;
constexpr unsigned kRoundingDigits = 12;

Rational value_of(const z3::expr& number) {
  if (number.is_algebraic()) {
    return value_of({number.ctx(), Z3_get_algebraic_number_lower(number.ctx(), number, kRoundingDigits)});
  }
  return Rational::parse(Z3_get_numeral_string(number.ctx(), number));
}

z3::solver limited(z3::solver solver, unsigned resources) {
  solver.set("rlimit", resources);
  solver.set("ctrl_c", false);  // Or Z3 takes SIGINT away from the program that calls us.
  return solver;
}

unsigned milliseconds_left() {
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(Budget::deadline() - Budget::Clock::now());
  return static_cast<unsigned>(std::clamp<long>(left.count(), 1, std::numeric_limits<unsigned>::max()));
}

}  // namespace

struct Solver::Session {
  z3::context z3;
  z3::solver linear = limited({z3, z3::solver::simple()}, kLinearLimit);

  z3::expr number(const Rational& value, bool integer = false) {
    const long words = value.bits() / 32;
    Budget::spend(words * words);  // Z3 reads digits in quadratic time, and cannot be stopped meanwhile.
    return integer ? z3.int_val(value.str().c_str()) : z3.real_val(value.str().c_str());
  }

  z3::expr unknown(std::size_t index, bool integer = false) {
    return z3.constant(z3.int_symbol(static_cast<int>(index)), integer ? z3.int_sort() : z3.real_sort());
  }

  z3::expr of(const LinearProgram::Form& form, const Rational& constant) {
    z3::expr_vector terms(z3);
    terms.push_back(number(constant));
    for (const auto& [index, coefficient] : form) terms.push_back(number(coefficient) * unknown(index));
    return z3::sum(terms);
  }

  z3::expr of(const Constraint& constraint, const std::map<Symbol, z3::expr>& symbols) {
    const auto is_integer = [&](Symbol symbol) { return symbols.at(symbol).is_int(); };
    const bool integer = std::ranges::all_of(constraint.poly().symbols(), is_integer);
    z3::expr_vector terms(z3);
    terms.push_back(number(0, integer));
    for (const Poly::Term& term : constraint.poly().terms()) {
      z3::expr product = number(term.coefficient, integer);
      for (const auto& [symbol, exponent] : term.powers) {
        const z3::expr factor =
            is_integer(symbol) && !integer ? z3::to_real(symbols.at(symbol)) : symbols.at(symbol);
        for (long i = 0; i < exponent; ++i) product = product * factor;
      }
      terms.push_back(product);
    }
    return constraint.strict() ? z3::sum(terms) > 0 : z3::sum(terms) >= 0;
  }

  /// The linear solver is reused, since making one costs more than most questions.
  std::optional<z3::model> model_of(z3::solver solver, const z3::expr_vector& facts, Answer& answer) {
    solver.push();
    for (const z3::expr& fact : facts) solver.add(fact);
    const z3::check_result result = solver.check();
    std::optional<z3::model> model;
    if (result == z3::sat) model = solver.get_model();
    solver.pop();
    answer = result == z3::unknown ? Answer::Unknown : (model ? Answer::Satisfiable : Answer::Unsatisfiable);
    return model;
  }
};

Solver::Solver() = default;
Solver::~Solver() = default;

Solver::Session& Solver::session() {
  Budget::spend(kWorkPerCall);
  if (!session_) session_ = std::make_unique<Session>();
  return *session_;
}

Solver::Answer Solver::check(const std::vector<Constraint>& constraints, Point* model, bool relaxed) {
  constexpr long kMaxDegree = 200;
  long degree = 0;
  for (const Constraint& constraint : constraints)
    degree = std::max(degree, constraint.poly().total_degree());
  if (degree > kMaxDegree) return Answer::Unknown;
  Session& z3 = session();
  try {
    std::map<Symbol, z3::expr> symbols;
    z3::expr_vector facts(z3.z3);
    for (const Constraint& constraint : constraints) {
      for (const Symbol symbol : constraint.poly().symbols()) {
        const bool integer = !relaxed && symbol.kind() == Symbol::Kind::Natural;
        symbols.try_emplace(symbol, z3.unknown(symbols.size(), integer));
      }
      facts.push_back(z3.of(constraint, symbols));
    }
    z3::solver solver = z3.linear;
    if (degree > 1) {
      // Also for integers: on products, the default solver can run on without counting its work.
      solver = limited(z3::tactic(z3.z3, "qfnra-nlsat").mk_solver(), kNonlinearLimit);
      // Work on algebraic numbers hardly counts against that limit.
      solver.set("timeout", milliseconds_left());
    }
    Answer answer = Answer::Unknown;
    const auto found = z3.model_of(solver, facts, answer);
    for (const auto& [symbol, unknown] : symbols) {
      if (found && model != nullptr && !symbol.is_atom())
        (*model)[symbol] = value_of(found->eval(unknown, true));
    }
    return answer;
  } catch (const z3::exception&) {
    session_.reset();
    return Answer::Unknown;
  }
}

std::optional<std::vector<Rational>> Solver::solve(const LinearProgram& program) {
  for (const LinearProgram::Row& row : program.rows) Budget::spend(4 * static_cast<long>(row.form.size()));
  if (!program.minimise.empty()) return solve_by_simplex(program, Infeasibility::Exact);
  Session& z3 = session();
  try {
    z3::expr_vector facts(z3.z3);
    for (const LinearProgram::Row& row : program.rows) {
      const z3::expr value = z3.of(row.form, row.constant);
      facts.push_back(row.is_equation ? value == 0 : value >= 0);
    }
    Answer answer = Answer::Unknown;
    std::optional<z3::model> model = z3.model_of(z3.linear, facts, answer);
    // A hard program gets ever more room, which is paid for before it is used.
    for (unsigned limit = 4 * kLinearLimit; answer == Answer::Unknown && limit <= kLastLinearLimit;
         limit *= 4) {
      Budget::spend(2 * static_cast<long>(limit));
      model = z3.model_of(limited({z3.z3, z3::solver::simple()}, limit), facts, answer);
    }
    if (!model) return std::nullopt;
    std::vector<Rational> values;
    for (std::size_t i = 0; i < program.unknowns; ++i)
      values.push_back(value_of(model->eval(z3.unknown(i), true)));
    return values;
  } catch (const z3::exception&) {
    session_.reset();
    return std::nullopt;
  }
}

std::string Solver::version() { return std::string("Z3 ") + Z3_get_full_version(); }

}  // namespace pgf
