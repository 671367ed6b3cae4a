// Runs seeded cases and prints one line of tab-separated fields for each: see docs/testing.md.
#include <fmt/format.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <iostream>

#include "tests/campaign/harness/forgery.hpp"
#include "tests/campaign/harness/trial.hpp"

namespace pgf::campaign {
namespace {

constexpr long kHangSeconds = 15;
constexpr int kForgeries = 12;

constexpr const char* kUsage =
    "usage: pgfcampaign verify RULE FIRST COUNT   judge the verifier on the grammar's cases with these "
    "seeds\n"
    "       pgfcampaign forge RULE FIRST COUNT    judge the checker on forgeries of their certificates\n"
    "       pgfcampaign judge                     judge each case or certificate on standard input, one a "
    "line\n"
    "       pgfcampaign shrink                    shrink each failing case on standard input\n";

/// Ends the process after so much processor time, so that a hang shows.
void restart_watchdog() {
  const itimerval timer{{}, {kHangSeconds, 0}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

/// The subject is printed first, so that it is known after a crash.
bool record(const std::string& label, const std::string& subject, const std::function<Finding()>& trial) {
  fmt::print("{}\t{}\t", label, subject);
  std::fflush(stdout);
  restart_watchdog();
  const std::clock_t start = std::clock();
  Finding finding = trial();
  std::ranges::replace_if(
      finding.what, [](char c) { return c == '\n' || c == '\t'; }, ' ');
  fmt::print("{}\t{}\t{}\t{}\t{}\n", finding.kind, finding.verdict, finding.comparisons,
             (std::clock() - start) * 1000000 / CLOCKS_PER_SEC, finding.what.substr(0, 500));
  return !finding.is_failure();
}

bool verify_seed(const std::string& rule, std::uint64_t seed) {
  Random random(seed);
  Case fresh = random_case(random, rule);
  Report report;
  const bool passed = record(std::to_string(seed), fresh.line(), [&] { return try_case(fresh, &report); });
  if (report.found_invariant.empty()) return passed;
  // A found invariant is a true one for a random program, so its mutants are near misses.
  for (const char* name : {"family", "invariant", "invariant-program"}) fresh.remove(name);
  fresh.options.insert(fresh.options.begin(), {{"family", "found"}, {"invariant", report.found_invariant}});
  const Case near = mutated(fresh, random);
  return record(std::to_string(seed), near.line(), [&] { return try_case(near); }) && passed;
}

bool forge_seed(const std::string& rule, std::uint64_t seed, std::string& donor) {
  Random random(seed);
  const Request request = random_case(random, rule).request();
  // Most cases have no loop, and their proofs have little to forge.
  if (request.program.contents.find("while") == std::string::npos && !random.one_in(6)) return true;
  std::string certificate;
  try {
    restart_watchdog();
    certificate = verify(request).certificate;
  } catch (const std::exception&) {  // `verify` counts the prover's faults.
  }
  if (certificate.empty()) return true;
  bool passed = true;
  for (int i = 0; i < kForgeries; ++i) {
    const std::string forgery = forged(certificate, donor.empty() ? certificate : donor, random);
    passed &= record(std::to_string(seed), forgery, [&] { return try_certificate(forgery); });
  }
  donor = certificate;
  return passed;
}

/// A number for the kind of finding and the start of its reason. It comes from a child, which may crash.
int symptom_of(const Case& given) {
  std::fflush(stdout);
  const pid_t child = fork();
  if (child == 0) {
    restart_watchdog();
    const Finding finding = try_case(given);
    _exit(static_cast<int>(
        std::hash<std::string>()(finding.kind + finding.verdict.substr(0, 3) + finding.what.substr(0, 10)) %
        256));
  }
  int status = -1;
  if (child < 0 || waitpid(child, &status, 0) < 0) throw std::runtime_error("cannot start a process");
  return status;
}

int run(const std::vector<std::string>& arguments) {
  const std::string mode = arguments.empty() ? "" : arguments[0];
  bool passed = true;
  if ((mode == "verify" || mode == "forge") && arguments.size() == 4) {
    const std::uint64_t first = std::stoull(arguments[2]);
    std::string donor;
    for (std::uint64_t seed = first; seed - first < std::stoull(arguments[3]); ++seed) {
      passed &= mode == "verify" ? verify_seed(arguments[1], seed) : forge_seed(arguments[1], seed, donor);
    }
  } else if ((mode == "judge" || mode == "shrink") && arguments.size() == 1) {
    for (std::string line; std::getline(std::cin, line);) {
      if (line.empty() || line[0] == '#') continue;
      if (mode == "judge") {
        passed &= record(
            "-", line, [&] { return line[0] == '{' ? try_certificate(line) : try_case(Case::parse(line)); });
        continue;
      }
      const int symptom = symptom_of(Case::parse(line));
      fmt::print("{}\n", shrunk(Case::parse(line), [&](const Case& smaller) {
                           return symptom_of(smaller) == symptom;
                         }).line());
    }
  } else {
    fmt::print(stderr, kUsage);
    return 2;
  }
  return passed ? 0 : 1;
}

}  // namespace
}  // namespace pgf::campaign

int main(int argc, char** argv) {
  try {
    return pgf::campaign::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    fmt::print(stderr, "pgfcampaign: {}\n", error.what());
    return 2;
  }
}
