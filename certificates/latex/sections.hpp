// Internal. The parts of the document, and what they share.
#pragma once

#include <functional>
#include <set>
#include <string>

#include "certificates/checker.hpp"
#include "certificates/latex/cases.hpp"
#include "certificates/latex/display.hpp"
#include "certificates/latex/terms.hpp"

namespace pgf::latex {

/// The theorem, and the letters that stand for its objects.
class Notation {
 public:
  explicit Notation(const Theorem& proved);

  [[nodiscard]] Math loop(std::size_t index) const { return numbered(loop_, index); }
  [[nodiscard]] Math invariant(std::size_t index) const { return numbered(invariant_, index); }
  [[nodiscard]] Math transformer(std::size_t index) const { return numbered(symbol("\\Phi"), index); }
  [[nodiscard]] Terms terms(std::size_t index) const;
  /// The value of a final state of a loop with an invariant, for use in a sentence.
  [[nodiscard]] std::string final_value(std::size_t index) const;
  /// The condition for the states of a region, which may be null, at which the loop's invariant is finite.
  /// Empty if those are all states.
  [[nodiscard]] std::string covered_states(std::size_t index, const TermPtr& region) const;
  /// A formula or a condition, as the certificate spells it.
  [[nodiscard]] Math formula(const std::string& text) const;
  [[nodiscard]] Math condition(const std::string& text) const;

  /// The sentence the first time, and after that nothing.
  [[nodiscard]] std::string once(const std::string& sentence) const {
    return said_.insert(sentence).second ? sentence : "";
  }

  const Theorem& theorem;
  const Model& model;
  const Problem& problem;
  const Claim& claim;
  const Proof& proof;
  Letters letters;
  Math program;  ///< The loop's letter, if the program is nothing else.

 private:
  [[nodiscard]] Math numbered(const Math& letter, std::size_t index) const;

  Math loop_;
  Math invariant_;
  mutable std::set<std::string> said_;
};

/// The output of a program or a loop.
Math meaning(const Math& code);
/// "a, b and c"
std::string enumerated(const std::vector<std::string>& items);
/// Starts a step of the proof.
std::string step(const std::string& title);
/// Each case under its condition. Those of a negative kind are left out, and a long list is cut.
std::string case_by_case(const std::vector<MergedCase>& cases,
                         const std::function<std::string(const MergedCase&)>& write);
/// The sum over the outcomes of their probability times a value.
Math expected(const Formulas& formulas, const std::vector<Calculation::Outcome>& outcomes,
              const std::function<Math(const Formulas&, const Calculation::Outcome&)>& value);
/// Explains the notations for sampled values and for `fix`, if the text is the first to use them.
std::string about_notation(const Notation& notation, const std::string& text);
/// What `write` returns; or `otherwise`, if that fails or takes too much work.
std::string if_feasible(const std::function<std::string()>& write, const std::string& otherwise);
std::string left_to_certificate(const Tree& tree);

/// The program, the notation and the invariants.
std::string setting(const Notation& notation);
std::string theorem_statement(const Notation& notation);
/// What a query asks for.
Math asked(const Notation& notation, const Query& query);
/// The input of the claim, or of its witness.
std::string start_of(const Notation& notation, const Witness* witness);

std::string bound_proof(const Notation& notation, std::size_t loop);
std::string termination_proof(const Notation& notation, std::size_t loop);
std::string exactness_proof(const Notation& notation, std::size_t loop);
std::string interval_proof(const Notation& notation, const IntervalProof& proof);
std::string chain_proof(const Notation& notation, std::size_t loop);
/// What follows for the whole program: termination or the witness, and the answers.
std::string conclusion(const Notation& notation);

}  // namespace pgf::latex
