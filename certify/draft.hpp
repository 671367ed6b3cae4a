// Internal. A certificate in the making, with the model and the prover for its sources.
#pragma once

#include <memory>

#include "certificates/claims.hpp"
#include "certify/prover.hpp"

namespace pgf {

/// Copies share the model, so a copy is a cheap way to try something. Nothing here is trusted: the
/// finished certificate goes through the checker.
class Draft {
 public:
  /// Parses the sources, and starts with nothing proved. Throws InputError.
  Draft(Certificate sources, Solver& solver, bool may_trust);

  /// With one more invariant file, or more conditions on the parameters. What is proved about loops stays.
  [[nodiscard]] Draft with_invariant(File file) const;
  [[nodiscard]] Draft with_assumptions(const std::vector<std::string>& conditions) const;

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] const Problem& problem() const { return model_->problem(); }
  [[nodiscard]] Prover& prover() const { return *prover_; }
  [[nodiscard]] bool has(Summary::Kind kind) const;
  [[nodiscard]] bool may_trust() const { return may_trust_; }

  /// The tree that meets the obligation, if one is found with little speculation.
  [[nodiscard]] std::optional<Tree> prove(const Obligation& obligation) const;

  Certificate certificate;
  Summaries summaries;
  Terminating terminating;
  /// The searches that have failed, by loop and name, so that none is run twice.
  std::set<std::pair<std::size_t, std::string>> tried;

 private:
  [[nodiscard]] Draft with_sources(Certificate sources) const;

  std::shared_ptr<const Model> model_;
  std::shared_ptr<Prover> prover_;
  bool may_trust_;
};

/// Amounts of work. A million units take some tenths of a second.
constexpr long kLittleWork = 150000;
constexpr long kAmpleWork = 1500000;
constexpr long kMuchWork = 30000000;
constexpr long kAnyWork = 1L << 60;

/// Runs a search within a fixed amount of work. Running out of it, like any Failure, gives false.
bool succeeds_within(long work, const std::function<bool()>& search);

}  // namespace pgf
