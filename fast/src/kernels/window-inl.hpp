// Summing a point's window of active coefficients over its first few axes, with the vector running along
// what lies contiguous in memory after them. Compiled once for each target.
//
// The last of the summed axes is the inner one. Each combination of indices along the others is a slab, whose
// weight is the product of theirs:
//
//   result[e] = sum over the slabs of W_slab (sum over j of B_j c[slab, j, e])
//
// Besides the 6 n roundings in each axis's weight, a term meets one for each axis, in the products, and at
// most one for each other term, in the sums. That is window_roundings.
#if defined(SPLINECERT_WINDOW_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPLINECERT_WINDOW_INL
#undef SPLINECERT_WINDOW_INL
#else
#define SPLINECERT_WINDOW_INL
#endif

#include "kernels/basis-inl.hpp"
#include "scratch.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {

class Windows {
 public:
  /// The inner axis is `inner`.
  Windows(const Form& form, std::size_t inner)
      : form_(&form),
        inner_(inner),
        slabs_(count_slabs()),
        offsets_(slabs_),
        scratch_(weights_before(form.variables) * block_size + slabs_ * lanes) {
    std::size_t* offsets = offsets_.data();
    for (std::size_t v = inner + 1; v < form.variables; ++v) inner_stride_ *= form.axes[v]->size;
    inner_stride_ *= form.width;
    offsets[0] = 0;
    for (std::size_t v = 0, slabs = 1; v < inner; slabs *= active(v++)) {
      for (std::size_t s = slabs; s-- > 0;) {
        for (std::size_t j = active(v); j-- > 0;)
          offsets[s * active(v) + j] = (offsets[s] + j) * form.axes[v + 1]->size;
      }
    }
    for (std::size_t s = 0; s < slabs_; ++s) offsets[s] *= inner_stride_;
  }

  /// Takes up to block_size points, and returns whether they are all in the domain.
  bool move_to(Side side, const double* points, std::size_t count) {
    bool inside = true;
    for (std::size_t v = 0; v < form_->variables; ++v) {
      inside &= located_.along(*form_->axes[v], v == 0, side, points + v, form_->variables, count);
      write_basis(*form_->axes[v], 0, located_.x, located_.spans, count, basis(v), block_size);
    }
    return inside;
  }

  /// The active B-splines along an axis: [j * block_size + point].
  HWY_INLINE double* basis(std::size_t v) { return scratch_.data() + weights_before(v) * block_size; }

  /// All that the sums of a block's points need, in a form that stays in registers.
  template <int Degree>
  class Summer {
   public:
    HWY_INLINE explicit Summer(Windows& windows)
        : windows_(&windows),
          coefficients_(windows.form_->coefficients.data()),
          corners_(windows.located_.corners),
          width_(windows.form_->width),
          n_(windows.form_->axes[windows.inner_]->n),
          inner_basis_(windows.basis(windows.inner_)),
          inner_stride_(windows.inner_stride_),
          slabs_(windows.slabs_),
          offsets_(windows.offsets_.data()),
          slab_weights_(windows.basis(0)) {}

    /// To be called before the sums of each vector of points, from point i on.
    HWY_INLINE void prepare(std::size_t i) {
      if (windows_->inner_ < 2) return;
      slab_weights_ = windows_->write_slab_weights(i) - i;
      slab_stride_ = lanes;
    }

    /// The sums for point p at Count vectors of entries, from `entry` on.
    template <std::size_t Count, class D>
    HWY_INLINE void sum(D d, std::size_t p, std::size_t entry, hn::Vec<D>* HWY_RESTRICT sums) const {
      const int n = Degree == any_degree ? n_ : Degree;
      hn::Vec<D> b[degree_capacity(Degree) + 1];
      SPLINECERT_UNROLL
      for (int j = 0; j <= n; ++j) b[j] = hn::Set(d, inner_basis_[j * block_size + p]);
      const double* corner = coefficients_ + corners_[p] * width_ + entry;
      const auto slab_sum = [&](const double* slab, std::size_t e) HWY_ATTR {
        const double* c = slab + e * hn::MaxLanes(d);
        auto sum = b[0] * hn::LoadU(d, c);
        SPLINECERT_UNROLL
        for (int j = 1; j <= n; ++j) sum = sum + b[j] * hn::LoadU(d, c + j * inner_stride_);
        return sum;
      };
      SPLINECERT_UNROLL
      for (std::size_t e = 0; e < Count; ++e) sums[e] = slab_sum(corner, e);
      if (slabs_ == 1) return;  // its weight is 1
      SPLINECERT_UNROLL
      for (std::size_t e = 0; e < Count; ++e) sums[e] = hn::Set(d, slab_weights_[p]) * sums[e];
      for (std::size_t s = 1; s < slabs_; ++s) {
        const auto weight = hn::Set(d, slab_weights_[s * slab_stride_ + p]);
        SPLINECERT_UNROLL
        for (std::size_t e = 0; e < Count; ++e)
          sums[e] = sums[e] + weight * slab_sum(corner + offsets_[s], e);
      }
    }

   private:
    Windows* windows_;
    const double* coefficients_;
    const std::int64_t* corners_;
    std::size_t width_;
    int n_;
    const double* inner_basis_;
    std::size_t inner_stride_;
    std::size_t slabs_;
    const std::size_t* offsets_;
    const double* slab_weights_;
    std::size_t slab_stride_ = block_size;
  };

 private:
  [[nodiscard]] HWY_INLINE std::size_t active(std::size_t v) const { return form_->axes[v]->n + 1; }

  [[nodiscard]] HWY_INLINE std::size_t weights_before(std::size_t axis) const {
    std::size_t count = 0;
    for (std::size_t v = 0; v < axis; ++v) count += active(v);
    return count;
  }

  [[nodiscard]] std::size_t count_slabs() const {
    std::size_t count = 1;
    for (std::size_t v = 0; v < inner_; ++v) count *= active(v);
    return count;
  }

  /// For the vector of points from i on: [slab * lanes + lane].
  HWY_NOINLINE const double* write_slab_weights(std::size_t i) {
    double* const weights = basis(form_->variables);
    const double* b = basis(0) + i;
    std::size_t slabs = active(0);
    for (std::size_t j = 0; j < slabs; ++j) store(load(b + j * block_size), weights + j * lanes);
    for (std::size_t v = 1; v < inner_; slabs *= active(v++)) {
      b += active(v - 1) * block_size;
      const std::size_t count = active(v);
      for (std::size_t s = slabs; s-- > 0;) {
        const V outer = load(weights + s * lanes);
        for (std::size_t j = 0; j < count; ++j)
          store(outer * load(b + j * block_size), weights + (s * count + j) * lanes);
      }
    }
    return weights;
  }

  const Form* form_;
  std::size_t inner_;
  std::size_t inner_stride_ = 1;
  std::size_t slabs_;
  Scratch<std::size_t, 256> offsets_;
  Scratch<double, 3072> scratch_;
  Located located_;
};

}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
