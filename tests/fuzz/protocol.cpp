// Whatever an adapter writes, and whatever a saved request holds, is refused cleanly or read and judged.
#include <cstdint>
#include <cstdlib>
#include <stdexcept>

#include "certifier/protocol.hpp"
#include "judge/examiner.hpp"

namespace {

using splinecert::Operation;
using splinecert::Request;

class Parrot : public splinecert::Subject {
 public:
  explicit Parrot(std::string_view line) : line_(line) {}
  [[nodiscard]] splinecert::Capabilities capabilities() const override { return {}; }
  splinecert::Reply answer(const Request& request) override { return parse_reply(line_, request); }

 private:
  std::string_view line_;
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view line(reinterpret_cast<const char*>(data), size);
  try {
    splinecert::parse_hello(line);
  } catch (const std::invalid_argument&) {  // NOLINT(bugprone-empty-catch): a refusal is a good outcome
  }
  try {
    const Request request = splinecert::parse_request(line);
    if (to_json(splinecert::parse_request(to_json(request))) != to_json(request)) std::abort();
  } catch (const std::invalid_argument&) {  // NOLINT(bugprone-empty-catch)
  }
  const splinecert::SplineData spline{{1}, {{0, 0, 1, 1}}, 1, {1, 2}};
  Parrot parrot(line);
  splinecert::Examiner examiner(parrot, {});
  examiner.examine({.spline = spline, .derivative = {0}, .points = {0.5, 1}});
  examiner.examine({.operation = Operation::insert_knot, .spline = spline, .knots = {0.5}});
  return 0;
}
