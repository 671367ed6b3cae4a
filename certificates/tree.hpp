// Internal. Replays a case distinction.
#pragma once

#include <functional>

#include "certificates/certificate.hpp"
#include "semantics/model.hpp"

namespace pgf {

/// Returns if a statement holds at every point of the context, and throws otherwise.
using Obligation = std::function<void(const Context&)>;

/// Checks one step, and returns the contexts of its branches, which together cover this one. A leaf meets
/// the obligation wherever the parameters are in their range.
std::vector<Context> check_step(const Model& model, const Context& context, const Step& step,
                                const Obligation& obligation);

/// Proves the obligation for all states and parameter values, or throws a Failure that names the step.
/// Returns the number of trusted steps. The judge of a leaf's context is an EvidenceJudge.
int check_tree(const Model& model, const Tree& tree, const std::string& name, const Obligation& obligation);

}  // namespace pgf
