// A few statements that call a library. One text is both compiled and shown, so that a bug report has the
// call that failed. An adapter reaches its library only through the macros below, with a Script named
// `script` in scope.
#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace adapter {

using Numbers = std::vector<double>;
using Texts = std::vector<std::string>;  ///< numbers that are wider than a double, in decimal

class Script {
 public:
  enum class Purpose : bool { run, show };
  explicit Script(Purpose purpose) : purpose_(purpose) {}

  /// Whether to run the statements. If not, they are added to the text.
  bool runs(std::string_view statements);

  void given(std::string_view name, int value);
  void given(std::string_view name, double value);
  void given(std::string_view name, const std::vector<int>& values);
  void given(std::string_view name, const Numbers& values);
  void given(std::string_view name, const Texts& values);

  /// A whole program, which starts with `preamble`.
  [[nodiscard]] std::string text(std::string_view preamble) const;

  void print(Numbers row) { rows_.push_back(std::move(row)); }
  [[nodiscard]] const std::vector<Numbers>& rows() const { return rows_; }
  void print(const Texts& row) { texts_.insert(texts_.end(), row.begin(), row.end()); }
  [[nodiscard]] const Texts& texts() const { return texts_; }

 private:
  Purpose purpose_;
  std::string body_;
  std::vector<Numbers> rows_;
  Texts texts_;
  bool has_texts_ = false;
};

/// The statements' print(). A list in braces is Numbers.
struct Printer {
  void operator()(Numbers row) const { script.print(std::move(row)); }
  void operator()(const std::same_as<Texts> auto& row) const { script.print(row); }
  Script& script;
};

/// Puts each statement on a line of its own, as the preprocessor does not keep them.
std::string laid_out(std::string_view statements, int depth = 0);

}  // namespace adapter

/// Declares an input, which is shown by its value.
#define GIVEN(name, ...)   \
  auto name = __VA_ARGS__; \
  script.given(#name, name)

/// Declares a variable that later statements use. While the script is only shown, it is empty.
#define LET(name, ...) \
  auto name = script.runs("auto " #name " = " #__VA_ARGS__ ";") ? __VA_ARGS__ : decltype(__VA_ARGS__) {}

/// Statements, which give their results to print(Numbers) or print(Texts).
#define RUN(...)                                           \
  if (script.runs(#__VA_ARGS__)) {                         \
    [[maybe_unused]] const adapter::Printer print{script}; \
    __VA_ARGS__                                            \
  }

/// Functions for the statements to call, and their text as `name`, for the preamble.
#define HELPERS(name, ...) \
  __VA_ARGS__              \
  const std::string name = adapter::laid_out(#__VA_ARGS__);
