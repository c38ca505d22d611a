// Running a test's work under each rounding mode, and with subnormals flushed to zero.
#pragma once

#include <gtest/gtest.h>

#include <cfenv>

#include "support/samples.hpp"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace splinecert::samples {

inline void flush_subnormals() {
#ifdef __x86_64__
  _mm_setcsr(_mm_getcsr() | 0x8040);
#elif defined(__aarch64__)
  std::uint64_t control = 0;
  asm volatile("mrs %0, fpcr" : "=r"(control));
  asm volatile("msr fpcr, %0" : : "r"(control | 0x1000000));
#endif
}

/// What the arithmetic in force makes of a few operations.
inline std::vector<std::uint64_t> signature() {
  const volatile double tiny = 0x1p-1060;
  const volatile double small = 0x1p-70;
  return bits({1 + small, 1 - small, -1 - small, tiny * 3});
}

/// The work gives the same in every environment as in the default one, and leaves each as it was.
template <class Work>
void expect_unaffected(const Work& work) {
  const auto expected = work();
  for (const int mode : {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    std::fesetround(mode);
    if (mode == FE_TONEAREST) flush_subnormals();
    const std::vector<std::uint64_t> before = signature();
    const auto got = work();
    const std::vector<std::uint64_t> after = signature();
    std::fesetenv(FE_DFL_ENV);
    EXPECT_TRUE(got == expected) << "mode " << mode;
    EXPECT_EQ(after, before) << "mode " << mode;
  }
}

}  // namespace splinecert::samples
