#include "certify/strategy.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "certify/answers/answers.hpp"
#include "certify/chains.hpp"
#include "certify/intervals/intervals.hpp"
#include "certify/refutation/refutation.hpp"
#include "certify/samples.hpp"
#include "certify/synthesis/guesses.hpp"
#include "certify/synthesis/synthesis.hpp"
#include "certify/termination/program.hpp"
#include "frontend/parse.hpp"
#include "semantics/evaluate.hpp"

namespace pgf {
namespace {

using Kind = Summary::Kind;

constexpr const char* kNoValues = "found no values for the unknowns";

Need need_if(bool required) { return required ? Need::Required : Need::Optional; }

Rational precision_of(const Draft& draft, const std::string& text) {
  // A width is usually written as 1e-9, which no formula may be.
  std::string formula = text;
  if (const std::size_t e = text.find_first_of("eE"); e != std::string::npos && e > 0) {
    formula = fmt::format("{}*10^({})", text.substr(0, e), text.substr(e + 1));
  }
  const State none;
  std::optional<Rational> width;
  try {
    const Context context = draft.prover().everywhere();
    width =
        Evaluator(draft.model(), context, none).value(*parse_formula(draft.problem(), formula)).constant();
  } catch (const InputError&) {  // The message below says more.
  } catch (const Failure&) {
  }
  if (!width || *width <= 0)
    throw InputError({}, "the precision must be a positive number, not '" + text + "'");
  return *width;
}

class Strategy {
 public:
  Strategy(const Request& request, Findings& findings, const std::function<void()>& on_step)
      : request_(request),
        findings_(findings),
        draft_(findings.draft),
        on_step_(on_step),
        sources_(findings.draft) {}

  void run() {
    const Rational width = precision_of(draft_, request_.precision);
    findings_.is_range_guessed = range_rests_on_guess(sources_.model());
    for (std::size_t loop = draft_.summaries.size(); loop-- > 0;) {
      if (!settle_loop(loop)) return;
    }
    findings_.has_bounds = true;
    // Until the program has been run, its chains are only hoped to be finite.
    if (!draft_.has(Kind::Chain)) on_step_();
    // A loose bound is found sooner than a chain turns out to be infinite.
    const bool only_diverges = request_.prove_non_ast && !request_.prove_exact && answers().empty();
    if (only_diverges && draft_.has(Kind::Chain) && find_witness_by_escape()) return;
    progress("computing the output");
    settle_answers();
    step("deciding termination");
    settle_termination();
    if (!has_open_answer() || (!request_.invariants.empty() && !draft_.has(Kind::None))) return;
    step("enclosing the answers");
    if (!findings_.has_own_query) enclose_answers(draft_, width, on_step_);
  }

 private:
  void progress(const std::string& activity) const {
    if (request_.on_progress) request_.on_progress(activity);
  }

  void step(const std::string& next) const {
    on_step_();
    progress(next);
  }

  [[nodiscard]] std::vector<Answer>& answers() const { return draft_.certificate.claim.answers; }
  [[nodiscard]] long open_answers() const {
    return std::ranges::count(answers(), Answer::Kind::Unknown, &Answer::kind);
  }
  [[nodiscard]] bool has_open_answer() const { return open_answers() > 0; }
  [[nodiscard]] bool is_given(std::size_t loop) const {
    return sources_.problem().loops[loop].invariant.has_value();
  }
  [[nodiscard]] bool wants_termination() const { return request_.prove_ast || request_.prove_non_ast; }

  bool settle_loop(std::size_t loop) {
    progress(fmt::format("loop {}", loop + 1));
    if (is_given(loop)) return settle_invariant(loop);
    const auto as_chain = [&] {
      Draft chain = draft_;
      treat_as_chain(chain, loop);
      return chain;
    };
    const auto chain = answers().empty() || request_.invariant ? std::nullopt : std::optional(as_chain());
    // A finite chain answers every query, so an invariant for all states is then worth little.
    const bool hurries = chain && looks_finite(*chain, loop);
    const Budget budget(hurries ? kLittleWork : kAnyWork);
    Solution solution = solve_loop(draft_, loop, need_if(request_.prove_exact || wants_termination()));
    if (!solution.draft) findings_.obstacle = fmt::format("loop {}: {}", loop + 1, solution.obstacle);
    was_hurried_ = was_hurried_ || (hurries && !solution.draft);
    draft_ = solution.draft ? std::move(*solution.draft) : (chain ? *chain : as_chain());
    return true;
  }

  /// Other values of the unknowns may have no such defect.
  [[nodiscard]] Report unless_guessed(std::size_t loop, Report refutation) const {
    if (!rests_on_guess(sources_.model(), loop)) return refutation;
    return {.message = kNoValues, .details = {"With the best that were tried, " + refutation.message + "."}};
  }

  bool settle_invariant(std::size_t loop) {
    Solution solution = solve_unknowns(draft_, loop);
    if (!solution.draft) {
      findings_.failure = Report{.message = kNoValues, .details = {solution.obstacle}};
      return false;
    }
    draft_ = std::move(*solution.draft);
    const BoundSearch bound = prove_bound(draft_, loop);
    if (!bound.failed.empty()) {
      findings_.failure = open_report(draft_, loop, bound);
      progress("looking for a counterexample");
      if (const auto defect = find_defect(draft_, loop, bound))
        findings_.failure = unless_guessed(loop, refuted_report(draft_, loop, *defect));
      return false;
    }
    if (bound.is_fixed_point) {
      findings_.has_bounds = loop == 0;
      if (prove_least(draft_, loop, need_if(request_.prove_exact || request_.prove_ast))) return true;
      findings_.why_not_exact = fmt::format(
          "The invariant of loop {} is a fixed point, but no rule shows that it is the least one. That needs "
          "a counter that it is divisible by, or termination and a bounded mass, or a mass that tends to 0.",
          loop + 1);
      return true;
    }
    findings_.why_not_exact =
        fmt::format("The invariant of loop {} is not known to be a fixed point.", loop + 1);
    const auto slack = request_.prove_exact ? find_slack(draft_, loop) : std::nullopt;
    if (slack && !findings_.failure)
      findings_.failure = unless_guessed(loop, loose_report(draft_, loop, *slack));
    return true;
  }

  /// Without a question, the output is shown if that is cheap. Its mass shows that the chains are finite.
  void answer_own_query(long work) {
    findings_.has_own_query = true;
    try {
      answers() = {{"mass"}};
      if (draft_.has(Kind::Chain)) answer_queries(draft_, work);
      if (draft_.has(Kind::Chain) && has_open_answer()) return;
      Draft whole = draft_;
      whole.certificate.claim.answers = {{"pgf"}};
      forget_answers(whole);
      answer_queries(whole, draft_.has(Kind::Chain) ? kLittleWork : kMuchWork);
      if (whole.certificate.claim.answers[0].kind != Answer::Kind::Unknown || !draft_.has(Kind::Chain))
        draft_ = std::move(whole);
    } catch (const InputError& error) {
      if (error.location().source) throw;
      answers().clear();  // Every run is rejected, which is an error only for a question.
      draft_.certificate.proof.queries.clear();
      check_start(draft_);
    }
  }

  /// A found invariant may be too hard to read an answer from, and a finite loop may be entered in
  /// infinitely many states.
  void retry_the_other_way() {
    for (const bool as_chains : {true, false}) {
      if (!request_.invariants.empty() || !has_open_answer() ||
          !(as_chains ? draft_.has(Kind::Exact) : was_hurried_))
        continue;
      Draft other = sources_;
      for (std::size_t loop = other.summaries.size(); loop-- > 0;) {
        auto solved = as_chains ? std::nullopt : solve_loop(other, loop, Need::Required).draft;
        if (solved) {
          other = std::move(*solved);
        } else {
          treat_as_chain(other, loop);
        }
      }
      answer_queries(other, std::min(kMuchWork, work_for_chains(other)));
      const std::vector<Answer>& found = other.certificate.claim.answers;
      if (std::ranges::count(found, Answer::Kind::Unknown, &Answer::kind) < open_answers())
        draft_ = std::move(other);
    }
  }

  /// A chain that was never explored to its end must not be claimed as solved.
  void withdraw_chains() {
    for (std::size_t loop = 0; loop < draft_.summaries.size(); ++loop) {
      bool is_relied_on = false;
      for (auto outer = draft_.problem().loops[loop].parent; outer;
           outer = draft_.problem().loops[*outer].parent) {
        is_relied_on = is_relied_on || draft_.problem().loops[*outer].invariant.has_value();
      }
      if (draft_.summaries[loop].kind != Kind::Chain || is_relied_on) continue;
      draft_.summaries[loop] = {};
      draft_.certificate.proof.loops[loop] = {};
    }
  }

  /// Without an input every variable starts at 0, which a declared range may exclude.
  [[nodiscard]] bool has_start() const {
    const Context context = draft_.prover().everywhere();
    const State none;
    const auto excludes_zero = [&](const Variable& variable) {
      return variable.low && !variable.hidden &&
             Evaluator(draft_.model(), context, none).value(*variable.low).constant().value_or(0) > 0;
    };
    return !request_.input.empty() || std::ranges::none_of(draft_.problem().variables, excludes_zero);
  }

  void settle_answers() {
    if (answers().empty() && !has_start()) return withdraw_chains();
    const long before = Budget::total();
    const long work = work_for_chains(draft_);
    const Block& body = draft_.problem().body;
    try {
      if (!answers().empty()) {
        answer_queries(draft_, work);
        if (has_open_answer()) retry_the_other_way();
      } else if (request_.invariants.empty() || draft_.has(Kind::Chain)) {
        answer_own_query(work);
      } else if (!request_.input.empty() || body.size() > 1 || body[0].kind != Command::Kind::While) {
        check_start(draft_);
      }
    } catch (const OutOfTime&) {
      if (open_answers() == std::ssize(answers())) withdraw_chains();
      throw;
    }
    if (!answers().empty() && open_answers() == std::ssize(answers())) {
      withdraw_chains();
    } else {
      run_work_ = Budget::total() - before;
    }
  }

  /// A loop that nothing solves may still have a bound whose mass is below 1.
  bool find_witness_by_escape() {
    for (std::size_t loop = 0; loop < draft_.summaries.size(); ++loop) {
      if (draft_.problem().loops[loop].invariant || draft_.problem().loops[loop].parent) continue;
      std::optional<Draft> bounded = bound_escape(draft_, loop);
      if (!bounded) continue;
      if (findings_.has_own_query) bounded->certificate.claim.answers.clear();
      forget_answers(*bounded);
      if (!find_witness(*bounded, Need::Required, kAmpleWork)) continue;
      answer_queries(*bounded, kAmpleWork);
      draft_ = std::move(*bounded);
      return true;
    }
    return false;
  }

  void settle_termination() {
    if (find_witness_at_corners(draft_)) return;
    const long work = kLittleWork + (start_decides(draft_) ? 2 * run_work_ : 0);
    findings_.why_no_termination = prove_terminating(draft_, work);
    if (findings_.why_no_termination.empty()) return add_round_bounds(draft_, work);
    const bool may_diverge = run_work_ > kLittleWork && !start_terminates(draft_, kLittleWork + run_work_);
    const auto by_loops = [&] { return prove_terminating_by_loops(draft_, Need::Optional, work); };
    if (find_witness(draft_, Need::Optional, kLittleWork + (may_diverge ? 2 * run_work_ : 0)) ||
        succeeds_within(draft_.has(Kind::Chain) ? work + 2 * kLittleWork : kAmpleWork, by_loops) ||
        !wants_termination()) {
      return;
    }
    draft_.tried.clear();
    const long more = kMuchWork / 8 + 2 * run_work_;
    if (request_.prove_ast && (prove_terminating(draft_, more).empty() ||
                               prove_terminating_by_loops(draft_, Need::Required, more))) {
      return;
    }
    if (!find_witness_by_escape()) find_witness(draft_, Need::Required, 2 * (kLittleWork + run_work_));
  }

  const Request& request_;
  Findings& findings_;
  Draft& draft_;
  const std::function<void()>& on_step_;
  const Draft sources_;
  bool was_hurried_ = false;
  long run_work_ = 0;  // What it took to run the program from its start.
};

}  // namespace

void search(const Request& request, Findings& findings, const std::function<void()>& on_step) {
  Strategy(request, findings, on_step).run();
}

}  // namespace pgf
