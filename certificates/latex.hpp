// Internal. A checked certificate as a LaTeX document. It has no part in any verdict.
#pragma once

#include "certificates/checker.hpp"

namespace pgf {

std::string latex_of(const Theorem& theorem);

}  // namespace pgf
