#include "causes/features.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "certifier/requests.hpp"

namespace splinecert {
namespace {

/// The places at which code tends to change its ways: all small counts, and either side of round ones.
std::vector<std::string> count_bounds(int offset) {
  std::vector<int> bounds;
  for (int count = 0; count <= 33; ++count) bounds.push_back(count);
  for (int power = 64; power <= 1 << 17; power *= 2)
    bounds.insert(bounds.end(), {power * 3 / 4, power - 1, power});
  for (const int round : {40, 50, 100, 200, 500, 1000, 10000})
    bounds.insert(bounds.end(), {round - 1, round});
  std::ranges::sort(bounds);
  std::vector<std::string> texts;
  for (const int bound : bounds) texts.push_back(fmt::format("{}", bound + offset));
  return texts;
}

std::vector<std::string> size_bounds(int least, int most) {
  std::vector<std::string> texts;
  for (int exponent = least; exponent <= most; exponent += exponent < -40 || exponent >= 40 ? 10 : 1)
    texts.push_back(fmt::format("1e{}", exponent));
  return texts;
}

std::vector<TermChain> make_chains() {
  std::vector<TermChain> chains;
  const auto add = [&](bool basic, const std::string& start, const std::vector<std::string>& ends = {""}) {
    chains.push_back({{}, basic});
    for (const std::string& end : ends) chains.back().rungs.push_back(Term::parse(start + end));
  };
  for (const Trait& trait : all_traits()) {
    const std::string name(trait.name);
    if (trait.kind == Trait::Kind::name) continue;
    if (trait.kind == Trait::Kind::tier) continue;  // it sums up other traits, and so explains nothing
    if (trait.kind == Trait::Kind::flag) {
      add(trait.basic, name);
      if (trait.level != Trait::Level::history) add(trait.basic, "!" + name);
    } else if (trait.kind == Trait::Kind::operation) {
      for (const Operation each : all_operations()) add(true, fmt::format("op={}", to_string(each)));
    } else if (trait.kind == Trait::Kind::position) {
      add(trait.basic, name + "=0");
      add(trait.basic, name, {">=0", ">0"});
      add(trait.basic, name, {"<=0", "<0"});
    } else if (name == "spans") {  // knot-count tells of many
      add(trait.basic, name + ">", {"1", "2"});
      add(trait.basic, name + "<", {"3", "2"});
    } else {
      const bool counts = trait.kind == Trait::Kind::count;
      const bool few = name == "degree" || name == "order" || name == "variables" || name == "components";
      for (int value = 0; few && value <= (name == "degree" ? 20 : 8); ++value)
        add(true, fmt::format("{}={}", name, value));
      // That a distance or a result is not tiny says only that a wrong value shows, so those must be unusual.
      // Nor does a fault end where the sizes become still more extreme.
      const int usual = trait.level == Trait::Level::result ? 6 : trait.level == Trait::Level::point ? 0 : -6;
      add(trait.basic, name + ">", counts ? count_bounds(0) : size_bounds(usual, 300));
      std::vector<std::string> falling =
          counts ? count_bounds(1) : size_bounds(-300, usual == 0 ? -2 : -usual);
      std::ranges::reverse(falling);
      add(trait.basic, name + "<", falling);
    }
  }
  if (chains.size() > Features().size()) throw std::logic_error("there are more chains than features");
  return chains;
}

}  // namespace

const std::vector<TermChain>& all_chains() {
  static const std::vector<TermChain> chains = make_chains();
  return chains;
}

void climb(const Facts& facts, Trait::Level from, Features& features) {
  const std::vector<TermChain>& chains = all_chains();
  static const auto from_level = [&] {
    std::array<std::vector<std::size_t>, static_cast<std::size_t>(Trait::Level::history) + 1> lists;
    for (std::size_t i = 0; i < chains.size(); ++i) {
      for (std::size_t level = 0; level <= static_cast<std::size_t>(chains[i].trait().level); ++level)
        lists[level].push_back(i);
    }
    return lists;
  }();
  for (const std::size_t i : from_level[static_cast<std::size_t>(from)]) {
    const std::vector<Term>& rungs = chains[i].rungs;
    const auto holds = [&](const Term& term) { return term.holds(facts[term.trait]); };
    features[i] = static_cast<std::uint8_t>(std::ranges::partition_point(rungs, holds) - rungs.begin());
  }
}

Condition to_condition(const Features& box) {
  std::vector<Term> terms;
  for (std::size_t i = 0; i < all_chains().size(); ++i) {
    if (box[i] == 0) continue;
    const Term& term = all_chains()[i].rungs[box[i] - 1];
    if (std::ranges::none_of(terms, [&](const Term& earlier) { return earlier.implies(term); }))
      terms.push_back(term);
  }
  Condition condition;
  for (const Term& term : terms) condition.push_back(term.text());
  return condition;
}

}  // namespace splinecert
