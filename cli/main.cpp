// The splinecert command: runs a subcommand, and turns whatever goes wrong into a message and an exit code.
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <new>
#include <system_error>

#include <splinecert/properties/subject.hpp>

#include "command.hpp"
#include "gmp_memory.hpp"

namespace splinecert::cli {

#define SPLINECERT_SUBCOMMAND(name) Command name##_command();
#include "subcommands.inc"
#undef SPLINECERT_SUBCOMMAND

namespace {

std::vector<Command> commands() {
  return {
#define SPLINECERT_SUBCOMMAND(name) name##_command(),
#include "subcommands.inc"
#undef SPLINECERT_SUBCOMMAND
  };
}

int report_out_of_memory() {
  std::fputs("splinecert: out of memory; use a smaller input, or allow more memory\n", stderr);
  return exit_bad_input;
}

void finish_output() {
  errno = 0;
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0 || !std::cout.flush()) {
    throw std::system_error(errno == 0 ? EIO : errno, std::generic_category(),
                            "cannot write to standard output");
  }
}

int run(int count, const char* const* words) {
  manage_gmp_memory([] { std::_Exit(report_out_of_memory()); });
  try {
    const int code = dispatch(commands(), count, words);
    finish_output();
    return code;
  } catch (const StartError& error) {
    write_message(error.what());
    return exit_not_started;
  } catch (const std::bad_alloc&) {
    return report_out_of_memory();
  } catch (const std::exception& error) {
    write_message(error.what());
    return exit_bad_input;
  }
}

}  // namespace
}  // namespace splinecert::cli

int main(int count, char** words) {
  return splinecert::cli::run(count, words);
}
