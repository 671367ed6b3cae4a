// Internal. One verification, from options to an outcome. Single runs and suites share it.
#pragma once

#include <functional>
#include <string>

#include "cli/options.hpp"
#include "cli/worker.hpp"

namespace pgf::cli {

using Verifier = std::function<Report(const Request&)>;

/// Reads the input files now, and returns the work that remains.
Job verify_job(const VerifyOptions& options, const Verifier& verifier, bool colour);

Outcome verify_outcome(Ending ending, bool json, bool colour);

/// For a run that has no report of its own.
Outcome bare_outcome(ExitCode code, const std::string& message, bool json, bool colour);

}  // namespace pgf::cli
