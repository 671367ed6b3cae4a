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

/// Collects the cases of one loop's invariant.
class Writer {
 public:
  /// With `radicals`, the solution of a quadratic equation is written with a square root and not with `fix`.
  Writer(const Model& model, bool radicals) : model_(&model), radicals_(radicals) {}

  /// `provided` is a condition on the parameters, or empty.
  void add(const std::string& provided, const Sites& sites, const std::vector<Node>& nodes,
           const std::vector<Values>& values);
  void add_case(const std::string& provided, const std::string& states, const std::string& value);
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

  const Model* model_;
  bool radicals_;
  Substitution names_;
  std::vector<std::string> lets_;
  std::vector<std::pair<std::vector<std::string>, std::string>> cases_;
};

}  // namespace pgf::synthesis
