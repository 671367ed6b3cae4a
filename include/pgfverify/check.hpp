// Public API: check a certificate. Needs no solver.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "pgfverify/claim.hpp"

namespace pgf {

enum class Validity : std::uint8_t { Valid, Invalid, Unreadable, TrustsSolver };

struct CheckRequest {
  std::string certificate;       ///< The JSON text.
  std::optional<File> program;   ///< If set, the certificate must be about this program.
  std::vector<File> invariants;  ///< If any, the certificate must be about these invariants.
  bool latex = false;
};

struct CheckReport {
  Validity validity = Validity::Unreadable;
  std::string message;  ///< For a rejection: the step, the rule, what was expected and what was found.
  int trusted_steps = 0;
  Claim claim;  ///< This and the rest are set for Valid and TrustsSolver.
  Statement statement;
  std::string latex;
};

[[nodiscard]] CheckReport check(const CheckRequest& request);

}  // namespace pgf
