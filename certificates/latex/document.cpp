#include <algorithm>

#include "certificates/latex.hpp"
#include "certificates/latex/sections.hpp"
#include "certificates/latex/text.hpp"

namespace pgf {
namespace {

using namespace latex;

/// \begin{document} turns \@nodocument into \relax, which tells the file that it is being \input.
constexpr const char* kOpening =
    R"(% Written from a certificate that the checker accepted. It compiles on its own with pdflatex,
% and a paper that loads amsmath and amssymb can \input it.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\pgfverifyend{}
\else
  \documentclass[11pt]{article}
  \usepackage[T1]{fontenc}
  \usepackage[a4paper,margin=2.7cm]{geometry}
  \usepackage{lmodern,amsmath,amssymb}
  \def\pgfverifyend{\end{document}}
  \begin{document}
  \section*{A machine-checked proof}
\fi
\begingroup
\allowdisplaybreaks\emergencystretch=6em\csname @beginparpenalty\endcsname=10000
)";

std::string principle(const Notation& notation) {
  const auto has_invariant = [](const Loop& loop) { return loop.invariant.has_value(); };
  const std::vector<Loop>& loops = notation.problem.loops;
  if (std::ranges::none_of(loops, has_invariant)) return "";
  const auto first = static_cast<std::size_t>(std::ranges::find_if(loops, has_invariant) - loops.begin());
  const Math f = notation.invariant(first);
  const Math image = call(notation.transformer(first), {f});
  return "Let " + call(image, {symbol("\\sigma")}).inlined() + " be " + notation.final_value(first) +
         " if the guard of " + notation.loop(first).inlined() +
         " fails at $\\sigma$, and otherwise the expected value of " + f.inlined() +
         " after one round.\nThe least nonnegative fixed point of " + notation.transformer(first).inlined() +
         " is " + meaning(notation.loop(first)).inlined() + ", so by Park induction " +
         related(f, "\\succeq", number("0")).inlined() + " and " + related(image, "\\preceq", f).inlined() +
         " imply " + related(meaning(notation.loop(first)), "\\preceq", f).inlined() + ".\n" +
         (std::ranges::count_if(loops, has_invariant) > 1 ? "The same goes for the other loops.\n" : "");
}

std::string proof_text(const Notation& notation) {
  std::string text = principle(notation);
  // As in the checker, an inner loop comes before the loop that relies on it.
  for (std::size_t loop = notation.proof.loops.size(); loop-- > 0;) {
    const LoopProof& proof = notation.proof.loops[loop];
    if (proof.method == LoopProof::Method::Invariant) text += bound_proof(notation, loop);
    if (proof.method == LoopProof::Method::Chain) text += chain_proof(notation, loop);
    if (proof.rounds) text += termination_proof(notation, loop);
    if (proof.least) text += exactness_proof(notation, loop);
  }
  text += conclusion(notation);
  if (const int trusted = notation.theorem.trusted_steps(); trusted > 0) {
    text += step("Caveat") + "In " + std::to_string(trusted) + (trusted == 1 ? " step" : " steps") +
            ", that a case is empty rests on an SMT solver and was not checked.\n";
  }
  // A first step runs on after the word "Proof".
  if (text.starts_with('\n')) text.erase(0, text.find("\\textbf"));
  return "\n\\medskip\\noindent\\textit{Proof.}\n" + text + "\\nobreak\\hfill$\\square$\n";
}

}  // namespace

std::string latex_of(const Theorem& theorem) {
  const Notation notation(theorem);
  std::string body;
  try {
    body = setting(notation) + theorem_statement(notation);
    body += proof_text(notation);
  } catch (const std::runtime_error& reason) {  // Typesetting must not change a verdict.
    body += "\n\\medskip\\noindent The rest is in the certificate, and could not be typeset: " +
            escape(reason.what()) + ".\n";
  }
  return kOpening + body + "\\par\\endgroup\n\\pgfverifyend\n";
}

}  // namespace pgf
