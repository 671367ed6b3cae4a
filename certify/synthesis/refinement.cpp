// Grows a grid on demand, from the questions that the executor cannot decide in a cell.
#include <fmt/format.h>

#include <algorithm>

#include "certify/synthesis/grid.hpp"

namespace pgf::synthesis {
namespace {

constexpr long kMaxListed = 40;
constexpr long kMaxListedInComparison = 16;
constexpr long kMaxModulus = 64;
constexpr std::size_t kMaxCuts = 64;
constexpr long kMaxConstant = 1L << 40;

long small(const Rational& number) {
  if (number.abs() > kMaxConstant) throw Obstacle("it compares with a constant above 2^40");
  return number.to_long().value();
}

Poly open_factor(const Context& context, const Poly& question) {
  const Factorisation parts = question.factor();
  if (parts.factors.size() == 1 && parts.factors[0].second == 1) return question;
  for (const auto& [factor, exponent] : parts.factors) {
    for (const Poly& side : {factor, -factor}) {
      if (!context.holds(Constraint(side)) && !context.holds(Constraint(side).negated())) return side;
    }
  }
  return question;
}

bool has_one_sign(const Poly& poly) {
  const auto terms = (poly - poly.constant_term()).terms();
  return std::ranges::all_of(
      terms, [&](const Poly::Term& term) { return term.coefficient.sign() == terms[0].coefficient.sign(); });
}

void cut_before(const Model& model, Axis& axis, const Range& range, const Rational& index) {
  const long cut = small(index * range.step + range.first) + (range.step < 0 ? 1 : 0);
  const bool inside = index > 0 && (!range.count || index < *range.count);
  if (!inside || !axis.cuts.insert(cut).second || axis.cuts.size() > kMaxCuts)
    throw Obstacle("it treats too many values of " + model.show(axis.form) + " differently");
}

}  // namespace

std::vector<std::size_t> Grid::axes_in(const Cell& cell, const Poly& question) const {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    if (question.depends_on(is_indexed(i, cell) ? axes_[i].index : model_->variables()[axes_[i].variable]))
      found.push_back(i);
  }
  return found;
}

bool Grid::list(std::size_t axis, const Range& range) {
  if (!range.count || *range.count > kMaxListed) return false;
  for (long i = 1; i < *range.count; ++i)
    axes_[axis].cuts.insert(range.first + range.step * i + (range.step < 0 ? 1 : 0));
  return true;
}

std::size_t Grid::cut_at_root(const Cell& cell, std::size_t axis, const Poly& question) {
  const Poly claim = Constraint(question).poly();
  Rational index = 1;
  if (claim.total_degree() == 1 && claim.symbols().size() == 1 && !claim.symbols()[0].is_atom()) {
    const bool rising = claim.coefficient(claim.symbols()[0], 1).is_one();
    index = rising ? -claim.constant_term() : claim.constant_term() + 1;
    if (!is_indexed(axis, cell)) index = index - cell[axis].first;
  }
  cut_before(*model_, axes_[axis], cell[axis], index);
  return axis;
}

// The difference replaces its only changed variable, or else the variable whose sign is the odd one out.
// Then the other variables and the difference fix the state, and only grow with it.
std::size_t Grid::add_difference(const Cell& cell, const Poly& question) {
  const Poly written = replace(Constraint(question).poly(), indices_in(cell)).numerator();
  const Poly varying = written - written.constant_term();
  const Poly form = varying * (Rational(1) / varying.content());
  const bool has_difference = std::ranges::any_of(axes_, [](const Axis& a) { return a.form.size() > 1; });
  const auto slope = [&](const Axis& axis) {
    return form.coefficient(model_->variables()[axis.variable], 1).constant_term();
  };
  const auto changed =
      std::ranges::count_if(axes_, [&](const Axis& a) { return !a.is_untouched && !slope(a).is_zero(); });
  for (const bool by_sign : {false, true}) {
    for (std::size_t i = 0; i < axes_.size() && !has_difference && !level_; ++i) {
      Axis& axis = axes_[i];
      if (!slope(axis).abs().is_one() || !axis.cuts.empty() || axis.modulus > 1) continue;
      const Poly oriented = form * slope(axis);
      const bool fits = by_sign ? has_one_sign(oriented - axis.form) : changed == 1 && !axis.is_untouched;
      if (!fits) continue;
      const Poly claim = Constraint(written * slope(axis)).poly();
      const bool rising = slope(axis) > 0;
      const Rational cut = rising ? -claim.constant_term() : Constraint(written).poly().constant_term() + 1;
      axis = {axis.variable, oriented, axis.index, false, std::nullopt, std::nullopt, {small(cut)}};
      return i;
    }
  }
  throw Obstacle(
      fmt::format("it depends on {}, and also on these variables in other ways", model_->show(form)));
}

std::optional<std::size_t> Grid::refine(const Cell& cell, const Context& context, const Undecided& open) {
  const Poly question = open.modulus == 0 ? open_factor(context, open.poly) : open.poly;
  const std::vector<std::size_t> involved = axes_in(cell, question);
  if (involved.empty()) return std::nullopt;
  if (open.modulus != 0) {
    Axis& axis = axes_[involved[0]];
    if (open.modulus > kMaxModulus || (axis.modulus *= open.modulus) > kMaxModulus) {
      throw Obstacle(
          fmt::format("it depends on more than {} residues of {}", kMaxModulus, model_->show(axis.form)));
    }
    return involved[0];
  }
  const std::vector<Symbol> variables = Expr(question).variables();
  if (variables.size() == 1) return cut_at_root(cell, involved[0], question);
  for (const std::size_t axis : involved) {
    if (cell[axis].count && *cell[axis].count <= kMaxListedInComparison && list(axis, cell[axis]))
      return axis;
  }
  if (!std::ranges::all_of(variables, &Symbol::is_natural))
    throw Obstacle("it compares " + model_->show(axes_[involved[0]].form) + " with a real parameter");
  if (has_one_sign(question)) return cut_at_root(cell, involved[0], question);
  if (question.total_degree() > 1 || std::ranges::any_of(question.symbols(), &Symbol::is_atom))
    throw Obstacle("it has a condition that is not linear in its variables");
  return add_difference(cell, question);
}

}  // namespace pgf::synthesis
