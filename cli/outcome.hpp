// Internal. What a run of either program comes to.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "pgfverify/claim.hpp"

namespace pgf::cli {

enum class ExitCode : std::uint8_t { Success = 0, Refuted = 1, Error = 2, Unknown = 3, Fault = 4 };

/// Everything to print and to write. Computing it has no effect, so a run can be stopped at any moment.
struct Outcome {
  ExitCode code = ExitCode::Fault;
  std::string report;
  std::string warnings;     ///< For standard error.
  std::vector<File> files;  ///< Each named by its path.
};

/// A mistake in the arguments, or a file that cannot be read or written.
class UserError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace pgf::cli
