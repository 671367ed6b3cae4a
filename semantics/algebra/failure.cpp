#include "semantics/algebra/failure.hpp"

#include <algorithm>
#include <limits>

namespace pgf {
namespace {

constexpr long kWorkBetweenClockReads = 2000;

thread_local Budget::Clock::time_point current_deadline = Budget::Clock::time_point::max();
thread_local long limit = std::numeric_limits<long>::max();
thread_local long spent = 0;
thread_local long next_clock_read = 0;

}  // namespace

Budget::Budget(Clock::time_point deadline) : outer_deadline_(current_deadline), outer_limit_(limit) {
  current_deadline = std::min(current_deadline, deadline);
}

Budget::Budget(long work) : outer_deadline_(current_deadline), outer_limit_(limit) {
  if (work < limit - spent) limit = spent + work;
}

Budget::~Budget() {
  current_deadline = outer_deadline_;
  limit = outer_limit_;
}

void Budget::spend(long work) {
  spent += work;
  if (spent > limit) throw Unsupported("the search used up its share of work");
  if (spent < next_clock_read) return;
  if (Clock::now() > current_deadline) throw OutOfTime();
  next_clock_read = spent + kWorkBetweenClockReads;
}

long Budget::total() { return spent; }

Budget::Clock::time_point Budget::deadline() { return current_deadline; }

}  // namespace pgf
