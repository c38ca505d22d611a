#include "json_parts.hpp"

#include <cmath>
#include <limits>

namespace splinecert::reports {

JsonText ratio_json(double ratio) {
  return std::isfinite(ratio) ? ratio : std::numeric_limits<double>::max();
}

double read_ratio(const Json& field) {
  const double ratio = field.number();
  if (!(ratio >= 0)) field.refuse("a number, 0 or more");
  return ratio == std::numeric_limits<double>::max() ? std::numeric_limits<double>::infinity() : ratio;
}

JsonText grades_json(const std::map<std::string, Grade>& grades) {
  return JsonText::map(grades, Layout::block, [](Grade grade) { return to_string(grade); });
}

// In a file, unlike a hello, a limit of null is no limit.
Capabilities read_subject(const Json& root) {
  const Json declared = root["capabilities"];
  Capabilities subject{.name = root["subject"].string(),
                       .version = root["subject_version"].string(),
                       .max_degree = Capabilities::unlimited,
                       .max_variables = Capabilities::unlimited};
  read_capabilities(declared, subject, &Json::integer);
  if (const Json operations = declared["operations"]; !subject.unknown.empty())
    operations.refuse("a list of the protocol's operations");
  if (subject.domain && !((*subject.domain)[0] < (*subject.domain)[1]))
    declared["domain"].refuse("a lower end and a higher one");
  declared.read_if_given("unknown", subject.unknown, &Json::strings);
  return subject;
}

}  // namespace splinecert::reports
