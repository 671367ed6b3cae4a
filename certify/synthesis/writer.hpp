// Internal. Writes solved equations in the invariant language.
#pragma once

#include "certify/synthesis/solution.hpp"

namespace pgf::synthesis {

/// The name of the source that holds an invariant which was found.
std::string found_name(std::size_t loop);
/// The name of a user's file once it has values in place of its unknowns.
std::string solved_name(const std::string& name);

/// A formula with new values for its variables and atoms, also inside atoms. It is only good for printing.
Expr rewritten(const Expr& value, const Substitution& values);

/// Whether a denominator is such that a proof is unlikely to see that the values are nonnegative.
bool has_hidden_signs(const Solved& solved);

struct Style {
  bool radicals = true;   ///< The solution of a quadratic equation has a square root, and no `fix`.
  bool stepwise = false;  ///< The linear system's solution is built up with `let`, and not multiplied out.
};

/// Collects the cases of one loop's invariant.
class Writer {
 public:
  explicit Writer(const Model& model, Style style = {}) : model_(&model), style_(style) {}

  /// `provided` is a condition on the parameters, or empty.
  void add(const std::string& provided, const Solved& solved);
  void add_case(const std::string& provided, const std::string& states, const std::string& value);
  /// The number of terms that a stepwise solution has when its names are written out, as in a proof.
  [[nodiscard]] long size() const { return size_; }
  /// The section, with its header.
  [[nodiscard]] std::string text(std::size_t loop) const;

 private:
  /// coefficient * base^(block + shift)
  struct Power {
    Expr coefficient;
    Expr base = 1;
    long shift = 0;
  };

  [[nodiscard]] Power shifted(const Expr& base, const Expr& factor, const Expr& block) const;
  std::string show(const Expr& value);
  [[nodiscard]] std::string definition(Symbol fix, const std::string& name) const;
  std::string term_text(State exponents, Power power, const Substitution& indices, const Expr& block);

  [[nodiscard]] std::string unused_name(const std::string& stem) const;
  Symbol define(const std::string& stem, const std::string& text);
  // stepwise.cpp
  Substitution in_steps(const Solved& solved);
  std::string sum_of_names(const Expr& value);
  [[nodiscard]] long size_of(const Expr& value) const;

  const Model* model_;
  Style style_;
  std::map<Symbol, long> steps_;  // With the number of terms that each has when it is written out.
  long size_ = 0;
  Substitution names_;
  std::vector<std::pair<std::string, std::string>> lets_;
  std::vector<std::pair<std::vector<std::string>, std::string>> cases_;
};

}  // namespace pgf::synthesis
