// Internal. Turns a query's values, case by case in the parameters, into one answer.
#pragma once

#include "certify/draft.hpp"
#include "semantics/obligations/output.hpp"

namespace pgf {

/// A query's value in one case of the parameters.
struct CaseValue {
  Context context;
  std::optional<Value> value;  ///< Empty if every run is rejected there.
  bool is_exact = true;
};

/// The value of the widest case, and the cases where it does not hold. One case must have a value.
Answer worded(const Model& model, const std::string& query, const std::vector<CaseValue>& cases);

/// How many parameters have no freedom left.
long fixed_parameters(const Model& model, const Context& context);

}  // namespace pgf
