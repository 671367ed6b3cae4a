#include "certify/synthesis/grid.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "semantics/closed_form/integers.hpp"
#include "semantics/evaluate.hpp"

namespace pgf::synthesis {
namespace {

constexpr std::size_t kMaxCells = 256;

std::optional<long> declared_limit(const Model& model, const Context& context, const TermPtr& limit) {
  const State none;
  const auto value = limit ? Evaluator(model, context, none).value(*limit).constant() : std::nullopt;
  return value ? value->to_long() : std::nullopt;
}

/// One range for each residue that occurs between the ends.
void add_ranges(std::vector<Range>& ranges, long start, std::optional<long> end, long step) {
  for (long offset = 0; offset < std::abs(step); ++offset) {
    Range range{step > 0 ? start + offset : start - offset, step, std::nullopt};
    if (end && (step > 0 ? range.first > *end : range.first < *end)) break;
    if (end) range.count = (*end - range.first) / step + 1;
    ranges.push_back(range);
  }
}

bool contains(const Context& context, const Range& range, const Poly& value, bool any_block) {
  const Poly index = (value - range.first) * Rational(1, range.step);
  const Poly distance = index * std::abs(range.step);
  if (!any_block && !context.is_nonnegative(distance)) return false;
  if (!any_block && range.count &&
      !context.is_positive(*range.count * std::abs(range.step) - distance - (std::abs(range.step) - 1))) {
    return false;
  }
  return std::abs(range.step) == 1 || fractional_part(context, index).is_zero();
}

}  // namespace

Grid::Grid(const Model& model, Context context, const std::vector<std::size_t>& changed)
    : model_(&model), context_(std::move(context)) {
  for (std::size_t i = 0; i < model.variables().size(); ++i) {
    const Variable& variable = model.problem().variables[i];
    if (variable.hidden) continue;
    axes_.push_back({i, model.variables()[i], Symbol::variable(Symbol::Kind::Natural, "'i." + variable.name),
                     std::ranges::count(changed, i) == 0,
                     declared_limit(model, context_, variable.low).value_or(0),
                     declared_limit(model, context_, variable.high)});
  }
}

Grid Grid::with_level(Level level, long margin, long stride) const {
  Grid result = *this;
  result.level_ = level;
  Axis& axis = result.axes_[level.axis];
  axis.modulus *= stride;
  if (axis.cuts.empty()) {
    const auto end = level.direction > 0 ? axis.low : axis.high;
    if (!end) throw Obstacle(model_->show(axis.form) + " has no end at which the loop stops");
    axis.cuts.insert(level.direction > 0 ? *end : *end + 1);
  }
  axis.cuts.insert((level.direction > 0 ? *axis.cuts.rbegin() : *axis.cuts.begin()) +
                   level.direction * margin * axis.modulus);
  return result;
}

std::vector<Range> Grid::ranges(std::size_t index) const {
  const Axis& axis = axes_[index];
  std::vector<Range> result;
  if (level_ && level_->axis == index) {
    if (level_->direction > 0) add_ranges(result, *axis.cuts.rbegin(), axis.high, axis.modulus);
    if (level_->direction < 0) add_ranges(result, *axis.cuts.begin() - 1, axis.low, -axis.modulus);
    if (std::ssize(result) < axis.modulus || std::ranges::any_of(result, &Range::is_point))
      throw Obstacle(model_->show(axis.form) + " has too few values for a recurrence");
    return result;
  }
  std::optional<long> start = axis.low;
  for (const long cut : axis.cuts) {
    if (start) add_ranges(result, *start, cut - 1, axis.modulus);
    if (!start) add_ranges(result, cut - 1, std::nullopt, -axis.modulus);
    start = cut;
  }
  add_ranges(result, start.value(), axis.high, axis.modulus);
  return result;
}

std::vector<Cell> Grid::cells() const {
  std::vector<Cell> cells{Cell()};
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    const std::vector<Range> choices = ranges(axis);
    if (cells.size() * choices.size() > kMaxCells)
      throw Obstacle(fmt::format("its conditions tell more than {} kinds of states apart", kMaxCells));
    std::vector<Cell> longer;
    for (const Cell& cell : cells) {
      for (const Range& range : choices) longer.emplace_back(cell).push_back(range);
    }
    cells = std::move(longer);
  }
  return cells;
}

bool Grid::is_indexed(std::size_t axis, const Cell& cell) const {
  return !cell[axis].is_point() && !(axes_[axis].is_untouched && axes_[axis].modulus == 1);
}

std::optional<Place> Grid::place(const Cell& cell) const {
  Place place{context_, State(model_->variables().size())};
  Substitution plain;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    const Range& range = cell[i];
    Poly value = range.first;
    if (!range.is_point()) {
      const bool indexed = is_indexed(i, cell);
      const Poly index = indexed ? axes_[i].index : axes_[i].form - range.first;
      if (indexed) place.context = place.context.with(axes_[i].index);
      if (!indexed && range.first > 0) place.context = place.context.with(Constraint(index));
      if (range.count) place.context = place.context.with(Constraint(*range.count - 1 - index));
      value = value + index * range.step;
    }
    plain.emplace(model_->variables()[axes_[i].variable], value);
    place.state[axes_[i].variable] = value;
  }
  for (const Axis& axis : axes_) {
    const Poly others = axis.form - model_->variables()[axis.variable];
    if (others.is_zero()) continue;
    Poly& value = place.state[axis.variable];
    value = value - replace(others, plain).numerator();
    const Constraint is_natural(value);
    if (place.context.is_evident(is_natural.negated())) return std::nullopt;
    if (!place.context.is_evident(is_natural)) place.context = place.context.with(is_natural);
  }
  return place;
}

Spot Grid::locate(const Context& context, const State& state) const {
  Substitution values;
  for (const Axis& axis : axes_) values.emplace(model_->variables()[axis.variable], state[axis.variable]);
  Spot position;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    const Poly value = replace(axes_[i].form, values).numerator();
    const std::vector<Range> choices = ranges(i);
    const auto found = std::find_if(choices.begin(), choices.end() - 1, [&](const Range& range) {
      return contains(context, range, value, level_ && level_->axis == i);
    });
    position.cell = position.cell * choices.size() + static_cast<std::size_t>(found - choices.begin());
    position.indices.emplace(axes_[i].index, (value - found->first) * Rational(1, found->step));
  }
  return position;
}

Substitution Grid::indices_in(const Cell& cell) const {
  Substitution indices;
  for (std::size_t i = 0; i < axes_.size(); ++i)
    indices.emplace(axes_[i].index, (axes_[i].form - cell[i].first) * Rational(1, cell[i].step));
  return indices;
}

std::string Grid::condition(const Cell& cell) const {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    const Axis& axis = axes_[i];
    const Range& range = cell[i];
    if (range.is_point()) {
      parts.push_back(comparison_text(*model_, axis.form - range.first, "="));
      continue;
    }
    std::optional<long> low = range.first;
    std::optional<long> high;
    if (range.count) high = range.first + range.step * (*range.count - 1);
    if (range.step < 0) std::swap(low, high);
    const long modulus = std::abs(range.step);
    if (low && (!axis.low || *low - modulus >= *axis.low))
      parts.push_back(comparison_text(*model_, axis.form - *low, ">="));
    if (high && (!axis.high || *high + modulus <= *axis.high))
      parts.push_back(comparison_text(*model_, axis.form - *high, "<="));
    if (modulus == 1) continue;
    const std::string form = model_->show(axis.form);
    parts.push_back(fmt::format("{} % {} = {}", axis.form.size() > 1 ? "(" + form + ")" : form, modulus,
                                (range.first % modulus + modulus) % modulus));
  }
  return fmt::format("{}", fmt::join(parts, " & "));
}

std::string comparison_text(const Model& model, const Poly& poly, const std::string& relation) {
  if (poly.size() > 2 && poly.constant_term() == (relation == ">=" ? -1 : 1) && relation.size() == 2)
    return comparison_text(model, poly - poly.constant_term(), relation.substr(0, 1));
  Poly left;
  for (const Poly::Term& term : poly.terms()) {
    if (term.coefficient > 0) left = left + Poly(term);
  }
  return fmt::format("{} {} {}", model.spell(left), relation, model.spell(left - poly));
}

}  // namespace pgf::synthesis
