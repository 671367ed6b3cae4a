// Internal, and only for the sources of this folder: the FLINT polynomial behind a Poly.
#pragma once

#include <optional>
#include <vector>

#include "semantics/algebra/flint_view.hpp"
#include "semantics/algebra/poly.hpp"

#include <flint/fmpq_mpoly.h>
#include <flint/fmpz_mpoly.h>

namespace pgf {

/// FLINT fixes the number of variables of a ring, and atoms appear as we go. So each polynomial lives in
/// the ring of just its own symbols, and operands are first moved to a common ring.
class Poly::Body {
 public:
  explicit Body(std::vector<Symbol> symbols);
  Body(Body&& other) noexcept;
  ~Body();
  Body(const Body&) = delete;
  Body& operator=(const Body&) = delete;
  Body& operator=(Body&&) = delete;

  /// The same polynomial over other symbols, which must include all that occur.
  static Body moved(const Poly& poly, std::vector<Symbol> symbols);
  /// Drops the symbols that do not occur.
  Poly finish() &&;
  /// The same, where every symbol is known to occur and the constant term is known too.
  Poly finish(Rational constant) &&;

  fmpq_mpoly_struct* get() { return &value_; }
  [[nodiscard]] const fmpq_mpoly_struct* get() const { return &value_; }
  [[nodiscard]] const fmpq_mpoly_ctx_struct* ring() const { return ring_; }
  [[nodiscard]] const std::vector<Symbol>& symbols() const { return symbols_; }
  [[nodiscard]] long size() const { return value_.zpoly->length; }
  [[nodiscard]] std::optional<long> position(Symbol symbol) const;
  [[nodiscard]] long degree(long position) const;
  [[nodiscard]] long max_degree() const;
  /// About the work of an operation on one coefficient.
  [[nodiscard]] long weight() const;

  void read_exponents(long term, std::vector<ulong>& exponents) const;
  /// Appends a term of `source` with new exponents. All terms must come from the same source.
  void push(const Body& source, long term, const std::vector<ulong>& exponents);
  /// Restores FLINT's normal form after push.
  void normalise();

 private:
  [[nodiscard]] Body over(std::vector<Symbol> symbols) const;

  std::vector<Symbol> symbols_;
  const fmpq_mpoly_ctx_struct* ring_;
  fmpq_mpoly_struct value_{};
};

/// Two polynomials in one ring, and room for a result.
class Poly::Operands {
 public:
  Operands(const Poly& first, const Poly& second);

  Body result;
  const fmpq_mpoly_struct* a = nullptr;
  const fmpq_mpoly_struct* b = nullptr;

 private:
  const fmpq_mpoly_struct* view(const Poly& poly, std::optional<Body>& storage) const;

  std::optional<Body> moved_a_;
  std::optional<Body> moved_b_;
};

}  // namespace pgf
