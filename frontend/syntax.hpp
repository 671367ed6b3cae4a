// Internal. Syntax trees with every name resolved.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "frontend/source.hpp"

namespace pgf {

enum class Op : std::uint8_t {
  // Leaves.
  Number,         ///< text: digits, or digits "/" digits for a decimal.
  Variable,       ///< index into Problem::variables; text: its name.
  Indeterminate,  ///< index into Problem::variables; text: its spelling.
  Parameter,      ///< index into Problem::parameters; text: its name.
  Local,          ///< text: a name bound by Sum, Product, Fix or Series, or one that a proof introduces.
  Let,            ///< text: the name; args: its definition, one shared node for all uses.
  Post,
  Reject,
  Euler,
  Infinity,  ///< Only as a whole case, or as the upper limit of Sum.
  // Arithmetic. Add and Multiply take two or more arguments, so that long formulas stay shallow.
  Negate,
  Add,
  Multiply,
  Monus,  ///< Subtraction that stops at 0. Real subtraction is Add with Negate.
  Divide,
  Modulo,
  Power,
  Factorial,
  Sqrt,
  Exp,
  Log,
  Binomial,
  Iverson,
  Sum,      ///< text: the bound name; args: low, high, term.
  Product,  ///< Likewise.
  Fix,      ///< text: the bound name; args: the right-hand side.
  // Conditions. And and Or take two or more arguments. `a > b` is Less(b, a) with the text ">".
  True,
  False,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Not,
  And,
  Or,
  // Distributions.
  Bernoulli,
  Uniform,
  BinomialDraw,  ///< args: count, probability.
  Geometric,
  Poisson,
  LogDraw,
  Iid,     ///< args: a distribution, count.
  Series,  ///< A generating function. text: its variable, a Local; args: the formula.
};

struct Term;
using TermPtr = std::shared_ptr<const Term>;

struct Term {
  Op op = Op::Number;
  std::string text;
  std::size_t index = 0;
  std::vector<TermPtr> args;
  Location location;
};

struct Command;
using Block = std::vector<Command>;

/// A function call is spelled out: assignments to the function's hidden variables, its body, the
/// assignment of the result, and assignments of 0 to the hidden variables.
struct Command {
  enum class Kind : std::uint8_t {
    Skip,
    Abort,
    Assign,     ///< index: the variable; term: the value.
    Sample,     ///< index: the variable; term: a distribution.
    If,         ///< term: the guard; first, second.
    Choice,     ///< term: the probability of first; first, second.
    While,      ///< index into Problem::loops.
    Repeat,     ///< term: the count; first.
    Observe,    ///< term: the guard.
    Normalise,  ///< `query { first }`.
  };
  Kind kind = Kind::Skip;
  std::size_t index = 0;
  TermPtr term;
  Block first;
  Block second;
  Location location;

  [[nodiscard]] bool assigns() const { return kind == Kind::Assign || kind == Kind::Sample; }
};

struct Variable {
  std::string name;
  std::string indeterminate;  ///< "C", or "@c" where the upper-case name is taken.
  TermPtr low;                ///< With `high`, the declared range (0 and 1 for bool); else both null.
  TermPtr high;
  /// Local to a function or to an invariant program: 0 outside it, and in no monomial.
  bool hidden = false;
};

struct Parameter {
  std::string name;
  bool natural = false;  ///< Declared with nparam.
  bool unknown = false;  ///< To be found by the tool.
};

/// A `const`. The parser substitutes it; it is kept for the queries and invariants that are read later.
struct Constant {
  std::string name;
  TermPtr truncated;  ///< Its term where `-` stops at 0; null if it has a minus sign.
  TermPtr real;       ///< Its term over the reals.
};

struct Case {
  TermPtr guard;  ///< True for `otherwise`.
  TermPtr value;
};

struct Invariant {
  std::vector<Case> cases;
  std::optional<Block> program;  ///< In place of cases.
  TermPtr post;                  ///< Null for the state's monomial.
  TermPtr rank;                  ///< A hint, or null.
  Location location;
};

struct Loop {
  TermPtr guard;
  Block body;
  Location location;
  std::optional<std::size_t> parent;  ///< The loop that directly encloses this one.
  std::optional<Invariant> invariant;
};

struct Query {
  enum class Kind : std::uint8_t { Pgf, Mass, Probability, Expectation, Variance, Marginal, Independent };
  Kind kind = Kind::Pgf;
  std::string text;                    ///< As typed; for a query in the program, its command-line spelling.
  TermPtr term;                        ///< Probability, Expectation, Variance.
  std::vector<std::size_t> variables;  ///< Marginal, Independent.
  bool plot = false;                   ///< A `!Plot`, which is a Marginal.
};

/// Where a run starts.
struct Input {
  std::vector<TermPtr> state;  ///< One value for each variable, null for 0; or empty, and then:
  TermPtr series;
};

/// A program with its invariants.
struct Problem {
  SourcePtr source;
  std::vector<SourcePtr> invariant_sources;
  std::vector<Variable> variables;  ///< In order of declaration or first use.
  std::vector<Parameter> parameters;
  Block body;
  std::vector<Loop> loops;           ///< In source order.
  std::vector<TermPtr> assumptions;  ///< Every `assume`.
  std::vector<Query> queries;        ///< Those written in the program.
  std::vector<Constant> constants;
};

}  // namespace pgf
