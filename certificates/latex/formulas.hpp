// Internal. Closed forms as mathematics: factored, with like powers gathered, and in the user's names.
#pragma once

#include <map>
#include <set>
#include <string>

#include "certificates/latex/coordinates.hpp"
#include "certificates/latex/math.hpp"
#include "semantics/model.hpp"

namespace pgf::latex {

/// The definitions that the invariant uses, each after those that it uses in turn.
std::vector<const Term*> lets_of(const Invariant& invariant);

/// Hands out letters that differ from the user's names and from each other.
class Letters {
 public:
  explicit Letters(const Problem& problem);
  /// The first free one of the candidates, or else the first with an index.
  Math take(const std::string& candidates);
  /// The wanted name if it is free, and else as `take`.
  Math take(const std::string& wanted, const std::string& candidates);

 private:
  std::set<std::string> taken_;
};

class Formulas {
 public:
  /// The context, if there is one, tells which way round a factor is positive. It must outlive this.
  explicit Formulas(Letters letters, const Context* context = nullptr);

  [[nodiscard]] Math of(const Expr& value) const;
  /// Keeps a polynomial in the indeterminates in one piece, since its factors could have negative terms.
  [[nodiscard]] Math with_coefficients(const Expr& value) const;
  /// For use in an exponent.
  [[nodiscard]] Formulas flat() const;
  /// Gives a bound variable a letter.
  [[nodiscard]] Formulas binding(Symbol variable, const std::string& candidates) const;
  /// Sets a letter aside for a name that the user has bound, and keeps that name if nothing else has it.
  Math reserve(const std::string& wanted, const std::string& candidates) {
    return letters_.take(wanted, candidates);
  }
  [[nodiscard]] const Coordinates& coordinates() const { return coordinates_; }
  [[nodiscard]] bool is_flat() const { return flat_; }

 private:
  struct Product;

  [[nodiscard]] Product factored(const Expr& value) const;
  [[nodiscard]] Math of(const Product& parts) const;
  [[nodiscard]] Math of_sum(const Poly& poly) const;
  [[nodiscard]] Math of_symbol(Symbol value) const;
  [[nodiscard]] bool is_upside_down(const Poly& factor) const;

  Letters letters_;
  const Context* context_;
  Coordinates coordinates_;
  std::map<Symbol, Math> bound_;
  bool flat_ = false;
  bool keeps_series_ = false;
};

}  // namespace pgf::latex
