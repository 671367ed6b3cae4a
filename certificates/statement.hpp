// Internal. A theorem in plain words.
#pragma once

#include "certificates/checker.hpp"

namespace pgf {

Statement statement_of(const Theorem& theorem);

/// The conditions on the parameters, or "" if there are none.
std::string parameter_range(const Model& model);

}  // namespace pgf
