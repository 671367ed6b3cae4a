#include "certify/positivity/finder.hpp"

#include <algorithm>

#include "certify/coefficients.hpp"
#include "semantics/closed_form/identities.hpp"
#include "smt/points.hpp"

namespace pgf {
namespace {

constexpr int kMaxDepth = 24;
constexpr long kWorkPerSeries = 6000000;
constexpr long kWorkPerGlance = 60000;
constexpr long kGlanceOrder = 8;

}  // namespace

Finder::Found Finder::find(const Context& context, const Expr& series) {
  if (const auto known = known_.find(series); known != known_.end()) return known->second;
  if (depth_ >= kMaxDepth) return std::nullopt;
  std::optional<Budget> budget;
  if (depth_ == 0) budget.emplace(kWorkPerSeries);
  known_.emplace(series, std::nullopt);
  ++depth_;
  Found found = attempt(&Finder::search, context, series);
  --depth_;
  return known_[series] = std::move(found);
}

Finder::Found Finder::attempt(Technique technique, const Context& context, const Expr& series) {
  try {
    Budget::spend(10);
    return (this->*technique)(context, series);
  } catch (const Undecided& open) {
    if (!question_ && open.modulus == 0) question_ = open.poly;
  } catch (const Failure&) {  // The technique does not apply.
  }
  return std::nullopt;
}

Finder::Found Finder::search(const Context& context, const Expr& written) {
  const Expr series = aligned(context, written);
  if (context.has_nonnegative_coefficients(series)) return rule("polynomial", series);
  if (series.denominator().is_scalar() && std::ranges::none_of(series.symbols(), &Symbol::is_atom))
    return std::nullopt;
  for (const Technique technique :
       {&Finder::by_atom, &Finder::by_powers, &Finder::by_quotient, &Finder::by_star}) {
    if (Found found = attempt(technique, context, series)) return found;
  }
  if (is_visibly_false(context, series)) return std::nullopt;
  for (const Technique technique :
       {&Finder::by_recurrence, &Finder::by_factors, &Finder::by_quadratic, &Finder::by_groups,
        &Finder::by_tail, &Finder::by_rational, &Finder::by_root_basis, &Finder::by_fix_equation,
        &Finder::by_taylor_tail, &Finder::by_induction}) {
    if (Found found = attempt(technique, context, series)) return found;
  }
  return std::nullopt;
}

bool Finder::is_visibly_false(const Context& context, const Expr& series) {
  try {
    const Budget budget(kWorkPerGlance);
    for (const long natural : {0, 2}) {
      auto point = find_point(context.hypotheses());
      if (!point) return false;
      bool has_choice = false;
      for (const Symbol variable : series.variables()) {
        if (variable.is_scalar()) has_choice |= point->try_emplace(variable, natural).second;
      }
      const auto value = value_at(series, *point);
      if (value && first_negative(Context(context.judge(), value->variables()), *value, kGlanceOrder))
        return true;
      if (!has_choice) break;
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
