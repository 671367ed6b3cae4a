// Keeping the number of paths and draws small.
#include <algorithm>

#include "semantics/closed_form/limit.hpp"
#include "semantics/closed_form/substitute.hpp"
#include "semantics/execution/pieces.hpp"

namespace pgf {
namespace {

constexpr std::size_t kMaxPaths = 4000000;
constexpr long kMaxOffset = 10000;

bool is_plain(const Draw& draw) { return !draw.bound && !draw.moments_only && draw.stride == 1; }

/// Removes a draw that the state no longer mentions, if its sum can be taken yet.
bool sum_out(const Context& context, Path& path, std::size_t index) {
  const Draw& draw = path.draws[index];
  if (std::ranges::any_of(path.state, [&](const Poly& entry) { return entry.depends_on(draw.value); }))
    return false;
  const bool finite = draw.moments_only || draw.bound;
  if (!finite && std::ranges::any_of(path.draws, &Draw::moments_only)) return false;
  try {
    path.weight = finite ? polynomial_at_one(context, path.weight, draw.indeterminate)
                         : limit_at_one(context, path.weight, {draw.indeterminate});
  } catch (const Unsupported&) {
    return false;
  }
  path.draws.erase(path.draws.begin() + static_cast<long>(index));
  return true;
}

/// Removes a draw that the state mentions only in a sum with an earlier one.
bool add_to_earlier(const Context& context, Path& path, std::size_t index) {
  const Draw later = path.draws[index];
  for (std::size_t i = 0; i < index && is_plain(later); ++i) {
    const Draw& earlier = path.draws[i];
    const auto in_sum = [&](const Poly& entry) {
      return Expr(entry).is_rational_in(earlier.value) && Expr(entry).is_rational_in(later.value) &&
             entry.derivative(earlier.value) == entry.derivative(later.value);
    };
    if (!is_plain(earlier) || !std::ranges::all_of(path.state, in_sum)) continue;
    try {
      path = at_value(context, path, index, 0,
                      substitute(context, path.weight, {{later.indeterminate, earlier.indeterminate}}));
      return true;
    } catch (const Undefined&) {
      return false;
    }
  }
  return false;
}

void simplify(const Context& context, Path path, Paths& result) {
  for (std::size_t i = path.draws.size(); i-- > 0 && !path.weight.is_zero();) {
    const Context inner = context_with_draws(context, path);
    if (sum_out(inner, path, i) || add_to_earlier(inner, path, i)) continue;
    const Draw& draw = path.draws[i];
    if (draw.moments_only || !path.weight.is_polynomial_in(draw.indeterminate)) continue;
    for (const auto& [exponent, part] : path.weight.numerator().coefficients(draw.indeterminate)) {
      if (exponent % draw.stride != 0) continue;
      simplify(context, at_value(inner, path, i, exponent / draw.stride, {part, path.weight.denominator()}),
               result);
    }
    return;
  }
  if (!path.weight.is_zero()) result.push_back(std::move(path));
}

/// A path whose state is a*(z + offset) + rest in one variable, with the offsets taken out. Paths that
/// differ only in offsets can be added.
struct Shifted {
  Path path;
  std::vector<long> offsets;
};

Shifted without_offsets(Path path) {
  std::vector<long> offsets(path.draws.size());
  for (std::size_t i = 0; i < offsets.size(); ++i) {
    const Symbol z = path.draws[i].value;
    const auto mentions_z = [&](const Poly& entry) { return entry.depends_on(z); };
    if (!is_plain(path.draws[i]) || std::ranges::count_if(path.state, mentions_z) != 1) continue;
    Poly& entry = *std::ranges::find_if(path.state, mentions_z);
    const Poly slope = entry.derivative(z);
    if (!slope.is_constant() || slope.constant_term() <= 0 || !Expr(entry).is_rational_in(z)) continue;
    const Rational offset = (entry.constant_term() / slope.constant_term()).floor();
    if (offset.abs() > kMaxOffset) continue;
    offsets[i] = *offset.to_long();
    entry = entry - slope * offset;
  }
  return {std::move(path), std::move(offsets)};
}

Path added(std::vector<Shifted>::iterator first, std::vector<Shifted>::iterator last) {
  std::vector<long> least = first->offsets;
  for (auto part = first; part != last; ++part) {
    for (std::size_t i = 0; i < least.size(); ++i) least[i] = std::min(least[i], part->offsets[i]);
  }
  std::vector<Expr> weights;
  for (auto part = first; part != last; ++part) {
    weights.push_back(std::move(part->path.weight));
    for (std::size_t i = 0; i < least.size(); ++i) {
      weights.back() =
          weights.back() * Poly(first->path.draws[i].indeterminate).pow(part->offsets[i] - least[i]);
    }
    first->path.moments = std::min(first->path.moments, part->path.moments);
  }
  Path result = std::move(first->path);
  result.weight = Expr::sum(std::move(weights));
  for (std::size_t i = 0; i < least.size(); ++i) {
    if (least[i] == 0) continue;
    const Symbol z = result.draws[i].value;
    for (Poly& entry : result.state) entry = entry.replace(z, Poly(z) + least[i]);
  }
  return result;
}

}  // namespace

Paths merged(const Context& context, Paths paths) {
  if (paths.size() > kMaxPaths) throw TooLarge("there are more than 4,000,000 states");
  Paths simple;
  simple.reserve(paths.size());
  for (Path& path : paths) simplify(context, std::move(path), simple);
  if (simple.size() <= 1) return simple;

  std::vector<Shifted> parts;
  parts.reserve(simple.size());
  for (Path& path : simple) parts.push_back(without_offsets(std::move(path)));
  const auto key = [](const Shifted& part) { return std::tie(part.path.state, part.path.draws); };
  // Most commands keep the order, and a branching leaves two runs that are each in order.
  const auto second_run = std::ranges::is_sorted_until(parts, {}, key);
  if (std::ranges::is_sorted(second_run, parts.end(), {}, key)) {
    std::ranges::inplace_merge(parts, second_run, {}, key);
  } else {
    std::ranges::stable_sort(parts, {}, key);
  }
  simple.clear();
  for (auto first = parts.begin(); first != parts.end();) {
    const auto last =
        std::find_if(first + 1, parts.end(), [&](const Shifted& part) { return key(part) != key(*first); });
    simple.push_back(last == first + 1 && first->offsets.empty() ? std::move(first->path)
                                                                 : added(first, last));
    first = last;
  }
  return simple;
}

}  // namespace pgf
