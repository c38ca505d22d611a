// Turns each case on standard input into a line of the suite. make.py runs it.
#include <iostream>

#include "suite/cases.hpp"

int main() {
  for (std::string line; std::getline(std::cin, line);) {
    try {
      std::cout << splinecert::answered_line(line) << '\n';
    } catch (const std::exception& error) {
      std::cerr << line.substr(0, line.find(',')) << ": " << error.what() << '\n';
      return 1;
    }
  }
}
