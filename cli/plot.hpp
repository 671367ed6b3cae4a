// Internal. Marginal distributions as bar charts.
#pragma once

#include <string>
#include <vector>

#include "pgfverify/verify.hpp"

namespace pgf::cli {

/// For a terminal: one line a value.
std::string histogram_text(const Histogram& histogram);

/// An SVG document with one panel a histogram.
std::string histograms_svg(const std::vector<Histogram>& histograms);

}  // namespace pgf::cli
