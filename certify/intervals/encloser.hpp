// Internal. Narrows the enclosure of one reward, step by step.
#pragma once

#include "certify/intervals/remainders.hpp"

namespace pgf::intervals {

/// Tells when tables should stop growing: solving and checking them take longer than building them did.
class Pace {
 public:
  [[nodiscard]] bool is_late() const { return (Budget::deadline() - Budget::Clock::now()) / 4 < building_; }
  void add(Budget::Clock::duration building) { building_ += building; }

 private:
  Budget::Clock::duration building_{};
};

class Encloser {
 public:
  /// `cases` is a tree whose only leaf has the task's context.
  Encloser(const Draft& draft, Task task, Tree cases, Pace& pace);
  Encloser(const Encloser&) = delete;
  Encloser& operator=(const Encloser&) = delete;
  ~Encloser() = default;

  /// Works until the gap is below the width, or the table is several times larger, or time is short. Returns
  /// whether the enclosure changed. Throws InputError if a run meets an error.
  bool narrow(Real width);

  [[nodiscard]] const std::optional<Enclosure>& enclosure() const { return best_; }
  /// Infinite without an upper end.
  [[nodiscard]] Real gap() const { return gap_; }
  [[nodiscard]] bool is_exhausted() const { return is_exhausted_; }
  /// Why the search ended, if a failure ended it.
  [[nodiscard]] const std::string& obstacle() const { return obstacle_; }

 private:
  bool advance_or_refold(Real width);
  bool advance(Real width);
  /// Returns whether more rows are worth adding.
  bool grow(Real width);
  void seek_remainders(bool is_stalled);
  bool solve(Real width);
  [[nodiscard]] bool is_bounded() const { return !remainders_.empty() || task_.reward.is_probability(); }
  /// Whether even the lower end depends on a remainder that has not been found.
  [[nodiscard]] bool needs_remainder() const;

  /// These return false if no fold can be changed.
  bool refine(const Undecided& open);
  bool unfold(const Expr& culprit);
  bool unfold_some();

  const Draft& draft_;
  Task task_;
  Tree cases_;
  Pace& pace_;
  std::vector<Fold> folds_;
  long depth_;
  std::optional<Table> table_;
  std::optional<RemainderSearch> search_;
  Remainders remainders_;

  std::size_t goal_;             // The size at which the table is solved at the latest.
  std::size_t marked_size_ = 0;  // The size and the estimated gap when progress was last judged.
  Real marked_gap_ = 0;
  int stalls_ = 0;
  Real correction_ = 1;  // The true gap over the estimated one.

  std::optional<Enclosure> best_;
  Real gap_;
  bool is_exhausted_ = false;
  std::string obstacle_;
};

}  // namespace pgf::intervals
