#include "certify/draft.hpp"

#include <algorithm>

#include "certify/samples.hpp"

namespace pgf {
namespace {

constexpr int kSpareSplits = 6;

}  // namespace

Draft::Draft(Certificate sources, Solver& solver, bool may_trust)
    : certificate(std::move(sources)),
      model_(std::make_shared<const Model>(model_of(certificate))),
      prover_(std::make_shared<Prover>(*model_, solver)),
      may_trust_(may_trust) {
  const std::size_t loops = problem().loops.size();
  certificate.proof.loops.resize(loops);
  summaries.resize(loops);
  terminating.resize(loops);
}

Draft Draft::with_sources(Certificate sources) const {
  Draft result(std::move(sources), prover_->solver(), may_trust_);
  result.summaries = summaries;
  result.terminating = terminating;
  return result;
}

Draft Draft::with_invariant(File file) const {
  Certificate sources = certificate;
  sources.invariants.push_back(std::move(file));
  return with_sources(std::move(sources));
}

Draft Draft::with_assumptions(const std::vector<std::string>& conditions) const {
  Certificate sources = certificate;
  std::ranges::copy(conditions, std::back_inserter(sources.claim.assumptions));
  return with_sources(std::move(sources));
}

bool Draft::has(Summary::Kind kind) const { return std::ranges::count(summaries, kind, &Summary::kind) > 0; }

std::optional<Tree> Draft::prove(const Obligation& obligation) const {
  const auto fails_at = [&](const Point& point) {
    return !succeeds_within(kAmpleWork, [&] { return obligation(context_at(*this, point)), true; });
  };
  const auto is_hopeless = [&](const OpenCase& open) {
    return std::ranges::any_of(points_in(*this, open.context, {2, 50}), fails_at);
  };
  Search search = prover_->prove(
      obligation, {.spare_splits = kSpareSplits, .may_trust = may_trust_, .is_hopeless = is_hopeless});
  return search.succeeded() ? std::optional(std::move(search.tree)) : std::nullopt;
}

bool succeeds_within(long work, const std::function<bool()>& search) {
  try {
    const Budget budget(work);
    return search();
  } catch (const Failure&) {
    return false;
  }
}

}  // namespace pgf
