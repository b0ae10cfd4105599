// GeographicLib, PROJ and ERFA on the same inputs. Each is timed only if it agrees with nvec.
#include <erfa.h>
#include <geodesic.h>

#include <GeographicLib/Geocentric.hpp>
#include <GeographicLib/Geodesic.hpp>
#include <cmath>
#include <numbers>

#include "workload.h"

namespace nvec::bench {
namespace {

using catalogue::Spread;
using catalogue::Table;

constexpr double degree = std::numbers::pi / 180;
constexpr Ellipsoid wgs84 = Ellipsoid::wgs84();

// The worst difference from nvec in metres. `units` has a letter an output: m for metres, d for
// degrees of latitude, l for longitude, and - for what is not a length.
double worst_difference(const Table& ours, const Table& theirs, std::string_view units) {
  double worst = 0;
  for (std::size_t k = 0; k < units.size(); ++k) {
    for (std::size_t i = 0; units[k] != '-' && i < ours[k].size(); ++i) {
      double gap = ours[k][i] - theirs[k][i];
      if (units[k] != 'm') gap = std::remainder(gap, 360) * degree * wgs84.a();
      if (units[k] == 'l') gap *= std::cos(ours[0][i] * degree);
      if (!(std::fabs(gap) <= worst)) worst = std::fabs(gap);
    }
  }
  return worst;
}

template <class Row>
void add_peer(const char* operation, Spread spread, const char* peer, const char* units, Row row) {
  const catalogue::Entry& entry = catalogue::entry(operation);
  const Workload workload{&entry, spread, in_cache(entry)};
  add(workload, peer, 1, [=](Data& data, benchmark::State& state) {
    const auto run = [&data, row] {
      for (std::size_t i = 0; i < data.out[0].size(); ++i) row(data.in, data.out, i);
    };
    Table ours = catalogue::outputs_for(*workload.entry, workload.points);
    catalogue::BoundCall(*workload.entry, data.in, ours)({});
    run();
    const double worst = worst_difference(ours, data.out, units);
    state.counters["difference_nm"] = worst * 1e9;
    if (!(worst < 1e-3)) state.SkipWithError("the peer and nvec disagree");
    return run;
  });
}

void add_conversions() {
  static const GeographicLib::Geocentric& earth = GeographicLib::Geocentric::WGS84();
  const Spread spread = Spread::worldwide;
  add_peer("to_ecef/lat_lon", spread, "GeographicLib", "mmm",
           [](const Table& in, Table& out, std::size_t i) {
             earth.Forward(in[0][i], in[1][i], in[2][i], out[0][i], out[1][i], out[2][i]);
           });
  add_peer("to_ecef/lat_lon", spread, "ERFA", "mmm",
           [](const Table& in, Table& out, std::size_t i) {
             double p[3];
             eraGd2gce(wgs84.a(), wgs84.f(), in[1][i] * degree, in[0][i] * degree, in[2][i], p);
             for (std::size_t k = 0; k < 3; ++k) out[k][i] = p[k];
           });
  add_peer("from_ecef/lat_lon", spread, "GeographicLib", "dlm",
           [](const Table& in, Table& out, std::size_t i) {
             earth.Reverse(in[0][i], in[1][i], in[2][i], out[0][i], out[1][i], out[2][i]);
           });
  add_peer("from_ecef/lat_lon", spread, "ERFA", "dlm",
           [](const Table& in, Table& out, std::size_t i) {
             double p[3] = {in[0][i], in[1][i], in[2][i]};
             eraGc2gde(wgs84.a(), wgs84.f(), p, &out[1][i], &out[0][i], &out[2][i]);
             out[0][i] *= 1 / degree;
             out[1][i] *= 1 / degree;
           });
}

void add_geodesics() {
  static const GeographicLib::Geodesic& earth = GeographicLib::Geodesic::WGS84();
  static geod_geodesic proj;
  geod_init(&proj, wgs84.a(), wgs84.f());
  for (const Spread spread : {Spread::steps, Spread::worldwide}) {
    add_peer("geodesic_inverse/lat_lon", spread, "GeographicLib", "m--",
             [](const Table& in, Table& out, std::size_t i) {
               earth.Inverse(in[0][i], in[1][i], in[3][i], in[4][i], out[0][i], out[1][i],
                             out[2][i]);
             });
    add_peer("geodesic_inverse/lat_lon", spread, "PROJ", "m--",
             [](const Table& in, Table& out, std::size_t i) {
               geod_inverse(&proj, in[0][i], in[1][i], in[3][i], in[4][i], &out[0][i], &out[1][i],
                            &out[2][i]);
             });
  }
  add_peer("geodesic_direct/lat_lon", Spread::worldwide, "GeographicLib", "dl",
           [](const Table& in, Table& out, std::size_t i) {
             earth.Direct(in[0][i], in[1][i], in[3][i], in[4][i], out[0][i], out[1][i], out[3][i]);
           });
  add_peer("geodesic_direct/lat_lon", Spread::worldwide, "PROJ", "dl",
           [](const Table& in, Table& out, std::size_t i) {
             geod_direct(&proj, in[0][i], in[1][i], in[3][i], in[4][i], &out[0][i], &out[1][i],
                         &out[3][i]);
           });
}

// What people use instead of a geodesic. It is off by up to 0.5 %, so it is not checked.
void add_haversine() {
  const catalogue::Entry& entry = catalogue::entry("geodesic_inverse/lat_lon");
  const Workload workload{&entry, Spread::steps, in_cache(entry)};
  add(workload, "haversine", 1, [](Data& data, benchmark::State& /*state*/) {
    return [&in = data.in, &out = data.out] {
      for (std::size_t i = 0; i < out[0].size(); ++i) {
        const double north = std::sin((in[3][i] - in[0][i]) * (degree / 2));
        const double east = std::sin((in[4][i] - in[1][i]) * (degree / 2));
        const double cosines = std::cos(in[0][i] * degree) * std::cos(in[3][i] * degree);
        out[0][i] =
            2 * wgs84.mean_radius() * std::asin(std::sqrt(north * north + cosines * east * east));
      }
    };
  });
}

}  // namespace

void add_peers() {
  add_conversions();
  add_geodesics();
  add_haversine();
}

}  // namespace nvec::bench
