#include "certificates/latex/math.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <set>
#include <utility>

namespace pgf::latex {
namespace {

using Level = Math::Level;

// In em.
constexpr double kUnbroken = 21;

constexpr double kDigit = 0.5;
constexpr double kSign = 1.3;
constexpr double kScript = 0.7;

Math with_sign(Math value) {
  if (!value.negative) return value;
  return {"-" + value.tex, value.width + 0.8, Level::Sum, value.height};
}

Math at_least(const Math& value, Level level) {
  const Math whole = with_sign(value);
  return whole.level < level ? bracketed(whole) : whole;
}

void append(Math& whole, const std::string& glue, double glue_width, const Math& part) {
  whole.tex += glue + part.tex;
  whole.width += glue_width + part.width;
  whole.height = std::max(whole.height, part.height);
}

bool is_digits(const std::string& text) {
  return !text.empty() && std::ranges::all_of(text, [](unsigned char c) { return std::isdigit(c) != 0; });
}

/// Side by side, these two factors could be misread as one number, one name or a mixed fraction.
bool needs_dot(const Math& left, const Math& right) {
  const auto is_word = [](const Math& part) { return part.tex.starts_with("\\mathit"); };
  const bool ends_in_digit = !left.tex.empty() && is_digits({left.tex.back()});
  return is_digits(right.tex.substr(0, 1)) || right.tex.starts_with("\\tfrac") ||
         (right.tex.starts_with("\\frac") && ends_in_digit) ||
         (right.level == Level::Fraction && left.level == Level::Fraction) ||
         (is_word(right) && is_word(left));
}

}  // namespace

Math symbol(const std::string& tex, double width) { return {tex, width}; }

Math number(const std::string& digits) {
  Math result{"", kDigit * static_cast<double>(digits.size())};
  if (result.width <= kUnbroken) return {digits, result.width};
  for (std::size_t at = 0; at < digits.size(); at += 10)
    result.tex += digits.substr(at, 10) + "\\allowbreak{}";
  return result;
}

Math name(const std::string& text) {
  static const std::set<std::string> greek = {"alpha", "beta",   "gamma", "delta", "epsilon", "eta",
                                              "theta", "lambda", "rho",   "tau",   "omega"};
  if (greek.contains(text)) return symbol("{\\" + text + "}");
  if (text.starts_with('@')) {
    const Math variable = name(text.substr(1));
    return {"\\mathsf{X}_{" + variable.tex + "}", 0.7 + kScript * variable.width};
  }
  double width = 0.1;
  for (const char c : text) width += std::isupper(static_cast<unsigned char>(c)) != 0 ? 0.7 : 0.52;
  if (std::isalpha(static_cast<unsigned char>(text[0])) != 0) {
    if (text.size() == 1) return {text, width};
    if (is_digits(text.substr(1))) return {text.substr(0, 1) + "_{" + text.substr(1) + "}", width};
  }
  std::string letters;
  for (const char c : text) letters += c == '_' ? "\\_" : (c == '\'' ? "{}'" : std::string(1, c));
  return {"\\mathit{" + letters + "}", width};
}

Math sum(const std::vector<Math>& terms) {
  std::vector<Math> kept = terms;
  std::erase_if(kept, [](const Math& term) { return term.tex == "0"; });
  if (kept.size() <= 1) return kept.empty() ? number("0") : kept[0];
  Math result = at_least(kept[0], Level::Sum);
  double width = 0;
  for (const Math& term : kept) width += term.width + kSign;
  for (std::size_t i = 1; i < kept.size(); ++i) {
    const bool minus = std::exchange(kept[i].negative, false);
    const bool has_own_sign = kept[i].tex.starts_with('-');
    const std::string sign = minus ? "-" : (has_own_sign ? "" : "+");
    // A long sum breaks before its signs.
    append(result, width > kUnbroken ? " \\allowbreak{}" + sign + "\\nobreak " : " " + sign + " ", kSign,
           at_least(kept[i], Level::Sum));
  }
  result.level = Level::Sum;
  return result;
}

Math negated(Math value) {
  if (value.level <= Level::Sum) value = bracketed(value);
  value.negative = !value.negative && value.tex != "0";
  return value;
}

Math product(const std::vector<Math>& factors) {
  bool negative = false;
  std::vector<Math> kept;
  for (Math factor : factors) {
    negative = negative != std::exchange(factor.negative, false);
    if (factor.is("0")) return factor;
    if (!factor.is("1")) kept.push_back(std::move(factor));
  }
  if (kept.size() <= 1) {
    const Math only = kept.empty() ? number("1") : kept[0];
    return negative ? negated(only) : only;
  }
  // (1/2) C becomes C/2.
  const std::size_t slash = kept[0].tex.find('/');
  if (slash != std::string::npos && is_digits(kept[0].tex.substr(0, slash)) &&
      is_digits(kept[0].tex.substr(slash + 1))) {
    const Math bottom = number(kept[0].tex.substr(slash + 1));
    kept[0] = number(kept[0].tex.substr(0, slash));
    kept[0].negative = negative;
    return fraction(product(kept), bottom, true);
  }
  Math result{"", 0, Level::Product, 0, negative};
  for (std::size_t i = 0; i < kept.size(); ++i) {
    kept[i] = at_least(kept[i], i + 1 == kept.size() ? Level::Operator : Level::Product);
    const bool is_long = result.width > kUnbroken / 4 && result.width + kept[i].width > kUnbroken;
    const bool dot = is_long || (i > 0 && needs_dot(kept[i - 1], kept[i]));
    const char* space = i == 0 || is_digits(kept[i - 1].tex) ? "" : "\\,";
    append(result, is_long ? " \\allowbreak{}\\cdot\\nobreak " : (dot ? " \\cdot " : space), dot ? 0.8 : 0.2,
           kept[i]);
    result.level = std::min(result.level, kept[i].level);
  }
  return result;
}

Math fraction(Math top, Math bottom, bool flat) {
  const bool negative = std::exchange(top.negative, false) != std::exchange(bottom.negative, false);
  if (bottom.is("1") || top.is("0")) return negative ? negated(top) : top;
  const double width = std::max(top.width, bottom.width);
  if (flat || width > kUnbroken) {
    Math result = at_least(top, Level::Product);
    append(result, flat ? "/" : " \\mathbin{\\big/} ", 0.6, at_least(bottom, Level::Power));
    return {result.tex, result.width, Level::Operator, result.height, negative};
  }
  const bool small = is_digits(top.tex) && is_digits(bottom.tex) && width <= 2 * kDigit;
  return {std::string(small ? "\\tfrac{" : "\\frac{") + top.tex + "}{" + bottom.tex + "}", width + 0.3,
          Level::Fraction, small ? 1 : 2, negative};
}

Math raised(const Math& base, const Math& exponent) {
  if (exponent.is("0") || base.is("1")) return number("1");
  if (exponent.is("1")) return base;
  if (kScript * exponent.width > kUnbroken) return call(symbol("\\operatorname{pow}", 2), {base, exponent});
  const Math lower = at_least(base, Level::Atom);
  return {lower.tex + "^{" + exponent.written() + "}", lower.width + kScript * exponent.width, Level::Power,
          std::max(lower.height, 1)};
}

Math modulo(const Math& value, const Math& modulus) {
  return joined({value, at_least(modulus, Level::Power)}, "\\bmod", Level::Product)
      .with_level(Level::Relation);
}

Math root(const Math& radicand) {
  if (radicand.width > kUnbroken) return raised(radicand, symbol("1/2", 1.5));
  return {"\\sqrt{" + radicand.written() + "}", radicand.width + 1, Level::Power,
          std::max(radicand.height, 1)};
}

Math factorial(const Math& value) {
  const Math inner = at_least(value, Level::Atom);
  return {inner.tex + "!", inner.width + 0.3, Level::Power, inner.height};
}

Math binomial(const Math& top, const Math& bottom) {
  return {"\\binom{" + top.written() + "}{" + bottom.written() + "}", std::max(top.width, bottom.width) + 1.5,
          Level::Atom, 2};
}

Math big_operator(const std::string& sign, const Math& below, const Math& above, const Math& term) {
  Math result{sign + "_{" + below.tex + "}^{" + above.written() + "}",
              std::max(1.6, kScript * std::max(below.width, above.width)), Level::Operator, 3};
  append(result, " ", 0.2, at_least(term, Level::Operator));
  return result;
}

Math least_solution(const Math& unknown, const Math& right) {
  Math result{"\\mu " + unknown.tex + ".", unknown.width + 1};
  append(result, "\\,", 0.2, with_sign(right));
  return bracketed(result);
}

Math bracketed(const Math& inner, const std::string& open, const std::string& close) {
  static const std::array<std::string, 4> sizes = {"", "\\big", "\\Big", "\\bigg"};
  const Math whole = with_sign(inner);
  const bool nested = whole.tex.find(open) != std::string::npos;
  const std::string& size = sizes.at(whole.height == 2 ? 3 : std::max(whole.height, nested ? 1 : 0));
  // Braces keep TeX from breaking a short bracket; \left and \right would do so for a long one too.
  const bool can_break = whole.level < Level::Product || whole.tex.find("\\cdot") != std::string::npos;
  const std::string body = can_break && whole.width <= kUnbroken / 2 ? "{" + whole.tex + "}" : whole.tex;
  const bool plain =
      size.empty() || (whole.height <= 1 && !nested && whole.tex.find("frac") == std::string::npos &&
                       whole.tex.find("sqrt") == std::string::npos);
  return {plain ? open + body + close : size + "l" + open + body + size + "r" + close,
          whole.width + (plain ? 0.8 : 1.3), Level::Atom, whole.height};
}

Math call(const Math& function, const std::vector<Math>& arguments) {
  Math list;
  for (const Math& argument : arguments)
    append(list, list.tex.empty() ? "" : (list.width > kUnbroken ? ",\\allowbreak " : ", "), 0.4,
           with_sign(argument));
  Math result = function;
  append(result, "", 0, bracketed(list));
  result.level = Level::Power;
  return result;
}

Math joined(const std::vector<Math>& parts, const std::string& sign, Level level) {
  if (parts.size() == 1) return parts[0];
  Math result{"", -kSign, level};
  for (const Math& part : parts)
    append(result, result.tex.empty() ? "" : " " + sign + " ", kSign, at_least(part, level));
  return result;
}

Math related(const Math& left, const std::string& sign, const Math& right) {
  return joined({left, right}, sign, Level::Relation);
}

}  // namespace pgf::latex
