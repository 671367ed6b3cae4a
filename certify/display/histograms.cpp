#include <algorithm>

#include "certificates/claims.hpp"
#include "certify/display/display.hpp"
#include "certify/samples.hpp"
#include "certify/unroller.hpp"
#include "frontend/parse.hpp"
#include "frontend/walk.hpp"
#include "semantics/algebra/ball.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/obligations/output.hpp"

namespace pgf {
namespace {

constexpr long kFirstOrder = 32;
constexpr long kLastOrder = 512;
constexpr std::size_t kFewestBars = 8;
constexpr std::size_t kMaxHistograms = 4;
constexpr double kInvisible = 0.002;

std::vector<double> bars_of(const Context& context, const Expr& series, Symbol indeterminate, long order) {
  std::vector<double> bars(order);
  for (const auto& [exponent, coefficient] : expand(context, series, indeterminate, order)) {
    if (exponent >= 0) bars[exponent] = to_double(coefficient).value_or(0);
  }
  return bars;
}

/// Goes on for as long as the bars rise, and leaves out a tail that would not be seen.
std::vector<double> visible_bars(const Context& context, const Expr& series, Symbol indeterminate) {
  const bool is_finite = series.is_polynomial_in(indeterminate);
  long order = is_finite ? std::min(series.numerator().degree(indeterminate) + 1, kLastOrder) : kFirstOrder;
  std::vector<double> bars = bars_of(context, series, indeterminate, std::max(order, 1L));
  const auto is_rising = [&] {
    const auto peak = std::ranges::max_element(bars);
    return *peak == 0 || (*peak <= 1 && peak - bars.begin() > order / 2);
  };
  while (!is_finite && order < kLastOrder && is_rising())
    bars = bars_of(context, series, indeterminate, order *= 2);
  const double peak = std::ranges::max(bars);
  while (!is_finite && bars.size() > kFewestBars && bars.back() < kInvisible * peak) bars.pop_back();
  return bars;
}

Histogram histogram_of(const Draft& draft, const Context& context, Output& output, std::size_t variable) {
  const Model& model = draft.model();
  const Symbol indeterminate = model.indeterminates()[variable];
  const Value marginal = output.answer({.kind = Query::Kind::Marginal, .variables = {variable}});
  if (marginal.kind != Value::Kind::Finite) throw Unsupported("the bound is infinite");
  Histogram histogram{model.problem().variables[variable].name,
                      visible_bars(context, marginal.formula, indeterminate)};
  for (long rounds = 4; !output.is_exact() && rounds <= 2 * kFirstOrder; rounds *= 4) {
    succeeds_within(kAmpleWork, [&] {
      Unroller unroller(model, draft.summaries, rounds);
      const Input input = start_of(model, draft.certificate.claim);
      const Paths ends = unroller.run(context, model.problem().body, input_paths(model, context, input));
      const Expr series = expectation(context, ends, [&](const Context& at, const State& state) {
        State kept(state.size());
        kept[variable] = state[variable];
        return model.monomial(at, kept);
      });
      histogram.lower = bars_of(context, series / (1 - unroller.rejected(context)), indeterminate,
                                static_cast<long>(histogram.values.size()));
      return true;
    });
  }
  return histogram;
}

}  // namespace

std::vector<Histogram> histograms_of(const Draft& draft, bool always, std::vector<std::string>& warnings) {
  const Problem& problem = draft.problem();
  std::set<std::size_t> variables;
  for (const Query& query : problem.queries) {
    if (query.plot) variables.insert(query.variables.begin(), query.variables.end());
  }
  if (variables.empty() && !always) return {};
  for (const Answer& answer : variables.empty() ? draft.certificate.claim.answers : std::vector<Answer>()) {
    const Query query = parse_query(problem, {"--query", answer.query});
    variables.insert(query.variables.begin(), query.variables.end());
    if (query.term) variables.merge(variables_in(*query.term));
  }
  const bool is_guess = variables.empty();
  for (std::size_t i = 0; is_guess && i < problem.variables.size(); ++i) {
    if (!problem.variables[i].hidden) variables.insert(i);
  }
  const std::vector<Point> samples = parameter_samples(draft);
  if (samples.empty()) return {};
  if (std::ranges::count(samples, samples[0]) < std::ssize(samples)) {
    warnings.push_back("the plot is for " + describe(draft.model(), samples[0]) +
                       "; --param chooses other values");
  }
  std::vector<Histogram> histograms;
  try {
    const Budget budget(kMuchWork);
    const Context context = context_at(draft, samples[0]);
    const Input input = start_of(draft.model(), draft.certificate.claim);
    Output output(draft.model(), draft.summaries, context, input, std::nullopt);
    for (const std::size_t variable : variables) {
      const auto add = [&] {
        return histograms.push_back(histogram_of(draft, context, output, variable)), true;
      };
      is_guess ? succeeds_within(kMuchWork, add) : add();
    }
  } catch (const Failure& failure) {
    warnings.push_back(std::string("cannot plot: ") + failure.what());
  }
  const auto is_certain = [](const Histogram& histogram) {
    return std::ranges::count_if(histogram.values, [](double bar) { return bar > 0; }) <= 1;
  };
  if (is_guess && !std::ranges::all_of(histograms, is_certain)) std::erase_if(histograms, is_certain);
  if (is_guess) histograms.resize(std::min(histograms.size(), kMaxHistograms));
  return histograms;
}

}  // namespace pgf
