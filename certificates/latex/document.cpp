#include "certificates/latex.hpp"
#include "certificates/latex/text.hpp"
#include "certificates/statement.hpp"

namespace pgf {

std::string latex_of(const Theorem& theorem) {
  std::string text = "\\documentclass{article}\n\\begin{document}\n";
  text += latex::listing(theorem.model().problem().source->text);
  for (const std::string& line : statement_of(theorem).lines) text += latex::escape(line) + "\n\n";
  return text + "\\end{document}\n";
}

}  // namespace pgf
