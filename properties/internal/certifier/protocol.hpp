// The messages of the protocol, which docs/protocol.md describes, and a subject that speaks it.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include <splinecert/properties/subject.hpp>

#include "certifier/format.hpp"
#include "text/json_text.hpp"
#include "text/json_tree.hpp"

namespace splinecert {

// The parts that files hold too. The readers throw std::invalid_argument, naming the field.

/// In a wide format the numbers are strings, by number_text().
JsonText spline_json(const SplineData& spline, WholeNumbers style, Precision precision = Precision::float64);
JsonText numbers_json(std::span<const double> numbers, WholeNumbers style, Precision precision);
JsonText rows_json(std::span<const double> numbers, std::size_t width, WholeNumbers style,
                   Precision precision);
/// It need not be a valid spline.
SplineData read_spline(const Json& object);
/// The same with another reader of numbers, which is given the knots, the coefficients and the weights in
/// turn.
SplineData read_spline_with(const Json& object, const std::function<double(const Json&)>& read_number);
JsonText request_json(const Request& request);
Request read_request(const Json& object);
const char* side_name(Side side);
Side read_side(const Json& name);
Condition read_condition(const Json& terms);

JsonText routines_json(const std::map<Operation, std::vector<std::string>>& routines);
std::map<Operation, std::vector<std::string>> read_routines(const Json& object);

/// All that a subject declares but its name and version.
JsonText capabilities_json(const Capabilities& subject);
/// Changes what the object gives, and returns the keys that it looked for.
std::vector<std::string_view> read_capabilities(const Json& object, Capabilities& subject,
                                                int (Json::*read_limit)() const);

// Lines that a subject writes.

inline constexpr std::size_t longest_number = 200'000;
/// Of a decimal, a hexadecimal float or p/q; nothing for any other text. Throws std::invalid_argument past
/// the limits.
std::optional<double> nearest_double(std::string_view text);
/// Whether the text is the number that a double of a request stands for.
bool stands_for(double number, std::string_view text, Format format);

/// A JSON object, with the bare NaN and Infinity that Python writes. Nothing if the line is no such.
std::optional<JsonTree> parse_object(std::string_view line);

struct Hello {
  Capabilities capabilities;
  bool reproduces = false;  ///< it answers the request `reproduce`
};

/// Throws std::invalid_argument, naming the field.
Hello parse_hello(std::string_view line);

/// A line that is no answer to the request gives a reply with a mishap.
Reply parse_reply(std::string_view line, const Request& request);

/// Whether the line is meant as a result, whatever its shape. If not, the result may be still to come.
bool is_meant_as_result(std::string_view line);

/// The start of a line, quoted, for a message.
std::string excerpt(std::string_view line);

/// The way to one instance of a subject.
class Channel {
 public:
  using Seconds = std::chrono::duration<double>;

  struct Answer {
    std::string text;  ///< the line or, with a mishap, what happened
    std::optional<Mishap> mishap;
  };

  Channel() = default;
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  virtual ~Channel() = default;

  /// Writes a line and reads one, of at most `longest` bytes. After a mishap the channel is of no more use.
  virtual Answer exchange(std::string_view line, Seconds timeout, std::size_t longest) = 0;
  /// The end of what the subject wrote to standard error since the last exchange began.
  virtual std::string standard_error() { return {}; }
  /// Spares the destructor's wait for an orderly exit.
  virtual void abandon() {}
};

/// Thrown by a channel, it ends the whole run, as Ctrl-C must.
struct Interruption {};

/// `name` stands in the message if there is no hello. A channel is opened anew after any mishap but a
/// refusal.
SubjectFactory protocol_subject(std::string name, std::function<std::unique_ptr<Channel>()> open,
                                Channel::Seconds timeout);

/// After a first hang a subject is given less time. This gives its next request the whole timeout again.
void allow_whole_timeout(Subject& subject);

}  // namespace splinecert
