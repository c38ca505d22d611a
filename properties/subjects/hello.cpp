// What a subject declares, in its hello and in the files that record it.
#include <fmt/format.h>

#include <algorithm>

#include "certifier/protocol.hpp"
#include "certifier/requests.hpp"
#include "text/refuse.hpp"

namespace splinecert {
namespace {

using C = Capabilities;

constexpr auto limits =
    std::to_array<std::pair<std::string_view, int C::*>>({{"min_degree", &C::min_degree},
                                                          {"max_degree", &C::max_degree},
                                                          {"min_variables", &C::min_variables},
                                                          {"max_variables", &C::max_variables},
                                                          {"min_components", &C::min_components},
                                                          {"max_components", &C::max_components},
                                                          {"max_derivative", &C::max_derivative}});

constexpr auto flags =
    std::to_array<std::pair<std::string_view, bool C::*>>({{"above_degree", &C::above_degree},
                                                           {"unclamped", &C::unclamped},
                                                           {"jumps", &C::jumps},
                                                           {"degenerate", &C::degenerate},
                                                           {"rational", &C::rational},
                                                           {"batch_independent", &C::batch_independent}});

std::array<double, 2> read_domain(const Json& list) {
  const std::vector<double> ends = list.numbers();
  if (ends.size() != 2) list.refuse("a list of its two ends");
  return {ends[0], ends[1]};
}

std::vector<Condition> read_excludes(const Json& list) {
  for (const Json condition : list.list()) {
    if (!condition.is_list()) list.refuse(R"(a list of lists of terms, such as [["weights", "degree>5"]])");
  }
  return list.list_of(read_condition);
}

}  // namespace

// Those of an operation that this version does not know are passed over, as that is.
std::map<Operation, std::vector<std::string>> read_routines(const Json& object) {
  std::map<Operation, std::vector<std::string>> routines;
  for (const auto& [name, list] : object.members()) {
    if (const std::optional<Operation> operation = find_operation(name))
      routines[*operation] = list.strings();
  }
  return routines;
}

Condition read_condition(const Json& terms) {
  Condition condition = terms.strings();
  terms.read_with(check_condition, condition);
  return condition;
}

JsonText routines_json(const std::map<Operation, std::vector<std::string>>& routines) {
  std::vector<JsonMember> members;
  for (const auto& [operation, names] : routines) members.push_back({to_string(operation), names});
  return JsonText::object(members);
}

JsonText capabilities_json(const Capabilities& subject) {
  std::vector<JsonMember> members{
      {"operations",
       JsonText::list(subject.operations, Layout::line, [](Operation each) { return to_string(each); })}};
  for (const auto& [name, limit] : limits)
    members.push_back({name, subject.*limit == C::unlimited ? JsonText() : subject.*limit});
  for (const auto& [name, flag] : flags) members.push_back({name, subject.*flag});
  members.insert(members.end(), {{"side", side_name(subject.side)},
                                 {"precision", to_string(subject.precision)},
                                 {"excludes", subject.excludes},
                                 {"knots", to_string(subject.knots)},
                                 {"domain", subject.domain ? JsonText::list(*subject.domain) : JsonText()},
                                 {"outside", subject.outside ? to_string(*subject.outside) : JsonText()},
                                 {"protocol", subject.protocol},
                                 {"unknown", subject.unknown}});
  if (subject.periodic) members.push_back({"periodic", true});
  if (!subject.routines.empty()) members.push_back({"routines", routines_json(subject.routines)});
  return JsonText::object(members, Layout::block);
}

std::vector<std::string_view> read_capabilities(const Json& object, Capabilities& subject,
                                                int (Json::*read_limit)() const) {
  std::vector<std::string_view> keys;
  const auto read = [&](std::string_view key, auto& target, auto reader) {
    keys.push_back(key);
    object.read_if_given(key, target, reader);
  };
  read("operations", subject.operations, [&](const Json& list) {
    std::vector<Operation> operations;
    for (const std::string& name : list.strings()) {
      if (const std::optional<Operation> operation = find_operation(name)) {
        operations.push_back(*operation);
      } else {
        subject.unknown.push_back("the operation " + excerpt(name));
      }
    }
    return operations;
  });
  for (const auto& [name, limit] : limits) read(name, subject.*limit, read_limit);
  for (const auto& [name, flag] : flags) read(name, subject.*flag, &Json::flag);
  read("side", subject.side, read_side);
  read("precision", subject.precision, [](const Json& name) {
    return name.read_with(parse_precision, name.is_number() ? name.dump() : name.string());
  });
  read("periodic", subject.periodic, &Json::flag);
  read("excludes", subject.excludes, read_excludes);
  read("knots", subject.knots, by_name(parse_knots));
  read("domain", subject.domain, read_domain);
  read("outside", subject.outside, by_name(parse_outside));
  read("protocol", subject.protocol, &Json::whole);
  read("routines", subject.routines, read_routines);
  return keys;
}

Hello parse_hello(std::string_view line) {
  constexpr std::size_t longest_name = 200;
  const std::optional<JsonTree> tree = parse_object(line);
  if (!tree) refuse("it wrote {}, which is not a JSON object", excerpt(line));
  const Json object(*tree);
  if (object.find("error")) refuse("it answered {}", excerpt(line));
  Hello hello{{.name = object["name"].string().substr(0, longest_name)}};
  object.read_if_given("version", hello.capabilities.version, [](const Json& version) {
    return (version.is_number() ? version.dump() : version.string()).substr(0, longest_name);
  });
  object.read_if_given("reproduce", hello.reproduces, &Json::flag);
  std::vector<std::string_view> keys = read_capabilities(object, hello.capabilities, &Json::whole);
  keys.insert(keys.end(), {"name", "version", "reproduce", "error"});
  for (const auto& [key, value] : object.members()) {
    if (std::ranges::count(keys, key) == 0) hello.capabilities.unknown.push_back("the field " + excerpt(key));
  }
  return hello;
}

}  // namespace splinecert
