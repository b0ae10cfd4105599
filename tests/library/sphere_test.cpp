// Great circles: known answers, degenerate cases and error bounds.
#include "nvec/sphere.h"

#include "support.h"

namespace nvec::test {
namespace {

using oracle::angle_between;
using oracle::normal;
using sphere::Arc;
using sphere::GreatCircle;
using sphere::Motion;

constexpr double radius = 6371000;
const std::vector<double> no_position{nan, nan, nan, nan};

class Sphere : public OnEveryBackend {
 protected:
  Sphere() { options.ellipsoid = Ellipsoid::sphere(radius); }
};
NVEC_INSTANTIATE(Sphere);

testing::AssertionResult is_at(const NVector& n_E, double lat, double lon) {
  if (length(normal(n_E) - normal(LatLon{lat, lon})) < 2e-11 * degree)
    return testing::AssertionSuccess();
  return is(to_lat_lon(n_E), {lat, lon, 0});
}

TEST_P(Sphere, DistanceAndDestinationNearThePole) {
  EXPECT_NEAR(sphere::distance(at(88, 0), at(89, -170), options), 332456.4441053, 1e-7);
  EXPECT_NEAR(sphere::chord(at(88, 0), at(89, -170), options), 332418.7248568, 1e-7);
  EXPECT_TRUE(
      is_at(sphere::destination(at(80, -90), 200, 1000, options), 79.99154867339, -90.01769837291));
}

TEST_P(Sphere, InterpolationOverThePole) {
  EXPECT_TRUE(is_at(sphere::blend(at(89, 0), at(89, 180), 0.6, options), 89.79998050225, 180));
  EXPECT_TRUE(is_at(sphere::interpolate(at(89, 0), at(89, 180), 0.6, options), 89.8, 180));
  EXPECT_EQ(sphere::interpolate({1, 0, 0, 100}, {0, 1, 0, 200}, 0.75, options).height, 175);
  EXPECT_TRUE(is(sphere::interpolate({1, 0, 0, nan}, {0, 1, 0, 200}, 1, options), {0, 1, 0, nan}));
}

TEST_P(Sphere, IdenticalPointsAndAntipodes) {
  const NVector a = at(-30, -50);
  const NVector opposite{-a.x, -a.y, -a.z};
  EXPECT_TRUE(is(sphere::interpolate(a, a, 0.3, options), cells_of(a)));
  EXPECT_TRUE(is_at(sphere::blend(a, a, 0.3, options), -30, -50));
  EXPECT_EQ(sphere::distance(a, a, options), 0);
  EXPECT_TRUE(is(sphere::azimuth(a, a, options), {nan}));
  EXPECT_NEAR(sphere::distance(a, at(30, 130), options), std::numbers::pi * radius, 1e-8);
  EXPECT_TRUE(is(sphere::azimuth(a, opposite, options), {nan}));
  EXPECT_TRUE(is(sphere::interpolate(a, opposite, 0.3, options), no_position));
  EXPECT_TRUE(is(sphere::blend(a, opposite, 0.5, options), no_position));
  EXPECT_TRUE(is(sphere::cross_track({a, a}, at(0, 0), options), {nan}));
  EXPECT_TRUE(is(sphere::closest_point(Arc{a, a}, at(0, 0), options), cells_of(a)));
  EXPECT_TRUE(is(sphere::closest_point(Arc{a, opposite}, at(0, 0), options), no_position));
  EXPECT_TRUE(is(sphere::lies_on(GreatCircle{a, opposite}, a, 1, options), {nan}));
}

NVector mean_of(const std::vector<LatLon>& places, const Column& weights, const Options& options) {
  NVectorBuffer n_E(places.size());
  for (std::size_t i = 0; i < places.size(); ++i) n_E.set(i, as<NVector>(places[i]));
  return sphere::mean(n_E, weights, options);
}

TEST_P(Sphere, Means) {
  EXPECT_TRUE(
      is_at(mean_of({{90, 0}, {60, 10}, {50, -20}}, 1, options), 67.23615295199, -6.917511165965));
  EXPECT_TRUE(is_at(mean_of({{0, 178}, {0, -174}}, 1, options), 0, -178));
  EXPECT_TRUE(is(mean_of({{0, 0}, {0, 180}}, 1, options), no_position));
  EXPECT_TRUE(is(mean_of({{33, 10}, {-33, -170}}, 1, options), no_position));
  EXPECT_TRUE(is(mean_of({}, 1, options), no_position));
  EXPECT_TRUE(is(mean_of({{0, 0, 70}, {0, 90, 0}}, std::array{3.0, 4.0}, options),
                 {0.6, 0.8, 0, 30}, {3e-16}));
  EXPECT_TRUE(is(mean_of({{0, 0, nan}, {0, 0, 5}}, 1, options), {1, 0, 0, nan}));
  EXPECT_TRUE(is(mean_of({{0, 0}, {nan, 0}}, 1, options), no_position));
  EXPECT_TRUE(is(mean_of({{0, 0}, {1, 0}}, std::array{3.0, -1.0}, options), no_position));
}

TEST_P(Sphere, MeanOfManyIsAccurateOnAnyThreadCount) {
  const std::size_t rows = 70'001;
  NVectorBuffer n_E(rows);
  Array weights(rows);
  Random random(1);
  Vec sum{0, 0, 0};
  for (std::size_t i = 0; i < rows; ++i) {
    const Vector3 way = random.direction();
    n_E.set(i, normalize({way.x + 3, way.y, way.z - 2}));
    weights[i] = random.uniform(0, 5);
    sum = sum + weights[i] * Vec{n_E.x[i], n_E.y[i], n_E.z[i]};
  }
  options.threads = 1;
  const NVector mean = sphere::mean(n_E, weights, options);
  EXPECT_LE(radius * length(normal(mean) - unit(sum)), accuracy::great_circle);
  options.threads = 3;
  EXPECT_TRUE(is(sphere::mean(n_E, weights, options), cells_of(mean)));
}

TEST_P(Sphere, CirclesCrossWhereTheirArcsDoNot) {
  EXPECT_TRUE(is_at(sphere::intersection(GreatCircle{at(10, 20), at(30, 40)},
                                         GreatCircle{at(50, 60), at(70, 80)}, options),
                    40.31864306672, 55.90186788277));
  EXPECT_TRUE(
      is(sphere::intersection(Arc{at(10, 20), at(30, 40)}, Arc{at(50, 60), at(70, 80)}, options),
         no_position));
}

TEST_P(Sphere, ArcsThatTouchOverlapOrCrossOnTheFarSide) {
  const Arc equator{at(0, 170), at(0, -170)};
  const auto meet = [&](const Arc& other) { return sphere::intersection(equator, other, options); };
  EXPECT_TRUE(is_at(meet({at(-5, 180), at(9, 180)}), 0, 180));
  EXPECT_TRUE(is_at(meet({at(0, -170), at(9, 100)}), 0, -170));
  EXPECT_TRUE(is_at(meet({at(3, 175), at(0, 175)}), 0, 175));
  EXPECT_TRUE(is(meet({at(-5, 0), at(9, 0)}), no_position));
  EXPECT_TRUE(is(meet({at(0, 175), at(0, -100)}), no_position));
  EXPECT_TRUE(is(sphere::intersection(GreatCircle{at(0, 1), at(0, 2)},
                                      GreatCircle{at(0, 9), at(0, 3)}, options),
                 no_position));
}

TEST_P(Sphere, BesideAtAndBehindAPath) {
  const GreatCircle north{at(0, 0), at(10, 0)};
  EXPECT_NEAR(sphere::cross_track(north, at(1, 0.1), options), 11117.79911015, 1e-8);
  EXPECT_NEAR(sphere::plane_distance(north, at(1, 0.1), options), 11117.79346741, 1e-8);
  EXPECT_TRUE(is(sphere::along_track(north, at(0, 90), options), {nan}));
  EXPECT_TRUE(is(sphere::closest_point(north, at(0, 90), options), no_position));

  const GreatCircle circle{at(10, 10), at(10, 20)};
  const Arc arc{circle.start, circle.end};
  EXPECT_EQ(sphere::cross_track(circle, circle.start, options), 0);
  EXPECT_EQ(sphere::along_track(circle, circle.start, options), 0);
  EXPECT_EQ(sphere::lies_on(arc, arc.start, 0, options), 1);
  EXPECT_EQ(sphere::lies_on(arc, arc.end, 0, options), 1);
  EXPECT_NEAR(sphere::along_track(circle, at(11, 8), options), -216612.4523, 1e-4);
  EXPECT_NEAR(sphere::cross_track(circle, at(11, 8), options), -115159.6714, 1e-4);
  EXPECT_NEAR(sphere::distance(arc, at(11, 8), options), 245311.2182, 1e-4);
  EXPECT_EQ(sphere::lies_on(circle, at(11, 8), 115160, options), 1);
  EXPECT_EQ(sphere::lies_on(circle, at(11, 8), 115159, options), 0);
  EXPECT_EQ(sphere::lies_on(arc, at(11, 8), 115160, options), 0);
}

TEST_P(Sphere, NearestEndOfALongArc) {
  const Arc arc{at(80, 30), at(-60, 30)};
  EXPECT_TRUE(is_at(sphere::closest_point(arc, at(-85, -50), options), -60, 30));
  EXPECT_NEAR(sphere::distance(arc, at(-85, -50), options), 3281007.9386, 1e-4);
}

Vec exact_cross(const Vec& a, const Vec& b) { return cross(a, b - (dot(a, b) < 0 ? -1 : 1) * a); }
Vec raw(const NVector& n) { return {n.x, n.y, n.z}; }
Vec left_of(const NVector& a, const NVector& b) { return unit(exact_cross(raw(a), raw(b))); }

TEST_P(Sphere, BoundsBetweenTwoPoints) {
  Worst distance("distance", accuracy::great_circle);
  Worst azimuth("azimuth", accuracy::great_circle);
  Worst destination("destination", accuracy::great_circle);
  Worst between("interpolate", accuracy::great_circle);
  Worst blend("blend", accuracy::great_circle);
  Random random(2);
  for (std::size_t i = samples(50'000); i > 0; --i) {
    const LatLon first = random.awkward();
    const NVector a = as<NVector>(first);
    const NVector b = as<NVector>(random.related_to(first));
    const Wide arc = angle_between(normal(a), normal(b));
    distance.see(sphere::distance(a, b, options) - radius * arc, a, b);
    distance.see(sphere::chord(a, b, options) - radius * length(normal(a) - normal(b)), a, b);
    const auto reach = [&](const Vec& way, Wide angle) {
      return std::cos(angle) * normal(a) + std::sin(angle) * way;
    };
    const auto toward = [&](double degrees) {
      return oracle::heading(oracle::north_east_down(a), oracle::in_radians(degrees, options));
    };

    const double course = random.uniform(0, 360);
    const auto metres = static_cast<double>(radius * arc);
    destination.see(radius * length(raw(sphere::destination(a, course, metres, options)) -
                                    reach(toward(course), metres / Wide{radius})),
                    a, course, metres);
    if (std::sin(arc) < 1e-11) continue;
    azimuth.see(radius * length(reach(toward(sphere::azimuth(a, b, options)), arc) - normal(b)), a,
                b);
    const double t = random.uniform(0, 1);
    between.see(radius * length(raw(sphere::interpolate(a, b, t, options)) -
                                reach(cross(left_of(a, b), normal(a)), t * arc)),
                a, b, t);
    const Vec sum = (1 - Wide{t}) * raw(a) + t * raw(b);
    if (length(sum) > 0.3)
      blend.see(radius * length(raw(sphere::blend(a, b, t, options)) - unit(sum)), a, b, t);
  }
}

TEST_P(Sphere, BoundsBesideAPath) {
  Worst across("cross_track", accuracy::great_circle);
  Worst along("along_track", accuracy::great_circle);
  Worst closest("closest_point", accuracy::great_circle);
  Worst to_arc("distance to an arc", accuracy::great_circle);
  Random random(3);
  for (std::size_t i = samples(50'000); i > 0; --i) {
    const LatLon first = random.awkward();
    const GreatCircle path{as<NVector>(first), as<NVector>(random.related_to(first))};
    const NVector point = as<NVector>(random.related_to(first));
    const Vec a = normal(path.start);
    const Vec b = normal(path.end);
    const Vec p = normal(point);
    if (length(cross(a, b)) < 1e-11) continue;
    const Vec left = left_of(path.start, path.end);
    const Vec level = p - dot(left, p) * left;
    const Wide aside = std::atan2(-dot(left, p), length(level));
    const Wide ahead = std::atan2(dot(cross(left, a), p), dot(a, p));
    across.see(sphere::cross_track(path, point, options) - radius * aside, path, point);
    across.see(sphere::plane_distance(path, point, options) - radius * std::sin(aside), path,
               point);

    const Arc arc{path.start, path.end};
    const bool inside = ahead > 0 && ahead < angle_between(a, b);
    const Wide gap = inside ? std::fabs(aside) : std::min(angle_between(a, p), angle_between(b, p));
    to_arc.see(sphere::distance(arc, point, options) - radius * gap, path, point);
    // Near the poles of the circle every point of it is almost the closest.
    if (length(level) < 0.5) continue;
    along.see(
        radius * std::remainder(sphere::along_track(path, point, options) / Wide{radius} - ahead,
                                2 * oracle::pi),
        path, point);
    closest.see(radius * length(raw(sphere::closest_point(path, point, options)) - unit(level)),
                path, point);
    if (inside && aside * aside < 0.1)
      closest.see(radius * length(raw(sphere::closest_point(arc, point, options)) - unit(level)),
                  path, point);
  }
}

TEST_P(Sphere, BoundsOfCrossings) {
  Worst circles("circles", accuracy::great_circle);
  Worst arcs("arcs", accuracy::great_circle);
  Random random(4);
  for (std::size_t i = samples(30'000); i > 0; --i) {
    const NVector centre = as<NVector>(random.awkward());
    const auto through = [&](double course) {
      const auto end = [&](double metres) { return sphere::destination(centre, course, metres); };
      return Arc{end(-random.log_uniform(1e-3, 7e6)), end(random.log_uniform(1e-3, 7e6))};
    };
    const double course = random.uniform(0, 360);
    const Arc one = through(course);
    const Arc two = through(course + random.sign() * random.uniform(30, 150));
    const Vec line = unit(cross(left_of(one.start, one.end), left_of(two.start, two.end)));
    const Vec expected = (dot(line, normal(centre)) < 0 ? -1 : 1) * line;
    const NVector crossing = sphere::intersection(GreatCircle{one.start, one.end},
                                                  GreatCircle{two.start, two.end}, options);
    circles.see(radius * length(raw(crossing) - expected), one, two);
    arcs.see(radius * length(raw(sphere::intersection(one, two, options)) - expected), one, two);
  }
}

TEST_P(Sphere, AnswersDoNotChangeWhenTurnedOntoAPoleOrTheDateLine) {
  // Turning rounds the inputs again, which moves each by a nanometre.
  Worst worst("turned", 3 * accuracy::great_circle);
  Random random(5);
  for (std::size_t i = samples(5'000); i > 0; --i) {
    const LatLon home = random.anywhere();
    const double size = random.log_uniform(1, 3e6);
    const auto corner = [&](double course) {
      return sphere::destination(as<NVector>(home), course + random.uniform(-20, 20), size);
    };
    const std::array points{as<NVector>(home), corner(0), corner(90), corner(180), corner(270)};
    const auto answers = [&](const auto& move) {
      const NVector a = move(points[0]);
      const Arc one{move(points[1]), move(points[3])};
      const Arc two{move(points[2]), move(points[4])};
      const GreatCircle circle{one.start, one.end};
      const auto from_home = [&](const NVector& n_E) { return sphere::distance(a, n_E, options); };
      return std::array{from_home(one.end),
                        sphere::cross_track(circle, a, options),
                        sphere::along_track(circle, a, options),
                        sphere::distance(two, a, options),
                        from_home(sphere::intersection(one, two, options)),
                        from_home(sphere::interpolate(one.start, two.end, 0.3, options))};
    };
    const auto expected = answers([](const NVector& n_E) { return n_E; });
    for (const LatLon& target : {LatLon{90, 0}, LatLon{-90, 45}, LatLon{home.lat, 180}}) {
      const auto turned = answers([&](const NVector& n_E) {
        return n_vector(oracle::north_east_down(target) *
                        oracle::north_east_down(home).components_of(normal(n_E)));
      });
      for (std::size_t k = 0; k < turned.size(); ++k)
        worst.see(turned[k] - expected[k], home, target);
    }
  }
}

TEST_P(Sphere, ApproachHeadOnOvertakingPartingAndAtRest) {
  const double metres = radius * degree;
  const auto approach = [&](const Motion& a, const Motion& b) {
    return sphere::closest_approach(a, b, options);
  };
  EXPECT_TRUE(
      is(approach({at(0, 179.5), 90, 6}, {at(0, -179.5), 270, 4}), {metres / 10, 0}, {1e-8}));
  EXPECT_TRUE(is(approach({at(0, 0), 90, 6}, {at(0, 1), 270, -4}), {metres / 2, 0}, {1e-8}));
  EXPECT_TRUE(is(approach({at(0, 0), 90, 5}, {at(1, 3), 0, 0}), {3 * metres / 5, metres}, {1e-8}));
  EXPECT_TRUE(is(approach({at(0, 0), 270, 6}, {at(0, 1), 90, 4}), {0, metres}, {0, 1e-8}));
  EXPECT_TRUE(is(approach({at(0, 0), 0, 0}, {at(0, 1), 0, 0}), {0, metres}, {0, 1e-8}));
  EXPECT_TRUE(is(approach({at(10, 20), 0, 7}, {at(11, 20), 0, 7}), {0, metres}, {0, 1e-8}));
  EXPECT_TRUE(is(approach({at(80, 0), 0, 7}, {at(80, 40), 0, 7}), {10 * metres / 7, 0}, {1e-8}));
  // Gaining 3.6 degrees a lap, the faster is still behind when the search ends.
  EXPECT_TRUE(
      is(approach({at(0, 0), 90, 100}, {at(0, 10), 90, 99}), {3.6 * metres, 6.4 * metres}, {1e-7}));
}

TEST_P(Sphere, ApproachIsTheFirstMinimum) {
  Worst at_time("distance at that time", accuracy::great_circle);
  Worst nearer("distance above the minimum", accuracy::great_circle);
  Random random(6);
  for (std::size_t i = samples(3'000); i > 0; --i) {
    const LatLon first = random.awkward();
    const Motion a{as<NVector>(first), random.uniform(0, 360), random.uniform(0, 30)};
    const Motion b{as<NVector>(random.away_from(first, random.log_uniform(1, 2e7))),
                   random.uniform(0, 360), random.uniform(0, 30)};
    const auto way = [&](const Motion& m) {
      return oracle::heading(oracle::north_east_down(m.position),
                             oracle::in_radians(m.course, options));
    };
    const Vec way_a = way(a);
    const Vec way_b = way(b);
    const auto apart = [&](Wide time) {
      const auto place = [&](const Motion& m, const Vec& heading) {
        return std::cos(m.speed * time / radius) * normal(m.position) +
               std::sin(m.speed * time / radius) * heading;
      };
      return radius * angle_between(place(a, way_a), place(b, way_b));
    };
    const auto [time, distance] = sphere::closest_approach(a, b, options);
    const Wide laps = std::max(a.speed, b.speed) * time / (2 * oracle::pi * radius);
    at_time.see((distance - apart(time)) / std::max<Wide>(1, 4 * laps), a, b);
    for (int k = 0; k < 32; ++k)
      nearer.see(std::max<Wide>(0, apart(time * (k + 1) / 32) - apart(time * k / 32)), a, b);
    if (laps > 1 - 1e-9) continue;
    for (const Wide shift : {1e-9L, 1e-7L, 1e-5L, 1e-3L}) {
      const Wide least = std::min(apart(time + shift), apart(std::max<Wide>(0, time - shift)));
      nearer.see(std::max<Wide>(0, apart(time) - least), a, b);
    }
  }
}

}  // namespace
}  // namespace nvec::test
