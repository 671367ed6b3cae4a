// Saved bytes to UTF-8 with "\n" line ends.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "frontend/limits.hpp"
#include "frontend/source.hpp"
#include "frontend/text.hpp"

namespace pgf {
namespace {

using namespace std::string_view_literals;

constexpr char32_t kReplacement = 0xFFFD;
constexpr char32_t kByteOrderMark = 0xFEFF;

struct Encoding {
  std::size_t unit = 1;  ///< In bytes.
  bool big_endian = false;
};

[[noreturn]] void refuse(const File& file, const std::string& message, const std::string& fix) {
  throw InputError({std::make_shared<const Source>(Source{file.name, ""}), 1, 1}, message, fix);
}

void check_size(const File& file, std::size_t bytes) {
  if (bytes <= limits::kFileBytes) return;
  refuse(file, fmt::format("the file is larger than the limit of {} MB", limits::kFileBytes >> 20U), "");
}

/// Without a byte-order mark, the zero bytes of ASCII characters tell the encoding.
Encoding detect(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (bytes.starts_with("\xFF\xFE")) return {2, false};
  if (bytes.starts_with("\xFE\xFF")) return {2, true};
  if (bytes.find('\0') == std::string_view::npos) return {};
  std::array<std::size_t, 4> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros[i % 4] += bytes[i] == '\0' ? 1 : 0;
  const std::size_t words = bytes.size() / 4;
  if (bytes.size() % 4 == 0 && zeros[3] == words && 2 * zeros[2] > words) return {4, false};
  if (bytes.size() % 4 == 0 && zeros[0] == words && 2 * zeros[1] > words) return {4, true};
  const std::size_t even = zeros[0] + zeros[2];
  const std::size_t odd = zeros[1] + zeros[3];
  const bool sparse = 8 * std::max(even, odd) < bytes.size();
  if (sparse || std::max(even, odd) < 4 * std::min(even, odd)) return {};
  return {2, even > odd};
}

char32_t windows_1252(unsigned char byte) {
  constexpr std::u32string_view kFrom80 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(kFrom80.size() == 32);
  return byte < 0xA0 ? kFrom80[byte - 0x80] : byte;
}

char32_t read_unit(std::string_view bytes, std::size_t& offset, Encoding encoding) {
  char32_t unit = 0;
  for (std::size_t i = 0; i < encoding.unit; ++i) {
    const std::size_t place = encoding.big_endian ? i : encoding.unit - 1 - i;
    unit = (unit << 8U) | static_cast<unsigned char>(bytes[offset + place]);
  }
  offset += encoding.unit;
  return unit;
}

char32_t read_character(std::string_view bytes, std::size_t& offset, Encoding encoding) {
  if (encoding.unit == 1) {
    if (const std::optional<char32_t> character = read_utf8(bytes, offset)) return *character;
    return windows_1252(static_cast<unsigned char>(bytes[offset++]));
  }
  const char32_t first = read_unit(bytes, offset, encoding);
  if (first < 0xD800 || first > 0xDFFF) return first > 0x10FFFF ? kReplacement : first;
  if (encoding.unit == 4 || first > 0xDBFF || offset == bytes.size()) return kReplacement;
  std::size_t after = offset;
  const char32_t second = read_unit(bytes, after, encoding);
  if (second < 0xDC00 || second > 0xDFFF) return kReplacement;
  offset = after;
  return 0x10000 + ((first - 0xD800) << 10U) + (second - 0xDC00);
}

std::string transcode(const File& file) {
  const std::string_view bytes = file.contents;
  const Encoding encoding = detect(bytes);
  if (bytes.size() % encoding.unit != 0) {
    refuse(file, fmt::format("the file looks like UTF-{} but ends inside a character", 8 * encoding.unit),
           "save it again as UTF-8");
  }
  std::string text;
  text.reserve(bytes.size() / encoding.unit);
  char32_t previous = 0;
  for (std::size_t offset = 0; offset < bytes.size();) {
    const char32_t character = read_character(bytes, offset, encoding);
    if (character == 0)
      refuse(file, "this is not a text file: it contains a zero byte", "save it as plain text");
    const bool dropped =
        (character == U'\n' && previous == U'\r') || (character == kByteOrderMark && text.empty());
    if (!dropped) append_utf8(text, character == U'\r' ? U'\n' : character);
    previous = character;
  }
  return text;
}

}  // namespace

SourcePtr decode(const File& file) {
  check_size(file, file.contents.size());
  const bool plain = std::ranges::all_of(
      file.contents, [](char c) { return c != '\0' && c != '\r' && static_cast<unsigned char>(c) < 0x80; });
  std::string text = plain ? file.contents : transcode(file);
  // DOS editors end a file with Ctrl-Z.
  const std::size_t end = text.find('\x1A', text.find_last_not_of("\x1A\n ") + 1);
  if (end != std::string::npos) text.resize(end);
  check_size(file, text.size());
  return std::make_shared<const Source>(Source{file.name, std::move(text)});
}

}  // namespace pgf
