// Internal. Users' text in LaTeX, where it must stay text.
#pragma once

#include <string>
#include <string_view>

namespace pgf::latex {

/// For text mode under pdflatex, with T1 or OT1 fonts. A character that those lack becomes its code point.
std::string escape(std::string_view text);

/// A source text in typewriter type. Long lines wrap, and a very long text is cut.
std::string listing(std::string_view source);

}  // namespace pgf::latex
