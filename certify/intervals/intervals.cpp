// Takes turns between the answers, so that each has some interval early.
#include "certify/intervals/intervals.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <list>

#include "certificates/intervals.hpp"
#include "certify/intervals/encloser.hpp"
#include "certify/intervals/numbers.hpp"
#include "frontend/parse.hpp"
#include "semantics/algebra/ball.hpp"

namespace pgf {
namespace {

using intervals::Encloser;
using intervals::Real;

constexpr long kSpareDigits = 1000;

class AnswerSearch {
 public:
  AnswerSearch(Draft& draft, std::size_t index, std::vector<Reward> rewards, const intervals::Task& task,
               const Tree& cases, Rational width, intervals::Pace& pace)
      : draft_(draft),
        index_(index),
        rewards_(std::move(rewards)),
        width_(std::move(width)),
        target_(intervals::to_real(width_) * 0.9L) {
    for (const Reward& reward : rewards_)
      enclosers_.emplace_back(draft, intervals::Task{task.model, task.legs, task.context, task.input, reward},
                              cases, pace);
  }

  [[nodiscard]] bool is_narrow() const { return gap_ && *gap_ < width_; }
  [[nodiscard]] bool is_done() const { return is_narrow() || is_stuck_; }

  /// Returns whether the draft changed.
  bool step() {
    const auto is_open = [&](const Encloser& part) { return !part.is_exhausted() && part.gap() > target_; };
    if (std::ranges::none_of(enclosers_, is_open)) tighten();
    is_stuck_ = std::ranges::none_of(enclosers_, is_open);
    bool changed = false;
    for (Encloser& part : enclosers_) {
      if (is_open(part)) changed = part.narrow(target_) || changed;
      if (part.enclosure()) continue;
      is_stuck_ = true;
      std::string& reason = draft_.certificate.claim.answers[index_].reason;
      reason += (reason.empty() ? "no interval either: " : "; no interval either: ") + part.obstacle();
      return false;
    }
    return changed && publish();
  }

 private:
  /// Division and squaring widen the gaps of the parts.
  void tighten() {
    Real widest = 0;
    for (const Encloser& part : enclosers_) {
      // The others cannot make up for a part that stays wide.
      if (part.gap() > target_ && draft_.certificate.claim.answers[index_].kind == Answer::Kind::Interval)
        return;
      if (!part.is_exhausted()) widest = std::max(widest, part.gap());
    }
    target_ = widest * (gap_ ? intervals::to_real(width_ / *gap_) / 2 : 1e-6L);
  }

  bool publish() {
    IntervalProof proof{index_, {}};
    for (const Encloser& part : enclosers_) proof.enclosures.push_back(*part.enclosure());
    Interval interval;
    // It fails while every run might still be rejected.
    if (!succeeds_within(kAnyWork, [&] { return interval = interval_of(rewards_, proof.enclosures), true; }))
      return false;
    Rational unit = 1;
    while (unit * kSpareDigits > width_) unit = unit / 10;
    const Rational lower = (interval.lower / unit).floor() * unit;
    const auto upper =
        interval.upper ? std::optional(-(-*interval.upper / unit).floor() * unit) : std::nullopt;
    gap_ = upper ? std::optional(*upper - lower) : std::nullopt;

    Answer& answer = draft_.certificate.claim.answers[index_];
    answer = {.query = answer.query,
              .kind = Answer::Kind::Interval,
              .exact_lower = lower.str(),
              .exact_upper = upper ? upper->str() : "inf",
              .lower = to_double(lower, Rounding::Down).value_or(0),
              .upper = (upper ? to_double(*upper, Rounding::Up) : std::nullopt)
                           .value_or(std::numeric_limits<double>::infinity())};
    std::vector<IntervalProof>& proofs = draft_.certificate.proof.intervals;
    std::erase_if(proofs, [&](const IntervalProof& old) { return old.answer == index_; });
    proofs.insert(std::ranges::upper_bound(proofs, index_, {}, &IntervalProof::answer), std::move(proof));
    return true;
  }

  Draft& draft_;
  std::size_t index_;
  std::vector<Reward> rewards_;
  Rational width_;
  Real target_;  // For each part.
  std::list<Encloser> enclosers_;
  std::optional<Rational> gap_;
  bool is_stuck_ = false;
};

}  // namespace

bool enclose_answers(Draft& draft, const Rational& width, const std::function<void()>& on_improvement) {
  const Model& model = draft.model();
  const std::vector<Answer>& answers = draft.certificate.claim.answers;
  const auto is_unknown = [](const Answer& answer) { return answer.kind == Answer::Kind::Unknown; };
  if (std::ranges::none_of(answers, is_unknown)) return true;

  // Where the assumptions fix the parameters, the one case that is in range has their values.
  const Legs legs(model);
  const Input input = start_of(model, draft.certificate.claim);
  std::vector<intervals::Task> tasks;
  const auto cases = draft.prove([&](const Context& at) {
    tasks.push_back({model, legs, at, input_paths(model, at, input), {}});
  });
  if (!cases || tasks.size() != 1) return false;
  intervals::Pace pace;
  std::list<AnswerSearch> searches;
  for (std::size_t i = 0; i < answers.size(); ++i) {
    if (!is_unknown(answers[i])) continue;
    auto rewards = rewards_of(model.problem(), parse_query(model.problem(), {"query", answers[i].query}));
    if (!rewards.empty()) searches.emplace_back(draft, i, std::move(rewards), tasks[0], *cases, width, pace);
  }

  while (!std::ranges::all_of(searches, &AnswerSearch::is_done)) {
    bool changed = false;
    for (AnswerSearch& search : searches) changed = (!search.is_done() && search.step()) || changed;
    if (changed) on_improvement();
  }
  return std::ranges::none_of(answers, is_unknown) && std::ranges::all_of(searches, &AnswerSearch::is_narrow);
}

}  // namespace pgf
