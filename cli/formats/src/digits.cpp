#include <splinecert/formats/digits.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include <splinecert/formats/number.hpp>

#include "number_parts.hpp"

namespace splinecert::formats {
namespace {

/// A place is a power of ten: that of the 5 in 0.25 is -2.
struct Figures {
  long written = 0;  ///< from the first that is not 0
  long needed = 0;   ///< the same without zeros at the end
  long last_place = 0;
  NumberParts parts;

  [[nodiscard]] long leading_place() const { return last_place + written - 1; }
};

/// Nothing for a fraction, a hexadecimal float, an infinity or a NaN, none of which is rounded to decimals.
std::optional<Figures> figures_of(std::string_view entry) {
  const std::optional<NumberParts> parts = split_number(entry);
  if (!parts || parts->hexadecimal || !parts->denominator.empty()) return std::nullopt;
  std::string all = std::string(parts->whole).append(parts->places);
  all.erase(0, all.find_first_not_of('0'));
  return Figures{std::ssize(all), static_cast<long>(all.find_last_not_of('0') + 1),
                 parts->exponent - std::ssize(parts->places), *parts};
}

}  // namespace

void PrintedDigits::see(std::string_view entry) {
  const std::optional<Figures> figures = figures_of(entry);
  if (!figures) return;
  const NumberParts& parts = figures->parts;
  most_ = std::max(most_, figures->written);
  same_places_ = same_places_ && !parts.has_exponent &&
                 (finest_place_ == LONG_MAX || finest_place_ == figures->last_place);
  finest_place_ = std::min(finest_place_, figures->last_place);
  padded_ = padded_ || (parts.places.size() > 1 && parts.places.back() == '0');
  // With p places, a binary fraction is a multiple of 2^-p. Past 15 digits, its double cannot tell.
  all_binary_ = all_binary_ && !parts.has_exponent && figures->written <= 15 && parts.places.size() <= 15 &&
                std::fmod(parse_number(entry), std::ldexp(1.0, static_cast<int>(figures->last_place))) == 0;
}

long PrintedDigits::last_place(long leading_place) const {
  return std::max(finest_place_, leading_place - most_ + 1);
}

double PrintedDigits::unit(std::string_view entry) const {
  if ((most_ >= enough_ && !same_places_) || (all_binary_ && !padded_)) return 0;
  const std::optional<Figures> figures = figures_of(entry);
  if (!figures || figures->written >= enough_) return 0;
  return std::pow(10.0, figures->written == 0 ? finest_place_ : last_place(figures->leading_place()));
}

bool PrintedDigits::looks_rounded(std::string_view entry) const {
  if (unit(entry) == 0) return false;
  const Figures figures = figures_of(entry).value();
  constexpr long seldom_typed = 4;
  return figures.needed >= seldom_typed ||
         (figures.needed > 0 &&
          figures.leading_place() - figures.needed + 1 == last_place(figures.leading_place()));
}

}  // namespace splinecert::formats
