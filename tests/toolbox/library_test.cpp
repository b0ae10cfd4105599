// The toolbox against brute force on GeographicLib. Every case runs at each of the sites.
#include <gtest/gtest.h>

#include <GeographicLib/Geodesic.hpp>
#include <GeographicLib/GeodesicLine.hpp>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "nvec/plot.h"
#include "nvec/toolbox.h"

namespace nvec::tracks {
namespace {

constexpr Time second = 1'000'000'000;
constexpr double degree = std::numbers::pi / 180;
const GeographicLib::Geodesic& earth() { return GeographicLib::Geodesic::WGS84(); }

double metres(const LatLon& a, const LatLon& b) {
  double distance = 0;
  earth().Inverse(a.lat, a.lon, b.lat, b.lon, distance);
  return distance;
}

LatLon between(const LatLon& a, const LatLon& b, double share) {
  const auto line = earth().InverseLine(a.lat, a.lon, b.lat, b.lon);
  LatLon at;
  line.Position(share * line.Distance(), at.lat, at.lon);
  return at;
}

double metres_from_line(const LatLon& a, const LatLon& b, const LatLon& point) {
  const auto line = earth().InverseLine(a.lat, a.lon, b.lat, b.lon);
  const auto from = [&](double along) {
    LatLon at;
    line.Position(along, at.lat, at.lon);
    return metres(at, point);
  };
  double low = 0;
  double high = line.Distance();
  while (high - low > 1e-4) {
    const double third = (high - low) / 3;
    (from(low + third) < from(high - third) ? high -= third : low += third);
  }
  return from(low);
}

// Points laid out in metres east and north of a site.
struct Scene {
  LatLon site;
  std::vector<std::uint32_t> track;
  std::vector<Time> time;
  std::vector<double> lat, lon, height;

  void add(double seconds, double east, double north, std::uint32_t number = 0) {
    earth().Direct(site.lat, site.lon, std::atan2(east, north) / degree, std::hypot(east, north),
                   lat.emplace_back(), lon.emplace_back());
    track.push_back(number);
    time.push_back(std::llround(seconds * 1e3) * (second / 1000));
    height.push_back(north);
  }
  [[nodiscard]] std::size_t size() const { return lat.size(); }
  [[nodiscard]] LatLon at(std::size_t row) const { return {lat[row], lon[row]}; }
  [[nodiscard]] double seconds(std::size_t a, std::size_t b) const {
    return static_cast<double>(time[b] - time[a]) / 1e9;
  }
  [[nodiscard]] Tracks tracks() const { return Tracks(track, time); }
  [[nodiscard]] TrackPoints points() const { return {{lat, lon, height}, time}; }

  [[nodiscard]] LatLon mean(std::size_t begin, std::size_t end) const {
    long double x = 0, y = 0, z = 0;
    for (std::size_t i = begin; i < end; ++i) {
      x += std::cos(lat[i] * degree) * std::cos(lon[i] * degree);
      y += std::cos(lat[i] * degree) * std::sin(lon[i] * degree);
      z += std::sin(lat[i] * degree);
    }
    return {static_cast<double>(std::atan2(z, std::hypot(x, y))) / degree,
            static_cast<double>(std::atan2(y, x)) / degree};
  }
};

class Toolbox : public testing::TestWithParam<LatLon> {
 protected:
  double uniform(double low, double high) {
    return low + (high - low) * static_cast<double>(random_() >> 11) * 0x1p-53;
  }
  static Scene scene() { return {GetParam()}; }

  // Starts before 1970, and keeps coming back past the site.
  Scene wander(std::size_t points, double stride, std::uint32_t tracks = 1) {
    Scene walk = scene();
    double seconds = -1000, east = 0, north = 0, course = 0;
    for (std::size_t i = 0; i < points; ++i) {
      walk.add(seconds, east, north, static_cast<std::uint32_t>(i % tracks));
      seconds += uniform(1, 100);
      course += uniform(-0.7, 0.7);
      east = 0.97 * east + stride * std::sin(course);
      north = 0.97 * north + stride * std::cos(course);
    }
    return walk;
  }

 private:
  std::mt19937_64 random_{7};
};

constexpr std::array sites{LatLon{50.7, -1.2}, LatLon{90, 0}, LatLon{-89.9995, 40},
                           LatLon{-17, 180}};
constexpr std::array site_names{"Solent", "NorthPole", "SouthPole", "DateLine"};
INSTANTIATE_TEST_SUITE_P(Sites, Toolbox, testing::ValuesIn(sites),
                         [](const auto& site) { return site_names[site.index]; });

TEST_P(Toolbox, SummaryMatchesBruteForce) {
  for (const std::size_t size : {2, 5, 40, 1300}) {
    const Scene s = wander(size, 300);
    const Summary summary = tracks::summary(s.tracks(), s.points()).at(0);
    double distance = 0, fastest = 0, narrowest = 360;
    const auto eastward = [](double from, double to) { return std::fmod(to - from + 720, 360); };
    for (std::size_t i = 0; i < size; ++i) {
      double width = 0;
      for (const double lon : s.lon) width = std::max(width, eastward(s.lon[i], lon));
      narrowest = std::min(narrowest, width);
      EXPECT_LE(eastward(summary.west, s.lon[i]), eastward(summary.west, summary.east));
      if (i == 0) continue;
      distance += metres(s.at(i - 1), s.at(i));
      fastest = std::max(fastest, metres(s.at(i - 1), s.at(i)) / s.seconds(i - 1, i));
    }
    EXPECT_EQ(summary.points, size);
    EXPECT_EQ(summary.start, s.time.front());
    EXPECT_EQ(summary.end, s.time.back());
    EXPECT_NEAR(summary.distance, distance, 1e-5);
    EXPECT_NEAR(summary.mean_speed, distance / s.seconds(0, size - 1), 1e-8);
    EXPECT_NEAR(summary.max_speed, fastest, 1e-7);
    EXPECT_LT(metres({summary.mean_lat, summary.mean_lon}, s.mean(0, size)), 1e-6);
    EXPECT_EQ(summary.south, *std::min_element(s.lat.begin(), s.lat.end()));
    EXPECT_EQ(summary.north, *std::max_element(s.lat.begin(), s.lat.end()));
    EXPECT_NEAR(eastward(summary.west, summary.east), narrowest, 1e-9);
  }
}

TEST_P(Toolbox, CleanDropsExactlyTheBadFixes) {
  const std::vector<std::pair<int, int>> bursts{{0, 1},   {1, 2},     {0, 7},     {150, 151},
                                                {90, 96}, {100, 190}, {299, 300}, {290, 300}};
  for (const auto& [from, to] : bursts) {
    for (const double scatter : {0.0, 1e6}) {
      Scene s = scene();
      std::vector<Verdict> expected;
      for (int i = 0; i < 300; ++i) {
        const bool bad = i >= from && i < to;
        s.add(10 * i, 50 * (i - 150) + (bad ? 2e6 + uniform(0, scatter) : 0), 20);
        expected.push_back(bad ? Verdict::jump : Verdict::kept);
      }
      EXPECT_EQ(tracks::clean(s.tracks(), s.points(), {30}), expected) << from << " to " << to;
    }
  }
}

TEST_P(Toolbox, CleanKeepsTheFirstGoodRowOfATime) {
  Scene s = scene();
  s.add(0, 0, 0);
  s.add(10, 50, 30);
  for (int i = 0; i < 200; ++i) s.add(10, 50, 0);
  s.add(20, 9000, 0);
  s.add(20, 100, 0);
  s.add(30, 150, 0);
  s.add(40, 0, 0);
  s.lat.back() = 91;
  std::vector<Verdict> expected(s.size(), Verdict::repeated_time);
  for (const std::size_t row : {0, 1, 203, 204}) expected[row] = Verdict::kept;
  expected.back() = Verdict::unusable;
  EXPECT_EQ(tracks::clean(s.tracks(), s.points(), {30}), expected);
}

TEST_P(Toolbox, CleanDropsASpikeThatAGapHides) {
  Scene s = scene();
  s.add(0, 0, 0);
  s.add(1000, 0, 5000);
  s.add(1010, 10, 0);
  s.add(2000, 20, 0);
  EXPECT_EQ(tracks::clean(s.tracks(), s.points(), {30}),
            (std::vector{Verdict::kept, Verdict::jump, Verdict::kept, Verdict::kept}));
}

TEST_P(Toolbox, CleanKeepsALongestChain) {
  const Scene s = wander(250, 300);
  for (const double max_speed : {3.0, 6.0, 20.0}) {
    const auto reaches = [&](std::size_t a, std::size_t b) {
      return metres(s.at(a), s.at(b)) <= max_speed * s.seconds(a, b);
    };
    const std::vector<Verdict> verdicts = tracks::clean(s.tracks(), s.points(), {max_speed});
    std::vector<long> longest(s.size(), 1);
    std::optional<std::size_t> last_kept;
    for (std::size_t b = 0; b < s.size(); ++b) {
      for (std::size_t a = b; a-- > 0;) {
        if (longest[a] >= longest[b] && reaches(a, b)) longest[b] = longest[a] + 1;
      }
      if (verdicts[b] != Verdict::kept) continue;
      EXPECT_TRUE(!last_kept || reaches(*last_kept, b));
      last_kept = b;
    }
    EXPECT_EQ(std::count(verdicts.begin(), verdicts.end(), Verdict::kept),
              *std::max_element(longest.begin(), longest.end()));
  }
}

TEST_P(Toolbox, SplitMatchesBruteForce) {
  for (const double stride : {300.0, 4e5}) {
    const Scene s = wander(400, stride);
    for (const SplitRules& rules : {SplitRules{80, {}}, {{}, stride}, {90, 1.1 * stride}}) {
      std::vector<std::uint32_t> expected{0};
      for (std::size_t i = 1; i < s.size(); ++i) {
        const bool cuts = s.seconds(i - 1, i) > rules.gap.value_or(1e99) ||
                          metres(s.at(i - 1), s.at(i)) > rules.jump.value_or(1e99) + 1e-6;
        expected.push_back(expected.back() + (cuts ? 1 : 0));
      }
      SplitRules beyond_rounding = rules;
      if (rules.jump) beyond_rounding.jump = *rules.jump + 1e-6;
      EXPECT_GT(expected.back(), 5);
      EXPECT_EQ(tracks::split(s.tracks(), s.points(), beyond_rounding), expected);
    }
  }
}

TEST_P(Toolbox, ResampleMatchesBruteForce) {
  for (const double stride : {0.0, 300.0, 4e5}) {
    Scene s = wander(200, stride);
    s.add(20'020, 5, 5);  // alone between gaps, and on a multiple
    s.add(20'020, 9, 9);
    s.add(30'001, 0, 0);
    const Samples samples = tracks::resample(s.tracks(), s.points(), {7, 85});
    std::size_t count = 0;
    for (Time time = -1001 * second; time < 31'000 * second; time += 7 * second) {
      const std::size_t b = std::lower_bound(s.time.begin(), s.time.end(), time) - s.time.begin();
      const bool exact = b < s.size() && s.time[b] == time;
      if (!exact && (b == 0 || b == s.size() || s.seconds(b - 1, b) > 85)) continue;
      const std::size_t a = exact ? b : b - 1;
      const double share =
          exact ? 0 : static_cast<double>(time - s.time[a]) / 1e9 / s.seconds(a, b);
      ASSERT_EQ(samples.time.at(count), time);
      const LatLon got = samples.position.get(count++);
      EXPECT_LT(metres(got, between(s.at(a), s.at(b), share)), 5e-8);
      EXPECT_NEAR(got.height, std::lerp(s.height[a], s.height[b], share), 1e-8);
    }
    EXPECT_EQ(samples.time.size(), count);
  }
}

// The farthest that a dropped point is from the kept line, at every `stride`th point.
double worst_error(const Scene& s, const std::vector<std::uint8_t>& keep, bool time_aware,
                   std::size_t stride = 1) {
  double worst = 0;
  for (std::size_t a = 0, b = 1; b < s.size(); ++b) {
    if (keep[b] == 0) continue;
    for (std::size_t i = a + 1; i < b; ++i) {
      if (i % stride != 0) continue;
      const double share = s.seconds(a, i) / s.seconds(a, b);
      worst = std::max(worst, time_aware ? metres(between(s.at(a), s.at(b), share), s.at(i))
                                         : metres_from_line(s.at(a), s.at(b), s.at(i)));
    }
    a = b;
  }
  return worst;
}

TEST_P(Toolbox, SimplifyHoldsTheToleranceAndUsesIt) {
  for (const double stride : {1.0, 300.0, 4e5}) {
    for (const bool time_aware : {false, true}) {
      const Scene s = wander(150, stride);
      const auto keep = tracks::simplify(s.tracks(), s.points(), {stride, time_aware});
      EXPECT_TRUE(keep.front() != 0 && keep.back() != 0);
      EXPECT_LT(std::count(keep.begin(), keep.end(), 1), 60);
      EXPECT_LE(worst_error(s, keep, time_aware), stride);
      EXPECT_GT(worst_error(s, keep, time_aware), 0.7 * stride);
    }
  }
}

TEST_P(Toolbox, SimplifyDecidesToTheMillimetreOnAnyLength) {
  for (int i = 0; i < 60; ++i) {
    const double half = std::pow(10, uniform(1, 6.9));
    const double course = uniform(0, 7);
    const double share = uniform(0.05, 0.95);
    const double aside = std::pow(10, uniform(-1, 1)) * (i % 3 == 0 ? half / 100 : 1);
    Scene s = scene();
    for (const double t : {0.0, share, 1.0}) {
      const double along = (2 * t - 1) * half;
      const double across = t == share ? aside : 0;
      s.add(1e6 * t, along * std::sin(course) + across * std::cos(course),
            along * std::cos(course) - across * std::sin(course));
    }
    for (const bool time_aware : {false, true}) {
      const double off = worst_error(s, {1, 0, 1}, time_aware);
      EXPECT_EQ(tracks::simplify(s.tracks(), s.points(), {off + 1e-3, time_aware})[1], 0) << half;
      EXPECT_EQ(tracks::simplify(s.tracks(), s.points(), {off - 1e-3, time_aware})[1], 1) << half;
    }
  }
}

TEST_P(Toolbox, SimplifyCopesWithASpiral) {
  Scene s = scene();
  for (int i = 0; i < 100'000; ++i) {
    s.add(i, (100 + 0.1 * i) * std::sin(0.05 * i), (100 + 0.1 * i) * std::cos(0.05 * i));
  }
  const auto keep = tracks::simplify(s.tracks(), s.points(), {50});
  EXPECT_LT(std::count(keep.begin(), keep.end(), 1), 35'000);
  EXPECT_LE(worst_error(s, keep, false, 499), 50);
}

TEST_P(Toolbox, StopsMatchBruteForce) {
  Scene s = scene();
  for (int i = 0; i < 3000; ++i) {
    const double east = 900.0 * ((i / 150) % 3 - 1);
    const double jitter = 25 + 20 * ((i / 150) % 4);
    s.add(10 * i, east + uniform(-jitter, jitter), uniform(-jitter, jitter));
  }
  std::vector<std::pair<std::size_t, std::size_t>> expected;
  for (std::size_t begin = 0; begin < s.size();) {
    std::size_t end = begin;
    while (end < s.size() && metres(s.at(begin), s.at(end)) <= 100) ++end;
    if (s.seconds(begin, end - 1) < 200) {
      ++begin;
      continue;
    }
    if (!expected.empty() && expected.back().second == begin &&
        metres(s.mean(expected.back().first, begin), s.mean(begin, end)) <= 50) {
      expected.back().second = end;
    } else {
      expected.emplace_back(begin, end);
    }
    begin = end;
  }
  const std::vector<Stop> stops = tracks::stops(s.tracks(), s.points(), {100, 200});
  ASSERT_EQ(stops.size(), expected.size());
  EXPECT_GT(stops.size(), 15);
  for (std::size_t i = 0; i < stops.size(); ++i) {
    const auto [begin, end] = expected[i];
    EXPECT_EQ(stops[i].start, s.time[begin]);
    EXPECT_EQ(stops[i].end, s.time[end - 1]);
    EXPECT_EQ(stops[i].points, end - begin);
    EXPECT_EQ(stops[i].duration, s.seconds(begin, end - 1));
    EXPECT_LT(metres({stops[i].lat, stops[i].lon}, s.mean(begin, end)), 1e-6);
  }
}

TEST_P(Toolbox, AMonthAtABerthOnTheRimIsOneStop) {
  constexpr int month = 30 * 86'400;
  Scene s = scene();
  s.add(0, -500, 0);
  s.add(30, -95, 0);
  for (int t = 60; t < month; t += 30) s.add(t, uniform(-5, t < 3600 ? 4 : 9), uniform(-5, 5));
  s.add(month, 500, 0);
  const std::vector<Stop> stops = tracks::stops(s.tracks(), s.points());
  ASSERT_EQ(stops.size(), 1);
  EXPECT_EQ(stops[0].points, s.size() - 2);
  EXPECT_TRUE(tracks::stops(s.tracks(), s.points(), {100, month - 40}).empty());
}

TEST_P(Toolbox, UnusableRowsArePassedOver) {
  const Scene whole = wander(50, 300);
  Scene s = whole;
  for (const double lat : {91.0, std::nan("")}) {
    s.add(55, 0, 0);
    s.lat.back() = lat;
  }
  s.add(56, 0, 0, no_track);
  s.add(57, 0, 0, 2);
  const std::vector<Summary> summaries = tracks::summary(s.tracks(), s.points());
  EXPECT_EQ(summaries[0].distance, tracks::summary(whole.tracks(), whole.points())[0].distance);
  EXPECT_TRUE(summaries[1].points == 0 && std::isnan(summaries[1].west));
  EXPECT_TRUE(summaries[2].distance == 0 && std::isnan(summaries[2].max_speed));
  EXPECT_EQ(tracks::resample(s.tracks(), s.points()).position.lat,
            tracks::resample(whole.tracks(), whole.points()).position.lat);
  for (const std::size_t row : {50, 51, 52}) {
    EXPECT_EQ(tracks::clean(s.tracks(), s.points())[row], Verdict::unusable);
    EXPECT_EQ(tracks::split(s.tracks(), s.points())[row], no_segment);
    EXPECT_EQ(tracks::simplify(s.tracks(), s.points())[row], 0);
  }
}

TEST_P(Toolbox, RadiansGiveTheSamePlaces) {
  const Scene s = wander(200, 300);
  Scene r = s;
  for (auto* angles : {&r.lat, &r.lon}) {
    for (double& angle : *angles) angle *= degree;
  }
  const Options radians{.angles = AngleUnit::radians};
  EXPECT_NEAR(tracks::summary(r.tracks(), r.points(), radians)[0].west / degree,
              tracks::summary(s.tracks(), s.points())[0].west, 1e-9);
  EXPECT_EQ(tracks::simplify(r.tracks(), r.points(), {200}, radians),
            tracks::simplify(s.tracks(), s.points(), {200}));
}

using Threads = Toolbox;
INSTANTIATE_TEST_SUITE_P(Sites, Threads, testing::Values(LatLon{89.99, 180}),
                         [](const auto&) { return "Pole"; });

TEST_P(Threads, ChangeNoBit) {
  Scene s = wander(300'000, 30);
  for (const std::uint32_t count : {1, 700}) {
    for (std::uint32_t i = 0; i < s.size(); ++i) s.track[i] = i / 20 % count;
    const Tracks tracks = s.tracks();
    const auto results = [&](const Options& options) {
      const Summary summary = tracks::summary(tracks, s.points(), options).back();
      return std::tuple(summary.distance, summary.mean_lon, summary.west,
                        tracks::clean(tracks, s.points(), {2}, options),
                        tracks::split(tracks, s.points(), {90, 31}, options),
                        tracks::resample(tracks, s.points(), {100, 200}, options).position.lon,
                        tracks::simplify(tracks, s.points(), {}, options),
                        tracks::stops(tracks, s.points(), {}, options).back().lon,
                        tracks::plot(tracks, s.points(), {ColorBy::speed}, options).html);
    };
    EXPECT_TRUE(results({.threads = 1}) == results({.threads = 4}));
  }
}

TEST(Summary, ABoxThatTouchesTheDateLineDoesNotCrossIt) {
  const std::vector<std::uint32_t> track{0, 0, 1, 1, 2, 2};
  const std::vector<double> lon{170, -180, 180, -170, 350, 370};
  const auto boxes = tracks::summary(Tracks(track), {{0, lon}});
  EXPECT_EQ(std::pair(boxes[0].west, boxes[0].east), std::pair(170.0, 180.0));
  EXPECT_EQ(std::pair(boxes[1].west, boxes[1].east), std::pair(-180.0, -170.0));
  EXPECT_EQ(std::pair(boxes[2].west, boxes[2].east), std::pair(-10.0, 10.0));
}

TEST(Rules, OutOfRangeAreRefused) {
  Scene s{{0, 0}};
  s.add(0, 0, 0);
  s.add(1000, 5, 0);
  const Tracks tracks = s.tracks();
  const TrackPoints untimed{s.points().position};
  using Refusal = std::invalid_argument;
  EXPECT_THROW(tracks::clean(tracks, s.points(), {std::nan("")}), Refusal);
  EXPECT_THROW(tracks::split(tracks, s.points(), {-1}), Refusal);
  EXPECT_THROW(tracks::resample(tracks, s.points(), {0}), Refusal);
  EXPECT_THROW(tracks::simplify(tracks, s.points(), {-1}), Refusal);
  EXPECT_THROW(tracks::stops(tracks, s.points(), {0}), Refusal);
  EXPECT_THROW(tracks::stops(tracks, untimed), Refusal);
  EXPECT_THROW(tracks::split(tracks, untimed), Refusal);
  EXPECT_THROW(tracks::resample(tracks, untimed), Refusal);
  EXPECT_THROW(tracks::summary(Tracks(), s.points()), Refusal);
  try {
    tracks::resample(tracks, s.points(), {1e-6});
    FAIL();
  } catch (const Refusal& refusal) {
    EXPECT_NE(std::string(refusal.what()).find("1,000,000,001 rows"), std::string::npos);
  }
}

}  // namespace
}  // namespace nvec::tracks
