#include "support.h"

#include <iomanip>
#include <sstream>

namespace nvec::test {
namespace {

std::string text(const std::vector<double>& values) {
  std::ostringstream out;
  for (const double x : values) out << std::setprecision(17) << x << ' ';
  return out.str();
}

}  // namespace

testing::AssertionResult cells_near(const std::vector<double>& actual,
                                    const std::vector<double>& expected,
                                    const std::vector<double>& tolerances) {
  bool near = actual.size() == expected.size();
  for (std::size_t k = 0; near && k < actual.size(); ++k) {
    const double tolerance = tolerances[std::min(k, tolerances.size() - 1)];
    near = std::isnan(expected[k]) ? std::isnan(actual[k])
                                   : std::fabs(actual[k] - expected[k]) <= tolerance;
  }
  if (near) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "got " << text(actual) << "but expected " << text(expected);
}

Worst::~Worst() {
  EXPECT_GT(count_, 0U) << name_;
  EXPECT_LE(worst_, bound_) << name_ << " at " << text(inputs_);
  testing::Test::RecordProperty("worst " + name_, text({worst_, bound_}));
}

}  // namespace nvec::test
