// Learner::score() says which of two lists is better. All else only proposes lists.
#include "causes/learner.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "causes/passes.hpp"

namespace splinecert {
namespace {

using Places = std::vector<std::size_t>;
using Rules = std::vector<Rule>;

/// Close to log2, and alike on every machine, which the library's is not.
double rough_log(double x) {
  int exponent = 0;
  const double f = 2 * std::frexp(x, &exponent) - 1;
  return exponent - 1 + f * (1.34 - 0.34 * f);
}

/// What it takes to point out a failure among the results that meet a condition. Amounts are in requests.
double bits_to_find(double failing, double passing) {
  return rough_log(1 + passing / (failing + 2));
}

/// The bits of one cause: its terms, and the place of each failure under them.
double cause_bits(double term_bits, double failing, double passing) {
  // The terms are said anew for so many failures. So a term of 8 bits has to leave out a fifth of what is
  // covered, however common the fault is.
  constexpr double failures_per_saying = 24;
  // The failures that experiments are yet to find, for whose sake a single one gets a narrow first guess.
  constexpr double expected = 6;
  return term_bits / 4 +
         (failing + expected) * (term_bits / failures_per_saying + bits_to_find(failing, passing));
}

double term_bits(const Features& box) {
  double bits = 0;
  for (const std::size_t chain : terms_of(box)) bits += all_chains()[chain].bits(box[chain]);
  return bits;
}

/// Whether some value of the trait meets both, as it does if one of the bounds or a neighbour does.
bool can_both_hold(const Term& a, const Term& b) {
  return a.trait != b.trait ||
         std::ranges::any_of(std::array{a.value, b.value, a.value + 1, b.value + 1, (a.value + b.value) / 2},
                             [&](double x) {
                               if (all_traits()[a.trait].kind <= Trait::Kind::count) x = std::floor(x);
                               return a.holds({x, x}) && b.holds({x, x});
                             });
}

bool lies_inside(const Features& inner, const Features& outer) {
  for (const std::size_t chain : terms_of(outer)) {
    if (inner[chain] >= outer[chain]) continue;
    const Term& wanted = all_chains()[chain].rungs[outer[chain] - 1];
    const auto implies_it = [&](std::size_t i) {
      return all_chains()[i].rungs[inner[i] - 1].implies(wanted);
    };
    if (std::ranges::none_of(terms_of(inner), implies_it)) return false;
  }
  return true;
}

SymptomKind mildest_of(SymptomKind symptom) {
  return symptom == SymptomKind::wrong_value ? SymptomKind::inaccurate : symptom;
}

/// For the failures of one class of symptom, and the results that are free of it.
class Learner {
 public:
  Learner(const std::vector<Observation>& table, SymptomKind symptom)
      : table_(&table), passes_(table, symptom) {}

  /// The search looks at a sample of the failures, and then also at those that its list left out.
  Rules learn(Places failures, std::vector<Rules> starts) {
    constexpr std::size_t sample_size = 1000;
    for (std::size_t count = sample_size; !failures.empty(); count = sample_size / 10) {
      add_sample(failures, count);
      starts[0] = improved(covered(std::move(starts[0])));
      for (; starts.size() > 1; starts.pop_back())
        take_if_better(starts[0], improved(covered(starts.back())));
      std::erase_if(failures, [&](std::size_t i) { return is_explained(starts[0], (*table_)[i]); });
    }
    return starts[0];
  }

  Rules with_margins(const Places& failures, Rules rules) {
    constexpr double convincing = 2;  // failures that would have been expected beyond the threshold
    constexpr int farthest = 3;
    add_sample(failures, failures.size());
    rules = covered(std::move(rules));
    for (Rule& rule : rules) {
      for (const std::size_t chain : terms_of(rule.when)) {
        if (rule.when[chain] == 1) continue;
        Features inner = rule.when;  // the density that counts is that beside the threshold
        const double all = region(rule.when).failing;
        do {
          ++inner[chain];
        } while (all - region(inner).failing < std::min(all, 3.0) && inner[chain] < UINT8_MAX);
        const double near = all - region(inner).failing;
        const double density = near / (near + region(rule.when).passing - region(inner).passing + 0.5);
        for (int step = 0; step < farthest && rule.when[chain] > 1; ++step) {
          Features wider = rule.when;
          --wider[chain];
          if ((region(wider).passing - region(rule.when).passing) * density >= convincing) break;
          rule.when = wider;
        }
      }
    }
    score(rules);
    return rules;
  }

 private:
  struct Failure {
    const Observation* row;
    double weight;
  };
  struct Region {
    Places failures;
    double failing = 0;
    double passing = 0;
    double term_bits = 0;
  };

  static bool is_explained(const Rules& rules, const Observation& row) {
    return std::ranges::any_of(rules, [&](const Rule& rule) { return rule.explains(row); });
  }

  void add_sample(const Places& failures, std::size_t count) {
    const std::size_t stride = (failures.size() + count - 1) / count;
    for (std::size_t i = 0; i < failures.size(); ++i) {
      const Observation& row = (*table_)[failures[i]];
      if (i % stride == 0) failures_.push_back({&row, 0});
      failures_.back().weight += passes_.weight(row);
    }
    regions_.clear();
  }

  const Region& region(const Features& box) {
    const auto [entry, is_new] = regions_.try_emplace(box);
    Region& found = entry->second;
    if (!is_new) return found;
    const Places terms = terms_of(box);
    for (std::size_t i = 0; i < failures_.size(); ++i) {
      if (std::ranges::any_of(terms, [&](std::size_t t) { return failures_[i].row->features[t] < box[t]; }))
        continue;
      found.failures.push_back(i);
      found.failing += failures_[i].weight;
    }
    found.passing = passes_.amount(passes_.within(box));
    found.term_bits = term_bits(box);
    return found;
  }

  /// The bits of a list. It puts the list in order, and takes out the causes that others make idle. A failure
  /// belongs to the first cause that covers it: the gravest, and of those the one whose failures lie
  /// thickest.
  double score(Rules& rules, Places* unexplained = nullptr) {
    constexpr double unexplained_bits = 16;
    constexpr double exception_bits = 3;  // of a failure whose cause lies inside a milder one
    const auto is_inside = [&](const Rule& inner, const auto& counts) {
      return std::ranges::any_of(rules, [&](const Rule& outer) {
        return &outer != &inner && counts(outer) && lies_inside(inner.when, outer.when);
      });
    };
    for (std::size_t i = rules.size(); i-- > 0;) {
      if (is_inside(rules[i], [&](const Rule& outer) { return outer.symptom <= rules[i].symptom; }))
        rules.erase(rules.begin() + static_cast<std::ptrdiff_t>(i));
    }
    std::ranges::stable_sort(rules, {}, [&](const Rule& rule) {
      return std::pair(rule.symptom, bits_to_find(region(rule.when).failing, region(rule.when).passing));
    });
    std::vector<char> is_taken(failures_.size());
    double bits = 0;
    for (auto rule = rules.begin(); rule != rules.end();) {
      const Region& its = region(rule->when);
      double own = 0;
      double milder = 0;
      std::map<std::uint64_t, double> wordings;
      for (const std::size_t i : its.failures) {
        const SymptomKind symptom = failures_[i].row->symptom;
        if (symptom < rule->symptom || std::exchange(is_taken[i], 1) != 0) continue;
        (symptom == rule->symptom ? own : milder) += failures_[i].weight;
        wordings[failures_[i].row->wording] += failures_[i].weight;
      }
      if (own + milder == 0) {
        rule = rules.erase(rule);
        continue;
      }
      bits += cause_bits(its.term_bits, own + milder, its.passing);
      // Other words come from other code, as a rule.
      for (const auto& [wording, amount] : wordings) bits += amount / 2 * rough_log((own + milder) / amount);
      // A symptom that few of its failures have tells the others wrongly.
      bits += milder / 4 * std::max(0.0, rough_log((own + milder) / (own + 0.1)) - 2);
      if (is_inside(*rule, [](const Rule&) { return true; })) bits += exception_bits * (own + 2);
      ++rule;
    }
    for (std::size_t i = 0; i < failures_.size(); ++i) {
      if (is_taken[i] != 0) continue;
      bits += unexplained_bits * failures_[i].weight;
      if (unexplained != nullptr) unexplained->push_back(i);
    }
    return bits;
  }

  bool take_if_better(Rules& rules, Rules other) {
    if (score(other) > score(rules) - 1e-6) return false;
    rules = std::move(other);
    return true;
  }

  Places left_by(Rules rules) {
    Places left;
    score(rules, &left);
    return left;
  }

  /// The cause of fewest bits that covers these failures, as far as adding, dropping or swapping a term finds
  /// it.
  Rule described(const Places& failures) {
    Features all;
    all.fill(UINT8_MAX);
    double failing = 0;
    SymptomKind symptom = SymptomKind::inaccurate;
    for (const std::size_t i : failures) {
      all = hull(all, failures_[i].row->features);
      failing += failures_[i].weight;
      symptom = std::min(symptom, failures_[i].row->symptom);
    }
    const auto [entry, is_new] = descriptions_.try_emplace({all, failing});
    Features& best = entry->second;
    const auto term = [&](std::size_t chain) -> const Term& {
      return all_chains()[chain].rungs[all[chain] - 1];
    };
    const Places candidates = terms_of(all);
    double least = HUGE_VAL;
    const auto try_with_one_more = [&](const Features& box) {
      const Passes::Set inside = passes_.within(box);
      const Places terms = terms_of(box);
      const double said = term_bits(box);
      const double before = least;
      if (const double bits = cause_bits(said, failing, passes_.amount(inside)); bits < least)
        least = bits, best = box;
      for (const std::size_t chain : candidates) {
        const double bits = cause_bits(said + all_chains()[chain].bits(all[chain]), failing,
                                       passes_.amount(inside, chain, all[chain]));
        if (bits >= least ||
            !std::ranges::all_of(terms, [&](std::size_t t) { return can_both_hold(term(t), term(chain)); }))
          continue;
        least = bits;
        best = box;
        best[chain] = all[chain];
      }
      return least < before;
    };
    for (bool gained = is_new; gained;) {
      gained = try_with_one_more(Features(best));
      for (const std::size_t chain : gained ? Places() : terms_of(best)) {
        Features without = best;
        without[chain] = 0;
        gained = gained || try_with_one_more(without);
      }
    }
    if (is_new && best == Features{}) {  // it is worth saying what tells of most passes, however few they are
      const Passes::Set passes = passes_.within({});
      double fewest = passes_.amount(passes) / 2 - 1;
      for (const std::size_t chain : candidates) {
        const double left = passes_.amount(passes, chain, all[chain]);
        if (left < fewest) fewest = left, (best = {})[chain] = all[chain];
      }
    }
    return {symptom, best};
  }

  /// The part of the failures that lies thickest, found a term at a time by the gain of Quinlan's FOIL.
  Places thickest(Places failures) {
    for (Features box{};;) {
      std::vector<std::array<double, 256>> failing(all_chains().size());
      for (const std::size_t i : failures) {
        for (std::size_t chain = 0; chain < failing.size(); ++chain)
          failing[chain][failures_[i].row->features[chain]] += failures_[i].weight;
      }
      const Passes::Set inside = passes_.within(box);
      const double all = std::accumulate(failing[0].begin(), failing[0].end(), 0.0);
      const double before = rough_log((all + passes_.amount(inside) + 2) / all);
      double most = all / 4;
      std::optional<std::pair<std::size_t, std::uint8_t>> best;
      for (std::size_t chain = 0; chain < failing.size(); ++chain) {
        double kept = 0;
        for (auto rungs = static_cast<std::uint8_t>(all_chains()[chain].rungs.size()); rungs > box[chain];
             --rungs) {
          kept += failing[chain][rungs];
          if (failing[chain][rungs] == 0 || kept * before <= most) continue;
          const double after = rough_log((kept + passes_.amount(inside, chain, rungs) + 2) / kept);
          const double gain = kept * (before - after - all_chains()[chain].bits(rungs) / 64);
          if (gain > most) most = gain, best = {chain, rungs};
        }
      }
      if (!best) return failures;
      box[best->first] = best->second;
      std::erase_if(failures,
                    [&](std::size_t i) { return failures_[i].row->features[best->first] < best->second; });
    }
  }

  /// Adds causes until no failure is left, those of the graver symptom first.
  Rules covered(Rules rules) {
    constexpr int most_added = 24;
    for (int added = 0;; ++added) {
      Places left = left_by(rules);
      if (left.empty()) return rules;
      const auto symptom = [&](std::size_t i) { return failures_[i].row->symptom; };
      const SymptomKind gravest = symptom(std::ranges::min(left, {}, symptom));
      std::erase_if(left, [&](std::size_t i) { return symptom(i) != gravest; });
      const std::uint64_t wording = failures_[left[0]].row->wording;
      if (added < most_added / 2)
        std::erase_if(left, [&](std::size_t i) { return failures_[i].row->wording != wording; });
      Rules with_one = rules;
      if (added < most_added) left = thickest(left);
      rules.push_back(described(left));
      with_one.push_back(described({left[0]}));
      if (added < most_added) take_if_better(rules, std::move(with_one));
    }
  }

  /// Takes out one cause or two, and describes what only they covered anew, for as long as that saves bits.
  Rules improved(Rules rules) {
    score(rules);
    for (bool gained = true; std::exchange(gained, false);) {
      for (std::size_t b = 0; b < rules.size(); ++b) {
        for (std::size_t a = b + 1; a-- > 0 && b < rules.size();) {
          Rules others = rules;
          others.erase(others.begin() + static_cast<std::ptrdiff_t>(b));
          if (a < b) others.erase(others.begin() + static_cast<std::ptrdiff_t>(a));
          if (const Places left = left_by(others); !left.empty()) others.push_back(described(left));
          gained = take_if_better(rules, std::move(others)) || gained;
        }
      }
    }
    return rules;
  }

  const std::vector<Observation>* table_;
  Passes passes_;
  std::vector<Failure> failures_;
  std::map<Features, Region> regions_;
  std::map<std::pair<Features, double>, Features> descriptions_;
};

/// Calls `find` for each class of symptom, the gravest first, with the failures that are not explained yet.
Rules by_class(const std::vector<Observation>& table, const Rules& given, const auto& find) {
  Places left;
  for (std::size_t i = 0; i < table.size(); ++i) {
    if (table[i].is_unexcused()) left.push_back(i);
  }
  Rules all;
  while (!left.empty()) {
    const auto class_at = [&](std::size_t i) { return class_of(table[i].symptom); };
    const SymptomKind symptom = class_at(std::ranges::min(left, {}, class_at));
    Places failures = left;
    std::erase_if(failures, [&](std::size_t i) { return class_at(i) != symptom; });
    Rules rules;
    for (const Rule& rule : given) {
      if (class_of(rule.symptom) == symptom) rules.push_back({rule.symptom, rule.when});
    }
    for (Rule& rule : find(symptom, failures, std::move(rules))) {
      const auto is_its = [&](std::size_t i) { return rule.explains(table[i]); };
      std::ranges::copy_if(left, std::back_inserter(rule.members), is_its);
      std::erase_if(left, is_its);
      if (!rule.members.empty()) all.push_back(std::move(rule));
    }
  }
  return all;
}

}  // namespace

std::vector<Rule> learn(const std::vector<Observation>& table, const std::vector<Rule>& earlier) {
  return by_class(table, earlier, [&](SymptomKind symptom, const Places& failures, const Rules& rules) {
    Places gravest = failures;
    std::erase_if(gravest, [&](std::size_t i) { return table[i].symptom != symptom; });
    std::vector<Rules> starts{rules};
    if (!rules.empty()) starts.emplace_back();
    if (!gravest.empty() && gravest.size() < failures.size())  // with the milder failures taken for passes
      starts.push_back(Learner(table, symptom).learn(gravest, {Rules()}));
    return Learner(table, mildest_of(symptom)).learn(failures, std::move(starts));
  });
}

std::vector<Rule> with_margins(const std::vector<Observation>& table, const std::vector<Rule>& rules) {
  return by_class(table, rules, [&](SymptomKind symptom, const Places& failures, Rules some) {
    return Learner(table, mildest_of(symptom)).with_margins(failures, std::move(some));
  });
}

Features hull_of(const std::vector<Observation>& table, const std::vector<std::size_t>& members) {
  Features all = table[members[0]].features;
  for (const std::size_t i : members) all = hull(all, table[i].features);
  return all;
}

}  // namespace splinecert
