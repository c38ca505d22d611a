#include "traits/predicate.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "certifier/requests.hpp"
#include "text/ascii.hpp"
#include "text/json_tree.hpp"
#include "text/printable.hpp"
#include "text/refuse.hpp"

namespace splinecert {
namespace {

using Relation = Term::Relation;

/// Those of two characters first, so that "<=" is not read as "<".
constexpr std::array<std::pair<std::string_view, Relation>, 6> relation_signs{{{"<=", Relation::at_most},
                                                                               {">=", Relation::at_least},
                                                                               {"!=", Relation::is_not},
                                                                               {"<", Relation::less},
                                                                               {">", Relation::more},
                                                                               {"=", Relation::equal}}};

/// The place of the name among those of the items; or else an error that names the nearest.
std::size_t find_name(const auto& items, const auto& name_of, std::string_view name, std::string_view what) {
  constexpr std::size_t longest = 64;
  const auto distance = [&](const auto& item) {
    return edit_distance(name.substr(0, longest), name_of(item));
  };
  auto found =
      std::find_if(items.begin(), items.end(), [&](const auto& item) { return name_of(item) == name; });
  if (found != items.end()) return found - items.begin();
  found = std::min_element(items.begin(), items.end(),
                           [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
  refuse("there is no {} {}; the nearest is '{}'", what, quote(name), name_of(*found));
}

double parse_bound(std::string_view number, std::string_view term) {
  try {
    const JsonTree tree = parse_json(std::string(number.starts_with('.') ? "0" : "").append(number));
    if (Json(tree).is_number() && std::isfinite(Json(tree).number())) return Json(tree).number();
  } catch (const std::invalid_argument&) {  // NOLINT(bugprone-empty-catch): the message below is clearer
  }
  refuse("the term {} must compare with a number, as degree>5 or gap<1e-10 does", quote(term));
}

/// The same term with `at_most` or `at_least` for a strict comparison of counts.
Term closed(Term term) {
  const Trait::Kind kind = all_traits()[term.trait].kind;
  if (kind != Trait::Kind::count && kind != Trait::Kind::tier) return term;
  if (term.relation == Relation::less) return {term.trait, Relation::at_most, std::ceil(term.value) - 1};
  if (term.relation == Relation::more) return {term.trait, Relation::at_least, std::floor(term.value) + 1};
  return term;
}

}  // namespace

Term Term::parse(std::string_view text) {
  if (text.find_first_of(" \t,") != std::string_view::npos)
    refuse("the term {} has a space or a comma; write each term as one word, such as degree>5", quote(text));
  const bool negated = text.starts_with('!');
  std::string_view rest = text.substr(negated ? 1 : 0);
  const std::string_view name = rest.substr(0, rest.find_first_of("<>=!"));
  rest.remove_prefix(name.size());
  Term term{find_name(
                all_traits(), [](const Trait& each) { return each.name; }, name, "trait"),
            negated ? Relation::is_not : Relation::is};
  const Trait::Kind kind = all_traits()[term.trait].kind;
  if (kind == Trait::Kind::flag) {
    if (!rest.empty()) refuse("the term {0} compares a flag; write {1} or !{1}", quote(text), name);
    return term;
  }
  const auto sign = std::find_if(relation_signs.begin(), relation_signs.end(),
                                 [&](const auto& each) { return rest.starts_with(each.first); });
  if (negated || sign == relation_signs.end()) {
    refuse("the term {} must be a comparison without a '!', such as {}", quote(text),
           kind == Trait::Kind::operation ? "op=insert_knot"
           : kind == Trait::Kind::tier    ? "tier=everyday"
                                          : fmt::format("{}>5", name));
  }
  term.relation = sign->second;
  rest.remove_prefix(sign->first.size());
  if (kind == Trait::Kind::operation || kind == Trait::Kind::name) {
    if (term.relation != Relation::equal && term.relation != Relation::is_not)
      refuse("the term {} must have = or !=, as op=insert_knot has", quote(text));
    if (kind == Trait::Kind::name) return {term.trait, term.relation, routine_code(rest), std::string(rest)};
    term.value = static_cast<double>(
        find_name(all_operations(), [](Operation each) { return to_string(each); }, rest, "operation"));
    return term;
  }
  if (kind == Trait::Kind::tier) {
    term.value = static_cast<double>(parse_tier(rest));
    return term;
  }
  if (term.relation == Relation::is_not)
    refuse("the term {} has !=, which is only for op, routine and tier", quote(text));
  term.value = parse_bound(rest, text);
  return term;
}

std::string Term::text() const {
  const Trait& about = all_traits()[trait];
  if (about.kind == Trait::Kind::flag)
    return fmt::format("{}{}", relation == Relation::is ? "" : "!", about.name);
  const auto sign = std::find_if(relation_signs.begin(), relation_signs.end(),
                                 [&](const auto& each) { return each.second == relation; });
  if (about.kind == Trait::Kind::operation)
    return fmt::format("op{}{}", sign->first, to_string(static_cast<Operation>(value)));
  if (about.kind == Trait::Kind::name) return fmt::format("{}{}{}", about.name, sign->first, name);
  if (about.kind == Trait::Kind::tier)
    return fmt::format("tier{}{}", sign->first, to_string(static_cast<Tier>(value)));
  std::string number = fmt::format("{}", value);
  if (const std::string brief = fmt::format("{:g}", value);
      about.kind != Trait::Kind::count && parse_bound(brief, brief) == value)
    number = brief;
  for (const std::string_view padding : {"e+0", "e-0", "e+"}) {  // 1e-09 is 1e-9
    if (const std::size_t place = number.find(padding); place != std::string::npos)
      number.replace(place, padding.size(), padding[1] == '-' ? "e-" : "e");
  }
  return fmt::format("{}{}{}", about.name, sign->first, number);
}

bool Term::holds(const Range& range) const {
  switch (relation) {
    case Relation::is:
      return range.most > 0;
    case Relation::is_not:
      return all_traits()[trait].kind == Trait::Kind::flag ? range.most <= 0 : range.most != value;
    case Relation::less:
      return range.least < value;
    case Relation::at_most:
      return range.least <= value;
    case Relation::more:
      return range.most > value;
    case Relation::at_least:
      return range.most >= value;
    case Relation::equal:
      break;
  }
  Range wanted;
  wanted.add(value);
  return range.least == value || range.most == value || (range.small_wholes & wanted.small_wholes) != 0;
}

bool Term::implies(const Term& other) const {
  if (trait != other.trait) return false;
  const Term a = closed(*this);
  const Term b = closed(other);
  if (a.relation == b.relation && a.value == b.value) return true;
  if (a.relation == Relation::equal) return b.holds({a.value, a.value});
  const auto is_upper_bound = [](Relation r) { return r == Relation::less || r == Relation::at_most; };
  const auto is_lower_bound = [](Relation r) { return r == Relation::more || r == Relation::at_least; };
  if (is_upper_bound(a.relation) && is_upper_bound(b.relation))
    return a.value < b.value || (a.value == b.value && a.relation == Relation::less);
  if (is_lower_bound(a.relation) && is_lower_bound(b.relation))
    return a.value > b.value || (a.value == b.value && a.relation == Relation::more);
  return false;
}

Predicate::Predicate(const Condition& condition) {
  for (const std::string& text : condition) terms.push_back(Term::parse(text));
}

bool Predicate::operator()(const Facts& facts) const {
  return std::all_of(terms.begin(), terms.end(),
                     [&](const Term& term) { return term.holds(facts[term.trait]); });
}

bool Predicate::holds_anywhere(Observer& request) const {
  if (level() < Trait::Level::point) return (*this)(request.at_no_point());
  for (std::size_t index = 0; index < request.point_count(); ++index) {
    if ((*this)(request.at(index))) return true;
  }
  return (*this)(request.whole());
}

Trait::Level Predicate::level() const {
  Trait::Level last = Trait::Level::spline;
  for (const Term& term : terms) last = std::max(last, all_traits()[term.trait].level);
  return last;
}

void check_condition(const Condition& condition) {
  for (const std::string& text : condition) Term::parse(text);
}

std::string condition_text(const Condition& condition) {
  return condition.empty() ? "always" : fmt::format("{}", fmt::join(condition, ", "));
}

bool implies(const Condition& premise, const Condition& conclusion) {
  const std::vector<Term> given = Predicate(premise).terms;
  const std::vector<Term> wanted = Predicate(conclusion).terms;
  return std::all_of(wanted.begin(), wanted.end(), [&](const Term& term) {
    return std::any_of(given.begin(), given.end(), [&](const Term& each) { return each.implies(term); });
  });
}

std::vector<TraitInfo> traits() {
  std::vector<TraitInfo> list;
  for (const Trait& trait : all_traits())
    list.push_back({std::string(trait.name), std::string(trait.meaning)});
  return list;
}

}  // namespace splinecert
