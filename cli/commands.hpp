// Internal. The two programs, apart from the library function that each is built around.
#pragma once

#include <functional>
#include <string>

#include "cli/console.hpp"
#include "cli/options.hpp"
#include "cli/verify_job.hpp"
#include "pgfverify/check.hpp"

namespace pgf::cli {

using Checker = std::function<CheckReport(const CheckRequest&)>;

/// Both return the exit code.
int pgfverify_main(const Arguments& arguments, const Verifier& verifier,
                   const std::function<std::string()>& version, const Console& console);
int pgfcheck_main(const Arguments& arguments, const Checker& checker, const Console& console);

}  // namespace pgf::cli
