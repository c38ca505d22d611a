// How a subcommand declares itself. Only command_line.cpp sees CLI11, which is slow to compile.
//
// To add NAME: write `Command NAME_command()` in NAME.cpp, and add NAME to the list in CMakeLists.txt.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace splinecert::cli {

inline constexpr int exit_success = 0;
inline constexpr int exit_failed = 1;       ///< a failed verdict or a regression
inline constexpr int exit_bad_input = 2;    ///< what any exception but StartError leads to
inline constexpr int exit_not_started = 3;  ///< what StartError leads to

struct Option {
  std::string name;   ///< "--seed", or "SPLINE" for a positional argument
  std::string value;  ///< what the help calls the value, such as "N"; empty for a flag or a positional
  std::string help;
  std::vector<std::string> choices{};  ///< if there are any, no other value is taken
  std::string fallback{};              ///< the value when none is given; the help shows it
  bool required = false;
  bool repeated = false;
};

/// What was typed, by Option::name. Asking for an option that was not declared is a std::logic_error.
class Arguments {
 public:
  void add(const Option& option, std::vector<std::string> values);

  /// Whether it was typed; a fallback does not count.
  [[nodiscard]] bool has(std::string_view name) const;
  /// The value, or else the fallback.
  [[nodiscard]] const std::string& text(std::string_view name) const;
  /// Every value of a repeated option, in order.
  [[nodiscard]] const std::vector<std::string>& texts(std::string_view name) const;
  /// The place of text() among the choices.
  [[nodiscard]] std::size_t choice(std::string_view name) const;
  /// text() as a whole number from `least` to `most`.
  [[nodiscard]] std::uint64_t whole(std::string_view name, std::uint64_t least, std::uint64_t most) const;

 private:
  struct Entry {
    Option option;
    std::vector<std::string> values;
  };
  [[nodiscard]] const Entry& entry(std::string_view name) const;
  std::map<std::string, Entry, std::less<>> entries_;
};

struct Command {
  std::string name;
  std::string summary;  ///< one line
  std::vector<Option> options;
  std::string example;  ///< one or more command lines
  /// Returns the exit code. Bad usage or input is an exception.
  int (*run)(const Arguments&) = nullptr;
  /// If there is one, it is called before anything is checked, even when the command line is then refused.
  void (*prepare)(const Arguments&) = nullptr;
};

/// Reads a whole number from `least` to `most`. `what` names it in the message.
std::uint64_t parse_whole(std::string_view text, std::string_view what, std::uint64_t least,
                          std::uint64_t most);

/// Writes to standard output, and throws if that fails. main() flushes it, and checks again.
void write_output(std::string_view text);

/// Writes "splinecert: " and a line to standard error, with control characters made harmless.
void write_message(std::string_view text);

/// Parses the command line and runs the subcommand that it names.
int dispatch(const std::vector<Command>& commands, int count, const char* const* words);

}  // namespace splinecert::cli
