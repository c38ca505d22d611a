// NumPy's .npy: a magic string, a version, the length of the header, a Python dictionary, and the numbers.
#include <bit>
#include <charconv>
#include <cstring>
#include <utility>

#include <splinecert/formats/printable.hpp>
#include <splinecert/formats/refuse.hpp>

#include "tables.hpp"
#include "text/ascii.hpp"

namespace splinecert::formats {
namespace {

struct ElementType {
  char kind = 'f';
  std::size_t bytes = 8;
  bool big_endian = false;

  [[nodiscard]] std::uint64_t bits_at(const char* data) const {
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < bytes; ++i) {
      bits = bits << 8 | static_cast<unsigned char>(data[big_endian ? i : bytes - 1 - i]);
    }
    return bits;
  }

  [[nodiscard]] double value_at(const char* data) const {
    const std::uint64_t bits = bits_at(data);
    if (kind == 'u') return static_cast<double>(bits);
    const std::size_t spare = 64 - 8 * bytes;
    if (kind == 'i') return static_cast<double>(static_cast<std::int64_t>(bits << spare) >> spare);
    return bytes == 8 ? std::bit_cast<double>(bits) : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  }
};

[[noreturn]] void refuse_header() {
  refuse("the header of this .npy file is damaged or cut short; save the array again");
}

std::string read_header(Input& input, std::uint64_t& data_offset) {
  constexpr std::size_t magic_and_version = 8;
  constexpr std::size_t longest_header = 1 << 16;
  std::string start;
  if (input.append_to(start, magic_and_version) != magic_and_version) refuse_header();
  const int version = static_cast<unsigned char>(start[6]);
  if (version < 1 || version > 3) refuse("version {} of .npy is unknown; 1 to 3 are read", version);
  const ElementType length_type{'u', version == 1 ? 2U : 4U};
  if (input.append_to(start, length_type.bytes) != length_type.bytes) refuse_header();
  const std::uint64_t length = length_type.bits_at(&start[magic_and_version]);
  std::string header;
  if (length > longest_header || input.append_to(header, length) != length) refuse_header();
  data_offset = start.size() + length;
  std::replace(header.begin(), header.end(), '"', '\'');
  std::erase_if(header, is_blank);
  return header;
}

/// The header from this key's value on.
std::string_view header_value(std::string_view header, std::string_view key) {
  const std::size_t place = header.find(key);
  if (place == std::string_view::npos || header.rfind(key) != place) refuse_header();
  return header.substr(place + key.size());
}

ElementType read_element_type(std::string_view header) {
  const std::string_view text = header_value(header, "'descr':");
  if (text.size() >= 5 && text[0] == '\'' && text[4] == '\'' && contains("<>|", text[1]) &&
      contains("fiu", text[2]) && contains(text[2] == 'f' ? "48" : "1248", text[3])) {
    return {text[2], static_cast<std::size_t>(text[3] - '0'), text[1] == '>'};
  }
  refuse("the array's type is {}; convert it to float64, float32 or integers",
         quote(text.substr(0, text.find(','))));
}

std::vector<std::uint64_t> read_array_shape(std::string_view header) {
  std::string_view text = header_value(header, "'shape':");
  if (!consume(text, "(")) refuse_header();
  std::vector<std::uint64_t> shape;
  while (!consume(text, ")")) {
    const std::string_view figures = consume_while(text, is_digit);
    if (std::from_chars(figures.data(), figures.data() + figures.size(), shape.emplace_back()).ec !=
        std::errc()) {
      refuse_header();
    }
    consume(text, "L");  // from Python 2
    consume(text, ",");
  }
  return shape;
}

class NpyTable final : public TableReader {
 public:
  NpyTable(Input input, std::string name, const TableOptions& options)
      : input_(std::move(input)), name_(std::move(name)), columns_(options.columns) {
    const std::string header = read_header(input_, data_offset_);
    type_ = read_element_type(header);
    const std::vector<std::uint64_t> shape = read_array_shape(header);
    if (shape.size() > 2) refuse("the array has {} dimensions; reshape it to rows and columns", shape.size());
    rows_ = shape.empty() ? 1 : shape[0];
    if (rows_ == 0) refuse("the array has no rows");
    const std::uint64_t columns = shape.size() == 2 ? shape[1] : 1;
    if (columns != columns_) {
      refuse("the array has {}, but needs {}{}", counted(columns, "column"), wanted_columns(options),
             rows_ == columns_ && shape.size() == 2 ? "; transpose it" : "");
    }
    constexpr std::uint64_t most_bytes = std::uint64_t{1} << 60;
    if (rows_ > most_bytes / type_.bytes / columns_) refuse_header();
    const std::string_view order = header_value(header, "'fortran_order':");
    if (!order.starts_with("True") && !order.starts_with("False")) refuse_header();
    by_column_ = order.starts_with("True") && columns_ > 1;
    if (by_column_ && !input_.seek(data_offset_)) {
      refuse("an array in Fortran order cannot be read from a pipe; name the file, or save it in C order");
    }
  }

  bool read(TableBlock& block, std::size_t most_rows) override {
    const std::size_t count = std::min<std::uint64_t>(most_rows, rows_ - done_);
    within(name_, [&] { fetch(count); });
    block.values.resize(count * columns_);
    block.rows.resize(count);
    block.texts.clear();
    for (std::size_t r = 0; r < count; ++r) {
      block.rows[r] = ++done_;
      for (std::size_t c = 0; c < columns_; ++c) {
        const std::size_t element = by_column_ ? c * count + r : r * columns_ + c;
        block.values[r * columns_ + c] = type_.value_at(&bytes_[element * type_.bytes]);
      }
    }
    return count > 0;
  }

  [[nodiscard]] std::string place(std::uint64_t row) const override {
    return fmt::format("{}, row {}", name_, row);
  }

  [[nodiscard]] int significand_bits() const override {
    return type_.kind != 'f' ? 0 : type_.bytes == 4 ? 24 : 53;
  }

 private:
  void fetch(std::size_t count) {
    bytes_.clear();
    if (count == 0) {
      if (input_.append_to(bytes_, 1) > 0) refuse("more bytes follow the array; save one array to a file");
      return;
    }
    const std::size_t runs = by_column_ ? columns_ : 1;
    const std::size_t length = count * type_.bytes * (columns_ / runs);
    for (std::size_t c = 0; c < runs; ++c) {
      const bool placed = !by_column_ || input_.seek(data_offset_ + (c * rows_ + done_) * type_.bytes);
      if (!placed || input_.append_to(bytes_, length) != length) {
        refuse("the file is cut short: its header promises {}", counted(rows_, "row"));
      }
    }
  }

  Input input_;
  std::string name_;
  std::size_t columns_;
  ElementType type_;
  bool by_column_ = false;
  std::uint64_t data_offset_ = 0;
  std::uint64_t rows_ = 0;
  std::uint64_t done_ = 0;
  std::string bytes_;
};

}  // namespace

std::unique_ptr<TableReader> open_npy_table(Input input, const std::string& name,
                                            const TableOptions& options) {
  return std::make_unique<NpyTable>(std::move(input), name, options);
}

}  // namespace splinecert::formats
