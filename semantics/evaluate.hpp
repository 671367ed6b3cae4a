// Internal. The value of a term at a symbolic state.
#pragma once

#include <map>
#include <string>

#include "semantics/model.hpp"

namespace pgf {

/// Evaluates the text as written, so that each division, root and sum is proved to exist before anything
/// can cancel it.
class Evaluator {
 public:
  /// `post` is what the name `post` stands for; null means the state's monomial.
  Evaluator(const Model& model, const Context& context, const State& state, TermPtr post = nullptr);

  /// The same evaluator in an inner context, with one more name.
  [[nodiscard]] Evaluator with(const Context& inner, const std::string& name, const Expr& value) const;
  [[nodiscard]] const Context& context() const { return *context_; }

  /// Lets terms name the variables that a proof has introduced. Without it, a value depends on the state
  /// alone.
  Evaluator& within_proof();

  Expr value(const Term& term);
  bool holds(const Term& condition);
  Expr post_value();

 private:
  Expr compute(const Term& term);
  Expr local(const Term& term) const;
  Expr bind(const Term& term);
  Expr scalar(const Term& term);
  Expr difference(const Term& left, const Term& right);

  const Model* model_;
  const Context* context_;
  const State* state_;
  TermPtr post_;
  bool within_proof_ = false;
  std::map<std::string, Expr> locals_;
  std::map<const Term*, Expr> definitions_;
};

}  // namespace pgf
