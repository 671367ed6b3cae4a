#include "certify/samples.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "certify/steps.hpp"
#include "frontend/parse.hpp"
#include "frontend/walk.hpp"
#include "smt/points.hpp"

namespace pgf {
namespace {

constexpr std::size_t kMaxFailedCases = 16;

std::vector<Symbol> free_variables(const Context& context) {
  std::vector<Symbol> free = context.variables();
  std::erase_if(free,
                [&](Symbol variable) { return context.is_replaced(variable) || !variable.is_scalar(); });
  return free;
}

Rational plain_value(Symbol variable) { return variable.is_natural() ? Rational(0) : Rational(1, 2); }

std::vector<Rational> near_the_ends(const Context& context, Symbol real, const Rational& inside) {
  std::vector<Rational> values;
  for (const Constraint& hypothesis : context.hypotheses()) {
    const auto bound = bound_in(hypothesis, real);
    if (!bound) continue;
    const Rational span = inside - bound->first;
    values.insert(values.end(), {bound->first + span / 2, bound->first, bound->first + span / 500});
  }
  if (values.size() < 6) values.insert(values.end(), {inside + 2, inside - 2, inside + 1000});
  return values;
}

Valuation valuation(const std::vector<Symbol>& symbols, const Point& point) {
  Valuation result;
  for (const Symbol symbol : symbols) {
    if (point.contains(symbol)) result.emplace_back(symbol.name(), point.at(symbol).str());
  }
  return result;
}

}  // namespace

Context context_at(const Draft& draft, const Point& point) {
  Context context = draft.prover().everywhere();
  for (const auto& [variable, value] : point) context = context.replacing(variable, value);
  return context;
}

std::optional<Point> completed(const Draft& draft, const Context& context, Point values) {
  for (const Symbol variable : free_variables(context)) values.try_emplace(variable, plain_value(variable));
  Point point;
  const Context everywhere = draft.prover().everywhere();
  for (const Symbol variable : everywhere.variables()) {
    const auto value = value_at(context.value(variable), values).value_or(variable).constant();
    if (!value || (variable.is_natural() && (*value < 0 || !value->is_integer()))) return std::nullopt;
    point.emplace(variable, *value);
  }
  return point;
}

std::vector<Point> points_in(const Draft& draft, const Context& context, const std::vector<long>& distances,
                             const std::set<Symbol>& idle) {
  Point base;
  if (auto found = find_point(context.hypotheses())) {
    base = std::move(*found);
  } else if (draft.prover().solver().check(facts_of(context), &base) != Solver::Answer::Satisfiable) {
    return {};
  }
  std::vector<Symbol> free = free_variables(context);
  std::erase_if(free, [&](Symbol variable) { return idle.contains(variable); });
  for (const Symbol variable : free) base.try_emplace(variable, plain_value(variable));

  std::vector<Point> points;
  std::set<Point> seen;
  const auto add = [&](const Point& fixed) {
    const auto found = find_point(context.hypotheses(), fixed);
    const auto point = found ? completed(draft, context, *found) : std::nullopt;
    if (point && seen.insert(*point).second) points.push_back(*point);
  };
  add(base);
  for (const Symbol variable : free) {
    if (variable.is_natural()) continue;
    for (const Rational& value : near_the_ends(context, variable, base.at(variable)))
      add({{variable, value}});
  }
  std::erase_if(free, std::not_fn(&Symbol::is_natural));
  for (const long distance : distances) {
    Point all;
    for (const Symbol variable : free) add({*all.emplace(variable, base.at(variable) + distance).first});
    if (all.size() > 1) add(all);
  }
  for (const Symbol variable : free) {
    if (const auto last = distances.empty() ? std::nullopt : upper_bound(context, variable)) {
      add({{variable, *last}});
    }
  }
  return points;
}

std::set<Symbol> unread_variables(const Model& model, const Block& block, const TermPtr& guard) {
  std::set<Symbol> unread(model.variables().begin(), model.variables().end());
  const auto read = [&](const TermPtr& term) {
    if (!term) return;
    for (const std::size_t variable : variables_in(*term)) unread.erase(model.variables()[variable]);
  };
  read(guard);
  for_each_command(model.problem(), block,
                   [&](const Command& command) { read(term_of(model.problem(), command)); });
  return unread;
}

std::vector<Point> parameter_samples(const Draft& draft) {
  const std::vector<Symbol>& variables = draft.model().variables();
  if (draft.model().parameters().empty()) return {Point()};
  std::vector<Point> samples;
  for (const Context& context : cases_where(draft, [](const Context&) { return true; })) {
    for (Point& point : points_in(draft, context, {1, 2}, {variables.begin(), variables.end()})) {
      for (const Symbol variable : variables) point.erase(variable);
      samples.push_back(std::move(point));
    }
  }
  return samples;
}

std::vector<Context> cases_where(const Draft& draft, const std::function<bool(const Context&)>& visit) {
  std::vector<Context> cases;
  const auto collect = [&](const Context& context) {
    if (visit(context)) cases.push_back(context);
  };
  draft.prover().prove(collect, {.max_open = kMaxFailedCases, .keep_parameters = true});
  return cases;
}

std::vector<Point> round_samples(const Draft& draft, std::size_t loop, const TermPtr& region) {
  const Loop& source = draft.problem().loops[loop];
  const std::set<Symbol> idle = unread_variables(draft.model(), source.body, source.guard);
  std::vector<Point> samples;
  for (const Context& context : cases_where(draft, [&](const Context& at) {
         return Round::from(draft.model(), draft.summaries, at, loop, region).has_value();
       })) {
    std::ranges::move(points_in(draft, context, {1, 3, 40}, idle), std::back_inserter(samples));
  }
  return samples;
}

std::vector<Point> small_states(const Draft& draft, const Point& parameters, std::size_t count) {
  std::vector<Symbol> variables;
  Point zeros = parameters;
  for (std::size_t i = 0; i < draft.problem().variables.size(); ++i) {
    if (draft.problem().variables[i].hidden) continue;
    variables.push_back(draft.model().variables()[i]);
    zeros[variables.back()] = 0;
  }
  // Raising only variables from the last one raised on reaches each state once.
  std::vector<Point> points{zeros};
  std::vector<std::size_t> last_raised{0};
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t v = last_raised[i]; v < variables.size() && points.size() < count; ++v) {
      points.push_back(points[i]);
      points.back()[variables[v]] = points[i][variables[v]] + 1;
      last_raised.push_back(v);
    }
  }
  return points;
}

Valuation state_of(const Model& model, const Point& point) { return valuation(model.variables(), point); }

Valuation parameters_of(const Model& model, const Point& point) {
  return valuation(model.parameters(), point);
}

std::string describe(const Model& model, const Point& point) {
  std::vector<std::string> groups;
  for (const Valuation& values : {state_of(model, point), parameters_of(model, point)}) {
    std::vector<std::string> parts;
    for (const auto& [name, value] : values) parts.push_back(fmt::format("{} = {}", name, value));
    if (!parts.empty()) groups.push_back(fmt::format("{}", fmt::join(parts, ", ")));
  }
  return fmt::format("{}", fmt::join(groups, " with "));
}

std::string condition_text(const Model& model, const Constraint& constraint) {
  std::vector<Poly> gains;
  for (const Poly::Term& term : constraint.poly().terms()) {
    if (term.coefficient > 0) gains.emplace_back(term);
  }
  Poly high = Poly::sum(std::move(gains));
  Poly low = high - constraint.poly();
  const bool reversed = high.is_constant();
  if (reversed) std::swap(high, low);
  const Poly scale = low.is_constant() && !high.is_zero() ? Rational(1) / high.content() : 1;
  return fmt::format("{} {}{} {}", claim_text(model, high * scale), reversed ? "<" : ">",
                     constraint.strict() ? "" : "=", claim_text(model, low * scale));
}

std::string claim_text(const Model& model, const Expr& value) {
  std::string text = model.show(value);
  try {
    if (std::ranges::any_of(value.symbols(), &Symbol::is_atom)) parse_formula(model.problem(), text);
  } catch (const InputError&) {
    return model.spell(value);
  }
  return text;
}

void report_fault(const Draft& draft, const Context& context, const Obligation& obligation, bool name_state) {
  for (Point& point : points_in(draft, context, name_state ? std::vector{1L, 2L} : std::vector<long>())) {
    try {
      const Context at = context_at(draft, point);
      if (draft.model().is_in_range(at)) obligation(at);
    } catch (const Fault& fault) {
      for (const Symbol variable : name_state ? std::vector<Symbol>() : draft.model().variables()) {
        point.erase(variable);
      }
      const std::string place = describe(draft.model(), point);
      throw InputError(fault.location, fault.what() + (place.empty() ? "" : ", at " + place));
    } catch (const Failure&) {
      continue;  // Not an error of the program.
    }
  }
}

}  // namespace pgf
