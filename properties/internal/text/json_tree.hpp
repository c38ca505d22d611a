// Reading JSON. A document keeps what a general one loses: the text of each number, and repeated keys.
#pragma once

#include <cstdint>
#include <deque>
#include <filesystem>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace splinecert {

inline constexpr std::size_t most_numbers = 16'000'000;
inline constexpr std::size_t deepest_nesting = 64;

enum class JsonKind : std::uint8_t { null, boolean, number, string, list, object };

/// The values in the order of the text. An object's children are its keys and values in turn.
struct JsonTree {
  struct Node {
    JsonKind kind;
    std::uint32_t size;   ///< the children of a list or an object; otherwise the length of the text
    std::uint32_t place;  ///< the node after a list's or an object's last; otherwise the start of the text
  };
  std::deque<Node> nodes;
  std::string texts;  ///< after the text of a number come the bytes of its double
};

/// A view of one value of a tree, which is also an iterator over the values of its list. Asking for what the
/// value is not throws std::invalid_argument, naming its place in the document.
class Json {
 public:
  explicit Json(const JsonTree& tree, std::size_t index = 0) : tree_(&tree), index_(index) {}

  [[nodiscard]] JsonKind kind() const { return node().kind; }
  [[nodiscard]] bool is_list() const { return kind() == JsonKind::list; }
  [[nodiscard]] bool is_object() const { return kind() == JsonKind::object; }
  [[nodiscard]] bool is_number() const { return kind() == JsonKind::number; }
  [[nodiscard]] bool is_string() const { return kind() == JsonKind::string; }
  [[nodiscard]] bool is_null() const { return kind() == JsonKind::null; }
  [[nodiscard]] bool has_children() const { return is_list() || is_object(); }
  [[nodiscard]] std::size_t size() const { return has_children() ? node().size : 0; }
  /// A number as written, a string's content, "true", "false" or "null".
  [[nodiscard]] std::string_view text() const {
    return has_children() ? "" : std::string_view(tree_->texts).substr(node().place, node().size);
  }
  /// As JSON on one line, with each number as it was written.
  [[nodiscard]] std::string dump() const;

  /// The last value under this key of an object. A null counts as missing.
  [[nodiscard]] std::optional<Json> find(std::string_view key) const;
  [[nodiscard]] Json operator[](std::string_view key) const;
  [[nodiscard]] std::vector<std::pair<std::string, Json>> members() const;
  /// In a file that people write, an unknown key is a misspelt one, and of a repeated key one would be lost.
  void require_keys_among(const std::vector<std::string_view>& keys) const;
  /// The value itself, to iterate over.
  [[nodiscard]] Json list() const;

  [[nodiscard]] bool flag() const;
  [[nodiscard]] std::uint64_t count() const;
  [[nodiscard]] int integer() const;
  /// A count, of which any that an int cannot hold becomes the largest.
  [[nodiscard]] int whole() const;
  /// The nearest double. A string may spell a NaN or an infinity, and null is a NaN.
  [[nodiscard]] double number() const;
  [[nodiscard]] std::string string() const;
  [[nodiscard]] std::vector<double> numbers() const { return list_of(&Json::number); }
  [[nodiscard]] std::vector<std::string> strings() const { return list_of(&Json::string); }

  /// What `reader` makes of each element.
  template <class Reader>
  std::vector<std::invoke_result_t<Reader, const Json&>> list_of(Reader reader) const {
    std::vector<std::invoke_result_t<Reader, const Json&>> result;
    for (const Json element : list()) result.push_back(std::invoke(reader, element));
    return result;
  }

  /// Leaves the target as it is if the object has no such key.
  template <class Target, class Reader>
  void read_if_given(std::string_view key, Target& target, Reader reader) const {
    if (const std::optional<Json> value = find(key)) target = std::invoke(reader, *value);
  }

  /// What `reader` makes of `source`, with this place put before any complaint.
  template <class Reader, class Source>
  auto read_with(Reader reader, const Source& source) const {
    try {
      return reader(source);
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(index_ == 0 ? error.what() : place() + ": " + error.what());
    }
  }

  /// Throws "PLACE is VALUE; it must be EXPECTED".
  [[noreturn]] void refuse(std::string_view expected) const;

  [[nodiscard]] Json begin() const { return Json(*tree_, index_ + 1); }
  [[nodiscard]] Json end() const { return Json(*tree_, has_children() ? node().place : index_ + 1); }
  Json operator*() const { return *this; }
  Json& operator++() { return *this = end(); }
  bool operator==(const Json&) const = default;

 private:
  /// Such as "checks[3].law". It is worked out only for a complaint.
  [[nodiscard]] std::string place() const;
  [[nodiscard]] const JsonTree::Node& node() const { return tree_->nodes[index_]; }
  const JsonTree* tree_;
  std::size_t index_;
};

/// A reader of strings, from a function that parses one or throws std::invalid_argument.
template <class Parser>
auto by_name(Parser parse) {
  return [parse](const Json& name) { return name.read_with(parse, name.string()); };
}

/// NaN or an infinity, in any usual spelling.
std::optional<double> non_finite(std::string_view text);

/// Refuses a `format` that is later than `latest`.
void require_format(const Json& format, int latest);

/// Gives `reader` the text of a file, in UTF-8; "-" is standard input. A complaint names `what` and the file.
void read_json_file(const std::filesystem::path& path, std::string_view what,
                    const std::function<void(std::string_view)>& reader);

// The parsers throw std::invalid_argument, with the line, the column and the cause.

/// Parses a text that is one value and nothing else.
JsonTree parse_json(std::string_view text);

/// The same for a file that people edit, which may have comments.
JsonTree parse_commented_json(std::string_view text);
/// Parses the list or object that starts at `offset`, which may have comments, and moves the offset past it.
JsonTree parse_json(std::string_view text, std::size_t& offset);

/// In quotation marks. A byte that is not UTF-8 becomes U+FFFD.
std::string json_string(std::string_view text);

}  // namespace splinecert
