// Internal. Why a series is nonnegative: its derivation as one formula in which that is plain to see.
#pragma once

#include <string>

#include "certificates/latex/sections.hpp"

namespace pgf::latex {

struct Reason {
  Math formula;       ///< Equal to the series.
  std::string notes;  ///< Sentences about its parts; empty if they speak for themselves.
};

Reason reason_for(const Notation& notation, const Leaf& leaf, const Expr& series);

}  // namespace pgf::latex
