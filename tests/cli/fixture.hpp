// Internal. Runs a test in an empty folder of its own, with the programs' output captured.
#pragma once

#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>
#include <string>

#include "cli/commands.hpp"

namespace pgf::cli {

struct Printed {
  int code = -1;
  std::string out;
  std::string err;
};

class InFolder : public testing::Test {
 protected:
  using Names = std::set<std::string>;

  void SetUp() override {
    ASSERT_NE(::mkdtemp(folder_.data()), nullptr);
    std::filesystem::current_path(folder_);
  }

  void TearDown() override {
    std::filesystem::current_path(before_);
    std::filesystem::remove_all(folder_);
  }

  static void save(const std::string& path, const std::string& contents) {
    std::filesystem::create_directories(std::filesystem::absolute(path).parent_path());
    std::ofstream(path, std::ios::binary) << contents;
  }

  static std::string load(const std::string& path) {
    std::ostringstream contents;
    contents << std::ifstream(path, std::ios::binary).rdbuf();
    return contents.str();
  }

  /// Hidden files included.
  static Names listing() {
    Names names;
    for (const auto& entry : std::filesystem::directory_iterator(".")) names.insert(entry.path().filename());
    return names;
  }

  /// The command line of pgfverify around a stand-in for verify().
  static Printed pgfverify(const Arguments& arguments, const Verifier& verifier) {
    std::ostringstream out;
    std::ostringstream err;
    const auto version = [] { return std::string("pgfverify 9.9"); };
    const int code = pgfverify_main(arguments, verifier, version, {out, err});
    return {code, out.str(), err.str()};
  }

  static Printed pgfcheck(const Arguments& arguments, const Checker& checker) {
    std::ostringstream out;
    std::ostringstream err;
    const int code = pgfcheck_main(arguments, checker, {out, err});
    return {code, out.str(), err.str()};
  }

 private:
  std::filesystem::path before_ = std::filesystem::current_path();
  std::string folder_ = std::filesystem::temp_directory_path() / "pgfverify-test-XXXXXX";
};

}  // namespace pgf::cli
