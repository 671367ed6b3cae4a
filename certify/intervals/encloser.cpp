// Starts with every variable folded, and learns from each failure which folds are too coarse.
#include "certify/intervals/encloser.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "certificates/intervals.hpp"
#include "certify/intervals/numbers.hpp"
#include "frontend/walk.hpp"

namespace pgf::intervals {
namespace {

constexpr std::size_t kFirstRows = 40;
constexpr std::size_t kFirstGoal = 300;
constexpr std::size_t kGoalFactor = 8;
constexpr std::size_t kManyRows = 1500;
constexpr std::size_t kMaxRows = 200000;
/// For a table whose gap shrinks too slowly to reach the width, or is infinite.
constexpr std::size_t kMaxRowsInVain = 10000;
constexpr std::size_t kRowsPerCount = 500;
constexpr std::size_t kFrontierSamples = 30;
constexpr int kMaxStalls = 3;
constexpr long kFirstDepth = 6;
constexpr long kMaxDepth = 300;
constexpr long kMaxFrom = 5000;
constexpr long kMaxPeriod = 100;

/// Whether the variable is read only to compute its own next value.
bool is_plain_counter(const Problem& problem, std::size_t variable) {
  bool is_read = std::ranges::any_of(
      problem.loops, [&](const Loop& loop) { return variables_in(*loop.guard).contains(variable); });
  for_each_command(problem, problem.body, [&](const Command& command) {
    const bool is_own = command.kind == Command::Kind::Assign && command.index == variable;
    is_read = is_read || (command.term && !is_own && variables_in(*command.term).contains(variable));
  });
  return !is_read;
}

template <typename Item>
void add_new(std::vector<Item>& items, const std::vector<Item>& more) {
  for (const Item& item : more) {
    if (std::ranges::count(items, item) == 0) items.push_back(item);
  }
}

}  // namespace

Encloser::Encloser(const Draft& draft, Task task, Tree cases, Pace& pace)
    : draft_(draft),
      task_(std::move(task)),
      cases_(std::move(cases)),
      pace_(pace),
      depth_(kFirstDepth),
      goal_(kFirstGoal),
      gap_(std::numeric_limits<Real>::infinity()) {
  const std::vector<Variable>& variables = draft.problem().variables;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (!variables[i].hidden && !variables[i].low) folds_.push_back({i, 0, 1});
  }
}

bool Encloser::narrow(Real width) {
  bool changed = false;
  const Evidence evidence = draft_.prover().record([&] { changed = advance_or_refold(width); });
  for (Step& step : cases_) {
    if (step.kind != Step::Kind::Leaf) continue;
    add_new(step.evidence.refutations, evidence.refutations);
    add_new(step.evidence.derivations, evidence.derivations);
  }
  if (changed) best_->cases = cases_;
  return changed;
}

bool Encloser::advance_or_refold(Real width) {
  while (!is_exhausted_) {
    try {
      return advance(width);
    } catch (const Undecided& open) {
      is_exhausted_ = !refine(open) && !unfold(open.poly);
      obstacle_ = open.what();
    } catch (const Misfit& misfit) {
      is_exhausted_ = !unfold(misfit.culprit);
      obstacle_ = task_.model.show(misfit.culprit) + " is not a number";
    } catch (const Fault& fault) {
      if (!unfold_some()) throw InputError(fault.location, fault.what());
    } catch (const Failure& failure) {
      is_exhausted_ = !unfold_some();
      obstacle_ = failure.what();
    }
    table_.reset();
  }
  return false;
}

bool Encloser::advance(Real width) {
  while (true) {
    if (!table_) {
      table_.emplace(task_, Folding(task_.context, folds_), depth_, remainders_of(task_.model, remainders_));
      marked_size_ = 0;
    }
    const bool is_worthwhile = grow(width) && !pace_.is_late();
    // Some interval comes before any search that could use up the time, unless none can do without one.
    if (!best_ && !search_ && needs_remainder()) seek_remainders(false);
    if (!best_) return solve(width);
    const Real tails = table_->tail_gap() * correction_;
    const Real rest = table_->frontier_gap() * correction_;
    if (tails > width / 4 && tails > rest / 4 && depth_ < kMaxDepth && !pace_.is_late()) {
      depth_ += depth_ / 2;
      table_.reset();
      continue;
    }
    if (is_worthwhile && table_->size() < goal_ && tails + rest > width * 3 / 4) continue;
    if (table_->size() >= goal_) goal_ *= kGoalFactor;
    const bool changed = solve(width);
    // Without an upper end, the lower one is left as it is once hardly any run leaves the table.
    is_exhausted_ =
        !is_worthwhile || (!changed && tails + rest < width) || (!is_bounded() && tails + rest < width);
    return changed;
  }
}

bool Encloser::needs_remainder() const {
  return !is_bounded() && !is_never_negative(task_.model, task_.context, task_.reward);
}

bool Encloser::grow(Real width) {
  const std::size_t before = table_->size();
  const auto start = Budget::Clock::now();
  table_->grow_to(std::max(kFirstRows, before + before / 4));
  pace_.add(Budget::Clock::now() - start);
  if (!best_) return true;
  const std::size_t size = table_->size();
  // The bound 1 serves most probabilities, so a better one is sought only for a large table.
  if (!search_ && (!is_bounded() || size > kManyRows) && table_->frontier_gap() + table_->tail_gap() > 0)
    seek_remainders(false);
  if (size >= 3 * marked_size_) {
    const Real gap = table_->frontier_gap();
    if (marked_size_ > 0 && gap > width && gap > marked_gap_ / 2 && ++stalls_ <= kMaxStalls)
      seek_remainders(true);
    // Even if the gap keeps falling as a power of the size, it may not get there.
    const bool is_in_vain = !is_bounded() || gap * std::pow(gap / marked_gap_, 3) > width;
    // A counter with a high threshold makes for many rows before the gap falls at all.
    std::size_t patience = kMaxRowsInVain;
    for (const Fold& fold : folds_) patience += kRowsPerCount * static_cast<std::size_t>(fold.from);
    if (size >= patience && is_in_vain) return false;
    marked_size_ = size;
    marked_gap_ = table_->frontier_gap();
  }
  return size > before && size < kMaxRows;
}

void Encloser::seek_remainders(bool is_stalled) {
  const bool is_first = !search_;
  if (is_first) search_.emplace(draft_, task_);
  const std::vector<Leg::Arrival> frontier = table_->frontier(kFrontierSamples);
  const auto consider = [&](std::optional<Remainders> found) {
    if (!found ||
        (is_bounded() && value_at(task_, *found, frontier) >= value_at(task_, remainders_, frontier) * 0.9L))
      return;
    remainders_ = std::move(*found);
    table_->set_remainders(remainders_of(task_.model, remainders_));
  };
  if (is_first) consider(search_->polynomial(frontier));
  if (is_stalled || !is_bounded()) consider(search_->falling(frontier));
  if (!is_bounded()) consider(search_->growing(frontier));
}

bool Encloser::solve(Real width) {
  std::optional<Enclosure> found = table_->enclosure(width);
  if (!found) throw TooLarge("the equations for the unrolled states have no finite solution within reach");
  if (found->upper == "inf" && needs_remainder())
    throw Unsupported("the query's expression may be negative beyond the unrolled states");
  const Real lower = to_real(Rational::parse(found->lower));
  const Real gap = found->upper == "inf"
                       ? std::numeric_limits<Real>::infinity()
                       : to_real(Rational::parse(found->upper) - Rational::parse(found->lower));
  const Real estimate = table_->frontier_gap() + table_->tail_gap();
  if (is_bounded() && estimate > 0) correction_ = std::min<Real>(gap / estimate, 1e6);
  if (best_ && (gap > gap_ || (gap == gap_ && lower <= to_real(Rational::parse(best_->lower))))) return false;
  for (const Fold& fold : folds_)
    found->folds.push_back({draft_.problem().variables[fold.variable].name, fold.from, fold.period});
  found->remainders = remainders_;
  best_ = std::move(found);
  gap_ = gap;
  return true;
}

bool Encloser::refine(const Undecided& open) {
  const Folding folding(task_.context, folds_);
  const std::vector<Symbol>& symbols = folding.symbols();
  if (open.poly.symbols().size() != 1) return false;
  const auto found = std::ranges::find(symbols, open.poly.symbols()[0]);
  if (found == symbols.end()) return false;
  Fold& fold = folds_[found - symbols.begin()];
  if (open.modulus != 0) return open.modulus <= kMaxPeriod && (fold.period *= open.modulus) <= kMaxPeriod;
  Rational root = 0;
  if (open.poly.total_degree() == 1)
    root = (open.poly.constant_term() / open.poly.coefficient(*found, 1).constant_term()).abs();
  if (root > kMaxFrom) return false;
  fold.from += std::max(fold.period * (*root.floor().to_long() + 1), fold.from / 2);
  return fold.from <= kMaxFrom;
}

bool Encloser::unfold(const Expr& culprit) {
  const Folding folding(task_.context, folds_);
  std::vector<Fold> kept;
  for (std::size_t i = 0; i < folds_.size(); ++i) {
    if (!culprit.depends_on(folding.symbols()[i])) kept.push_back(folds_[i]);
  }
  return std::exchange(folds_, kept).size() > kept.size();
}

bool Encloser::unfold_some() {
  const auto is_read = [&](const Fold& fold) { return !is_plain_counter(draft_.problem(), fold.variable); };
  return std::erase_if(folds_, is_read) > 0 || !std::exchange(folds_, {}).empty();
}

}  // namespace pgf::intervals
