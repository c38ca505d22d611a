#include "form.hpp"

#include <utility>

namespace splinecert::certified::detail {
namespace {

/// Where each index j of `part` starts among the terms of `whole`, whose degrees are no lower.
Terms<std::size_t> places_in(const Shape& part, const Shape& whole) {
  Terms<std::size_t> places{0};
  for (std::size_t v = part.variables; v-- > 0;) {
    const std::size_t count = places.size();
    const std::size_t stride = whole.stride(v);
    for (std::size_t j = 1; j <= part.degree[v]; ++j) {
      for (std::size_t i = 0; i < count; ++i) places.push_back(places[i] + j * stride);
    }
  }
  return places;
}

template <class Number>
void spend_on_passes(const Form<Number>& form, double passes, Meter& meter) {
  meter.spend(static_cast<double>(form.terms.size()) * passes * sum_work(words(form.terms)));
}

/// Each degree more is a product with u + v.
template <class Number>
void raise_degrees(Form<Number>& form, const Shape& shape, Meter& meter) {
  Form<Number> raised = Forms<Number>::zero(shape, words(form.terms));
  auto term = form.terms.begin();
  for (const std::size_t place : places_in(form.shape, shape)) {
    for (std::size_t c = 0; c < shape.components; ++c) raised.terms[place + c] = std::move(*term++);
  }
  for (std::size_t v = 0; v < shape.variables; ++v) {
    if (shape.degree[v] == form.shape.degree[v]) continue;
    spend_on_passes(raised, shape.degree[v] - form.shape.degree[v], meter);
    shape.each_line(v, [&](std::size_t first, std::size_t step) {
      Number* a = &raised.terms[first];
      for (std::size_t n = form.shape.degree[v] + 1; n <= shape.degree[v]; ++n) {
        a[n * step] = a[(n - 1) * step];
        for (std::size_t j = n - 1; j > 0; --j) a[j * step] += a[(j - 1) * step];
      }
    });
  }
  form = std::move(raised);
}

}  // namespace

template <class Number>
Form<Number> Forms<Number>::zero(const Shape& shape, double words_each) {
  auto count = static_cast<double>(shape.components);
  for (std::size_t v = 0; v < shape.variables; ++v) count *= shape.degree[v] + 1.0;
  Meter::hold(count * (sizeof(Number) + 8 * words_each));
  Polynomial result{shape, {}};
  result.terms.resize(static_cast<std::size_t>(count));
  return result;
}

template <class Number>
Form<Number> Forms<Number>::constant(std::size_t variables, const Number& value) {
  Polynomial result{{.variables = variables}, {}};
  result.terms.push_back(value);
  return result;
}

template <class Number>
Form<Number> Forms<Number>::components(const Polynomial& form, std::size_t first, std::size_t count) {
  Polynomial result{form.shape, {}};
  result.shape.components = count;
  for (std::size_t i = first; i < form.terms.size(); i += form.shape.components) {
    for (std::size_t c = 0; c < count; ++c) result.terms.push_back(form.terms[i + c]);
  }
  return result;
}

template <class Number>
Form<Number> Forms<Number>::product(const Polynomial& form, const Polynomial& factor, Meter& meter) {
  const double form_words = words(form.terms);
  const double factor_words = words(factor.terms);
  Shape shape = form.shape;
  for (std::size_t v = 0; v < shape.variables; ++v) shape.degree[v] += factor.shape.degree[v];
  Polynomial result = zero(shape, form_words + factor_words);
  const Terms<std::size_t> places = places_in(form.shape, shape);
  const Number* b = factor.terms.data();
  for (const std::size_t shift : places_in(factor.shape, shape)) {
    meter.spend(static_cast<double>(form.terms.size()) * product_work(form_words, factor_words));
    const Number* a = form.terms.data();
    for (const std::size_t place : places) {
      for (std::size_t c = 0; c < shape.components; ++c)
        add_product(result.terms[shift + place + c], *a++, *b);
    }
    ++b;
  }
  return result;
}

template <class Number>
void Forms<Number>::scale(Polynomial& form, const Number& factor, Meter& meter) {
  double factor_words = 0;
  if constexpr (std::is_same_v<Number, Integer>) factor_words = words(factor);
  meter.spend(static_cast<double>(form.terms.size()) * product_work(words(form.terms), factor_words));
  for (Number& term : form.terms) term *= factor;
}

template <class Number>
void Forms<Number>::level(Polynomial& a, Polynomial& b, Meter& meter) {
  for (const auto& [form, other] : {std::pair(&a, &b), std::pair(&b, &a)}) {
    Shape shape = form->shape;
    for (std::size_t v = 0; v < shape.variables; ++v) {
      shape.degree[v] = std::max(shape.degree[v], other->shape.degree[v]);
    }
    if (shape.degree != form->shape.degree) raise_degrees(*form, shape, meter);
  }
}

template <class Number>
void Forms<Number>::subtract(Polynomial& a, Polynomial b, Meter& meter) {
  level(a, b, meter);
  spend_on_passes(a, 1, meter);
  for (std::size_t i = 0; i < a.terms.size(); ++i) a.terms[i] -= b.terms[i];
}

// The derivative has the terms (j + 1) a_{j+1} - (n - j) a_j.
template <class Number>
Form<Number> Forms<Number>::derivative(const Polynomial& form, std::size_t axis, Meter& meter) {
  const auto n = static_cast<int>(form.shape.degree[axis]);
  Shape shape = form.shape;
  shape.degree[axis] = std::max(n - 1, 0);
  spend_on_passes(form, 6, meter);
  Polynomial result = zero(shape, words(form.terms));
  form.shape.each_line(axis, [&](std::size_t first, std::size_t step) {
    const std::size_t start = first - first / (step * (n + 1)) * step;
    for (int j = 0; j < n; ++j) {
      add_product(result.terms[start + j * step], form.terms[first + (j + 1) * step], Number(j + 1));
      add_product(result.terms[start + j * step], form.terms[first + j * step], Number(j - n));
    }
  });
  return result;
}

// On the lower half, 2u = u' and 2v = u' + 2v'. Horner's rule puts u' + v' for v, and then v' is doubled.
template <class Number>
void Forms<Number>::halve(Polynomial& form, std::size_t axis, bool upper, Meter& meter) {
  const std::size_t n = form.shape.degree[axis];
  spend_on_passes(form, 4 + static_cast<double>(n) / 2, meter);
  form.shape.each_line(axis, [&](std::size_t first, std::size_t step) {
    const auto a = [&](std::size_t j) -> Number& { return form.terms[first + (upper ? n - j : j) * step]; };
    for (std::size_t last = 1; last <= n; ++last) {
      for (std::size_t j = last; j > 0; --j) a(j) += a(j - 1);
    }
    for (std::size_t j = 0; j < n; ++j) a(j) <<= n - j;
  });
}

// Horner's rule puts 1 - u for v.
template <class Number>
void Forms<Number>::to_powers(Polynomial& form, std::size_t axis, Meter& meter) {
  const std::size_t n = form.shape.degree[axis];
  spend_on_passes(form, static_cast<double>(n) / 2, meter);
  form.shape.each_line(axis, [&](std::size_t first, std::size_t step) {
    Number* a = &form.terms[first];
    for (std::size_t last = 1; last <= n; ++last) {
      for (std::size_t j = last; j > 0; --j) a[j * step] -= a[(j - 1) * step];
    }
  });
}

template struct Forms<Ball>;
template struct Forms<Integer>;

}  // namespace splinecert::certified::detail
