// Internal. Calculations as aligned displays that fit the page.
#pragma once

#include <string>
#include <vector>

#include "certificates/latex/math.hpp"

namespace pgf::latex {

/// One step of a calculation. Without a left side it continues the step before.
struct Row {
  Math left;
  std::string sign;
  Math right;
};
/// Short rows share a line, TeX breaks the long ones, and one that repeats the one before it is left out.
std::string display(const std::vector<Row>& rows, const std::string& punctuation = ".");

/// Whether a formula is short enough to be worth reading.
bool is_printable(const Math& value);

}  // namespace pgf::latex
