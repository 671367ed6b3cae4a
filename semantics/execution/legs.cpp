#include "semantics/execution/legs.hpp"

namespace pgf {
namespace {

/// Sets aside the paths that enter a loop's body.
class Stopper : public Executor {
 public:
  using Executor::Executor;
  std::vector<Leg::Arrival> arrivals;

 private:
  Paths run_loop(const Context& context, std::size_t loop, Paths paths) override {
    auto [entering, done] = split(context, *model().problem().loops[loop].guard, std::move(paths));
    for (Path& path : entering) arrivals.push_back({loop, std::move(path)});
    return std::move(done);
  }
};

}  // namespace

Legs::Legs(const Model& model) : model_(&model), rests_(model.problem().loops.size()) {
  find_loops(model.problem().body, {});
}

void Legs::find_loops(const Block& block, Rest rest) {
  for (std::size_t i = block.size(); i-- > 0;) {
    const Command& command = block[i];
    if (command.kind == Command::Kind::If || command.kind == Command::Kind::Choice) {
      find_loops(command.first, rest);
      find_loops(command.second, rest);
    }
    rest.push_back(&command);
    if (command.kind != Command::Kind::While) continue;
    rests_[command.index] = rest;
    find_loops(model_->problem().loops[command.index].body, rest);
  }
}

Leg Legs::run(const Context& context, const Block& block, const Rest& rest, Paths paths) const {
  const Summaries none(rests_.size());
  Stopper stopper(*model_, none);
  paths = stopper.run(context, block, std::move(paths));
  for (auto next = rest.rbegin(); next != rest.rend() && !paths.empty(); ++next)
    paths = stopper.run(context, **next, std::move(paths));
  for (const Leg::Arrival& arrival : stopper.arrivals) {
    if (rests_[arrival.loop].empty()) throw Unsupported("a while loop inside loop(n) cannot be unrolled");
  }
  return {std::move(stopper.arrivals), std::move(paths), stopper.rejected_paths()};
}

Leg Legs::first(const Context& context, Paths input) const {
  return run(context, model_->problem().body, {}, std::move(input));
}

Leg Legs::from(const Context& context, std::size_t loop, State state) const {
  return run(context, model_->problem().loops[loop].body, rests_[loop], {{1, std::move(state), {}}});
}

}  // namespace pgf
