// Internal, and only for the sources of this folder: our values as FLINT sees them.
#pragma once

#include <gmp.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpz.h>

#include "semantics/algebra/rational.hpp"

namespace pgf {

static_assert(sizeof(Rational) == sizeof(fmpq) && FLINT_BITS == 64);

inline fmpq* raw(Rational& value) { return reinterpret_cast<fmpq*>(&value); }
inline const fmpq* raw(const Rational& value) { return reinterpret_cast<const fmpq*>(&value); }

inline Rational from_integer(const fmpz* value) {
  Rational result;
  fmpz_set(fmpq_numref(raw(result)), value);
  return result;
}

/// A FLINT or Arb object that is cleared when it goes out of scope.
template <typename Struct, auto Init, auto Clear>
class Owned {
 public:
  Owned() { Init(&value_); }
  ~Owned() { Clear(&value_); }
  Owned(Owned&& other) noexcept : Owned() { std::swap(value_, other.value_); }
  Owned& operator=(Owned&& other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;

  Struct* get() { return &value_; }
  [[nodiscard]] const Struct* get() const { return &value_; }

 private:
  Struct value_{};
};

}  // namespace pgf
