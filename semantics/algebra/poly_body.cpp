#include "semantics/algebra/poly_body.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <mutex>

#include "semantics/algebra/failure.hpp"

namespace pgf {
namespace {

constexpr long kMaxExponent = 1L << 61;

const fmpq_mpoly_ctx_struct* ring_with(std::size_t count) {
  thread_local std::array<const fmpq_mpoly_ctx_struct*, 32> small{};
  if (count < small.size() && small[count] != nullptr) return small[count];
  static auto& rings = *new std::map<std::size_t, fmpq_mpoly_ctx_struct>();
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  const auto [entry, added] = rings.try_emplace(count);
  if (added) fmpq_mpoly_ctx_init(&entry->second, static_cast<long>(count), ORD_LEX);
  if (count < small.size()) small[count] = &entry->second;
  return &entry->second;
}

std::vector<Symbol> united(const std::vector<Symbol>& a, const std::vector<Symbol>& b) {
  if (a == b) return a;
  std::vector<Symbol> result;
  result.reserve(a.size() + b.size());
  std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(result), std::greater<>());
  return result;
}

}  // namespace

Poly::Body::Body(std::vector<Symbol> symbols)
    : symbols_(std::move(symbols)), ring_(ring_with(symbols_.size())) {
  fmpq_mpoly_init(&value_, ring_);
}

Poly::Body::Body(Body&& other) noexcept : symbols_(std::move(other.symbols_)), ring_(other.ring_) {
  fmpq_mpoly_init(&value_, ring_);
  fmpq_mpoly_swap(&value_, &other.value_, ring_);
}

Poly::Body::~Body() { fmpq_mpoly_clear(&value_, ring_); }

Poly::Body Poly::Body::moved(const Poly& poly, std::vector<Symbol> symbols) {
  if (poly.body_) return poly.body_->over(std::move(symbols));
  Body result(std::move(symbols));
  fmpq_mpoly_set_fmpq(result.get(), raw(poly.constant_), result.ring_);
  return result;
}

// One list contains the other in the same order, so the terms stay sorted and the content stays as it is.
Poly::Body Poly::Body::over(std::vector<Symbol> symbols) const {
  Body result(std::move(symbols));
  std::vector<std::optional<std::size_t>> targets(symbols_.size());
  const bool widening = result.symbols_.size() >= symbols_.size();
  for (std::size_t i = 0, j = 0; i < symbols_.size() && j < result.symbols_.size();) {
    if (symbols_[i] == result.symbols_[j]) {
      targets[i++] = j++;
    } else {
      ++(widening ? j : i);
    }
  }
  std::vector<ulong> from;
  std::vector<ulong> to(result.symbols_.size());
  fmpz_mpoly_fit_length(result.value_.zpoly, size(), result.ring_->zctx);
  for (long term = 0; term < size(); ++term) {
    read_exponents(term, from);
    for (std::size_t i = 0; i < from.size(); ++i) {
      if (const auto& target = targets[i]) to[*target] = from[i];
    }
    result.push(*this, term, to);
  }
  return result;
}

Poly Poly::Body::finish() && {
  Budget::spend(4 + size() * weight());
  Poly poly;
  if (fmpq_mpoly_is_fmpq(&value_, ring_) != 0) {
    fmpq_mpoly_get_fmpq(raw(poly.constant_), &value_, ring_);
    return poly;
  }
  if (value_.zpoly->bits > 60 &&
      (fmpq_mpoly_degrees_fit_si(&value_, ring_) == 0 || max_degree() > kMaxExponent)) {
    throw TooLarge("an exponent exceeds 2^61");
  }
  std::vector<ulong> exponents;
  read_exponents(size() - 1, exponents);
  if (std::ranges::all_of(exponents, [](ulong exponent) { return exponent == 0; })) {
    fmpq_mpoly_get_term_coeff_fmpq(raw(poly.constant_), &value_, size() - 1, ring_);
  }
  std::vector<int> used(symbols_.size());
  fmpq_mpoly_used_vars(used.data(), &value_, ring_);
  if (std::ranges::count(used, 0) == 0) {
    poly.body_ = std::make_shared<const Body>(std::move(*this));
    return poly;
  }
  std::vector<Symbol> kept;
  for (std::size_t i = 0; i < used.size(); ++i) {
    if (used[i] != 0) kept.push_back(symbols_[i]);
  }
  poly.body_ = std::make_shared<const Body>(over(std::move(kept)));
  return poly;
}

Poly Poly::Body::finish(Rational constant) && {
  Budget::spend(3 + size());
  Poly poly(std::move(constant));
  poly.body_ = std::make_shared<const Body>(std::move(*this));
  return poly;
}

std::optional<long> Poly::Body::position(Symbol symbol) const {
  const auto found = std::ranges::find(symbols_, symbol);
  if (found == symbols_.end()) return std::nullopt;
  return found - symbols_.begin();
}

long Poly::Body::degree(long position) const { return fmpq_mpoly_degree_si(&value_, position, ring_); }

long Poly::Body::weight() const {
  return size() == 0 ? 1 : std::max(1L, static_cast<long>(fmpz_size(value_.zpoly->coeffs + size() / 2)));
}

long Poly::Body::max_degree() const {
  std::vector<long> degrees(symbols_.size());
  fmpq_mpoly_degrees_si(degrees.data(), &value_, ring_);
  return std::ranges::max(degrees);
}

void Poly::Body::read_exponents(long term, std::vector<ulong>& exponents) const {
  exponents.resize(symbols_.size());
  fmpq_mpoly_get_term_exp_ui(exponents.data(), &value_, term, ring_);
}

void Poly::Body::push(const Body& source, long term, const std::vector<ulong>& exponents) {
  if (size() == 0) fmpq_set(value_.content, source.value_.content);
  fmpz_mpoly_push_term_fmpz_ui(value_.zpoly, source.value_.zpoly->coeffs + term, exponents.data(),
                               ring_->zctx);
}

void Poly::Body::normalise() {
  fmpq_mpoly_sort_terms(&value_, ring_);
  fmpq_mpoly_combine_like_terms(&value_, ring_);
}

Poly::Operands::Operands(const Poly& first, const Poly& second)
    : result(united(first.symbols(), second.symbols())) {
  a = view(first, moved_a_);
  b = view(second, moved_b_);
}

const fmpq_mpoly_struct* Poly::Operands::view(const Poly& poly, std::optional<Body>& storage) const {
  if (poly.symbols().size() == result.symbols().size()) return poly.body_->get();
  return storage.emplace(Body::moved(poly, result.symbols())).get();
}

}  // namespace pgf
