// Internal. Z3, behind our own types. Nothing that it says is believed: it guides the search.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "certificates/smt2.hpp"
#include "semantics/context.hpp"

namespace pgf {

/// Values of variables.
using Point = std::map<Symbol, Rational>;

struct LinearProgram {
  using Form = std::map<std::size_t, Rational>;
  /// form + constant is at least 0, or is 0.
  struct Row {
    Form form;
    Rational constant;
    bool is_equation = false;
  };

  std::size_t add_unknown(bool nonnegative);

  std::size_t unknowns = 0;
  std::vector<Row> rows;
  Form minimise;
};

/// The hypotheses, with what is evident about their symbols. Atoms count as unknown real numbers.
std::vector<Constraint> facts_of(const Context& context);

/// Starts Z3 on first use. Each call has a resource limit, so that results do not depend on the machine.
class Solver {
 public:
  enum class Answer : std::uint8_t { Satisfiable, Unsatisfiable, Unknown };

  Solver();
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  /// Fills `model` if there is one, with irrational values rounded. `relaxed` reads naturals as reals.
  Answer check(const std::vector<Constraint>& constraints, Point* model = nullptr, bool relaxed = false);
  std::optional<std::vector<Rational>> solve(const LinearProgram& program);

  static std::string version();

 private:
  struct Session;
  Session& session();

  std::unique_ptr<Session> session_;
};

}  // namespace pgf
