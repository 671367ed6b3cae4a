// Any bytes are a program that can be printed, or an InputError that can be shown.
#include <cstdint>
#include <cstdlib>

#include "frontend/parse.hpp"
#include "frontend/walk.hpp"
#include "frontend/wording/print.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace pgf;
  try {
    const Problem problem = parse_problem({"program.pgcl", {data, data + size}}, {});
    // A certificate embeds the decoded text, which must read the same again.
    if (decode({"again", problem.source->text})->text != problem.source->text) std::abort();
    for_each_command(problem, problem.body, [&](const Command& command) { headline(problem, command); });
  } catch (const InputError& error) {
    if (error.headline().empty() || (error.location().source && error.details().empty())) std::abort();
  }
  return 0;
}
