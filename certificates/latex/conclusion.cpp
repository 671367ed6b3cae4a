// The parts of the proof that start from the program's input: finite chains, termination and the answers.
#include <algorithm>

#include "certificates/claims.hpp"
#include "certificates/latex/sections.hpp"
#include "frontend/parse.hpp"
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

/// The variables of a function are in no monomial, so states that differ in them would look alike.
bool is_inside_function(const Problem& problem, const Chain::Node& node) {
  for (std::size_t i = 0; i < node.state.size(); ++i)
    if (problem.variables[i].hidden && !node.state[i].is_zero()) return true;
  return false;
}

/// One equation for each state in which the guard holds. It continues a sentence.
std::string equations(const Notation& notation, std::size_t loop, const Context& context,
                      const Chain& chain) {
  const auto inner = std::ranges::count(chain.nodes, false, &Chain::Node::is_final);
  const std::string size = "the guard holds in " + std::to_string(inner) + " of the states that it reaches";
  const auto is_hidden = [&](const Chain::Node& node) { return is_inside_function(notation.problem, node); };
  if (inner > kMaxPrintedStates || inner == 0 || std::ranges::any_of(chain.nodes, is_hidden))
    return size + ".\n";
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
  return "its output is the least solution of\n" + display(rows);
}

/// What tells one leaf from the others. Empty if it is the only one.
Math condition_of(const Model& model, const Leaf& leaf, const std::vector<Leaf>& leaves) {
  std::vector<Conjunction> others;
  for (const Leaf& other : leaves)
    if (&other != &leaf) others.push_back(other.splits);
  return others.empty() ? Math()
                        : condition(model, {leaf.splits}, others, Coordinates(leaf.context).constants());
}

std::string chain_equations(const Notation& notation, std::size_t loop) {
  const Proof& proof = notation.proof;
  if (proof.queries.empty() && !proof.termination) return "";
  const std::vector<Leaf> leaves =
      leaves_of(notation.model, proof.queries.empty() ? *proof.termination : proof.queries[0].cases);
  const auto general =
      std::ranges::min_element(leaves, {}, [](const Leaf& leaf) { return -generality(leaf); });
  if (general == leaves.end()) return "";
  const auto chains =
      ChainFinder(notation.theorem, loop).find(general->context, start_of(notation.model, notation.claim));
  const Math condition = condition_of(notation.model, *general, leaves);
  if (chains.size() != 1 || !is_printable(condition)) return "";
  const bool is_from_anywhere = proof.queries.empty() && notation.claim.input.empty();
  std::vector<std::string> premises;
  if (is_from_anywhere) premises.emplace_back("the program starts with every variable at $0$");
  if (!condition.tex.empty()) premises.push_back(condition.inlined());
  return (premises.empty() ? "Here " : "For example, if " + enumerated(premises) + ", ") +
         equations(notation, loop, general->context, *chains[0]);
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
    const std::string covered = region ? notation.covered_states(loop, *region) : "";
    if (region && covered.empty()) {
      text += name + " terminates almost surely, as shown above.\n";
    } else if (region) {
      text += "Each state in which " + name + " is entered satisfies " + covered +
              (kind == Summary::Kind::Exact ? ", or $" + mass + " = 1$" : "") +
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
  std::string text = "Let $\\sigma$ stand for " + start_of(notation, &witness) +
                     ". The probability of terminating is the mass of the output, and\n";
  const auto mass_of = [](const Math& function) {
    return bracketed(call(function, {symbol("\\sigma")}), "|", "|");
  };
  const std::string sign = has_bound ? "\\le" : "=";
  std::vector<Row> rows{
      {mass_of(meaning(notation.program)), sign, is_one_loop ? mass_of(notation.invariant(0)) : mass},
      {{}, "=", mass},
      {{}, "<", is_series ? symbol("|\\sigma|") : number("1")}};
  return text + display(rows);
}

/// The generating function from which the answers are read, if it is short.
std::string whole_output(const Notation& notation) {
  const Model& model = notation.model;
  const Input input = start_of(model, notation.claim);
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
  return text.empty() ? "" : step("Answers") + text;
}

}  // namespace

std::string interval_proof(const Notation& notation, const IntervalProof& proof) {
  const Query query = parse_query(notation.problem, {"query", notation.claim.answers[proof.answer].query});
  const Enclosure& enclosure = proof.enclosures.front();
  std::vector<std::string> folded;
  for (const Enclosure::Fold& fold : enclosure.folds) folded.push_back(name(fold.variable).inlined());
  std::string text =
      step("The interval for " + asked(notation, query).inlined()) + "The certificate lists " +
      std::to_string(enclosure.rows.size()) +
      " states, each with a lower and an upper value for what a run from there yields on average.\n";
  if (!folded.empty())
    text += "One entry stands for all large values of " + enumerated(folded) +
            ", in which its values are polynomials.\n";
  text += notation.once(
      "Each upper value is at least its own expectation after one round, and each lower value is at most "
      "that expectation times a fixed factor below $1$. By induction they enclose the true values.\n");
  text += "A run that leaves the list counts as $0$ for the lower end.\n";
  for (std::size_t loop = 0; loop < enclosure.remainders.size(); ++loop) {
    const Enclosure::Remainder& rest = enclosure.remainders[loop];
    text += "For the upper end, from " + notation.loop(loop).inlined() +
            (rest.region.empty() ? ""
                                 : ", where " + notation.condition(rest.region).inlined() + " always holds") +
            ", it counts as the inductive bound\n" +
            display({{Letters(notation.letters).take("BU"), "=", notation.formula(rest.bound)}});
  }
  if (enclosure.remainders.empty() && enclosure.upper != "inf" && query.kind != Query::Kind::Expectation &&
      query.kind != Query::Kind::Variance)
    text += "For the upper end it counts as $1$.\n";
  if (proof.enclosures.size() > 1)
    text += "The other expectations on which the answer depends are enclosed in the same way.\n";
  return text;
}

std::string chain_proof(const Notation& notation, std::size_t loop) {
  std::vector<std::string> counters;
  for (const std::string& counter : notation.proof.loops[loop].counters)
    counters.push_back(name(counter).inlined());
  const std::string subject = notation.loop(loop).inlined();
  const std::string shift = counters.size() > 1
                                ? "their values on entry just shift its output. Apart from these"
                                : "its value on entry just shifts the output. Apart from this";
  return step("The loop " + subject + " as a finite chain") +
         (counters.empty() ? "The loop"
                           : "The loop only adds to " + enumerated(counters) + ", so " + shift + ", it") +
         " reaches finitely many states from those in which this proof enters it.\n" +
         if_feasible([&] { return chain_equations(notation, loop); }, "") +
         "The output is $0$ from a state that cannot reach an end. For the other states the linear system "
         "has exactly one solution.\n";
}

std::string conclusion(const Notation& notation) {
  const Claim& claim = notation.claim;
  const Block& body = notation.problem.body;
  const bool is_shown = body.size() == 1 && body[0].kind == Command::Kind::While &&
                        notation.theorem.terminating()[0] == std::optional(TermPtr()) &&
                        notation.covered_states(0, nullptr).empty();
  std::string text;
  if (claim.termination == Termination::Ast && !is_shown)
    text += step("Termination of " + notation.program.inlined()) + why_it_ends(notation);
  if (claim.witness) text += step("Non-termination") + why_it_diverges(notation, *claim.witness);
  text += why_the_answers(notation);
  for (const IntervalProof& proof : notation.proof.intervals) text += interval_proof(notation, proof);
  return text;
}

}  // namespace pgf::latex
