#include "causes/features.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "certifier/requests.hpp"

namespace splinecert {
namespace {

constexpr int most_names = 24;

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
  for (const Trait& trait : all_traits()) {
    const auto add = [&](double bits, const std::string& start, const std::vector<std::string>& ends = {""}) {
      chains.push_back({{}, trait.basic ? bits : 1.5 * bits});
      for (const std::string& end : ends) chains.back().rungs.push_back(Term::parse(start + end));
    };
    const std::string name(trait.name);
    if (trait.kind == Trait::Kind::flag) {
      add(8, name);
      if (trait.level != Trait::Level::history) add(14, "!" + name);
    } else if (trait.kind == Trait::Kind::operation) {
      for (const Operation each : all_operations()) add(8, fmt::format("{}={}", name, to_string(each)));
    } else if (trait.kind == Trait::Kind::name) {
      for (int place = 0; place < most_names; ++place) {
        add(place == 0 ? 14 : 8, name + "=usual");
        chains.back().rungs[0].value = place;
      }
    } else if (trait.kind == Trait::Kind::position) {
      add(10, name + "=0");
      add(12, name, {">=0", ">0"});
      add(12, name, {"<=0", "<0"});
    } else if (trait.kind == Trait::Kind::count || trait.kind == Trait::Kind::size) {
      const bool counts = trait.kind == Trait::Kind::count;
      for (int value = 0; counts && trait.basic && value < 16; ++value)
        add(value == 0 ? 7 : value == 1 ? 10 : 13, fmt::format("{}={}", name, value));
      // That a distance or a result is not tiny says only that a wrong value shows, so those must be unusual.
      // Nor does a fault end where the sizes become still more extreme.
      const int usual = trait.level == Trait::Level::result ? 6 : trait.level == Trait::Level::point ? 0 : -6;
      add(10, name + ">", counts ? count_bounds(0) : size_bounds(usual, 300));
      std::vector<std::string> falling =
          counts ? count_bounds(1) : size_bounds(-300, usual == 0 ? -2 : -usual);
      std::ranges::reverse(falling);
      add(counts ? 14 : 10, name + "<", falling);
    }  // the tier sums up other traits, and so explains nothing
  }
  if (chains.size() > Features().size()) throw std::logic_error("there are more chains than features");
  return chains;
}

/// The term that is so many rungs up; nothing for a name that the subject does not have.
std::optional<Term> term_at(const TermChain& chain, std::size_t rung, const Names& names) {
  Term term = chain.rungs[rung - 1];
  if (chain.trait().kind != Trait::Kind::name) return term;
  if (term.value >= static_cast<double>(names.size())) return std::nullopt;
  term.name = names[static_cast<std::size_t>(term.value)];
  term.value = routine_code(term.name);
  return term;
}

}  // namespace

double TermChain::bits(std::uint8_t rung) const {
  const double bound = rungs[rung - 1].value;  // one of ordinary size seldom is what matters
  return trait().kind == Trait::Kind::size && bound > 5e-3 && bound < 500 ? 2 * cost : cost;
}

Names names_of(const Capabilities& subject) {
  Names names;
  for (const auto& [operation, routines] : subject.routines) {
    if (names.empty()) names.emplace_back("usual");
    for (const std::string& name : routines) {
      if (std::ranges::count(names, name) == 0) names.push_back(name);
    }
  }
  return names;
}

const std::vector<TermChain>& all_chains() {
  static const std::vector<TermChain> chains = make_chains();
  return chains;
}

void climb(const Facts& facts, Trait::Level from, const Names& names, Features& features) {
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
    if (from < Trait::Level::point && chains[i].trait().kind == Trait::Kind::name) {
      const std::optional<Term> term = term_at(chains[i], 1, names);
      features[i] = term && holds(*term) ? 1 : 0;
      continue;
    }
    features[i] = static_cast<std::uint8_t>(std::ranges::partition_point(rungs, holds) - rungs.begin());
  }
}

std::vector<std::size_t> terms_of(const Features& box) {
  std::vector<std::size_t> chains;
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (box[i] > 0) chains.push_back(i);
  }
  return chains;
}

Condition to_condition(const Features& box, const Names& names) {
  std::vector<Term> terms;
  Condition condition;
  for (const std::size_t i : terms_of(box)) {
    const Term term = term_at(all_chains()[i], box[i], names).value_or(all_chains()[i].rungs[0]);
    if (std::ranges::any_of(terms, [&](const Term& earlier) { return earlier.implies(term); })) continue;
    terms.push_back(term);
    condition.push_back(term.text());
  }
  return condition;
}

Features to_features(const Condition& condition, const Names& names) {
  Features features{};
  const Predicate given(condition);
  for (const Term& term : given.terms) {
    for (std::size_t i = 0; i < all_chains().size(); ++i) {
      const TermChain& chain = all_chains()[i];
      for (; chain.rungs[0].trait == term.trait && features[i] < chain.rungs.size(); ++features[i]) {
        const std::optional<Term> next = term_at(chain, features[i] + 1, names);
        if (!next || !term.implies(*next)) break;
      }
    }
  }
  return features;
}

}  // namespace splinecert
