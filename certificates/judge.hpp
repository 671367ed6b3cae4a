// Internal. Answers a context's questions from the evidence of one proof step, after checking it.
#pragma once

#include <map>
#include <set>

#include "certificates/certificate.hpp"
#include "semantics/model.hpp"

namespace pgf {

class EvidenceJudge : public Judge {
 public:
  EvidenceJudge(const Model& model, const Evidence& evidence) : model_(model), evidence_(evidence) {}

  bool is_empty(const Context& context) override;
  void require_nonnegative(const Context& context, const Expr& series) override;
  std::vector<Expr> solve(const Context& context, const LinearSystem& system) override;
  [[nodiscard]] std::size_t most_unknowns() const override;

  /// The derivation that builds the series. Throws if there is none.
  const Derivation& derivation_of(const Context& context, const Expr& series);
  /// Whether the refutation shows that the context is empty.
  bool refutes(const Context& context, const Refutation& refutation);
  /// How many refutations were used that rest on the solver's word.
  [[nodiscard]] int trusted_steps() const { return static_cast<int>(trusted_.size()); }

 private:
  Poly polynomial(const Context& context, const std::string& text);

  const Model& model_;
  const Evidence& evidence_;
  std::map<std::string, Poly> polynomials_;
  std::set<const void*> in_use_;  // Evidence cannot help to check itself.
  std::set<const Refutation*> trusted_;
  std::size_t next_solution_ = 0;
};

}  // namespace pgf
