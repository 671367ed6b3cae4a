// Internal. What is true of a case whatever the obligation. The searches of one problem cut the same cases
// again and again, and share this work.
#pragma once

#include <map>
#include <memory>
#include <tuple>

#include "certificates/tree.hpp"

namespace pgf {

class Prover;

/// Each function computes its result once.
class KnownCase {
 public:
  KnownCase(Prover& prover, Context context) : prover_(prover), context_(std::move(context)) {}

  [[nodiscard]] const Context& context() const { return context_; }
  bool is_empty();
  const std::optional<Step>& simplifying(long max_shift, bool keep_parameters);
  const std::optional<Step>& deciding(const Undecided& open);

  struct Range {
    std::optional<Undecided> open;
    bool holds = false;
    Evidence evidence;
  };
  /// Whether the parameters are in their range here.
  const Range& range();

  struct Cut {
    Evidence evidence;
    std::vector<std::shared_ptr<KnownCase>> branches;
  };
  /// For any step but a leaf.
  Cut cut(const Step& step);

 private:
  Prover& prover_;
  Context context_;
  std::optional<bool> is_empty_;
  std::optional<Range> range_;
  std::map<std::pair<long, bool>, std::optional<Step>> simplifying_;
  std::map<std::pair<Poly, long>, std::optional<Step>> deciding_;
  std::map<std::tuple<Step::Kind, std::string, std::string, std::string, long>, Cut> cuts_;
};

}  // namespace pgf
