#include <splinecert/reports/output.hpp>

#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <set>

#include <splinecert/reports/files.hpp>

#include "examples.hpp"

namespace splinecert::reports::examples {
namespace {

namespace fs = std::filesystem;
using Names = std::set<std::string>;

class Output : public testing::Test {
 protected:
  void TearDown() override { fs::remove_all(folder); }

  [[nodiscard]] Names names() const {
    Names all;
    for (const auto& entry : fs::recursive_directory_iterator(folder)) {
      if (!entry.is_directory()) all.insert(entry.path().lexically_relative(folder));
    }
    return all;
  }

  fs::path folder = fs::path(testing::TempDir()) / ("splinecert-output-" + std::to_string(getpid()));
};

TEST_F(Output, ARunReplacesTheLastOnesFiles) {
  write_reports(failing(), folder);
  EXPECT_EQ(names(), (Names{"certificate.json", "report.html", "junit.xml", "summary.md",
                            "counterexamples/case-1.json", "counterexamples/case-2.json"}));
  EXPECT_EQ(read_counterexample(folder / "counterexamples/case-2.json").message, "not a spline");
  write_reports(passing(), folder);
  EXPECT_EQ(names(), (Names{"certificate.json", "report.html", "junit.xml", "summary.md"}));
  EXPECT_TRUE(read_certificate(folder).passed());
}

TEST_F(Output, OnlyAKnownFileThatNobodyHasTakenOverIsReplaced) {
  EXPECT_EQ(write_reports(explained(), folder), "known.json");
  EXPECT_EQ(write_reports(explained(), folder), "known.json");
  write_reports(passing(), folder);
  EXPECT_FALSE(names().contains("known.json"));

  write_reports(explained(), folder);
  std::ofstream(folder / "known.json", std::ios::app) << ' ';
  const std::string edited = text_of(folder / "known.json");
  EXPECT_EQ(write_reports(explained(), folder), "known.new-1.json");
  EXPECT_EQ(write_reports(explained(), folder), "known.new-1.json");
  withdraw_verdict(folder, folder / "known.new-1.json");
  EXPECT_EQ(write_reports(explained(), folder), "known.new-2.json");
  EXPECT_EQ(text_of(folder / "known.json"), edited);
}

TEST_F(Output, PreparingRemovesNothingElse) {
  write_reports(failing(), folder);
  const Names kept{"baseline.json",
                   "case-1.json",
                   "counterexamples/mine.json",
                   "counterexamples/case-1.json.bak",
                   "counterexamples/case-01.json",
                   "counterexamples/case-1-kept.json"};
  for (const std::string& name : kept) std::ofstream(folder / name) << "mine";
  prepare_output(folder);
  EXPECT_EQ(names(), kept);
}

TEST_F(Output, AFolderThatCannotBeUsedIsRefusedBeforeTheRun) {
  fs::create_directories(folder / "taken/report.html");
  std::ofstream(folder / "counterexamples") << "mine";
  EXPECT_TRUE(
      says(complaint([&] { prepare_output(folder / "counterexamples"); }), "choose another with --out"));
  EXPECT_TRUE(says(complaint([&] { prepare_output(folder); }), "Not a directory"));
  EXPECT_TRUE(says(complaint([&] { prepare_output(folder / "taken"); }), "report.html cannot be replaced"));
  EXPECT_THROW(prepare_output(""), std::invalid_argument);
  EXPECT_EQ(text_of(folder / "counterexamples"), "mine");
}

TEST_F(Output, AWriteThatRunsOutOfRoomLeavesNoFile) {
  write_reports(passing(), folder);
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{2000, before.rlim_max};  // room for the counterexamples, but not for the page
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const std::string message = complaint<std::runtime_error>([&] { write_reports(failing(), folder); });
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);
  EXPECT_TRUE(says(message, "report.html: File too large"));
  EXPECT_EQ(names(), Names{});
}

}  // namespace
}  // namespace splinecert::reports::examples
