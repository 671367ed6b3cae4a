#include <fmt/format.h>

#include <algorithm>

#include "certificates/claims.hpp"
#include "certify/answers/wording.hpp"
#include "certify/display/display.hpp"
#include "certify/refutation/refutation.hpp"
#include "certify/samples.hpp"
#include "frontend/wording/print.hpp"
#include "semantics/obligations/output.hpp"

namespace pgf {
namespace {

using Kind = Command::Kind;

class Trace {
 public:
  /// Throws Undecided if the context is too wide for one formula at each point.
  Trace(const Draft& draft, const Context& context) : model_(draft.model()) {
    const Budget budget(kMuchWork);
    Executor executor(model_, draft.summaries);
    executor.observer = [&](const Context& at, const Command& command, const Paths& paths) {
      notes_[&command] = (executor.is_exact() ? "" : "at most ") + series_of(at, paths);
    };
    try {
      Paths paths = input_paths(model_, context, start_of(model_, draft.certificate.claim));
      start_ = series_of(context, paths);
      executor.run(context, model_.problem().body, std::move(paths));
    } catch (const Unsupported& failure) {
      stop_ = failure.what();
    }
  }

  [[nodiscard]] std::string text() const {
    return "// " + start_ + "\n" + text_of(model_.problem().body, "", true) +
           (stop_.empty() ? "" : "// The trace stops early: " + stop_ + "\n");
  }

 private:
  [[nodiscard]] std::string series_of(const Context& context, const Paths& paths) const {
    try {
      return model_.show(expectation(
          context, paths, [&](const Context& at, const State& state) { return model_.monomial(at, state); }));
    } catch (const Unsupported&) {
      return "(no closed form)";
    }
  }

  /// The body of a loop runs many times, and has no one generating function at each point.
  [[nodiscard]] std::string text_of(const Block& block, const std::string& indent, bool annotate) const {
    std::string text;
    for (const Command& command : block) {
      const auto nested = [&](const Block& inner, bool runs_once) {
        return fmt::format("{{\n{}{}}}", text_of(inner, indent + "  ", annotate && runs_once), indent);
      };
      std::string line = headline(model_.problem(), command);
      if (command.kind == Kind::Choice) {
        line = fmt::format("{} [{}] {}", nested(command.first, true), to_string(*command.term),
                           nested(command.second, true));
      } else if (command.kind == Kind::If) {
        line += " " + nested(command.first, true) +
                (command.second.empty() ? "" : " else " + nested(command.second, true));
      } else if (command.kind == Kind::While) {
        line += " " + nested(model_.problem().loops[command.index].body, false);
      } else if (command.kind == Kind::Repeat || command.kind == Kind::Normalise) {
        line += " " + nested(command.first, false);
      }
      text += fmt::format("{}{}\n", indent, line);
      if (annotate && notes_.contains(&command))
        text += fmt::format("{}// {}\n", indent, notes_.at(&command));
    }
    return text;
  }

  const Model& model_;
  std::string start_;
  std::string stop_;
  std::map<const Command*, std::string> notes_;
};

}  // namespace

std::string trace_of(const Draft& draft) {
  std::optional<long> fewest_fixed;
  std::string text;
  std::string conditions;
  const std::size_t cases = cases_where(draft, [&](const Context& context) {
                              const Trace trace(draft, context);
                              const long fixed = fixed_parameters(draft.model(), context);
                              if (fewest_fixed && *fewest_fixed <= fixed) return true;
                              fewest_fixed = fixed;
                              text = trace.text();
                              conditions = describe(draft.model(), context);
                              return true;
                            }).size();
  return cases > 1 ? "// For " + conditions + ":\n" + text : text;
}

}  // namespace pgf
