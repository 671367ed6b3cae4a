#include <random>

#include "support.hpp"

namespace pgf::testing_frontend {
namespace {

using testing::EndsWith;
using testing::HasSubstr;

std::string decoded(const std::string& bytes) { return decode({"f", bytes})->text; }

template <typename Unit>
std::string encode(const std::basic_string<Unit>& text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t i = 0; i < sizeof(Unit); ++i) {
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof(Unit) - 1 - i : i)));
    }
  }
  return bytes;
}

TEST(Decode, ReadsWideEncodingsWithAndWithoutAMark) {
  const std::string clean = "x := 1 # é 🎲\nskip\n";
  const std::u16string utf16 = u"\uFEFFx := 1 # é 🎲\r\nskip\r\n";
  const std::u32string utf32 = U"\uFEFFx := 1 # é 🎲\r\nskip\r\n";
  for (const bool big_endian : {false, true}) {
    for (const std::size_t start : {0, 1}) {
      EXPECT_EQ(decoded(encode(utf16.substr(start), big_endian)), clean);
      EXPECT_EQ(decoded(encode(utf32.substr(start), big_endian)), clean);
    }
  }
}

TEST(Decode, CleansNarrowFiles) {
  EXPECT_EQ(decoded("\xEF\xBB\xBFskip\r\rskip\r\n\x1A"), "skip\n\nskip\n");
  EXPECT_EQ(decoded("# caf\xE9 \x93q\x94 é"), "# café “q” é");
}

TEST(Decode, RefusesWhatIsNotText) {
  expect_reports(
      {{std::string("x := 1; skip; skip\0", 19), "zero byte"}, {"\xFF\xFEx", "ends inside a character"}},
      [](const std::string& text) { decoded(text); });
}

TEST(Decode, ChangesNothingTheSecondTime) {
  const std::string alphabet("x\r\n \0\x1A\xEF\xBB\xBF\xFF\xFE\xD8\xDC\xC3\xA9", 15);
  std::mt19937 random(1);
  int accepted = 0;
  for (int round = 0; round < 5000; ++round) {
    std::string bytes;
    for (auto size = random() % 9; size > 0; --size) bytes += alphabet[random() % alphabet.size()];
    std::string once;
    if (error_of([&] { once = decoded(bytes); }) != "no error") continue;
    ++accepted;
    ASSERT_EQ(decoded(once), once) << testing::PrintToString(bytes);
  }
  EXPECT_GT(accepted, 2500);
}

TEST(Lexer, PastedTextMeansWhatItShows) {
  EXPECT_EQ(
      outline(
          "WHILE\u00A0(¬(x ≤ 1) ∧ x ≠ 3 ∨ 𝑥 ≥ 9)\t{ ﬂi\u200Bps ≔ 2·x¹² − 3×x – 1; {Skip} [2⁻¹] {ABORT} }"),
      outline(
          "while (not (x <= 1) & x != 3 || x >= 9) { flips := 2*x^12 - 3*x - 1; {skip} [2^-1] {abort} }"));
}

TEST(Lexer, CommentsMayHoldAnything) { EXPECT_EQ(outline("# { ≤ 漢 $\nskip // ) ² '"), "skip"); }

TEST(Report, TheCaretFollowsTabsAndWideText) {
  EXPECT_EQ(error_in("\tｘ ≔ ﬁ + λ"),
            "p.pgcl:1:10: unexpected character U+03BB\n    ｘ ≔ ﬁ + λ\n             ^\n"
            "fix: names consist of ASCII letters, digits and `_`");
}

TEST(Report, ALongLineIsClipped) {
  const std::string report = error_in(repeat("skip; ", 1000) + "$" + repeat(" skip;", 1000));
  EXPECT_THAT(report, HasSubstr("1:6001: "));
  EXPECT_THAT(report, HasSubstr("\n..." + repeat("skip; ", 10) + "$ skip;"));
  EXPECT_THAT(report, EndsWith("...\n" + std::string(63, ' ') + "^\nfix: remove it"));
}

TEST(Report, ControlCharactersDoNotReachTheTerminal) {
  EXPECT_THAT(error_in("$ # \x1B[2J"), HasSubstr("$ # \uFFFD[2J"));
}

TEST(Report, NeedsNoPlace) {
  EXPECT_EQ(error_of([] { throw InputError({}, "bad", "mend"); }), "bad\nfix: mend");
}

}  // namespace
}  // namespace pgf::testing_frontend
