// The fields of the protocol's messages. Each reader throws std::invalid_argument, naming the field.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include <splinecert/properties/request.hpp>

#include "text/json_tree.hpp"

namespace splinecert::fields {

/// A JSON object, with the bare NaN and Infinity that Python writes. Nothing if the line is no such.
std::optional<JsonTree> parse_object(std::string_view line);

[[noreturn]] void reject(std::string_view name, std::string_view should_be);

Json required(Json object, std::string_view name);
/// Nothing if it is absent or null.
std::optional<Json> given(Json object, std::string_view name);
/// Those of an object's keys that are not among the known ones.
std::vector<std::string> unknown_keys(Json object, std::span<const std::string_view> known);

Json list(Json value, std::string_view name);
std::string_view text(Json value, std::string_view name);
bool flag(Json value, std::string_view name);
double number(Json value, std::string_view name);
int whole(Json value, std::string_view name);
std::vector<double> numbers(Json value, std::string_view name);
std::vector<int> wholes(Json value, std::string_view name);
std::vector<double> rows(Json value, std::string_view name, std::size_t width);
Side side(Json value);
SplineData spline(Json value);

}  // namespace splinecert::fields
