// Internal. Searches for the case distinction and the evidence that meet an obligation. Not trusted.
#pragma once

#include <map>
#include <set>

#include "certificates/tree.hpp"
#include "certify/known_case.hpp"
#include "smt/solver.hpp"

namespace pgf {

/// No derivation was found for a series.
class NotDerived : public Unsupported {
 public:
  NotDerived(const std::string& message, Expr open, std::optional<Poly> question)
      : Unsupported(message), series(std::move(open)), split(std::move(question)) {}
  Expr series;
  std::optional<Poly> split;  ///< A sign that the search wanted to know.
};

/// A case in which an obligation could not be met.
struct OpenCase {
  Context context;
  std::string reason;
  std::optional<Expr> series;  ///< Whose sign is open.
};

struct Effort {
  int spare_splits = 0;      ///< How often a failed case may be cut further, just in case.
  std::size_t max_open = 1;  ///< Give up after this many failed cases.
  bool may_trust = false;    ///< Close a case on Z3's word if nothing else does.
  bool keep_parameters = false;
  /// Asked before a failed case is cut further. True means that it is false, so cutting is of no use.
  std::function<bool(const OpenCase&)> is_hopeless;
};

struct Search {
  Tree tree;
  std::vector<std::size_t> leaves;  ///< The steps at which the obligation was met, in the order of its calls.
  std::vector<OpenCase> open;
  [[nodiscard]] bool succeeded() const { return open.empty(); }
};

/// As a judge it searches for evidence, and records it while a step is being tried.
class Prover : public Judge {
 public:
  Prover(const Model& model, Solver& solver) : model_(model), solver_(solver) {}

  Search prove(const Obligation& obligation, const Effort& effort = {});
  /// Runs an action in which evidence is needed, and returns the given evidence with that added.
  Evidence record(const std::function<void()>& action, Evidence evidence = {});
  /// Whether so many more cases may be remembered. If so, they are counted.
  bool has_room_for(std::size_t cases);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] Solver& solver() const { return solver_; }
  [[nodiscard]] Context everywhere() { return model_.everywhere(*this); }

  /// Each set of hypotheses of which it was asked whether they contradict each other.
  [[nodiscard]] std::vector<std::vector<Constraint>> questions() const;

  bool is_empty(const Context& context) override;
  void require_nonnegative(const Context& context, const Expr& series) override;
  std::vector<Expr> solve(const Context& context, const LinearSystem& system) override;

 private:
  /// Sets where evidence goes, for as long as it lives.
  class Recording {
   public:
    Recording(Prover& prover, Evidence* target)
        : prover_(prover), outer_(std::exchange(prover.evidence_, target)) {}
    ~Recording() { prover_.evidence_ = outer_; }
    Recording(const Recording&) = delete;
    Recording& operator=(const Recording&) = delete;

   private:
    Prover& prover_;
    Evidence* outer_;
  };

  const Model& model_;
  Solver& solver_;
  Evidence* evidence_ = nullptr;
  std::map<std::vector<Constraint>, std::optional<Refutation>> refutations_;
  std::shared_ptr<KnownCase> all_points_;
  std::size_t known_cases_ = 0;
  int nesting_ = 0;
};

}  // namespace pgf
