// The parts of the proof that start from the program's input: finite chains, termination and the answers.
#include <algorithm>

#include "certificates/claims.hpp"
#include "certificates/latex/sections.hpp"
#include "frontend/walk.hpp"
#include "semantics/execution/chain.hpp"

namespace pgf::latex {
namespace {

constexpr long kMaxPrintedStates = 16;
constexpr double kMaxOutputWidth = 100;

/// Runs the program up to one loop, and keeps that loop's chains.
class ChainFinder : public Executor {
 public:
  ChainFinder(const Theorem& theorem, std::size_t loop)
      : Executor(theorem.model(), theorem.summaries()), loop_(loop) {}

  std::vector<std::shared_ptr<const Chain>> find(const Context& context, const Input& input) {
    Paths paths = input_paths(model(), context, input);
    for (const Command& command : model().problem().body)
      if (chains_.empty()) paths = run(context, command, std::move(paths));
    return chains_;
  }

 protected:
  Paths run_loop(const Context& context, std::size_t loop, Paths paths) override {
    if (loop != loop_) return Executor::run_loop(context, loop, std::move(paths));
    const Paths entering = split(context, *model().problem().loops[loop].guard, std::move(paths)).first;
    std::ranges::copy(chains_from(context, loop, entering), std::back_inserter(chains_));
    return {};
  }

 private:
  std::size_t loop_;
  std::vector<std::shared_ptr<const Chain>> chains_;
};

/// One equation for each state in which the guard holds.
std::string equations(const Notation& notation, std::size_t loop, const Context& context,
                      const Chain& chain) {
  const auto inner = std::ranges::count(chain.nodes, false, &Chain::Node::is_final);
  const std::string size = "The guard holds in " + std::to_string(inner) + " of the states that it reaches";
  if (inner > kMaxPrintedStates || inner == 0) return size + ".\n";
  const Formulas formulas(notation.letters, &context);
  const auto output = [&](const Chain::Node& node) {
    const Terms there = Terms(notation.model).at(formulas, context, node.state);
    return node.is_final ? there.post() : there.applied(meaning(notation.loop(loop)));
  };
  std::vector<Row> rows;
  for (const Chain::Node& node : chain.nodes) {
    if (node.is_final) continue;
    std::vector<Math> terms;
    for (const auto& [next, weight] : node.edges)
      terms.push_back(product({formulas.of(weight), output(chain.nodes[next])}));
    terms.push_back(formulas.of(node.rejected * notation.model.reject()));
    rows.push_back({output(node), "=", sum(terms)});
  }
  return (Coordinates(context).constants().empty() && context.hypotheses().empty()
              ? "Its"
              : "For general parameters, its") +
         std::string(" output is the least solution of\n") + display(rows);
}

std::string chain_equations(const Notation& notation, std::size_t loop) {
  const Proof& proof = notation.proof;
  if (proof.queries.empty() && !proof.termination) return "";
  const std::vector<Leaf> leaves =
      leaves_of(notation.model, proof.queries.empty() ? *proof.termination : proof.queries[0].cases);
  const auto general = std::ranges::min_element(
      leaves, {}, [](const Leaf& leaf) { return Coordinates(leaf.context).constants().size(); });
  if (general == leaves.end()) return "";
  const auto chains = ChainFinder(notation.theorem, loop)
                          .find(general->context, input_of(notation.model, notation.claim).value_or(Input()));
  return chains.size() == 1 ? equations(notation, loop, general->context, *chains[0]) : "";
}

std::string why_it_ends(const Notation& notation) {
  const Problem& problem = notation.problem;
  if (problem.loops.empty() && !contains(problem, problem.body, Command::Kind::Abort))
    return "The program has no \\texttt{while} loop.\n";
  std::string text =
      contains(problem, problem.body, Command::Kind::Abort) ? "No run reaches \\texttt{abort}.\n" : "";
  for (std::size_t loop = 0; loop < problem.loops.size(); ++loop) {
    const std::string name = notation.loop(loop).inlined();
    const Summary::Kind kind = notation.theorem.summaries()[loop].kind;
    const std::optional<TermPtr>& region = notation.theorem.terminating()[loop];
    const std::string mass = bracketed(notation.invariant(loop), "|", "|").tex;
    if (problem.loops[loop].parent) continue;
    if (region && *region == nullptr) {
      text += name + " terminates almost surely, as shown above.\n";
    } else if (region) {
      text += "Each state in which " + name + " is entered satisfies " +
              Terms(notation.model).of(**region).inlined() +
              (kind == Summary::Kind::Exact ? " or $" + mass + " = 1$" : "") +
              ", so it terminates almost surely.\n";
    } else if (kind == Summary::Kind::Chain) {
      text += "Each state of the finite chain of " + name + " can reach an end, so almost every run does.\n";
    } else if (kind == Summary::Kind::Exact) {
      text += "Letting the indeterminates tend to $1$ gives $" + mass + " = 1$ wherever " + name +
              " is entered. As " + notation.invariant(loop).inlined() +
              " is exact, this is the probability that " + name + " terminates.\n";
    } else {
      text += "No run enters " + name + ".\n";
    }
  }
  return text;
}

std::string why_it_diverges(const Notation& notation, const Witness& witness) {
  const Problem& problem = notation.problem;
  const bool has_bound = std::ranges::any_of(
      notation.theorem.summaries(), [](const Summary& known) { return known.kind == Summary::Kind::Bound; });
  const bool is_one_loop = problem.body.size() == 1 && problem.loops.size() == 1 &&
                           problem.loops[0].invariant && problem.body[0].kind == Command::Kind::While;
  const std::optional<Input> input = input_of(notation.model, notation.claim);
  const bool is_series = input && input->series;
  const Math mass = notation.formula(witness.mass);
  std::string text =
      "Let $\\sigma$ be " + (witness.state.empty() || is_series ? "" : std::string("the start: ")) +
      start_of(notation, &witness) + ". The probability of terminating is the mass of the output, and\n";
  const auto mass_of = [](const Math& function) {
    return bracketed(call(function, {symbol("\\sigma")}), "|", "|");
  };
  const std::string sign = has_bound ? "\\le" : "=";
  const Math value = is_one_loop ? related(mass_of(notation.invariant(0)), "=", mass) : mass;
  return text +
         display({{mass_of(meaning(notation.program)), sign, value}}, is_series ? " < |\\sigma|." : " < 1.");
}

/// The generating function from which the answers are read, if it is short.
std::string whole_output(const Notation& notation) {
  const Model& model = notation.model;
  const Input input = input_of(model, notation.claim).value_or(Input());
  const QueryProof& run = notation.proof.queries.front();
  bool is_exact = true;
  const auto cases = merged_cases(model, run.cases, [&](const Context& context) {
    Output output(model, notation.theorem.summaries(), context, input, run.moments);
    const Value value = output.answer(Query());
    if (value.kind != Value::Kind::Finite) throw Unsupported("the bound is infinite");
    is_exact = is_exact && output.is_exact();
    return Calculation{.values = {value.formula}};
  });
  return case_by_case(cases, [&](const MergedCase& entry) {
    const Math series = Formulas(notation.letters, &entry.leaf.context).of(entry.calculation.values[0]);
    if (series.width > kMaxOutputWidth) throw TooLarge("the output is too long to print");
    const Math monomial = bracketed(Terms(model).post(), "[", "]");
    return display(
        {{symbol("\\mathrm{E}" + monomial.tex, monomial.width + 1), is_exact ? "=" : "\\preceq", series}});
  });
}

std::string why_the_answers(const Notation& notation) {
  const auto is = [&](Answer::Kind kind) {
    return std::ranges::count(notation.claim.answers, kind, &Answer::kind) > 0;
  };
  std::string text;
  if (!notation.proof.queries.empty()) {
    const bool has_invariant = std::ranges::any_of(
        notation.problem.loops, [](const Loop& loop) { return loop.invariant.has_value(); });
    text += std::string("We apply the commands to the input's generating function") +
            (has_invariant ? ", with each invariant in place of its loop" : "") + ".\n";
    if (!notation.proof.queries[0].moments) text += if_feasible([&] { return whole_output(notation); }, "");
    text +=
        "A probability is a sum of coefficients of the result, and a moment is a derivative as the "
        "indeterminates tend to $1$.\n";
  }
  if (is(Answer::Kind::Interval)) {
    text +=
        "For an interval, finitely many rounds are run exactly, which gives the lower end. The runs that are "
        "still going add at most what the certificate's bound allows.\n";
  }
  return text.empty() ? "" : step("Answers") + text;
}

}  // namespace

std::string chain_proof(const Notation& notation, std::size_t loop) {
  std::vector<std::string> counters;
  for (const std::string& counter : notation.proof.loops[loop].counters)
    counters.push_back(name(counter).inlined());
  const std::string subject = notation.loop(loop).inlined();
  return step("The loop " + subject + " as a finite chain") +
         (counters.empty() ? "From the given start, " + subject + " reaches finitely many states.\n"
                           : "The loop only adds to " + enumerated(counters) +
                                 ", so that their values on entry just shift its output. Apart from " +
                                 (counters.size() > 1 ? "these" : "this") +
                                 ", it reaches finitely many states from the given start.\n") +
         if_feasible([&] { return chain_equations(notation, loop); }, "") +
         "The output is $0$ from a state that cannot reach an end. For the other states the linear system "
         "has exactly one solution.\n";
}

std::string conclusion(const Notation& notation) {
  const Claim& claim = notation.claim;
  const bool is_shown = notation.problem.loops.size() == 1 && notation.program.tex == notation.loop(0).tex &&
                        notation.theorem.terminating()[0] == std::optional(TermPtr());
  std::string text;
  if (claim.termination == Termination::Ast && !is_shown)
    text += step("Termination of " + notation.program.inlined()) + why_it_ends(notation);
  if (claim.witness) text += step("Non-termination") + why_it_diverges(notation, *claim.witness);
  return text + why_the_answers(notation);
}

}  // namespace pgf::latex
