#include "certify/intervals/intervals.hpp"

namespace pgf {

bool enclose_answers(Draft& /*draft*/, const Rational& /*width*/,
                     const std::function<void()>& /*on_improvement*/) {
  return false;
}

}  // namespace pgf
