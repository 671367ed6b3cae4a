// Internal. A set of states and parameter values, and what can be decided about it.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "frontend/source.hpp"
#include "semantics/algebra/expr.hpp"
#include "semantics/algebra/failure.hpp"

namespace pgf {

/// `poly >= 0`, or `poly > 0` if strict.
class Constraint {
 public:
  /// Scales the polynomial, and rounds the bound if all its symbols are natural numbers.
  explicit Constraint(const Poly& poly, bool strict = false);

  [[nodiscard]] const Poly& poly() const { return poly_; }
  [[nodiscard]] bool strict() const { return strict_; }
  [[nodiscard]] Constraint negated() const { return Constraint(-poly_, !strict_); }
  friend auto operator<=>(const Constraint&, const Constraint&) = default;

 private:
  Poly poly_;
  bool strict_;
};

/// The answer differs across the context, or is not known to be the same: the context must be split.
class Undecided : public Failure {
 public:
  explicit Undecided(Poly poly, long modulus = 0);

  Poly poly;     ///< Its sign is open; or, with a modulus, it is a variable whose residue is open.
  long modulus;  ///< 0 for a sign.
};

/// A formula has no value anywhere in the context.
class Undefined : public Failure {
 public:
  using Failure::Failure;
  Location location;
};

class DivisionByZero : public Undefined {
 public:
  DivisionByZero() : Undefined("division by zero") {}
};

/// Runs a step of our own. If that meets a formula without a value, the user's formula may still have one.
template <typename Step>
auto auxiliary(const char* what, Step step) {
  try {
    return step();
  } catch (const Undefined& reason) {
    throw Unsupported(std::string("cannot ") + what + ": " + reason.what());
  }
}

class Context;
struct LinearSystem;

/// Settles what a context cannot settle alone. The checker's judge verifies the certificate's evidence.
class Judge {
 public:
  virtual ~Judge() = default;
  /// True only if no point satisfies the context's hypotheses.
  virtual bool is_empty(const Context& context) = 0;
  /// Returns only if the formula is a power series with nonnegative coefficients throughout the context.
  virtual void require_nonnegative(const Context& context, const Expr& series) = 0;
  /// A solution of the system.
  virtual std::vector<Expr> solve(const Context& context, const LinearSystem& system) = 0;
  /// It solves no system with more unknowns, so a larger one need not be built.
  [[nodiscard]] virtual std::size_t most_unknowns() const { return SIZE_MAX; }
};

class Context {
 public:
  Context(Judge& judge, std::vector<Symbol> variables);

  [[nodiscard]] Judge& judge() const { return *judge_; }
  [[nodiscard]] const std::vector<Constraint>& hypotheses() const { return hypotheses_; }
  /// All that have been introduced, also those since replaced.
  [[nodiscard]] const std::vector<Symbol>& variables() const { return variables_; }
  [[nodiscard]] std::optional<Symbol> find(const std::string& name) const;
  [[nodiscard]] bool is_replaced(Symbol variable) const { return definitions_.contains(variable); }
  /// The variable in terms of those that have not been replaced.
  [[nodiscard]] Poly value(Symbol variable) const;

  /// A variable that nothing in this context mentions. Proof steps cannot introduce such a name.
  [[nodiscard]] Symbol fresh(Symbol::Kind kind, const std::string& stem) const;
  static bool is_fresh(Symbol variable) { return variable.name().starts_with('\''); }
  [[nodiscard]] Context with(Symbol variable) const;
  [[nodiscard]] Context with(const Constraint& hypothesis) const;
  [[nodiscard]] Context with(Judge& judge) const;
  /// The part of the context where the variable has this value, with the variable eliminated.
  [[nodiscard]] Context replacing(Symbol variable, const Poly& value) const;

  /// Follows from the signs of the terms and at most one hypothesis.
  [[nodiscard]] bool is_evident(const Constraint& claim) const;
  /// Proved for the whole context. False means "not proved".
  [[nodiscard]] bool holds(const Constraint& claim) const;
  [[nodiscard]] bool is_empty() const;

  /// These give the answer that is proved for the whole context, or throw Undecided.
  [[nodiscard]] bool is_nonnegative(const Expr& scalar) const;
  [[nodiscard]] bool is_positive(const Expr& scalar) const { return !is_nonnegative(-scalar); }
  [[nodiscard]] bool is_zero(const Poly& scalar) const;

  /// True if each coefficient of a polynomial in the indeterminates is proved to be nonnegative.
  [[nodiscard]] bool has_nonnegative_coefficients(const Expr& polynomial) const;
  void require_nonnegative(const Expr& series) const;

 private:
  enum class Sign : std::uint8_t { Unknown, Nonnegative, Positive };
  [[nodiscard]] Sign sign_of(Symbol symbol) const;
  [[nodiscard]] Sign sign_by_terms(const Poly& poly) const;
  [[nodiscard]] Sign plain_sign(const Poly& poly) const;
  [[nodiscard]] bool holds_by_factors(const Constraint& claim) const;

  Judge* judge_;
  std::vector<Symbol> variables_;
  std::vector<Constraint> hypotheses_;
  std::map<Symbol, Poly> definitions_;
};

}  // namespace pgf
