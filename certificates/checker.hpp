// Internal. The one entrance to "proved".
#pragma once

#include <memory>

#include "certificates/certificate.hpp"
#include "semantics/obligations/termination.hpp"

namespace pgf {

/// A certificate whose claim is true, if its trusted steps are.
class Theorem {
 public:
  /// Derives every obligation from the certificate's sources and replays its proof. Throws Failure or
  /// InputError if the proof does not establish the claim.
  explicit Theorem(Certificate certificate);

  [[nodiscard]] const Certificate& certificate() const { return certificate_; }
  [[nodiscard]] const Model& model() const { return model_; }
  /// What was proved about each loop.
  [[nodiscard]] const Summaries& summaries() const { return summaries_; }
  [[nodiscard]] const Terminating& terminating() const { return terminating_; }
  [[nodiscard]] int trusted_steps() const { return trusted_steps_; }

 private:
  void replay(const Tree& tree, const std::string& name,
              const std::function<void(const Context&)>& obligation);
  void check_loop(std::size_t loop);
  void check_relation() const;
  void check_termination();
  void check_answers();

  Certificate certificate_;
  Model model_;
  Summaries summaries_;
  Terminating terminating_;
  int trusted_steps_ = 0;
};

}  // namespace pgf
