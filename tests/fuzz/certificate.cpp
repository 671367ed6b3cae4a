// Any bytes get a verdict from the checker, with a reason.
#include <cstdint>
#include <cstdlib>

#include "pgfverify/check.hpp"
#include "semantics/algebra/failure.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  // Work that is not counted against this still shows, as a timeout.
  const pgf::Budget budget(2000000L);
  if (pgf::check({.certificate = {data, data + size}, .latex = true}).message.empty()) std::abort();
  return 0;
}
