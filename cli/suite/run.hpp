// Internal. `pgfverify --suite`.
#pragma once

#include "cli/verify_job.hpp"

namespace pgf::cli {

/// Success if every case passed, Fault if one crashed, and otherwise Refuted.
ExitCode run_suite(const VerifyOptions& options, const Verifier& verifier, const Console& console);

}  // namespace pgf::cli
