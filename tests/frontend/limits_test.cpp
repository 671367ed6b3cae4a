#include "frontend/limits.hpp"

#include "support.hpp"

namespace pgf::testing_frontend {
namespace {

/// `pattern` for 1 to `count`, with "#" as the number and "~" as the one before.
std::string numbered(const std::string& pattern, std::size_t count) {
  std::string text;
  for (std::size_t i = 1; i <= count; ++i) {
    for (const char c : pattern)
      text += c == '#' ? std::to_string(i) : c == '~' ? std::to_string(i - 1) : std::string(1, c);
  }
  return text;
}

std::string nest(const std::string& open, const std::string& core, const std::string& close,
                 std::size_t depth) {
  return repeat(open, depth) + core + repeat(close, depth);
}

TEST(Limits, InputAtALimitIsRead) {
  EXPECT_EQ(error_in("x := " + repeat("9", limits::kDigits)), "no error");
  EXPECT_EQ(error_in(numbered("if (x = #) { skip } else ", limits::kBlockDepth) + "{}"), "no error");
  EXPECT_EQ(error_in(nest("while (x > 0) {", "", "}", limits::kBrackets)), "no error");
  EXPECT_EQ(error_in(nest("loop(1) {", "x := " + nest("(", "1", ")", limits::kExpressionNesting), "}", 500)),
            "no error");
}

TEST(Limits, ALongPolynomialIsShallow) {
  const TermPtr term = parse_formula(parse("nat c"), "1" + numbered(" - 2*C^#/3", 10'000));
  EXPECT_EQ(term->args.size(), 10'001U);
}

TEST(Limits, InputPastALimitIsRefused) {
  const std::string limit = "the limit of";
  const std::string f0 = "fun f0 := { return 1 } ";
  expect_reports(
      {{std::string(limits::kFileBytes + 1, ' '), "the limit of 16 MB"},
       {"x := " + repeat("9", limits::kDigits + 1), limit},
       {repeat("x", limits::kNameLength + 1) + " := 1", limit},
       {numbered("nat x# ", limits::kNames + 1), limit},
       {"x := " + nest("(", "1", ")", 200'000), limit},
       {"x := " + nest("(", "1", ")", limits::kExpressionNesting + 1), limit},
       {"x := 1" + repeat(" - 1", 5000), limit},
       {"x := 1" + repeat("^1", 5000), limit},
       {"{} [" + repeat("-", 5000) + "1] {}", limit},
       {"observe(" + repeat("not ", 5000) + "true)", limit},
       {"x := " + nest("min(1, ", "1", ")", 50), limit},
       {numbered("if (x = #) {} else ", limits::kBlockDepth + 1) + "{}", limit},
       {"const k0 := 1 " + numbered("const k# := k~ + k~ ", 50), limit},
       {f0 + numbered("fun f# := { nat a; a := f~(); a := f~(); return a } ", 50), limit},
       {f0 + numbered("fun f# := { nat a; a := f~(); return a } ", 2000) + "x := f2000()", limit},
       {f0 + numbered("fun f# := { nat a; " + nest("query {", "a := f~()", "}", 900) + " return a } ", 3),
        limit}},
      [](const std::string& text) { parse(text); });
  EXPECT_THAT(error_in("while (x > 0) {}", {"let a0 = 1 " + numbered("let a# = a~ ", 2000)}),
              testing::HasSubstr(limit));
}

}  // namespace
}  // namespace pgf::testing_frontend
