// Internal. Why a method does not apply to a loop.
#pragma once

#include "semantics/algebra/failure.hpp"

namespace pgf::synthesis {

/// Its message names a feature of the loop, and is meant for the user.
class Obstacle : public Unsupported {
 public:
  using Unsupported::Unsupported;
};

}  // namespace pgf::synthesis
