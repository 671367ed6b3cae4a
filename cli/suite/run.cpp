#include "cli/suite/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <thread>
#include <utility>

#include "cli/files.hpp"
#include "cli/suite/results.hpp"
#include "cli/text.hpp"

namespace pgf::cli {
namespace {

class Runner {
 public:
  Runner(const std::vector<Case>& cases, const Verifier& verifier, const Console& console)
      : cases_(cases), verifier_(verifier), progress_(console), results_(cases.size()) {}

  [[nodiscard]] const std::vector<File>& certificates() const { return certificates_; }

  SuiteResults run(std::size_t jobs) {
    for (std::size_t next = 0; next < cases_.size() || !running_.empty();) {
      while (next < cases_.size() && running_.size() < jobs) start(next++);
      if (!running_.empty()) collect();
    }
    return std::move(results_);
  }

 private:
  void start(std::size_t index) {
    const Case& test = cases_[index];
    std::vector<std::string> mistakes = test.mistakes;
    try {
      if (mistakes.empty())
        running_.try_emplace(index, verify_job(test.options, verifier_, false), test.options.limits);
    } catch (const UserError& error) {  // A missing file must not count as the error that a case expects.
      mistakes.emplace_back(error.what());
    }
    if (!mistakes.empty()) record(index, {.name = test.name, .shows = test.shows, .failures = mistakes});
  }

  void collect() {
    std::vector<const Worker*> workers;
    std::vector<std::string> names;
    for (const auto& [index, worker] : running_) {
      workers.push_back(&worker);
      names.push_back(cases_[index].name);
    }
    progress_.show(fmt::format("[{}/{}, {} failed] {}", done_, cases_.size(), failed_, join(names, ", ")));
    Worker::wait_for_any(workers);
    for (auto entry = running_.begin(); entry != running_.end();) {
      auto& [index, worker] = *entry;
      std::optional<Ending> ending = worker.poll();
      if (!ending) {
        ++entry;
        continue;
      }
      Outcome outcome = verify_outcome(std::move(*ending), true, false);
      std::ranges::move(outcome.files, std::back_inserter(certificates_));
      CaseResult result = judge(cases_[index], outcome.report);
      result.seconds = worker.seconds();
      record(index, std::move(result));
      entry = running_.erase(entry);
    }
  }

  void record(std::size_t index, CaseResult result) {
    ++done_;
    if (!result.passed()) ++failed_;
    results_[index] = std::move(result);
  }

  const std::vector<Case>& cases_;
  const Verifier& verifier_;
  ProgressLine progress_;
  SuiteResults results_;
  std::vector<File> certificates_;
  std::map<std::size_t, Worker> running_;
  std::size_t done_ = 0;
  std::size_t failed_ = 0;
};

void check_outputs(const Arguments& outputs, const std::vector<Case>& cases) {
  Arguments inputs;
  for (const Case& test : cases) {
    inputs.push_back(test.options.program);
    inputs.insert(inputs.end(), test.options.invariants.begin(), test.options.invariants.end());
  }
  check_distinct(outputs, inputs);
  for (const std::string& path : outputs) check_writable(path);
}

/// The folder gets the layout of the suite.
void place_certificates(const std::string& folder, std::vector<Case>& cases) {
  for (Case& test : cases) {
    const auto path = (std::filesystem::path(folder) / test.name).replace_extension(".cert.json");
    create_folder(path.parent_path());
    test.options.certificate = path;
  }
}

}  // namespace

ExitCode run_suite(const VerifyOptions& options, const Verifier& verifier, const Console& console) {
  std::vector<Case> cases = find_cases(options.suite, options.limits);
  Arguments outputs{options.junit, options.latex};
  std::erase(outputs, "");
  check_outputs(outputs, cases);
  if (!options.certificate_folder.empty()) place_certificates(options.certificate_folder, cases);

  const std::size_t jobs =
      options.jobs > 0 ? options.jobs : std::max(1U, std::thread::hardware_concurrency());
  Runner runner(cases, verifier, console);
  const SuiteResults results = runner.run(jobs);

  // The table comes before the files and the JSON after them: a failed write loses no results that a person
  // waited for, and leaves a script with one object.
  const bool piped = std::ranges::any_of(outputs, is_standard_output);
  if (!options.json) (piped ? console.err : console.out) << suite_text(results, console.colour && !piped);
  std::vector<File> files = runner.certificates();
  if (!options.junit.empty()) files.push_back({options.junit, suite_junit(results, options.suite)});
  if (!options.latex.empty()) files.push_back({options.latex, suite_latex(results)});
  write_files(files, console.out);
  if (options.json) console.out << suite_json(results);

  if (std::ranges::any_of(results, &CaseResult::crashed)) return ExitCode::Fault;
  return std::ranges::all_of(results, &CaseResult::passed) ? ExitCode::Success : ExitCode::Refuted;
}

}  // namespace pgf::cli
