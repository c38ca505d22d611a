#include "foreign.hpp"

#include <array>
#include <string>

#include <splinecert/formats/refuse.hpp>

#include "text/ascii.hpp"

namespace splinecert::formats {
namespace {

struct Foreign {
  std::string_view start;
  std::string_view name;
  std::string_view mend;
  std::string_view also{};  ///< must stand somewhere in what is looked at
};

constexpr std::string_view from_cad = "export it as STEP or IGES";
constexpr std::string_view from_dxf =
    "export it as STEP or IGES, or write the degree, knots, control points and weights of each SPLINE "
    "entity as JSON, with ezdxf";
constexpr std::string_view from_arrays =
    R"(load it, and write a spline as JSON, {"t": t.tolist(), "c": c.tolist(), "k": int(k)}, or a table as )"
    "text or .npy";
constexpr std::string_view as_csv = "save the table as CSV";

/// The first that fits is taken.
constexpr auto binary_formats = std::to_array<Foreign>({
    {"PK\x03\x04", "a NumPy .npz, which is a zip archive", from_arrays, ".npy"},
    {"PK\x03\x04", "a zip archive, such as .xlsx or .npz", "unpack it, or save the data as text or .npy"},
    {"\x1f\x8b", "compressed with gzip", "unpack it first"},
    {"\x93NUMPY", "a NumPy array, which can be a table but not a spline", from_arrays},
    {"\x80\x04\x95", "a Python pickle", from_arrays},
    {"\x80\x05\x95", "a Python pickle", from_arrays},
    {"\x89HDF", "an HDF5 file", from_arrays},
    {"MATLAB ", "a MATLAB .mat file",
     "write a spline sp as JSON, with jsonencode(struct('degree', sp.order - 1, 'knots', sp.knots, "
     "'coefficients', sp.coefs')), or a table as CSV",
     "MAT-file"},
    {"3D Geometry File Format", "a Rhino .3dm file", from_cad},
    {"AutoCAD Binary DXF", "a DXF file", from_dxf},
    {"\xd0\xcf\x11\xe0", "an Office file, such as .xls", as_csv},
    {"PAR1\x15", "a Parquet file", as_csv},
});

/// These go by the text with each run of blanks made one space.
constexpr auto text_formats = std::to_array<Foreign>({
    {"<", "G+Smo XML",
     R"(convert it with splinepy: io.iges.export("out.iges", io.gismo.load(FILE)[0].patches))", "<Geometry "},
    {"<", "XML", "write the spline as JSON, STEP or IGES"},
    {"0 SECTION", "a DXF file", from_dxf},
    {"999 ", "a DXF file", from_dxf, " 0 SECTION"},
});

template <class Formats>
void refuse_if_among(const Formats& formats, std::string_view bytes) {
  for (const Foreign& format : formats) {
    if (!bytes.starts_with(format.start) || bytes.find(format.also) == std::string_view::npos) continue;
    refuse("this is {}; {}", format.name, format.mend);
  }
}

/// A GoTools object opens with its class, such as 100 for a curve, and the version 1 0.
bool is_go_tools(std::string_view text) {
  return consume_while(text, is_digit).size() == 3 && text.starts_with(" 1 0 ");
}

}  // namespace

void refuse_foreign_bytes(std::string_view head) {
  refuse_if_among(binary_formats, head);
}

void refuse_foreign_text(std::string_view text) {
  constexpr std::size_t looked_at = 1 << 16;
  std::string words;
  for (const char c : trimmed(text).substr(0, looked_at)) {
    if (!is_blank(c) || !words.ends_with(' ')) words += is_blank(c) ? ' ' : c;
  }
  refuse_if_among(text_formats, words);
  if (is_go_tools(words)) {
    refuse(
        "this is a GoTools .g2 file; read it with splipy.io.G2, and write the degree, knots, control points "
        "and weights as JSON");
  }
}

}  // namespace splinecert::formats
