// Turns the subcommands' declarations into a CLI11 parser.
#include <CLI/CLI.hpp>
#include <stdexcept>

#include <splinecert/formats/printable.hpp>

#include "command.hpp"

namespace splinecert::cli {
namespace {

std::string joined(const std::vector<std::string>& words, const std::string& separator) {
  std::string text;
  for (const std::string& word : words) text += (text.empty() ? "" : separator) + word;
  return text;
}

void declare(CLI::App& parser, const Option& option) {
  const bool positional = option.name.front() != '-';
  if (!positional && option.value.empty()) {
    parser.add_flag(option.name)->description(option.help)->disable_flag_override();
    return;
  }
  std::string help = option.help;
  if (!option.choices.empty()) help += ": " + joined(option.choices, ", ");
  if (!option.fallback.empty()) help += " (default " + option.fallback + ")";
  CLI::Option* declared = parser.add_option(option.name)->description(help)->type_name(option.value);
  declared->required(option.required)->take_all();
  if (positional && option.repeated) declared->expected(1, -1)->allow_extra_args();
}

void check(const Option& option, const std::vector<std::string>& values) {
  if (values.size() > 1 && !option.repeated) {
    throw std::invalid_argument(option.name + " is given more than once; give it once");
  }
  if (option.choices.empty()) return;
  for (const std::string& value : values) {
    if (std::find(option.choices.begin(), option.choices.end(), value) == option.choices.end()) {
      throw std::invalid_argument(option.name + " must be one of " + joined(option.choices, ", ") + ", not " +
                                  formats::quote(value));
    }
  }
}

std::string footer(const std::string& example) {
  std::string text = example.find('\n') == std::string::npos ? "Example:\n  " : "Examples:\n  ";
  for (const char c : example) text += c == '\n' ? "\n  " : std::string(1, c);
  return text;
}

/// What was typed, as far as it could be parsed, once the command has prepared for it.
Arguments prepared(const Command& command, const CLI::App& parser) {
  Arguments arguments;
  for (const Option& option : command.options)
    arguments.add(option, parser.get_option(option.name)->results());
  if (command.prepare != nullptr) command.prepare(arguments);
  return arguments;
}

/// Newer versions of CLI11 would break the examples' lines anew.
void keep_footer_as_written(auto& formatter) {
  if constexpr (requires { formatter.enable_footer_formatting(false); })
    formatter.enable_footer_formatting(false);
}

}  // namespace

int dispatch(const std::vector<Command>& commands, int count, const char* const* words) {
  CLI::App app("Certifies B-spline code against exact arithmetic.", "splinecert");
  app.set_version_flag("--version", "splinecert " SPLINECERT_VERSION);
  app.require_subcommand(0, 1);
  keep_footer_as_written(*app.get_formatter());
  app.footer(
      "`splinecert SUBCOMMAND --help` has the options and an example.\n"
      "Exit codes: 0 success or pass, 1 a failed verdict or a regression, 2 bad usage or input,\n"
      "3 the subject could not be started.");
  std::vector<std::string> names;
  for (const Command& command : commands) {
    names.push_back(command.name);
    CLI::App* parser = app.add_subcommand(command.name, command.summary)->footer(footer(command.example));
    parser->group("Subcommands");
    for (const Option& option : command.options) declare(*parser, option);
  }

  try {
    app.parse(count, words);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    if (app.get_subcommands().empty()) {
      throw std::invalid_argument(formats::quote(words[1]) + " is unknown; the subcommands are " +
                                  joined(names, ", "));
    }
    const CLI::App& parser = *app.get_subcommands()[0];
    for (const Command& command : commands) {
      if (command.name == parser.get_name()) prepared(command, parser);
    }
    throw std::invalid_argument(error.what() + ("; see `splinecert " + parser.get_name() + " --help`"));
  }

  for (const Command& command : commands) {
    const CLI::App* parser = app.get_subcommand(command.name);
    if (!parser->parsed()) continue;
    const Arguments arguments = prepared(command, *parser);
    for (const Option& option : command.options) check(option, arguments.texts(option.name));
    return command.run(arguments);
  }
  std::cerr << app.help();
  return exit_bad_input;
}

}  // namespace splinecert::cli
