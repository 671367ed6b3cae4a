// Internal. Runs the verifier or the checker once, and judges what it says.
#pragma once

#include <string>

#include "tests/campaign/harness/case.hpp"

namespace pgf::campaign {

struct Finding {
  /// "ok"; "unjudged" if the reference could compare nothing; "gap" or "slow" for a plain claim left open or
  /// work out of time; or a failure: "false-claim", "false-refutation", "doubt" or "fault".
  std::string kind = "ok";
  std::string verdict;  ///< As the command line prints it, with what was claimed.
  std::string what;
  long comparisons = 0;

  [[nodiscard]] bool is_failure() const {
    return kind != "ok" && kind != "unjudged" && kind != "gap" && kind != "slow";
  }
};

Finding try_case(const Case& given, Report* report = nullptr);
Finding try_certificate(const std::string& certificate);

}  // namespace pgf::campaign
