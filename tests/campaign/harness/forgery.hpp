// Internal. Forged certificates.
#pragma once

#include <string>

#include "tests/campaign/harness/random.hpp"

namespace pgf::campaign {

/// The certificate with up to three changes to its sources, its claim and its proof. Parts of `donor`,
/// another certificate, may be grafted on.
std::string forged(const std::string& certificate, const std::string& donor, Random& random);

}  // namespace pgf::campaign
