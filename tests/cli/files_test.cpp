#include "cli/files.hpp"

#include <sys/resource.h>

#include <csignal>

#include "certificates/latex/text.hpp"
#include "cli/text.hpp"
#include "tests/cli/fixture.hpp"

namespace pgf::cli {
namespace {

namespace fs = std::filesystem;

class Files : public InFolder {
 protected:
  std::ostringstream out;
};

TEST_F(Files, ReplacingKeepsPermissionsAndLinks) {
  save("real", "old");
  fs::permissions("real", fs::perms(0640));
  fs::create_symlink("real", "link");
  write_files({{"link", "new"}}, out);
  EXPECT_EQ(load("real"), "new");
  EXPECT_TRUE(fs::is_symlink("link"));
  EXPECT_EQ(fs::status("real").permissions(), fs::perms(0640));
  EXPECT_EQ(listing(), (Names{"link", "real"}));
}

TEST_F(Files, AWriteThatFailsHalfWayChangesNothing) {
  save("first", "old");
  save("second", "old");
  const Job job = [this](const Channel&) {
    const rlimit small{100, 100};
    ::setrlimit(RLIMIT_FSIZE, &small);
    std::signal(SIGXFSZ, SIG_IGN);
    write_files({{"first", "new"}, {"second", std::string(1000, 'x')}}, out);
    return Outcome{};
  };
  EXPECT_THAT(supervise(job, {}, {out, out}).cause, testing::HasSubstr("cannot write 'second'"));
  EXPECT_EQ(load("first"), "old");
  EXPECT_EQ(load("second"), "old");
  EXPECT_EQ(listing(), (Names{"first", "second"}));
}

TEST_F(Files, OneUnwritablePathStopsAll) {
  fs::create_directory("folder");
  EXPECT_THROW(write_files({{"a", "x"}, {"missing/b", "x"}}, out), UserError);
  EXPECT_THROW(write_files({{"a", "x"}, {"folder", "x"}}, out), UserError);
  EXPECT_EQ(listing(), Names{"folder"});
}

TEST_F(Files, StandardOutputIsWrittenInPlace) {
  write_files({{"-", "a"}, {"/dev/stdout", "b"}}, out);
  EXPECT_EQ(out.str(), "ab");
  EXPECT_EQ(listing(), Names{});
}

TEST_F(Files, AnInputIsRecognisedUnderAnyName) {
  save("input", "x");
  fs::create_symlink("input", "soft");
  fs::create_hard_link("input", "hard");
  for (const char* name : {"./input", "soft", "hard"})
    EXPECT_THROW(check_distinct({name}, {"input"}), UserError);
  EXPECT_THROW(check_distinct({"new", "./new"}, {}), UserError);
  EXPECT_NO_THROW(check_distinct({"new", "other"}, {"input"}));
}

TEST_F(Files, ReadingRefusesFoldersAndHugeFiles) {
  save("big", std::string((1U << 20U) + 1, 'x'));
  EXPECT_THROW(read_file("big", 1), UserError);
  EXPECT_THROW(read_file("."), UserError);
  EXPECT_EQ(read_file("big", 2).contents, load("big"));
}

TEST(Escapes, XmlKeepsTextAndReplacesWhatItForbids) {
  EXPECT_EQ(escape_xml("<a b=\"é\">&"), "&lt;a b=&quot;é&quot;&gt;&amp;");
  EXPECT_EQ(escape_xml("\x01 caf\xE9 \xC0\x80 \xFF"), "\uFFFD caf\uFFFD \uFFFD\uFFFD \uFFFD");
}

TEST(Escapes, LatexKeepsText) {
  EXPECT_EQ(latex::escape("a_b%{\\<&é≤λ"), R"(a\_b\%\{\textbackslash{}\textless{}\&é$\le${[}U+03BB{]})");
}

}  // namespace
}  // namespace pgf::cli
