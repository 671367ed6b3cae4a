// Internal. Bounds on the variables that hold whenever a loop's body starts.
#pragma once

#include "certify/draft.hpp"
#include "certify/intervals/table.hpp"

namespace pgf::intervals {

struct Region {
  std::string condition;        ///< Empty for all states.
  std::set<std::size_t> fixed;  ///< The variables that have one value only.
};

/// One for each loop. Together they hold on every run from the task's input.
std::vector<Region> regions_of(const Draft& draft, const Task& task);

}  // namespace pgf::intervals
