// Any bytes are read in each of the ways that text about a program is, or are an InputError that can be
// shown.
#include <cstdint>
#include <cstdlib>

#include "frontend/parse.hpp"
#include "frontend/wording/print.hpp"

namespace {

void read(const auto& reader) {
  try {
    reader();
  } catch (const pgf::InputError& error) {
    if (error.headline().empty()) std::abort();
    static_cast<void>(error.details());
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace pgf;
  static const File program = {"program.pgcl",
                               "nat x, c, t; bool y; rparam p, q; nparam m; const h := 2 - 3\n"
                               "while (x > 0) { while (y) { y := bernoulli(p) } }"};
  static const Problem problem = parse_problem(program, {});
  const std::string text(data, data + size);
  read([&] {
    for (const Loop& loop : parse_problem(program, {{"invariant", text}}).loops) {
      for (const Case& item : loop.invariant.value_or(Invariant()).cases) to_string(*item.value);
    }
  });
  read([&] { parse_problem(program, {{"invariant.pgcl", text}}); });
  read([&] { parse_query(problem, {"query", text}); });
  read([&] { parse_input(problem, {"input", text}); });
  read([&] { parse_assumption(problem, {"assumption", text}); });
  read([&] { to_string(*parse_formula(problem, text)); });
  return 0;
}
