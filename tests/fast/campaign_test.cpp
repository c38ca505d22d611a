// A certificate speaks only of the code that its requests ran.
#include <gtest/gtest.h>

#include <map>
#include <memory>

#include <splinecert/fast/simd.hpp>
#include <splinecert/properties/certify.hpp>
#include <splinecert/properties/fast.hpp>

#include "fast/path_names.hpp"

namespace splinecert::samples {
namespace {

using Counts = std::map<std::string_view, int>;

/// The fast engine, with a count of the requests that take each row.
class Counted : public Subject {
 public:
  explicit Counted(Counts& counts) : counts_(&counts), engine_(fast_subject()()) {}
  [[nodiscard]] Capabilities capabilities() const override { return engine_->capabilities(); }

  Reply answer(const Request& request) override {
    const bool together = request.operation == Operation::derivatives;
    // With weights the engine cuts a batch up, and so may take another row than the whole would.
    if ((together || request.operation == Operation::evaluate) && !request.spline.rational()) {
      const std::size_t points = request.points.size() / request.spline.variables();
      if (const auto* path = path_taken(to_fast(request.spline), request.derivative, together, points))
        ++(*counts_)[path->name];
    }
    return engine_->answer(request);
  }

 private:
  Counts* counts_;
  std::unique_ptr<Subject> engine_;
};

TEST(Campaign, CertifiesEachRowOfThePathTableOnEachTarget) {
  for (const std::string& target : fast::simd_targets()) {
    fast::set_simd_target(target);
    Counts counts;
    const Certificate certificate =
        certify([&] { return std::make_unique<Counted>(counts); }, {.required = Grade::componentwise,
                                                                    .effort = Effort::quick,
                                                                    .extreme_decides = true,
                                                                    .exhaustive = false});
    EXPECT_TRUE(certificate.passed()) << target;
    for (const fast::detail::Path& path : fast::detail::paths())
      EXPECT_GT(counts[path.name], 0) << path.name << " on " << target;
  }
  fast::set_simd_target(fast::simd_targets().front());
}

}  // namespace
}  // namespace splinecert::samples
