// Internal. The unknowns of our polynomials: variables, and atoms that stand for a function's value.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace pgf {

class Expr;

/// Equal symbols are the same object. They are ordered by their structure alone, so that normal forms do
/// not depend on what else a process has computed. An atom is greater than everything inside it.
class Symbol {
 public:
  /// Every atom is a power series in the indeterminates, in the context in which it was built. Only the
  /// functions of closed_form/ build atoms, and they prove the conditions named here.
  enum class Kind : std::uint8_t {
    Natural,
    Real,
    Indeterminate,
    Power,      ///< (base, exponent): a nonzero polynomial, positive or -1 if scalar; a natural number.
    Sqrt,       ///< (polynomial): a scalar that is at least 0, or a series with a positive constant term.
    Exp,        ///< (series)
    Log,        ///< (series with a positive constant term)
    Factorial,  ///< (natural number)
    Sum,        ///< (term, count), or (term) for an infinite sum. The bound variable counts from 0.
    Product,    ///< (term, count)
    Fix,        ///< (nonnegative series in the bound indeterminate) whose least fixed point is finite.
  };

  static Symbol variable(Kind kind, const std::string& name);
  static Symbol atom(Kind kind, std::vector<Expr> args, std::optional<Symbol> bound = std::nullopt);

  [[nodiscard]] Kind kind() const;
  [[nodiscard]] bool is_indeterminate() const { return kind() == Kind::Indeterminate; }
  [[nodiscard]] bool is_atom() const { return kind() > Kind::Indeterminate; }
  /// A variable's name; for an atom, a text that orders it.
  [[nodiscard]] const std::string& name() const;
  [[nodiscard]] const std::vector<Expr>& args() const;
  [[nodiscard]] Symbol bound() const;
  /// The free variables, in increasing order.
  [[nodiscard]] const std::vector<Symbol>& variables() const;
  [[nodiscard]] bool depends_on(Symbol variable) const;
  /// Free of indeterminates.
  [[nodiscard]] bool is_scalar() const;
  /// An indeterminate, or a power of one.
  [[nodiscard]] bool is_monomial() const;
  /// Its value is always a natural number.
  [[nodiscard]] bool is_natural() const;

  friend bool operator==(Symbol a, Symbol b) = default;
  friend std::strong_ordering operator<=>(Symbol a, Symbol b);

 private:
  struct Data;
  explicit Symbol(const Data* data) : data_(data) {}
  static Symbol intern(Data data);

  const Data* data_;
};

}  // namespace pgf
