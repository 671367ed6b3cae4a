// Internal. Reports as JSON. Each function returns one object and a newline.
#pragma once

#include <string>
#include <vector>

#include "cli/outcome.hpp"
#include "pgfverify/check.hpp"
#include "pgfverify/verify.hpp"

namespace pgf::cli {

/// `certificate` is the path that the certificate is written to, or empty.
std::string report_json(const Report& report, ExitCode code, const std::string& certificate);

std::string check_json(const CheckReport& report, ExitCode code, const std::string& file);

/// Joins the results of check_json().
std::string checks_json(const std::vector<std::string>& checks, ExitCode code, const std::string& message);

}  // namespace pgf::cli
