#include "command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <stdexcept>
#include <system_error>
#include <utility>

#include <splinecert/formats/printable.hpp>

namespace splinecert::cli {

void Arguments::add(const Option& option, std::vector<std::string> values) {
  entries_[option.name] = {option, std::move(values)};
}

const Arguments::Entry& Arguments::entry(std::string_view name) const {
  const auto found = entries_.find(name);
  if (found == entries_.end()) throw std::logic_error(fmt::format("{} is not a declared option", name));
  return found->second;
}

bool Arguments::has(std::string_view name) const {
  return !entry(name).values.empty();
}

const std::string& Arguments::text(std::string_view name) const {
  const Entry& found = entry(name);
  return found.values.empty() ? found.option.fallback : found.values.back();
}

const std::vector<std::string>& Arguments::texts(std::string_view name) const {
  return entry(name).values;
}

std::size_t Arguments::choice(std::string_view name) const {
  const std::vector<std::string>& choices = entry(name).option.choices;
  return std::find(choices.begin(), choices.end(), text(name)) - choices.begin();
}

std::uint64_t Arguments::whole(std::string_view name, std::uint64_t least, std::uint64_t most) const {
  return parse_whole(text(name), name, least, most);
}

std::uint64_t parse_whole(std::string_view text, std::string_view what, std::uint64_t least,
                          std::uint64_t most) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < least || value > most) {
    throw std::invalid_argument(fmt::format("{} must be a whole number from {} to {}, not {}", what, least,
                                            most, formats::quote(text)));
  }
  return value;
}

void write_output(std::string_view text) {
  if (!text.empty() && std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

void write_message(std::string_view text) {
  std::fprintf(stderr, "splinecert: %s\n", formats::printable(text).c_str());
}

}  // namespace splinecert::cli
