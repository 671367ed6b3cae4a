// Internal. The states that matter most to an expected reward, with the legs between them.
#pragma once

#include <deque>

#include "certificates/certificate.hpp"
#include "certify/intervals/equations.hpp"
#include "semantics/obligations/folding.hpp"
#include "semantics/obligations/reward.hpp"

namespace pgf::intervals {

/// What is to be enclosed. The context fixes the parameters.
struct Task {
  const Model& model;
  const Legs& legs;
  Context context;
  Paths input;
  Reward reward;
};

/// A folded variable matters in more than a linear way.
class Misfit : public Failure {
 public:
  explicit Misfit(Expr value) : Failure("a folded variable is not a counter"), culprit(std::move(value)) {}
  Expr culprit;
};

/// Its functions throw Misfit or Undecided if the folds are too coarse. The table is then of no more use.
class Table {
 public:
  Table(const Task& task, Folding folding, long depth, std::vector<Remainder> remainders);

  /// Adds rows where most of the gap between the lower and the upper value comes from.
  void grow_to(std::size_t rows);
  void set_remainders(std::vector<Remainder> remainders);

  [[nodiscard]] std::size_t size() const { return rows_.size() - 1; }
  /// Estimates of the gap due to states without a row, and due to draws beyond the depth.
  [[nodiscard]] Real frontier_gap() const;
  [[nodiscard]] Real tail_gap() const;
  /// The states without a row that runs reach most often, each with the probability of that.
  [[nodiscard]] std::vector<Leg::Arrival> frontier(std::size_t count) const;

  /// All of an enclosure but its folds, remainders and cases. Rounding adds well below `width` to the gap,
  /// if it can. Empty if the equations have no finite solution, or are too hard.
  [[nodiscard]] std::optional<Enclosure> enclosure(Real width);

 private:
  /// A polynomial in the folds' symbols, as coefficients of `monomials_`.
  using Polynomial = SparseVector;

  struct Move {
    std::size_t target;
    std::size_t counts;
    Real weight;
  };
  struct Node {
    Cell cell;
    std::optional<std::size_t> row;
    std::vector<Move> moves;
    std::vector<Leg::Arrival> tails;
    Polynomial earned;
    Polynomial bound;  // For the tails of a row, and otherwise for the state itself.
    Real stake = 0;    // What each visit adds to the gap.
    Real visits = 0;
  };

  void add_row(std::size_t index);
  std::size_t node_at(const Cell& cell);
  void bound(Node& node);
  void count_visits();
  Polynomial polynomial_of(const Expr& value);
  std::size_t monomial_index(const Poly& monomial);
  /// For each substitution of counts, what it makes of each monomial.
  std::vector<Matrix> images();

  const Task& task_;
  Folding folding_;
  long depth_;
  std::vector<Remainder> remainders_;
  std::deque<Node> nodes_;  // The first is the start of the program.
  std::vector<std::size_t> rows_;
  std::map<Cell, std::size_t> indices_;
  std::map<Substitution, std::size_t> counts_;
  std::vector<Poly> monomials_{1};
};

}  // namespace pgf::intervals
