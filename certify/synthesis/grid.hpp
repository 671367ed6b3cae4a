// Internal. Cuts the states into cells, in each of which a round of the loop does the same.
#pragma once

#include <set>

#include "certify/synthesis/obstacle.hpp"
#include "semantics/model.hpp"

namespace pgf::synthesis {

/// The values first + step*i, for each i below the count or for all.
struct Range {
  long first = 0;
  long step = 1;
  std::optional<long> count;

  [[nodiscard]] bool is_point() const { return count == 1; }
  friend auto operator<=>(const Range&, const Range&) = default;  // NOLINT(modernize-use-nullptr)
};

/// A range for each axis.
using Cell = std::vector<Range>;

/// A variable, or a difference such as x - n that takes the place of one of its variables.
struct Axis {
  std::size_t variable;
  Poly form;     ///< The variable has the coefficient 1 in it.
  Symbol index;  ///< Counts through a range.
  bool is_untouched = false;
  std::optional<long> low;
  std::optional<long> high;
  std::set<long> cuts;  ///< Where an interval starts.
  long modulus = 1;
};

/// The axis of an unbounded counter. Its last interval in the direction is the tail, whose index counts
/// blocks of `modulus` values. The blocks before the tail have negative numbers.
struct Level {
  std::size_t axis = 0;
  long direction = 1;
};

/// A cell as a symbolic state.
struct Place {
  Context context;
  State state;
};

/// Where a state is.
struct Spot {
  std::size_t cell = 0;
  Substitution indices;  ///< By each axis's own symbol.
};

/// The product of the axes' intervals and residues. With a level it has the tail's cells only.
class Grid {
 public:
  /// The context is about the parameters only.
  Grid(const Model& model, Context context, const std::vector<std::size_t>& changed);

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] const Context& context() const { return context_; }
  [[nodiscard]] const std::vector<Axis>& axes() const { return axes_; }
  [[nodiscard]] const std::optional<Level>& level() const { return level_; }
  /// The tail starts `margin` blocks later than it could, and its blocks are `stride` times as long.
  [[nodiscard]] Grid with_level(Level level, long margin = 0, long stride = 1) const;

  [[nodiscard]] std::vector<Cell> cells() const;
  /// Empty if the cell has no state.
  [[nodiscard]] std::optional<Place> place(const Cell& cell) const;
  /// Throws Undecided unless the cell is the same throughout the context.
  [[nodiscard]] Spot locate(const Context& context, const State& state) const;
  /// Whether the cell's states mention the axis's index. An untouched variable stands for itself.
  [[nodiscard]] bool is_indexed(std::size_t axis, const Cell& cell) const;
  /// The indices in terms of the program's variables.
  [[nodiscard]] Substitution indices_in(const Cell& cell) const;
  /// Such as "x >= 1 & m = 0". Empty if the cell has all states.
  [[nodiscard]] std::string condition(const Cell& cell) const;

  /// Cuts so that a question that was open in the cell comes closer to its answer. Returns the axis that it
  /// cut, or nothing if the question is about the parameters.
  std::optional<std::size_t> refine(const Cell& cell, const Context& context, const Undecided& open);
  /// Makes each value of a range a cell of its own, if there are few.
  bool list(std::size_t axis, const Range& range);

 private:
  [[nodiscard]] std::vector<Range> ranges(std::size_t index) const;
  [[nodiscard]] std::vector<std::size_t> axes_in(const Cell& cell, const Poly& question) const;
  std::size_t cut_at_root(const Cell& cell, std::size_t axis, const Poly& question);
  std::size_t add_difference(const Cell& cell, const Poly& question);

  const Model* model_;
  Context context_;
  std::vector<Axis> axes_;
  std::optional<Level> level_;
};

/// The two sides of `poly relation 0` without minus signs, such as "n >= x + 1".
std::string comparison_text(const Model& model, const Poly& poly, const std::string& relation);

}  // namespace pgf::synthesis
