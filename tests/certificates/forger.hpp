// Internal. Makes the best certificate for a given claim and given rules, true or not.
#pragma once

#include "certificates/certificate.hpp"

namespace pgf {

/// Fills in every case distinction by search. Where a search fails, the tree ends in a leaf for the case
/// that failed, so that the checker meets the same premise. Without that premise the result would be valid.
Certificate forged(Certificate outline);

}  // namespace pgf
