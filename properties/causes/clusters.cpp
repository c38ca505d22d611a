#include "causes/clusters.hpp"

#include <cmath>
#include <numeric>

#include "causes/regions.hpp"
#include "causes/split.hpp"
#include "causes/thresholds.hpp"

namespace splinecert {
namespace {

using Members = std::vector<std::size_t>;

Members take_out(Members& members, const auto& is_taken) {
  Members taken;
  std::ranges::copy_if(members, std::back_inserter(taken), is_taken);
  std::erase_if(members, is_taken);
  return taken;
}

/// A fault's true condition is short, and chance makes long ones with many thresholds.
bool is_plain(const Features& when) {
  return term_count(when) +
             terms_where(when, [](const Trait& trait) { return trait.kind > Trait::Kind::operation; }) <=
         4;
}

int size_terms(const Features& when) {
  return terms_where(when, [](const Trait& trait) { return trait.kind == Trait::Kind::size; });
}

/// Many traits measure the size of one thing, such as the knots, in different ways.
bool is_of_sizes(const Features& when) {
  return term_count(when) > 0 && term_count(when) == size_terms(when);
}

/// Finds the clusters of one class of symptom.
class Sorter {
 public:
  Sorter(const std::vector<Observation>& observations, Background& background, Splitter& splitter)
      : observations_(&observations), background_(&background), splitter_(&splitter) {}

  std::vector<CauseDraft> sort(const Members& failures) {
    std::vector<Group> groups = gather(failures);
    if (join_extremes(groups)) share_out(groups, failures);
    split_off_gross(groups);
    std::vector<CauseDraft> findings;
    for (Group& group : groups) {
      SymptomKind symptom = SymptomKind::inaccurate;
      for (const std::size_t i : group.members) symptom = std::min(symptom, (*observations_)[i].symptom);
      findings.push_back({symptom, group.when, group.hull, std::move(group.members), group.size()});
      findings.back().when = loosened(findings.back(), group.failing, *observations_, *background_);
    }
    return findings;
  }

 private:
  struct Group {
    Members members{};
    Features hull{};
    double failing = 0;
    Features when{};
    Background::SampleSet passing{};

    [[nodiscard]] double size() const { return failing + Background::mass(passing); }
    /// The share that fails of what meets its condition.
    [[nodiscard]] double density() const { return failing / (size() + 1e-9); }
  };

  void describe(Group& group, const Background::SampleSet& among) {
    group.when = background_->describe(group.hull, group.failing, among);
    group.passing = background_->within(group.when);
  }

  Group group_of(Members members, const Background::SampleSet& among) {
    Group group{std::move(members)};
    group.hull.fill(UINT8_MAX);
    for (const std::size_t i : group.members) {
      group.hull = hull(group.hull, (*observations_)[i].features);
      group.failing += background_->mass((*observations_)[i]);
    }
    describe(group, among);
    return group;
  }

  std::vector<Group> gather(const Members& failures) {
    std::vector<Group> groups = cover(failures);
    for (int pass = 0; pass < 2; ++pass) {
      groups = join(std::move(groups));
      share_out(groups, failures);
    }
    return groups;
  }

  /// Takes the thickest part of the failures, then all that meet its description, and so on.
  std::vector<Group> cover(Members left) {
    constexpr std::size_t most_groups = 24;
    std::vector<Group> groups;
    while (!left.empty()) {
      const Features when = groups.size() < most_groups
                                ? group_of(splitter_->thickest(left), background_->all()).when
                                : Features{};
      groups.push_back(
          group_of(take_out(left, [&](std::size_t i) { return meets((*observations_)[i].features, when); }),
                   background_->all()));
    }
    return groups;
  }

  /// How much that passes one condition may take in beyond those of the parts, if they are of one fault.
  /// Little, if they have no term in common with it; much, if their own conditions are guesses.
  static double allowance(const std::vector<Group>& parts, const Group& whole,
                          const Background::SampleSet& passing) {
    const double size = whole.failing + Background::mass(passing);
    double guessed = 0;
    int plain = 0;
    bool is_shared = true;
    for (const Group& part : parts) {
      const bool says_little = part.size() > 0.4 && part.density() < 0.3;
      guessed += is_plain(part.when) && !says_little ? 0 : part.size();
      plain += is_plain(part.when) ? 1 : 0;
      is_shared = is_shared && (!is_plain(part.when) || is_part_of(part, whole) ||
                                (size_terms(part.when) > 0 && is_of_sizes(whole.when)));
    }
    const bool is_thin = std::ranges::max(parts, {}, &Group::density).density() < 0.3;
    // A fault at some kind of point shows only where the spline lets it, and so in patches.
    const bool is_of_points =
        terms_where(whole.when, [](const Trait& trait) { return trait.level == Trait::Level::point; }) > 0;
    return std::min(size * (!is_shared     ? 0.1
                            : is_of_points ? 2
                                           : 0.7),
                    0.2) +
           0.003 + (is_thin && plain < 2 && is_shared ? 4 * size : 4 * guessed);
  }

  /// Whether it is a fault of its own inside the other: a plain region in which failures lie far thicker.
  [[nodiscard]] bool stands_out(const Group& core, const Group& host) const {
    constexpr double fewest_requests = 1.5;
    return is_plain(core.when) && !is_part_of(core, host) && core.density() >= 0.2 &&
           background_->requests(core.failing) >= fewest_requests &&
           core.density() * (host.size() - core.size()) > 5 * (host.failing - core.failing);
  }

  /// One group, but for the two largest parts that stand out.
  [[nodiscard]] std::vector<Group> joined(std::vector<Group> parts, Group whole) const {
    std::ranges::stable_sort(parts, std::greater<>(), &Group::failing);
    std::vector<Group> kept;
    for (Group& part : parts) {
      if (kept.size() < 2 && whole.size() > 0.3 && stands_out(part, whole)) {
        whole.failing -= part.failing;
        kept.push_back(std::move(part));
      } else {
        whole.members.insert(whole.members.end(), part.members.begin(), part.members.end());
      }
    }
    if (!whole.members.empty()) kept.push_back(std::move(whole));
    return kept;
  }

  /// Joins the nearest two again and again, and keeps the largest joins that take in little.
  std::vector<Group> join(std::vector<Group> groups) {
    struct Node {
      Group whole;  // without its members
      std::vector<Group> parts;
      Background::SampleSet passing;  // of the parts
    };
    std::vector<std::optional<Node>> nodes;
    for (Group& group : groups) {
      const Group whole{{}, group.hull, group.failing, group.when, group.passing};
      nodes.emplace_back(Node{whole, {std::move(group)}, whole.passing});
    }
    std::map<std::pair<std::size_t, std::size_t>, Group> unions;
    for (std::size_t count = nodes.size(); count > 1; --count) {
      std::pair<double, std::pair<std::size_t, std::size_t>> nearest{HUGE_VAL, {}};
      for (std::size_t b = 0; b < nodes.size(); ++b) {
        for (std::size_t a = 0; nodes[b] && a < b; ++a) {
          if (!nodes[a]) continue;
          const Group& x = nodes[a]->whole;
          const Group& y = nodes[b]->whole;
          const auto [both, is_new] =
              unions.try_emplace({a, b}, Group{{}, hull(x.hull, y.hull), x.failing + y.failing});
          if (is_new) describe(both->second, background_->all());
          nearest =
              std::min(nearest, {Background::mass(both->second.passing & ~(x.passing | y.passing)), {a, b}});
        }
      }
      const auto [a, b] = nearest.second;
      Node node{unions.at({a, b}), std::move(nodes[a]->parts), nodes[a]->passing | nodes[b]->passing};
      std::ranges::move(nodes[b]->parts, std::back_inserter(node.parts));
      if (Background::mass(node.whole.passing & ~node.passing) <=
          allowance(node.parts, node.whole, node.passing)) {
        node.parts = joined(std::move(node.parts), node.whole);
        node.passing = node.whole.passing;
      }
      nodes[a].reset();
      nodes[b].reset();
      nodes.emplace_back(std::move(node));
    }
    return std::move(nodes.back()->parts);
  }

  /// Code that fails at three or more extremes of size has, as a rule, one weakness. So the nearest two are
  /// joined, if a narrow condition covers both. Returns whether any were.
  bool join_extremes(std::vector<Group>& groups) {
    const auto first = std::stable_partition(groups.begin(), groups.end(),
                                             [](const Group& each) { return !is_of_sizes(each.when); });
    if (groups.end() - first < 3) return false;
    std::optional<Group> nearest;
    for (auto b = first; b != groups.end(); ++b) {
      for (auto a = first; a != b; ++a) {
        Group both{{}, hull(a->hull, b->hull), a->failing + b->failing};
        describe(both, background_->all());
        if (both.size() < (nearest ? nearest->size() : 0.3)) nearest = std::move(both);
      }
    }
    if (!nearest) return false;
    std::erase_if(groups, [&](const Group& each) { return meets(each.hull, nearest->when); });
    groups.push_back(std::move(*nearest));
    return true;
  }

  /// Describes each group by the failures that no other covers, and drops it if there are none. Then each
  /// failure goes to the thickest group that covers it.
  void share_out(std::vector<Group>& groups, const Members& failures) {
    std::ranges::stable_sort(groups, {}, &Group::density);
    for (std::size_t g = 0; g < groups.size();) {
      Members own = failures;
      Background::SampleSet among = background_->all();
      for (const Group& other : groups) {
        if (&other == &groups[g] || (other.size() > 0.3 && stands_out(groups[g], other))) continue;
        std::erase_if(own, [&](std::size_t i) { return meets((*observations_)[i].features, other.when); });
        among &= ~other.passing;
      }
      if (own.empty()) {
        groups.erase(groups.begin() + static_cast<std::ptrdiff_t>(g));
      } else {
        groups[g++] = group_of(std::move(own), among);
      }
    }
    std::ranges::stable_sort(groups, std::greater<>(), &Group::density);
    for (Group& group : groups) group.members.clear(), group.failing = 0;
    for (const std::size_t i : failures) {
      Group& group = *std::ranges::find_if(
          groups, [&](const Group& each) { return meets((*observations_)[i].features, each.when); });
      group.members.push_back(i);
      group.hull = hull(group.hull, (*observations_)[i].features);
      group.failing += background_->mass((*observations_)[i]);
    }
  }

  /// Whether its condition only adds to the other's, or tightens it.
  static bool is_part_of(const Group& core, const Group& host) {
    return term_count(hull(core.when, host.when)) > 0;
  }

  /// A small region of wrong values, inside a wide one of inaccurate ones, is a fault of its own.
  void split_off_gross(std::vector<Group>& groups) {
    for (std::size_t g = groups.size(); g-- > 0;) {
      Members slight = groups[g].members;
      const Members gross = take_out(
          slight, [&](std::size_t i) { return (*observations_)[i].symptom != SymptomKind::inaccurate; });
      if (gross.empty() || slight.empty() || groups[g].size() < 0.1) continue;
      std::vector<Observation> as_if_passing = *observations_;
      for (const std::size_t i : slight) as_if_passing[i].failures = 0;
      Background wider(as_if_passing);
      Splitter splitter(as_if_passing, wider);
      std::vector<Group> cores = Sorter(as_if_passing, wider, splitter).gather(gross);
      const auto is_apart = [&](const Group& core) {
        return core.density() >= 0.1 && 2 * core.size() < groups[g].size() && !is_part_of(core, groups[g]);
      };
      if (cores.size() > 3 || !std::ranges::all_of(cores, is_apart)) continue;
      groups[g].members = std::move(slight);
      for (Group& core : cores) {
        core.passing = background_->within(core.when);
        groups.push_back(std::move(core));
      }
    }
  }

  const std::vector<Observation>* observations_;
  Background* background_;
  Splitter* splitter_;
};

/// Other words come from other code, unless there are so many that they must quote the request.
std::vector<Members> by_wording(const std::vector<Observation>& observations, const Members& failures) {
  constexpr std::size_t most_wordings = 10;
  std::map<std::uint64_t, Members> alike;
  for (const std::size_t i : failures) alike[observations[i].wording].push_back(i);
  if (alike.size() > most_wordings) return {failures};
  std::vector<Members> lists;
  for (auto& [wording, members] : alike) lists.push_back(std::move(members));
  return lists;
}

/// One fault may be told in two ways. So a finding takes in any whose failures all meet its condition, unless
/// that is far narrower.
void absorb(std::vector<CauseDraft>& findings) {
  std::ranges::stable_sort(findings, std::greater<>(), &CauseDraft::mass);
  for (std::size_t i = findings.size(); i-- > 1;) {
    const auto guest = findings.begin() + static_cast<std::ptrdiff_t>(i);
    const auto host = std::find_if(findings.begin(), guest, [&](const CauseDraft& each) {
      return meets(guest->hull, each.when) && each.mass < 4 * guest->mass + least_mass;
    });
    if (host == guest) continue;
    host->hull = hull(host->hull, guest->hull);
    host->members.insert(host->members.end(), guest->members.begin(), guest->members.end());
    findings.erase(guest);
  }
}

}  // namespace

std::vector<CauseDraft> find_clusters(const std::vector<Observation>& observations) {
  std::map<SymptomKind, Members> by_class;
  for (std::size_t i = 0; i < observations.size(); ++i) {
    if (observations[i].is_unexcused()) by_class[class_of(observations[i].symptom)].push_back(i);
  }
  if (by_class.empty()) return {};
  Background background(observations);
  Splitter splitter(observations, background);
  std::vector<CauseDraft> findings;
  for (auto& [symptom, failures] : by_class) {
    for (CauseDraft& earlier : findings) {  // a division by zero gives NaNs and infinities by turns
      const auto is_its = [&](std::size_t i) {
        return earlier.symptom == SymptomKind::nan && observations[i].infinite &&
               meets(observations[i].features, earlier.when);
      };
      for (const std::size_t i : take_out(failures, is_its)) {
        earlier.members.push_back(i);
        earlier.hull = hull(earlier.hull, observations[i].features);
      }
    }
    if (failures.empty()) continue;
    std::vector<CauseDraft> found;
    for (const Members& alike : by_wording(observations, failures))
      std::ranges::move(Sorter(observations, background, splitter).sort(alike), std::back_inserter(found));
    if (symptom <= SymptomKind::wrong_shape) absorb(found);
    std::ranges::move(found, std::back_inserter(findings));
  }
  return findings;
}

}  // namespace splinecert
