// A message is a field that holds fields, and a field is its size followed by its bytes.
#include "cli/channel.hpp"

#include <cstdlib>
#include <cstring>
#include <string_view>

namespace pgf::cli {
namespace {

void append_field(std::string& bytes, std::string_view field) {
  const std::size_t size = field.size();
  bytes.append(reinterpret_cast<const char*>(&size), sizeof size).append(field);
}

std::optional<std::string_view> take_field(std::string_view& bytes) {
  std::size_t size = 0;
  if (bytes.size() < sizeof size) return std::nullopt;
  std::memcpy(&size, bytes.data(), sizeof size);
  if (bytes.size() - sizeof size < size) return std::nullopt;
  const std::string_view field = bytes.substr(sizeof size, size);
  bytes.remove_prefix(sizeof size + size);
  return field;
}

}  // namespace

std::string encode(const Message& message) {
  std::string body;
  append_field(body, std::string{static_cast<char>(message.kind), static_cast<char>(message.outcome.code)});
  append_field(body, message.outcome.report);
  append_field(body, message.outcome.warnings);
  for (const File& file : message.outcome.files) {
    append_field(body, file.name);
    append_field(body, file.contents);
  }
  std::string bytes;
  append_field(bytes, body);
  return bytes;
}

std::optional<Message> take_message(std::string& received) {
  std::string_view rest = received;
  std::optional<std::string_view> body = take_field(rest);
  if (!body) return std::nullopt;
  const auto next = [&] { return std::string(take_field(*body).value()); };
  const std::string header = next();
  Message message{static_cast<Message::Kind>(header.at(0)),
                  {static_cast<ExitCode>(header.at(1)), next(), next(), {}}};
  while (!body->empty()) message.outcome.files.push_back({next(), next()});
  received.erase(0, received.size() - rest.size());
  return message;
}

void Channel::send(const Message& message) const {
  if (!pipe_.write(encode(message))) std::_Exit(EXIT_FAILURE);  // Nobody is waiting for the result.
}

}  // namespace pgf::cli
