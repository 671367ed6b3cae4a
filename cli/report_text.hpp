// Internal. Reports for a person.
#pragma once

#include <string>

#include "cli/outcome.hpp"
#include "pgfverify/check.hpp"
#include "pgfverify/verify.hpp"

namespace pgf::cli {

/// `certificate` is the path that the certificate is written to, or empty.
std::string report_text(const Report& report, ExitCode code, const std::string& certificate, bool colour);

std::string check_text(const CheckReport& report, ExitCode code, const std::string& file, bool colour);

}  // namespace pgf::cli
