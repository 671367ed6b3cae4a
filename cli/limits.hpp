// Internal. What one verification or check may use.
#pragma once

#include <cstddef>

namespace pgf::cli {

struct Limits {
  double seconds = 60;           ///< By the wall clock.
  std::size_t megabytes = 4096;  ///< Resident.
};

}  // namespace pgf::cli
