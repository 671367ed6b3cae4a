#include "semantics/obligations/folding.hpp"

#include <algorithm>
#include <set>

namespace pgf {
namespace {

bool is_evidently_natural(const Poly& poly) {
  return std::ranges::all_of(poly.symbols(), &Symbol::is_natural) &&
         std::ranges::all_of(poly.terms(), [](const Poly::Term& term) {
           return term.coefficient.is_integer() && term.coefficient.sign() >= 0;
         });
}

}  // namespace

Folding::Folding(Context context, std::vector<Fold> folds)
    : context_(std::move(context)), folds_(std::move(folds)) {
  std::set<std::size_t> seen;
  for (const Fold& fold : folds_) {
    if (fold.from < 0 || fold.period < 1 || !seen.insert(fold.variable).second)
      throw Failure("expected at most one fold of a variable, with a period of at least 1");
    symbols_.push_back(context_.fresh(Symbol::Kind::Natural, "n"));
    context_ = context_.with(symbols_.back());
  }
}

State Folding::state_of(const Cell& cell) const {
  State state(cell.values.begin(), cell.values.end());
  for (std::size_t i = 0; i < folds_.size(); ++i) {
    const Rational& value = cell.values[folds_[i].variable];
    if (value >= folds_[i].from) state[folds_[i].variable] = Poly(symbols_[i]) * folds_[i].period + value;
  }
  return state;
}

Folding::Place Folding::place_of(const Leg::Arrival& arrival) const {
  Place place{{arrival.loop, {}}, {}, std::nullopt};
  State state = arrival.path.state;
  for (std::size_t i = 0; i < folds_.size(); ++i) {
    const Fold& fold = folds_[i];
    Poly& value = state[fold.variable];
    Poly count;
    if (const Rational above = value.constant_term() - fold.from; above.sign() >= 0) {
      const Rational first = value.constant_term() - (above / fold.period).floor() * fold.period;
      count = (value - first) * Rational(1, fold.period);
      if (is_evidently_natural(count)) value = first;
    }
    place.counts.emplace(symbols_[i], count);
  }
  for (const Poly& value : state) {
    if (!value.is_constant()) place.misfit = value;
    place.cell.values.push_back(value.constant_term());
  }
  return place;
}

std::vector<Leg::Arrival> Folding::listed(std::vector<Leg::Arrival> arrivals, long depth) const {
  std::vector<Leg::Arrival> result;
  for (Leg::Arrival& whole : arrivals) {
    if (whole.path.draws.empty()) {
      result.push_back(std::move(whole));
      continue;
    }
    // Asking whether a value is far splits the path until it is far or no longer random.
    for_each_piece(context_, whole.path, [&](const Context& inner, Path& piece) {
      for (std::size_t i = 0; i < piece.state.size(); ++i) {
        const Poly& value = piece.state[i];
        if (std::ranges::any_of(piece.draws,
                                [&](const Draw& draw) { return value.depends_on(draw.value); }) &&
            inner.is_nonnegative(value - whole.path.state[i].constant_term() - depth)) {
          break;
        }
      }
      result.push_back({whole.loop, std::move(piece)});
    });
  }
  return result;
}

}  // namespace pgf
