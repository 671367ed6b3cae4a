// Splitting a path when a question about the state depends on its draws.
#include "semantics/execution/pieces.hpp"

#include <algorithm>

#include "semantics/closed_form/series.hpp"
#include "semantics/closed_form/substitute.hpp"

namespace pgf {
namespace {

constexpr int kMaxSplitDepth = 400;
constexpr long kMaxPrefix = 20000;

/// The values below `cut` one by one, and the rest as cut + z.
Paths split_at(const Context& context, const Path& path, std::size_t index, long cut) {
  const Draw& draw = path.draws[index];
  const Poly z = draw.indeterminate;
  Paths pieces;
  std::vector<Expr> prefix;
  for (const auto& [exponent, part] : expand(context, path.weight, draw.indeterminate, cut * draw.stride)) {
    // Other exponents have the coefficient 0, even if it does not look so.
    if (exponent < 0 || exponent % draw.stride != 0) continue;
    pieces.push_back(at_value(context, path, index, exponent / draw.stride, part));
    prefix.push_back(part * z.pow(exponent));
  }
  Path rest = path;
  if (draw.bound) {
    rest.draws[index].bound = *draw.bound - cut;
    if (!context.is_nonnegative(*draw.bound - cut)) return pieces;
  }
  rest.weight = (path.weight - Expr::sum(std::move(prefix))) / z.pow(cut * draw.stride);
  put_in_state(context, rest, draw.value, Poly(draw.value) + cut);
  pieces.push_back(std::move(rest));
  return pieces;
}

/// One piece for each residue r, with the draw replaced by modulus*z + r.
Paths split_by_residue(const Context& context, const Path& path, std::size_t index, long modulus) {
  const Draw& draw = path.draws[index];
  const Symbol z = draw.indeterminate;
  const bool rational = path.weight.is_rational_in(z);
  if (draw.stride != 1 || (!rational && modulus % 2 != 0)) {
    throw Unsupported("the residues of a sampled value have no closed form");
  }
  if (!rational) modulus = 2;
  // A rational weight is written over a denominator in Z^modulus. Its lowest coefficient is a power of the
  // old one's, and so is not zero.
  const Symbol w = context.fresh(Symbol::Kind::Indeterminate, "w");
  Poly bottom = 1;
  Poly top;
  if (rational) {
    const Poly& old = path.weight.denominator();
    bottom = old.resultant(Poly(z).pow(modulus) - w, z).replace(w, z);
    top = path.weight.numerator() * bottom.replace(z, Poly(z).pow(modulus)).divided_by(old).value();
  }
  Paths pieces;
  for (long r = 0; r < modulus; ++r) {
    Path piece = path;
    piece.draws[index].bound.reset();
    if (rational) {
      piece.weight = {top.map_exponents(z, [&](long e) { return e % modulus == r ? e / modulus : -1; }),
                      bottom};
    } else {
      const Expr mirrored = substitute(context, path.weight, {{z, -Expr(z)}});
      piece.weight = (r == 0 ? path.weight + mirrored : (path.weight - mirrored) / z) / 2;
      piece.draws[index].stride = 2;
    }
    put_in_state(context, piece, draw.value, Poly(draw.value) * modulus + r);
    pieces.push_back(std::move(piece));
  }
  return pieces;
}

bool is_bounded(const Context& context, Symbol variable) {
  return std::ranges::any_of(context.hypotheses(), [&](const Constraint& bound) {
    return bound.poly().degree(variable) > 0 &&
           context.is_evident(Constraint(bound.poly().constant_term() - bound.poly()));
  });
}

/// From where on the sign of the polynomial no longer depends on the draw's value.
long cut_for(const Context& context, const Poly& poly, Symbol draw) {
  if (poly.degree(draw) == 0)
    throw Unsupported("the sign of " + to_string(poly) + " depends on a sampled value");
  const long degree = poly.degree(draw);
  const Rational slope = poly.coefficient(draw, degree).last_coefficient();
  for (const Poly::Term& term : poly.terms()) {
    for (const auto& [symbol, exponent] : term.powers) {
      if (term.coefficient.sign() == slope.sign() || symbol == draw || !symbol.is_natural()) continue;
      if (is_bounded(context, symbol) && !symbol.name().starts_with('\'')) throw Undecided(Poly(symbol) - 1);
      throw Unsupported("comparing a sampled value with another unbounded one has no closed form");
    }
  }
  const Rational root = -poly.constant_term() / slope;
  if (degree > 1) return root > 1000 ? 32 : 1;
  if (root <= 0) return 1;
  if (root > kMaxPrefix) throw TooLarge("a threshold on a sampled value is too large");
  return (slope > 0 ? -(-root).floor() : root.floor() + 1).to_long().value();
}

void visit_pieces(const Context& context, Path& path, const std::function<void(const Context&, Path&)>& visit,
                  int depth) {
  Budget::spend(1);
  if (path.weight.is_zero()) return;
  const std::optional<Context> own =
      path.draws.empty() ? std::nullopt : std::optional(context_with_draws(context, path));
  const Context& inner = own ? *own : context;
  Paths pieces;
  try {
    visit(inner, path);
  } catch (const Undefined&) {
    if (!is_zero(inner, path.weight)) throw;
  } catch (const Undecided& open) {
    const auto draw =
        std::ranges::find_if(path.draws, [&](const Draw& d) { return open.poly.depends_on(d.value); });
    if (draw == path.draws.end()) throw;
    if (draw->moments_only) throw TooFewMoments("only moments of a counter are known");
    if (depth > kMaxSplitDepth) throw Unsupported("a sampled value would have to be split without end");
    const std::size_t index = draw - path.draws.begin();
    try {
      pieces = open.modulus != 0 ? split_by_residue(inner, path, index, open.modulus)
                                 : split_at(inner, path, index, cut_for(inner, open.poly, draw->value));
    } catch (const Undefined& reason) {
      throw Unsupported(std::string("cannot split a sampled value: ") + reason.what());
    }
  }
  for (Path& piece : pieces) visit_pieces(context, piece, visit, depth + 1);
}

}  // namespace

void put_in_state(const Context& context, Path& path, Symbol draw, const Poly& value) {
  for (Poly& entry : path.state) {
    if (!entry.depends_on(draw)) continue;
    const Expr changed = substitute(context, entry, {{draw, value}});
    if (!changed.is_polynomial()) throw Unsupported("a state is not a polynomial in the sampled values");
    entry = changed.numerator();
  }
}

Path at_value(const Context& context, Path path, std::size_t draw, long value, Expr weight) {
  put_in_state(context, path, path.draws[draw].value, value);
  path.draws.erase(path.draws.begin() + static_cast<long>(draw));
  path.weight = std::move(weight);
  return path;
}

void for_each_piece(const Context& context, Path path,
                    const std::function<void(const Context&, Path&)>& visit) {
  visit_pieces(context, path, visit, 0);
}

}  // namespace pgf
