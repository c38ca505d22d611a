// The table of operations, and what follows from a row.
#include "operations/operation.hpp"

namespace splinecert {

#define SPLINECERT_ITEM(name) OperationRow name##_operation();
#include "operations.inc"
#undef SPLINECERT_ITEM

namespace {

constexpr auto operation_names = std::to_array<std::string_view>({
#define SPLINECERT_ITEM(name) #name,
#include "operations.inc"
#undef SPLINECERT_ITEM
});

void require(bool holds, std::string_view message) {
  if (!holds) refuse("{}", message);
}

void check_in_domain(const SplineData& spline, std::size_t axis, double x) {
  if (!(spline.lower(axis) <= x && x <= spline.upper(axis)))
    refuse("{} is outside the domain [{}, {}]", x, spline.lower(axis), spline.upper(axis));
}

void validate_knots(const Request& request, Fields::Knots form) {
  require((form == Fields::Knots::none) == request.knots.empty(),
          request.knots.empty() ? "this operation takes knots" : "this operation takes no knots");
  require(form != Fields::Knots::one || request.knots.size() == 1, "this operation takes one knot");
  for (const double knot : request.knots) {
    check_in_domain(request.spline, request.axis, knot);
    require(form == Fields::Knots::list || knot == request.knots.front(), "this operation takes one knot");
    require(inserts_knots(request.operation) || form == Fields::Knots::list ||
                (knot != request.spline.lower(request.axis) && knot != request.spline.upper(request.axis)),
            "the knot must not be an end of the domain");
  }
}

void validate_points(const Request& request) {
  const std::size_t variables = request.spline.variables();
  require(!request.points.empty() && request.points.size() % variables == 0,
          "there must be points, each with one coordinate for each variable");
  for (std::size_t i = 0; i < request.points.size(); ++i) {
    const double x = request.points[i];
    if (!is_pointwise(request.operation) || std::isinf(x)) check_in_domain(request.spline, i % variables, x);
    require(!request.integer_points || (x == std::floor(x) && std::abs(x) < 0x1p53),
            "integer points must be whole numbers");
  }
  require(!is_over_box(request.operation) || request.points.size() == 2 * variables, "a box has two corners");
}

void validate_orders(const Request& request, Fields::Orders form) {
  require(request.derivative.size() == request.spline.variables(),
          "the derivative must have one order for each variable");
  double box = 1;
  for (const int order : request.derivative) {
    require(order >= 0, "a derivative's order must not be negative");
    box *= order + 1.0;
  }
  require(box <= 1024 || !request.spline.rational(),
          "the derivative's order is too high for a spline with weights");
  require(box <= 1024 || form != Fields::Orders::all_up_to, "there would be more than 1024 derivatives");
}

}  // namespace

const OperationRow& row_of(Operation operation) {
  static const std::array rows{
#define SPLINECERT_ITEM(name) name##_operation(),
#include "operations.inc"
#undef SPLINECERT_ITEM
  };
  return rows.at(static_cast<std::size_t>(operation));
}

std::string_view to_string(Operation operation) {
  return operation_names.at(static_cast<std::size_t>(operation));
}

std::optional<Operation> find_operation(std::string_view name) {
  const auto* found = std::ranges::find(operation_names, name);
  if (found == operation_names.end()) return std::nullopt;
  return static_cast<Operation>(found - operation_names.begin());
}

std::vector<Operation> all_operations() {
  std::vector<Operation> operations;
  for (std::size_t i = 0; i < operation_names.size(); ++i) operations.push_back(static_cast<Operation>(i));
  return operations;
}

const Fields& fields_of(Operation operation) {
  return row_of(operation).fields.value;
}

const Meaning& meaning_of(Operation operation) {
  return row_of(operation).meaning.value;
}

std::optional<Operation> simpler_operation(Operation operation) {
  return row_of(operation).shrinks_to.value;
}

std::string own_objection(const Request& request, const Capabilities& subject) {
  return row_of(request.operation).objection(request, subject);
}

std::string_view trait_allowed_in_reply(Operation operation, const Capabilities& subject) {
  return std::get<SplineReply>(row_of(operation).reply.value).allowed_trait(subject);
}

void validate(const Request& request) {
  const OperationRow& row = row_of(request.operation);
  validate(request.spline);
  require(row.meaning->order == 0 || !request.spline.rational(),
          "this operation is not for a spline with weights");
  if (row.fields->axis) {
    require(request.axis < request.spline.variables(), "the spline has no such axis");
    validate_knots(request, row.fields->knots);
  }
  if (row.fields->points != Fields::Points::none) validate_points(request);
  if (row.fields->derivative != Fields::Orders::none) validate_orders(request, row.fields->derivative);
  require(request.times == 1 || row.fields->times, "this operation takes no times");
  row.validate(request);
  require(!gives_values(request.operation) ||
              reply_rows(request) <= (std::size_t{1} << 24) / reply_width(request),
          "the reply would have more than 2^24 numbers");
}

bool is_fair(const Request& request, Format format, bool any_magnitude) {
  return (any_magnitude || within_range(request, format)) &&
         row_of(request.operation).has_answer(request, format);
}

std::size_t reply_rows(const Request& request) {
  return std::get<ValueReply>(row_of(request.operation).reply.value).rows(request);
}

std::size_t reply_width(const Request& request) {
  const auto* values = std::get_if<ValueReply>(&row_of(request.operation).reply.value);
  return values != nullptr ? values->width(request) : request.spline.components;
}

std::vector<SplineData> reply_spaces(const Request& request) {
  const SplineData& spline = request.spline;
  std::vector<SplineData> spaces =
      std::get<SplineReply>(row_of(request.operation).reply.value)
          .spaces(request,
                  spelt_out({spline.degree, spline.knots, spline.components, {}, {}, spline.periodic}));
  std::vector<bool> periodic = spline.periodic;
  if (meaning_of(request.operation).opens && !periodic.empty()) periodic[request.axis] = false;
  for (SplineData& space : spaces) {
    if (spline.any_periodic()) space = folded(std::move(space), periodic);
  }
  return spaces;
}

}  // namespace splinecert
