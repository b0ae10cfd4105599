// What the library's tests share.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>

#include "catalogue/samples.h"
#include "nvec/accuracy.h"
#include "nvec/position.h"
#include "oracle.h"

namespace nvec::test {

using catalogue::Random;
using oracle::Vec;
using oracle::Wide;

inline constexpr double nan = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double earth = 6378137;
inline constexpr double degree = std::numbers::pi / 180;

/// A number of random samples. NVEC_TEST_DIVISOR divides it, for emulators and sanitizers.
inline std::size_t samples(std::size_t count) {
  const char* divisor = std::getenv("NVEC_TEST_DIVISOR");
  return 1 + count / (divisor == nullptr ? 1 : std::stoul(divisor));
}

/// A suite whose tests run once for every back end of this CPU.
class OnEveryBackend : public testing::TestWithParam<Backend> {
 protected:
  Options options{.backend = GetParam()};
};

// NOLINTBEGIN(bugprone-macro-parentheses)
#define NVEC_INSTANTIATE(Name)                                                             \
  INSTANTIATE_TEST_SUITE_P(                                                                \
      , Name, testing::ValuesIn(available_backends().begin(), available_backends().end()), \
      [](const auto& each) { return std::string(backend_name(each.param)); })
#define NVEC_SUITE(Name)                               \
  class Name : public ::nvec::test::OnEveryBackend {}; \
  NVEC_INSTANTIATE(Name)
// NOLINTEND(bugprone-macro-parentheses)

template <class Record>
std::vector<double> cells_of(const Record& record) {
  std::vector<double> cells;
  detail::for_each_cell([&](double x) { cells.push_back(x); }, record);
  return cells;
}

/// Each cell within its tolerance, or the last one given; NaN matches NaN.
testing::AssertionResult cells_near(const std::vector<double>& actual,
                                    const std::vector<double>& expected,
                                    const std::vector<double>& tolerances);

template <class Record>
testing::AssertionResult is(const Record& actual, const std::vector<double>& expected,
                            const std::vector<double>& tolerances = {0}) {
  return cells_near(cells_of(actual), expected, tolerances);
}

/// Tracks the largest error, and when it goes out of scope asserts the bound and records the error
/// in the test report. A NaN counts as infinite.
class Worst {
 public:
  Worst(std::string name, double bound) : name_(std::move(name)), bound_(bound) {}
  Worst(const Worst&) = delete;
  Worst& operator=(const Worst&) = delete;
  ~Worst();

  template <class... Inputs>
  void see(Wide error, const Inputs&... inputs) {
    ++count_;
    if (std::fabs(error) <= worst_) return;
    worst_ = std::isnan(error) ? infinity : static_cast<double>(std::fabs(error));
    inputs_.clear();
    (detail::for_each_cell([&](double x) { inputs_.push_back(x); }, inputs), ...);
  }

 private:
  std::string name_;
  double bound_;
  double worst_ = 0;
  std::size_t count_ = 0;
  std::vector<double> inputs_;
};

inline Vector3 rounded(const Vec& v) {
  return {static_cast<double>(v.x), static_cast<double>(v.y), static_cast<double>(v.z)};
}

inline NVector n_vector(const Vec& v, double height = 0) {
  const Vector3 n = rounded(v);
  return {n.x, n.y, n.z, height};
}

/// A position given in degrees, in another form or unit, rounded once. Poles stay exact.
template <Position P>
P as(const LatLon& position, const Options& options = {}) {
  if constexpr (std::is_same_v<P, NVector>) {
    if (std::fabs(position.lat) == 90) return {0, 0, position.lat / 90, position.height};
    return n_vector(oracle::normal(position), position.height);
  } else {
    const double scale = options.angles == AngleUnit::radians ? degree : 1;
    return {position.lat * scale, position.lon * scale, position.height};
  }
}

inline NVector at(double lat, double lon) { return as<NVector>({lat, lon}); }

}  // namespace nvec::test
