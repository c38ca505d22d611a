// Reading what an adapter writes. docs/protocol.md describes it.
#pragma once

#include <string_view>

#include <splinecert/properties/subject.hpp>

namespace splinecert {

inline constexpr std::string_view hello_request = R"({"op":"hello","protocol":1})";

struct Hello {
  Capabilities capabilities;
  bool reproduces = false;  ///< it answers the request `reproduce`
};

/// Throws std::invalid_argument, naming the field.
Hello parse_hello(std::string_view line);

/// The reply to `reproduce`; empty if it is none.
Snippet parse_snippet(std::string_view line);

/// A line that is no answer to the request gives a reply with a mishap.
Reply parse_reply(std::string_view line, const Request& request);

/// Whether the line is meant as a result, whatever its shape. If not, the result may be still to come.
bool is_meant_as_result(std::string_view line);

/// The start of a line, quoted, for a message.
std::string excerpt(std::string_view line);

}  // namespace splinecert
