// Internal. Runs loops for some rounds only, which gives lower bounds on all weights.
#pragma once

#include "semantics/execution/executor.hpp"

namespace pgf {

class Unroller : public Executor {
 public:
  Unroller(const Model& model, const Summaries& summaries, long rounds)
      : Executor(model, summaries), rounds_(rounds) {}

  Paths run_loop(const Context& context, std::size_t loop, Paths paths) override {
    const Loop& source = model().problem().loops[loop];
    Paths finished;
    for (long round = 0; round <= rounds_ && !paths.empty(); ++round) {
      auto [running, done] = split(context, *source.guard, std::move(paths));
      append(finished, std::move(done));
      paths = round < rounds_ ? run(context, source.body, std::move(running)) : Paths();
    }
    return finished;
  }

 private:
  long rounds_;
};

}  // namespace pgf
