// The floating-point environment that every bound and every promise of equal bits assumes: rounding to
// nearest, gradual underflow, and no traps. A host program may have set another.
#pragma once

#include <cfenv>
#include <cstdint>

namespace splinecert::fast::detail {

#if defined(__x86_64__) || defined(__aarch64__)

/// While it lives, its thread computes in the default environment. Every public function that computes makes
/// one first. If the environment is the default already, that costs one reading of a register.
class DefaultEnvironment {
 public:
  DefaultEnvironment() : found_(read_control()) {
    if (!is_default(found_)) [[unlikely]] {
      enter();
    }
  }
  ~DefaultEnvironment() {
    if (!is_default(found_)) [[unlikely]] {
      leave();
    }
  }
  DefaultEnvironment(const DefaultEnvironment&) = delete;
  DefaultEnvironment& operator=(const DefaultEnvironment&) = delete;

  static bool holds() { return is_default(read_control()); }

 private:
#ifdef __x86_64__
  using Control = std::uint32_t;  // MXCSR
  static constexpr Control rounding_bits = 0x6000;
  static constexpr Control flush_bits = 0x8040;  // of results, and of operands
  static constexpr Control trap_bits = 0x1f80;
  static constexpr Control default_bits = trap_bits;  // a set bit masks its trap

  static Control read_control() {
    Control control = 0;
    asm volatile("stmxcsr %0" : "=m"(control));
    return control;
  }
  static void write_control(Control control) { asm volatile("ldmxcsr %0" : : "m"(control) : "memory"); }
#else
  using Control = std::uint64_t;  // FPCR
  static constexpr Control rounding_bits = 0xc00000;
  static constexpr Control flush_bits = 0x1000003;  // of results, of operands, and the alternate handling
  static constexpr Control trap_bits = 0x9f00;
  static constexpr Control default_bits = 0;

  static Control read_control() {
    Control control = 0;
    asm volatile("mrs %0, fpcr" : "=r"(control));
    return control;
  }
  static void write_control(Control control) { asm volatile("msr fpcr, %0" : : "r"(control) : "memory"); }
#endif
  static constexpr Control mode_bits = rounding_bits | flush_bits | trap_bits;

  static bool is_default(Control control) { return (control & mode_bits) == default_bits; }

  // The C library keeps a rounding mode of its own on x86-64, in the x87 unit.
  [[gnu::noinline]] void enter() {
    if ((found_ & rounding_bits) != 0) {
      rounding_ = std::fegetround();
      std::fesetround(FE_TONEAREST);
    }
    write_control((found_ & ~mode_bits) | default_bits);
  }
  [[gnu::noinline]] void leave() const {
    if (rounding_ != FE_TONEAREST) std::fesetround(rounding_);
    write_control(found_);
  }

  Control found_;
  int rounding_ = FE_TONEAREST;
};

#else

/// The same on any other processor, by the standard's slower means.
class DefaultEnvironment {
 public:
  DefaultEnvironment() {
    std::fegetenv(&found_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~DefaultEnvironment() { std::fesetenv(&found_); }
  DefaultEnvironment(const DefaultEnvironment&) = delete;
  DefaultEnvironment& operator=(const DefaultEnvironment&) = delete;

  static bool holds() { return false; }

 private:
  std::fenv_t found_{};
};

#endif

}  // namespace splinecert::fast::detail
