// Guesses regions: of some simple conditions, those that no trial run violates at the loop's guard.
#include <fmt/format.h>

#include <algorithm>

#include "certificates/claims.hpp"
#include "certify/samples.hpp"
#include "certify/termination/distances.hpp"
#include "certify/termination/program.hpp"
#include "frontend/parse.hpp"
#include "semantics/obligations/output.hpp"

namespace pgf {
namespace {

constexpr long kRounds = 6;
constexpr std::size_t kStarts = 20;
constexpr std::size_t kMaxVariables = 6;
constexpr std::size_t kMaxRegions = 8;

struct Candidate {
  std::string text;
  TermPtr condition;
};

class TrialRun : public Executor {
 public:
  TrialRun(const Draft& draft, std::size_t loop, std::vector<Candidate>& candidates)
      : Executor(draft.model(), draft.summaries), loop_(loop), candidates_(candidates) {}

 protected:
  Paths run_loop(const Context& context, std::size_t loop, Paths paths) override {
    const Loop& source = model().problem().loops[loop];
    Paths finished;
    for (long round = 0; round < kRounds && !paths.empty(); ++round) {
      auto [running, done] = split(context, *source.guard, std::move(paths));
      append(finished, std::move(done));
      if (loop == loop_) {
        std::erase_if(candidates_, [&, &running = running](const Candidate& candidate) {
          return !succeeds_within(
              kLittleWork, [&] { return split(context, *candidate.condition, running).second.empty(); });
        });
      }
      paths = run(context, source.body, std::move(running));
    }
    return finished;
  }

 private:
  std::size_t loop_;
  std::vector<Candidate>& candidates_;
};

std::vector<std::string> simple_conditions(const Draft& draft, const Loop& loop) {
  std::vector<std::string> texts;
  for (const std::string& comparison : comparisons_of(draft.problem(), loop)) {
    texts.insert(texts.end(), {comparison, "not (" + comparison + ")"});
  }
  const std::set<Symbol> unread = unread_variables(draft.model(), loop.body, loop.guard);
  std::vector<std::string> names;
  for (std::size_t i = 0; i < draft.problem().variables.size() && names.size() < kMaxVariables; ++i) {
    const Variable& variable = draft.problem().variables[i];
    if (!variable.hidden && !unread.contains(draft.model().variables()[i])) names.push_back(variable.name);
  }
  for (const std::string& name : names) {
    for (const char* fact : {" > 0", " = 0", " <= 1", " % 2 = 0", " % 2 = 1", " % 3 = 0"})
      texts.push_back(name + fact);
    for (const std::string& other : names) {
      if (other != name) texts.push_back(fmt::format("{} <= {}", name, other));
    }
  }
  return texts;
}

}  // namespace

std::vector<std::string> likely_regions(const Draft& draft, std::size_t loop) {
  const Model& model = draft.model();
  std::vector<Candidate> candidates;
  for (const std::string& text : simple_conditions(draft, model.problem().loops[loop])) {
    if (std::ranges::count(candidates, text, &Candidate::text) > 0) continue;
    candidates.push_back({text, parse_condition(model.problem(), text)});
  }
  const std::optional<Input> input = input_of(model, draft.certificate.claim);
  const std::vector<Point> parameters = parameter_samples(draft);
  if (parameters.empty()) return {};
  std::vector<Point> starts = small_states(draft, parameters[0], input ? 1 : kStarts);
  for (std::size_t i = 0, count = input ? 0 : starts.size(); i < count; ++i) {
    starts.push_back(starts[i]);
    for (const Symbol variable : model.variables()) {
      if (starts.back().contains(variable)) starts.back()[variable] = starts[i][variable] * 37 + 1;
    }
  }
  for (const Point& start : starts) {
    succeeds_within(kLittleWork / 8, [&] {
      const Context at = context_at(draft, start);
      Paths paths = input ? input_paths(model, at, *input) : Paths{{1, model.state_in(at), {}}};
      return TrialRun(draft, loop, candidates).run(at, model.problem().body, std::move(paths)), true;
    });
  }
  std::vector<std::string> regions;
  regions.reserve(candidates.size() + 1);
  for (const Candidate& candidate : candidates) regions.push_back(candidate.text);
  const std::string all = fmt::format("{}", fmt::join(regions, " & "));
  regions.resize(std::min(regions.size(), kMaxRegions));
  if (regions.size() > 1) regions.push_back(all);
  return regions;
}

}  // namespace pgf
