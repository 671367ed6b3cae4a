// Internal. A theorem in plain words.
#pragma once

#include "certificates/checker.hpp"

namespace pgf {

Statement statement_of(const Theorem& theorem);

/// What a reader must know about a condition of the range that may hold in one part and have no value in
/// another.
std::string remark_on(const Term& condition);

/// The conditions on the parameters, or "" if there are none.
std::string parameter_range(const Model& model);

}  // namespace pgf
