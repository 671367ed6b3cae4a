#include "certificates/intervals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <sstream>

#include "certificates/claims.hpp"
#include "frontend/parse.hpp"
#include "semantics/algebra/ball.hpp"
#include "semantics/obligations/folding.hpp"

namespace pgf {
namespace {

constexpr long kMaxDegree = 64;
/// Any factor below 1 would do. Without it, a cycle that is never left could vouch for itself.
constexpr long kDiscountBits = 60;

std::vector<Rational> numbers_of(const std::string& text, std::size_t count) {
  std::vector<Rational> numbers;
  std::istringstream words(text);
  for (std::string word; words >> word;) numbers.push_back(Rational::parse(word));
  if (numbers.size() != count || std::ranges::any_of(numbers, [](const Rational& n) { return n.sign() < 0; }))
    throw Failure(fmt::format("expected {} numbers that are at least 0, found '{}'", count, text));
  return numbers;
}

Interval read_interval(const std::string& lower, const std::string& upper) {
  return {numbers_of(lower, 1)[0], upper == "inf" ? std::nullopt : std::optional(numbers_of(upper, 1)[0])};
}

std::vector<Fold> folds_of(const Model& model, const Enclosure& enclosure) {
  std::vector<Fold> folds;
  folds.reserve(enclosure.folds.size());
  for (const Enclosure::Fold& fold : enclosure.folds)
    folds.push_back({variables_named(model, {fold.variable})[0], fold.from, fold.period});
  return folds;
}

class TableCheck {
 public:
  TableCheck(const Model& model, const Context& context, const Reward& reward, const Enclosure& enclosure)
      : model_(model),
        reward_(reward),
        enclosure_(enclosure),
        remainders_(remainders_of(model, enclosure.remainders)),
        folding_(context, folds_of(model, enclosure)) {
    for (const std::vector<long>& exponents : enclosure.monomials) {
      if (exponents.size() != folding_.symbols().size()) throw Failure("expected an exponent for each fold");
      Poly monomial = 1;
      for (std::size_t i = 0; i < exponents.size(); ++i) {
        if (exponents[i] < 0 || exponents[i] > kMaxDegree) throw Failure("expected an exponent from 0 to 64");
        monomial = monomial * Poly(folding_.symbols()[i]).pow(exponents[i]);
      }
      monomials_.push_back(monomial);
    }
    for (const Enclosure::Row& row : enclosure.rows) add(row);
  }

  void run(const Legs& legs, const Input& input) {
    const Context& context = folding_.context();
    const Rational discount = 1 - Rational(1, 1L << kDiscountBits);
    for (const auto& [cell, ends] : rows_) {
      const auto [lower, upper] = after(legs.from(context, cell.loop, folding_.state_of(cell)));
      const Poly claimed = value_of(ends.lower, monomials_);
      require(claimed, lower * discount, "lower", &cell);
      require(upper, value_of(ends.upper, monomials_), "upper", &cell);
    }
    const auto [lower, upper] = after(legs.first(context, input_paths(model_, context, input)));
    const Interval claimed = read_interval(enclosure_.lower, enclosure_.upper);
    require(claimed.lower, lower, "lower", nullptr);
    if (is_unbounded_ && !is_never_negative(model_, context, reward_))
      throw Failure("expected a remainder: the query's expression may be negative beyond the table");
    if (!claimed.upper) return;
    if (is_unbounded_) throw Failure("expected the upper end inf: runs leave the table, with no remainder");
    require(upper, *claimed.upper, "upper", nullptr);
  }

 private:
  struct Ends {
    std::vector<Rational> lower;
    std::vector<Rational> upper;
  };

  void add(const Enclosure::Row& row) {
    const Cell cell{row.loop, numbers_of(row.state, model_.variables().size())};
    const Ends ends{numbers_of(row.lower, monomials_.size()), numbers_of(row.upper, monomials_.size())};
    if (row.loop >= model_.problem().loops.size() || !std::ranges::all_of(cell.values, &Rational::is_integer))
      throw Failure("expected a loop and a state, found the row '" + row.state + "'");
    if (!std::ranges::equal(ends.lower, ends.upper, std::less_equal<>()))
      throw Failure("expected lower <= upper in the row '" + row.state + "'");
    if (!rows_.emplace(cell, ends).second) throw Failure("the row '" + row.state + "' is listed twice");
  }

  static Poly value_of(const std::vector<Rational>& coefficients, const std::vector<Poly>& monomials) {
    Poly sum;
    for (std::size_t i = 0; i < monomials.size(); ++i) {
      if (!coefficients[i].is_zero()) sum = sum + monomials[i] * coefficients[i];
    }
    return sum;
  }

  const std::vector<Poly>& monomials_at(const Substitution& counts) {
    const auto [entry, added] = images_.try_emplace(counts);
    for (std::size_t i = 0; added && i < monomials_.size(); ++i)
      entry->second.push_back(replace(monomials_[i], counts).numerator());
    return entry->second;
  }

  /// What the leg earns, plus the lower and the upper values where it arrives.
  std::pair<Expr, Expr> after(Leg leg) {
    const Context& context = folding_.context();
    Expr lower = earned(model_, context, reward_, leg);
    Expr upper = lower;
    for (const Leg::Arrival& arrival : folding_.listed(std::move(leg.arrivals), enclosure_.depth)) {
      const Folding::Place place = folding_.place_of(arrival);
      const auto row = place.misfit || !arrival.path.draws.empty() ? rows_.end() : rows_.find(place.cell);
      if (row != rows_.end()) {
        const std::vector<Poly>& monomials = monomials_at(place.counts);
        lower = lower + arrival.path.weight * value_of(row->second.lower, monomials);
        upper = upper + arrival.path.weight * value_of(row->second.upper, monomials);
      } else if (!remainders_.empty()) {
        upper = upper + remaining(model_, context, remainders_[arrival.loop], arrival);
      } else if (reward_.is_probability()) {
        upper = upper + mass(context, {arrival.path});
      } else {
        is_unbounded_ = true;
      }
    }
    return {lower, upper};
  }

  void require(const Expr& small, const Expr& large, const char* end, const Cell* cell) const {
    if (folding_.context().has_nonnegative_coefficients(large - small)) return;
    std::string where = cell != nullptr ? fmt::format("loop {}, row", cell->loop + 1) : "the start";
    for (std::size_t i = 0; cell != nullptr && i < cell->values.size(); ++i)
      where += " " + cell->values[i].str();
    throw Failure(fmt::format("the {} value of {}: expected {} <= {}", end, where, model_.show(small),
                              model_.show(large)));
  }

  const Model& model_;
  const Reward& reward_;
  const Enclosure& enclosure_;
  std::vector<Remainder> remainders_;
  Folding folding_;
  std::vector<Poly> monomials_;
  std::map<Substitution, std::vector<Poly>> images_;
  std::map<Cell, Ends> rows_;
  bool is_unbounded_ = false;
};

int check_enclosure(const Model& model, const Input& input, const Reward& reward, const Enclosure& enclosure,
                    const std::string& name) {
  const Legs legs(model);
  const std::vector<Remainder> remainders = remainders_of(model, enclosure.remainders);
  int trusted = 0;
  for (std::size_t loop = 0; loop < remainders.size(); ++loop) {
    trusted += check_tree(
        model, enclosure.remainders[loop].cases, fmt::format("{}, remainder of loop {}", name, loop + 1),
        [&](const Context& at) { check_remainder(model, legs, at, reward, remainders, loop); });
  }
  return trusted + check_tree(model, enclosure.cases, name + ", table", [&](const Context& at) {
           TableCheck(model, at, reward, enclosure).run(legs, input);
         });
}

}  // namespace

std::vector<Remainder> remainders_of(const Model& model, const std::vector<Enclosure::Remainder>& texts) {
  const Problem& problem = model.problem();
  if (!texts.empty() && texts.size() != problem.loops.size())
    throw Failure("expected a remainder for each loop, or none");
  std::vector<Remainder> remainders;
  remainders.reserve(texts.size());
  for (const Enclosure::Remainder& text : texts) {
    remainders.push_back({text.region.empty() ? nullptr : parse_condition(problem, text.region),
                          parse_formula(problem, text.bound)});
  }
  return remainders;
}

Interval interval_of(const std::vector<Reward>& rewards, const std::vector<Enclosure>& enclosures) {
  if (rewards.empty() || rewards.size() != enclosures.size())
    throw Failure("expected a query about a number, and an enclosure for each of its rewards");
  const auto read = [&](std::size_t i) { return read_interval(enclosures[i].lower, enclosures[i].upper); };
  const Interval rejected =
      rewards.back().kind == Reward::Kind::Rejection ? read(rewards.size() - 1) : Interval{0, 0};
  if (!rejected.upper || *rejected.upper >= 1) throw Failure("expected a chance of rejection below 1");
  const auto normalised = [&](std::size_t i) {
    const Interval sum = read(i);
    return Interval{sum.lower / (1 - rejected.lower),
                    sum.upper ? std::optional(*sum.upper / (1 - *rejected.upper)) : std::nullopt};
  };
  Interval mean = normalised(0);
  if (rewards[0].is_probability()) return {mean.lower, std::min<Rational>(mean.upper.value_or(1), 1)};
  if (rewards.size() == 1 || rewards[1].kind != Reward::Kind::Square) return mean;
  const Interval square = normalised(1);
  return {mean.upper ? std::max<Rational>(square.lower - mean.upper->pow(2), 0) : 0,
          square.upper ? std::optional(*square.upper - mean.lower.pow(2)) : std::nullopt};
}

int check_interval(const Model& model, const Input& input, const Answer& answer,
                   const std::vector<Enclosure>& enclosures) {
  if (answer.kind != Answer::Kind::Interval || answer.decimal || !answer.elsewhere.empty() ||
      !(answer.value + answer.provided).empty()) {
    throw Failure(answer.query + ": the proof gives an interval, and the claim says something else");
  }
  const auto rewards = rewards_of(model.problem(), parse_query(model.problem(), {"query", answer.query}));
  const Interval proved = interval_of(rewards, enclosures);
  const Interval claimed = read_interval(answer.exact_lower, answer.exact_upper);
  if (claimed.lower > proved.lower || (claimed.upper && !(proved.upper && *proved.upper <= *claimed.upper))) {
    throw Failure(fmt::format("{}: expected an interval around [{}, {}], found [{}, {}]", answer.query,
                              proved.lower.str(), proved.upper ? proved.upper->str() : "inf",
                              answer.exact_lower, answer.exact_upper));
  }
  const auto up = claimed.upper ? to_double(*claimed.upper, Rounding::Up) : std::nullopt;
  const bool is_outward = answer.lower <= to_double(claimed.lower, Rounding::Down).value_or(0) &&
                          answer.upper >= up.value_or(std::numeric_limits<double>::infinity());
  if (!is_outward) throw Failure(answer.query + ": the decimals of the interval are not rounded outward");
  int trusted = 0;
  for (std::size_t i = 0; i < rewards.size(); ++i) {
    trusted += check_enclosure(model, input, rewards[i], enclosures[i],
                               fmt::format("{}, enclosure {}", answer.query, i + 1));
  }
  return trusted;
}

}  // namespace pgf
