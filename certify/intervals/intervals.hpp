// Internal. Encloses answers that have no closed form.
#pragma once

#include "certify/draft.hpp"

namespace pgf {

/// Gives an interval to each of the claim's answers that is still unknown, where it can, and narrows it
/// until it is below `width`. The draft is fit for the checker whenever `on_improvement` is called, and also
/// if OutOfTime escapes. Returns whether every such answer reached the width.
bool enclose_answers(Draft& draft, const Rational& width, const std::function<void()>& on_improvement);

}  // namespace pgf
