// A JSON document that keeps what a general one loses: the text of each number, and repeated keys.
#pragma once

#include <cstdint>
#include <deque>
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
  std::string texts;
};

/// A view of one value of a tree, which is also an iterator over the values of its list.
class Json {
 public:
  explicit Json(const JsonTree& tree, std::size_t index = 0) : tree_(&tree), index_(index) {}

  [[nodiscard]] JsonKind kind() const { return node().kind; }
  [[nodiscard]] bool is_list() const { return kind() == JsonKind::list; }
  [[nodiscard]] bool is_object() const { return kind() == JsonKind::object; }
  [[nodiscard]] bool has_children() const { return is_list() || is_object(); }
  [[nodiscard]] std::size_t size() const { return has_children() ? node().size : 0; }
  /// A number as written, a string's content, "true", "false" or "null".
  [[nodiscard]] std::string_view text() const {
    return has_children() ? "" : std::string_view(tree_->texts).substr(node().place, node().size);
  }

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

/// Parses the list or object that starts at `offset`, and moves the offset past it.
JsonTree parse_json(std::string_view text, std::size_t& offset);

}  // namespace splinecert
