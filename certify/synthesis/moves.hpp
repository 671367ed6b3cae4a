// Internal. What one round of a loop does in each cell of a grid.
#pragma once

#include "certify/draft.hpp"
#include "certify/synthesis/grid.hpp"

namespace pgf::synthesis {

/// One way in which a round can go.
struct Move {
  enum class Kind : std::uint8_t { Continues, Ends, IsRejected };
  Kind kind = Kind::Continues;
  Path path;
  Spot target;  ///< If it continues.
};

/// A cell of the grid, or one block of it before the tail. A final site has one move, which ends.
struct Site {
  std::size_t mode = 0;       ///< The cell's number.
  std::optional<long> block;  ///< Empty for the tail. Without a level, each site is the block -1.
  Cell cell;
  Place place;
  bool is_final = false;
  std::vector<Move> moves;
};

struct Sites {
  Grid grid;  ///< Each move leads into one of its cells.
  std::vector<Site> sites;
};

/// The cells do not come to an end along this axis, so it may be a level.
class Unbounded : public Obstacle {
 public:
  Unbounded(const std::string& message, std::size_t along) : Obstacle(message), axis(along) {}
  std::size_t axis;
};

/// A grid in each of whose cells the guard and the body's conditions are decided.
struct Survey {
  Grid grid;
  std::vector<Cell> running;  ///< The cells in which the guard holds.

  /// Whether the guard can hold however far one goes in this direction.
  [[nodiscard]] bool runs_without_end(Level level) const;
};

/// These throw Undecided for a question about the parameters.
Survey survey(const Draft& draft, std::size_t loop, const Context& parameters);
/// `grid` is the survey's, possibly with a level.
Sites sites_of(const Draft& draft, std::size_t loop, const Survey& survey, Grid grid);

/// Runs an action in cases of the parameters that let it decide all that it asks. Returns the condition for
/// each run that came to its end, which is empty if there is just one.
std::vector<std::string> in_each_parameter_case(const Draft& draft,
                                                const std::function<void(const Context&)>& action);

/// Runs an action in each cell, and starts again with a finer grid until it can decide all that it asks.
void in_each_cell(Grid& grid, const std::function<void()>& restart,
                  const std::function<void(const Cell&, const Place&)>& action);

}  // namespace pgf::synthesis
