// Internal. A suite's results in each format.
#pragma once

#include <string>
#include <vector>

#include "cli/suite/judge.hpp"

namespace pgf::cli {

using SuiteResults = std::vector<CaseResult>;

std::string suite_text(const SuiteResults& results, bool colour);
std::string suite_json(const SuiteResults& results);
std::string suite_junit(const SuiteResults& results, const std::string& suite_name);
std::string suite_latex(const SuiteResults& results);

}  // namespace pgf::cli
