#include "text/json_tree.hpp"

#include <nlohmann/json.hpp>
#include <streambuf>
#include <vector>

#include "text/ascii.hpp"
#include "text/printable.hpp"
#include "text/refuse.hpp"

namespace splinecert {
namespace {

/// Lets the parser read from memory and tells how far it got.
class Window : public std::streambuf {
 public:
  Window(std::string_view text, std::size_t offset) {
    char* start = const_cast<char*>(text.data());
    setg(start, start + offset, start + text.size());
  }
  [[nodiscard]] std::string_view read() const { return {eback(), gptr()}; }
  [[nodiscard]] std::string_view unread() const { return {gptr(), egptr()}; }
};

/// Receives the events of nlohmann's parser.
class TreeBuilder {
 public:
  explicit TreeBuilder(const Window& window) : window_(&window) {}

  bool null() { return leaf(JsonKind::null, "null"); }
  bool boolean(bool value) { return leaf(JsonKind::boolean, value ? "true" : "false"); }
  /// Only a number with a minus sign comes here, so 0 was -0.
  bool number_integer(std::int64_t n) {
    return n == 0 ? number(-0.0, "-0") : number(static_cast<double>(n), std::to_string(n));
  }
  bool number_unsigned(std::uint64_t n) { return number(static_cast<double>(n), std::to_string(n)); }
  bool number_float(double value, std::string text) {
    std::replace(text.begin(), text.end(), ',', '.');  // the parser puts in the locale's decimal mark
    return number(value, text);
  }
  bool string(const std::string& text) { return leaf(JsonKind::string, text); }
  bool binary(const nlohmann::json::binary_t& /*bytes*/) { return false; }
  bool key(const std::string& text) {
    open_.back().key = text;
    return leaf(JsonKind::string, text);
  }
  bool start_object(std::size_t /*size*/) { return open(JsonKind::object); }
  bool start_array(std::size_t /*size*/) { return open(JsonKind::list); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool parse_error(std::size_t /*position*/, const std::string& token,
                   const nlohmann::json::exception& error) {
    constexpr int number_overflow = 406;
    if (error.id == number_overflow) {
      refuse("{}: {} is too large to be a finite double; the limit is 1.8e308", place(), quote(token));
    }
    const char last = window_->read().empty() ? ' ' : window_->read().back();
    const std::string_view next = window_->unread();
    if ((last == 'N' && next.starts_with("aN")) || (last == 'I' && next.starts_with("nf"))) {
      refuse("{}: {}; numbers must be finite", place(), last == 'N' ? "NaN" : "Infinity");
    }
    std::string_view cause = error.what();
    cause.remove_prefix(std::min(cause.size(), cause.find(" - ") + 3));
    refuse("{}: this is not valid JSON: {}{}", place(), printable(cause.substr(0, cause.find("; last read"))),
           mend(last));
  }

  JsonTree tree;

 private:
  struct Open {
    std::size_t node;
    std::string key{};
  };

  [[nodiscard]] std::string_view mend(char last) const {
    const std::string_view read = window_->read();
    if (contains("]}", last) && trimmed(read.substr(0, read.size() - 1)).ends_with(',')) {
      return "; remove the comma after the last item";
    }
    if (read.ends_with("np") || (last == 'a' && window_->unread().starts_with("rray"))) {
      return "; this is how Python prints NumPy's types, so write the file with json.dump and .tolist()";
    }
    if (last == '\'') return "; JSON needs double quotation marks";
    if (contains("/xdD", last))
      return R"(; put a number such as "1/3", "0x1p-3" or "1D0" in quotation marks)";
    return window_->unread().empty() ? "; the file may be cut short" : "";
  }

  /// "line 3, column 7, at knots[2]".
  [[nodiscard]] std::string place() const {
    const std::string_view read = window_->read();
    std::string path;
    for (const Open& open : open_) {
      const JsonTree::Node& node = tree.nodes[open.node];
      if (node.kind == JsonKind::list) {
        path += fmt::format("[{}]", node.size - (&open == &open_.back() ? 0 : 1));
      } else if (!open.key.empty()) {
        path += (path.empty() ? "" : ".") + open.key;
      }
    }
    constexpr std::size_t longest_path = 80;
    return fmt::format("line {}, column {}{}", std::count(read.begin(), read.end(), '\n') + 1,
                       read.size() - (read.rfind('\n') + 1),
                       path.empty() || path.size() > longest_path ? "" : ", at " + printable(path));
  }

  void add(JsonKind kind, std::size_t size, std::size_t start) {
    if (tree.nodes.size() >= 2 * most_numbers) {
      refuse("the file has more numbers than the limit of {}", most_numbers);
    }
    if (!open_.empty()) ++tree.nodes[open_.back().node].size;
    tree.nodes.push_back({kind, static_cast<std::uint32_t>(size), static_cast<std::uint32_t>(start)});
  }

  bool leaf(JsonKind kind, std::string_view text) {
    add(kind, text.size(), tree.texts.size());
    tree.texts += text;
    return true;
  }

  bool number(double value, std::string_view text) {
    leaf(JsonKind::number, text);
    tree.texts.append(reinterpret_cast<const char*>(&value), sizeof value);
    return true;
  }

  bool open(JsonKind kind) {
    if (open_.size() == deepest_nesting) {
      refuse("{}: the nesting is deeper than the limit of {}", place(), deepest_nesting);
    }
    add(kind, 0, 0);
    open_.push_back({tree.nodes.size() - 1});
    return true;
  }

  bool close() {
    tree.nodes[open_.back().node].place = static_cast<std::uint32_t>(tree.nodes.size());
    open_.pop_back();
    return true;
  }

  const Window* window_;
  std::vector<Open> open_;
};

JsonTree parse_tree(std::string_view text, std::size_t& offset, bool whole, bool comments) {
  // The library would stop there as at the end of the text.
  if (whole && contains(text, '\0')) refuse("this is not valid JSON: it has a zero byte");
  Window window(text, offset);
  std::istream stream(&window);
  TreeBuilder builder(window);
  nlohmann::json::sax_parse(stream, &builder, nlohmann::json::input_format_t::json, /*strict=*/whole,
                            /*ignore_comments=*/comments);
  offset = window.read().size();
  return std::move(builder.tree);
}

}  // namespace

std::string Json::dump() const {
  if (!has_children()) return is_string() ? json_string(text()) : std::string(text());
  std::string json(1, is_list() ? '[' : '{');
  std::size_t count = 0;
  for (const Json child : *this) {
    if (count > 0) json += is_object() && count % 2 == 1 ? ':' : ',';
    json += child.dump();
    ++count;
  }
  return json + (is_list() ? ']' : '}');
}

JsonTree parse_json(std::string_view text) {
  std::size_t offset = 0;
  return parse_tree(text, offset, true, false);
}

JsonTree parse_commented_json(std::string_view text) {
  std::size_t offset = 0;
  return parse_tree(text, offset, true, true);
}

JsonTree parse_json(std::string_view text, std::size_t& offset) {
  return parse_tree(text, offset, false, true);
}

std::string json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace splinecert
