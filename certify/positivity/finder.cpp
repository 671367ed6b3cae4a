#include "certify/positivity/finder.hpp"

#include <algorithm>
#include <array>

#include "certificates/rules.hpp"
#include "certify/coefficients.hpp"
#include "certify/tools.hpp"
#include "semantics/closed_form/identities.hpp"
#include "smt/points.hpp"

namespace pgf {
namespace {

constexpr int kMaxDepth = 24;
/// The search starts again with more work, so that no costly technique keeps a cheap one waiting for long.
constexpr std::array kWorkPerPass{60000L, 400000L, 2500000L};
constexpr long kWorkPerGlance = 60000;
constexpr long kGlanceOrder = 8;

/// Values of the series's variables at which the hypotheses hold.
std::vector<Point> points_for(const Context& context, const Expr& series) {
  std::vector<Symbol> variables = series.variables();
  std::erase_if(variables, [](Symbol variable) { return !variable.is_scalar(); });
  if (variables.empty()) return {Point()};
  const auto least = find_point(context.hypotheses());
  if (!least) return {};
  std::vector<Point> points;
  for (const long free : {0, 1, 3}) {
    Point point = *least;
    for (const Symbol variable : variables) point.try_emplace(variable, free);
    if (points.empty() || point != points.back()) points.push_back(std::move(point));
  }
  return points;
}

}  // namespace

Finder::Found Finder::find(const Context& context, const Expr& series) {
  if (depth_ > 0) return find_within_share(context, series);
  for (const long work : kWorkPerPass) {
    limit_ = Budget::total() + work;
    was_cut_short_ = false;
    Found found = find_within_share(context, series);
    if (found || !was_cut_short_) return found;
    std::erase_if(known_, [](const auto& entry) { return !entry.second; });
    std::erase_if(glances_, [](const auto& entry) { return !entry.second; });
  }
  return std::nullopt;
}

Finder::Found Finder::find_within_share(const Context& context, const Expr& series) {
  if (const auto known = known_.find(series); known != known_.end()) return known->second;
  if (depth_ >= kMaxDepth) return std::nullopt;
  known_.emplace(series, std::nullopt);
  const Deeper deeper(depth_);
  Found found = attempt(&Finder::search, context, series);
  return known_[series] = std::move(found);
}

Finder::Found Finder::find_as_written(const Context& context, const Expr& series) {
  Found found = find(context, series);
  const bool has_other_forms = std::ranges::any_of(
      series.symbols(), [](Symbol symbol) { return symbol.is_atom() && !symbol.is_monomial(); });
  if (!found || !has_other_forms || derive(model_, context, *found) == series) return found;
  return rule("equation", series, {*found});
}

Derivation Finder::checked(const Context& context, Derivation derivation) const {
  derive(model_, context, derivation);
  return derivation;
}

Finder::Found Finder::attempt(Technique technique, const Context& context, const Expr& series) {
  // A technique leaves some of the work to those after it.
  const long left = limit_ - Budget::total();
  const long share = technique == &Finder::search ? left : left - left / 3;
  const long outer = std::exchange(limit_, Budget::total() + share);
  Found found;
  try {
    const Budget budget(share);
    Budget::spend(10);
    found = (this->*technique)(context, series);
  } catch (const Undecided& open) {
    if (!question_ && open.modulus == 0) question_ = open.poly;
  } catch (const Failure&) {  // The technique does not apply.
  }
  was_cut_short_ = was_cut_short_ || Budget::total() > limit_;
  limit_ = outer;
  return found;
}

Finder::Found Finder::search(const Context& context, const Expr& written) {
  const Expr series = aligned(context, written);
  if (context.has_nonnegative_coefficients(series)) return rule("polynomial", series);
  if (series.denominator().is_scalar() && std::ranges::none_of(series.symbols(), &Symbol::is_atom))
    return std::nullopt;
  if (glance(context, series).value_or(Glance()).nonnegative_from > 0) return std::nullopt;
  // Aligning writes a power in terms of its conjugate, which hides the user's base.
  if (Found found = written != series ? attempt(&Finder::by_powers, context, written) : std::nullopt)
    return found;
  for (const Technique technique :
       {&Finder::by_atom, &Finder::by_powers, &Finder::by_quotient, &Finder::by_star}) {
    if (Found found = attempt(technique, context, series)) return found;
  }
  if (is_visibly_false(context, series)) return std::nullopt;
  for (const Technique technique :
       {&Finder::by_recurrence, &Finder::by_factors, &Finder::by_terms, &Finder::by_only_root,
        &Finder::by_splitting, &Finder::by_groups, &Finder::by_tail, &Finder::by_rational,
        &Finder::by_reciprocal, &Finder::by_fix_equation, &Finder::by_induction, &Finder::by_differential,
        &Finder::by_quadratic, &Finder::by_root_basis}) {
    if (Found found = attempt(technique, context, series)) return found;
  }
  return std::nullopt;
}

std::optional<Glance> Finder::glance(const Context& context, const Expr& series) {
  if (const auto known = glances_.find(series); known != glances_.end()) return known->second;
  std::optional<Glance> worst;
  for (const Point& point : points_for(context, series)) {
    const auto seen = glance_at(series, point);
    if (!seen) continue;
    const Glance before = worst.value_or(*seen);
    worst = {std::max(before.nonnegative_from, seen->nonnegative_from), before.recovers && seen->recovers};
  }
  return glances_[series] = worst;
}

bool Finder::is_visibly_false(const Context& context, const Expr& series) {
  if (const auto seen = glance(context, series)) return seen->nonnegative_from > 0;
  try {
    const Budget budget(std::min(kWorkPerGlance, (limit_ - Budget::total()) / 4));
    for (const Point& point : points_for(context, series)) {
      const auto value = value_at(series, point);
      if (value && first_negative(Context(context.judge(), value->variables()), *value, kGlanceOrder))
        return true;
    }
  } catch (const Undefined&) {
    return true;
  } catch (const Failure&) {  // A glance need not succeed.
  }
  return false;
}

Derivation Finder::rule(const std::string& name, const Expr& formula, std::vector<Derivation> parts) const {
  return {name, model_.spell(formula), std::move(parts)};
}

Derivation Finder::combined(const std::string& name, std::vector<Derivation> parts) {
  const Derivation neutral{"polynomial", name == "sum" ? "0" : "1"};
  std::vector<Derivation> flat;
  for (Derivation& part : parts) {
    if (part.rule == name) {
      std::ranges::move(part.parts, std::back_inserter(flat));
    } else if (part != neutral) {
      flat.push_back(std::move(part));
    }
  }
  if (flat.size() <= 1) return flat.empty() ? neutral : flat[0];
  return {name, "", std::move(flat)};
}

Finder::Found Finder::all_of(const std::string& name, const Context& context,
                             const std::vector<Expr>& parts) {
  std::vector<Derivation> derivations;
  for (const Expr& part : parts) {
    Found found = find(context, part);
    if (!found) return std::nullopt;
    derivations.push_back(std::move(*found));
  }
  return combined(name, std::move(derivations));
}

}  // namespace pgf
