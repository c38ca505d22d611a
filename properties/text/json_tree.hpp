// A JSON document that keeps what a general one loses: the text of each number, and repeated keys.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>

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

/// A view of one value of a tree, which is also an iterator over the values of its list.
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
  /// The double nearest to a number. It must be one.
  [[nodiscard]] double number() const;
  /// The last value under just this key. Nothing if there is none, or if this is no object.
  [[nodiscard]] std::optional<Json> find(std::string_view key) const;
  /// As JSON on one line, with each number as it was written.
  [[nodiscard]] std::string dump() const;

  [[nodiscard]] Json begin() const { return Json(*tree_, index_ + 1); }
  [[nodiscard]] Json end() const { return Json(*tree_, has_children() ? node().place : index_ + 1); }
  Json operator*() const { return *this; }
  Json& operator++() { return *this = end(); }
  bool operator==(const Json&) const = default;

 private:
  [[nodiscard]] const JsonTree::Node& node() const { return tree_->nodes[index_]; }
  const JsonTree* tree_;
  std::size_t index_;
};

// The parsers throw std::invalid_argument, with the line, the column and the cause.

/// Parses a text that is one value and nothing else.
JsonTree parse_json(std::string_view text);

/// Parses the list or object that starts at `offset`, which may have comments, and moves the offset past it.
JsonTree parse_json(std::string_view text, std::size_t& offset);

/// In quotation marks. A byte that is not UTF-8 becomes U+FFFD.
std::string json_string(std::string_view text);

}  // namespace splinecert
