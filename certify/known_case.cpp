#include "certify/known_case.hpp"

#include "certify/prover.hpp"
#include "certify/steps.hpp"

namespace pgf {
namespace {

/// A search that runs out of work may give up quietly. Such a result must not be kept.
template <typename Result>
Result if_complete(Result result) {
  Budget::spend(0);
  return result;
}

template <typename Map>
const typename Map::mapped_type& remembered(Map& known, typename Map::key_type key, const auto& compute) {
  const auto found = known.find(key);
  return (found != known.end() ? found : known.emplace(std::move(key), if_complete(compute())).first)->second;
}

}  // namespace

bool KnownCase::is_empty() {
  if (!is_empty_) is_empty_ = if_complete(!context_.hypotheses().empty() && context_.is_empty());
  return *is_empty_;
}

const std::optional<Step>& KnownCase::simplifying(long max_shift, bool keep_parameters) {
  return remembered(simplifying_, {max_shift, keep_parameters},
                    [&] { return simplifying_step(prover_.model(), context_, max_shift, keep_parameters); });
}

const std::optional<Step>& KnownCase::deciding(const Undecided& open) {
  return remembered(deciding_, {open.poly, open.modulus},
                    [&] { return deciding_step(prover_.model(), context_, open); });
}

const KnownCase::Range& KnownCase::range() {
  if (range_) return *range_;
  Range found;
  try {
    found.evidence = prover_.record([&] { found.holds = prover_.model().is_in_range(context_); });
  } catch (const Undecided& open) {
    found.open = open;
  }
  return range_.emplace(if_complete(std::move(found)));
}

KnownCase::Cut KnownCase::cut(const Step& step) {
  const std::tuple key(step.kind, step.formula, step.variable, step.fresh, step.modulus);
  if (const auto found = cuts_.find(key); found != cuts_.end()) return found->second;
  Cut result;
  result.evidence = prover_.record([&] {
    for (Context& branch : check_step(prover_.model(), context_, step, nullptr))
      result.branches.push_back(std::make_shared<KnownCase>(prover_, std::move(branch)));
  });
  if (prover_.has_room_for(result.branches.size())) cuts_.emplace(key, if_complete(result));
  return result;
}

}  // namespace pgf
