// Internal. Compares a case's report with what the case expects.
#pragma once

#include <string>
#include <vector>

#include "cli/suite/header.hpp"

namespace pgf::cli {

struct CaseResult {
  std::string name;
  std::string shows;
  std::string verdict = "not run";
  std::string relation;  ///< This and `termination` are empty without a claim.
  std::string termination;
  std::vector<std::string> answers;   ///< Each like "E[c] = 2".
  std::vector<std::string> failures;  ///< Empty if the case passed.
  std::string report;                 ///< As JSON; empty if the case was not run.
  double seconds = 0;

  [[nodiscard]] bool passed() const { return failures.empty(); }
  [[nodiscard]] bool crashed() const { return verdict == "fault"; }
};

/// `report` is what `pgfverify --json` prints.
CaseResult judge(const Case& test, const std::string& report);

}  // namespace pgf::cli
