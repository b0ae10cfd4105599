// A million geodesics beside GeographicLib's. This also shows that each line is the shortest, which
// the oracle cannot.
#include <GeographicLib/Geodesic.hpp>

#include "geodesic_groups.h"
#include "nvec/geodesic.h"

namespace nvec::test {
namespace {

// GeographicLib 2.1.2 is itself off by up to centimetres on a few lines: across a pole almost along
// a meridian, and along the equator just short of where that stops being shortest.
bool arrives(const LatLon& from, double azimuth, double metres, const LatLon& to,
             const Ellipsoid& ellipsoid) {
  const auto end = oracle::follow_geodesic(oracle::north_east_down(from),
                                           oracle::in_radians(azimuth, {}), metres, ellipsoid);
  return length(oracle::ecef(end.n_E, 0, ellipsoid) - oracle::ecef(to, {ellipsoid})) <=
         accuracy::geodesic;
}

bool arrives(const Pair& pair, const Geodesic& line, const Ellipsoid& ellipsoid) {
  return arrives(pair.a, line.azimuth1, line.distance, pair.b, ellipsoid) &&
         arrives(pair.b, line.azimuth2, -line.distance, pair.a, ellipsoid);
}

void compare(const Group& group, const Ellipsoid& ellipsoid, std::size_t rows) {
  const GeographicLib::Geodesic peer(ellipsoid.a(), ellipsoid.f());
  LatLonBuffer a(rows);
  LatLonBuffer b(rows);
  GeodesicBuffer expected(rows);
  Array levers(rows);
  Random random(7);
  for (std::size_t i = 0; i < rows; ++i) {
    const Pair pair = group.draw(random);
    a.set(i, pair.a);
    b.set(i, pair.b);
    peer.Inverse(a.lat[i], a.lon[i], b.lat[i], b.lon[i], expected.distance[i], expected.azimuth1[i],
                 expected.azimuth2[i], levers[i]);
  }
  for (const Backend backend : available_backends()) {
    const std::string name = std::string(backend_name(backend)) + " " + group.name + " f " +
                             std::to_string(ellipsoid.f());
    Worst distance("distance " + name, accuracy::geodesic);
    Worst azimuths("azimuths " + name, accuracy::geodesic);
    std::size_t peer_faults = 0;
    GeodesicBuffer lines(rows);
    geodesic_inverse(a, b, lines, {.ellipsoid = ellipsoid, .backend = backend});
    for (std::size_t i = 0; i < rows; ++i) {
      const Pair pair{a.get(i), b.get(i)};
      const auto gap = [&](double ours1, double ours2) {
        const double first = std::remainder(ours1 - expected.azimuth1[i], 360);
        const double second = std::remainder(ours2 - expected.azimuth2[i], 360);
        return std::max(std::fabs(first), std::fabs(second)) * degree * std::fabs(levers[i]);
      };
      // Between opposite latitudes, the line with its azimuths exchanged is as short.
      const bool twin = std::fabs(a.lat[i] + b.lat[i]) < 1e-13;
      const double straight = gap(lines.azimuth1[i], lines.azimuth2[i]);
      const double sideways = lines.distance[i] == 0 ? 0
                              : twin ? std::min(straight, gap(lines.azimuth2[i], lines.azimuth1[i]))
                                     : straight;
      const double lengthways = std::fabs(lines.distance[i] - expected.distance[i]);
      if (std::max(sideways, lengthways) > accuracy::geodesic &&
          arrives(pair, lines.get(i), ellipsoid) && !arrives(pair, expected.get(i), ellipsoid)) {
        ++peer_faults;
        continue;
      }
      distance.see(lengthways, pair.a, pair.b);
      azimuths.see(sideways, pair.a, pair.b);
    }
    EXPECT_LE(peer_faults, 1 + rows / 1000) << name;
    testing::Test::RecordProperty("peer faults " + name, static_cast<int>(peer_faults));
  }
}

TEST(GeographicLib, AgreesOnAMillionPairs) {
  for (const Group& group : geodesic_groups) compare(group, Ellipsoid::wgs84(), samples(100'000));
}

TEST(GeographicLib, AgreesOnMars) {
  for (const Group& group : geodesic_groups)
    compare(group, Ellipsoid::named("mars"), samples(5'000));
}

}  // namespace
}  // namespace nvec::test
