#include "catalogue/catalogue.h"

#include "nvec/delta.h"
#include "nvec/geodesic.h"
#include "nvec/position.h"
#include "nvec/rotation.h"
#include "nvec/sphere.h"

namespace nvec::catalogue {
namespace {

// Stands for a Frame argument with this value.
template <Frame F>
struct In {
  operator Frame() const { return F; }
  [[nodiscard]] std::tuple<> members() const { return {}; }
};

// Fills a function's arguments from consecutive columns.
struct Binder {
  const Column* in;
  const OutColumn* out;

  void operator()(Column& cell) { cell = *in++; }
  void operator()(OutColumn& cell) { cell = *out++; }
};

template <class... Args, class Function>
Entry make(const char* name, const char* arguments, unsigned idle, Function /*function*/) {
  std::size_t outputs = 0;
  const auto count = [&]<class Cell>(const Cell& /*cell*/) {
    outputs += std::is_same_v<Cell, OutColumn>;
  };
  std::apply([&](const auto&... each) { (detail::for_each_cell(count, each), ...); },
             std::tuple<Args...>{});
  const auto call = [](const Column* in, const OutColumn* out, const Options& options) {
    Binder binder{in, out};
    std::tuple<Args...> bound;
    std::apply(
        [&](Args&... each) {
          (detail::for_each_cell(binder, each), ...);
          Function{}(each..., options);
        },
        bound);
  };
  return {name, arguments, outputs, idle, call};
}

// clang-format off
#define ROW(function, form, arguments, idle, ...)                              \
  make<__VA_ARGS__>(#function form, arguments, idle,                           \
                    [](const auto&... each) { function(each...); })

std::vector<Entry> list() {
  using L = LatLonView;   using LOut = LatLonSpan;
  using N = NVectorView;  using NOut = NVectorSpan;
  using V = Vector3View;  using VOut = Vector3Span;
  using R = RotationView; using ROut = RotationSpan;
  using A = AttitudeView; using AOut = AttitudeSpan;
  using X = Column;       using XOut = OutColumn;
  using Circle = sphere::GreatCircleView;
  using Arc = sphere::ArcView;
  using Motion = sphere::MotionView;
  using Ecef = In<Frame::ecef>; using Ned = In<Frame::ned>;
  using Enu = In<Frame::enu>;   using Aer = In<Frame::aer>;
  return {
      ROW(from_lat_lon, "",                  "l",    8, L, NOut),
      ROW(to_lat_lon,   "",                  "n",    4, N, LOut),
      ROW(normalize,    "",                  "n",    8, N, NOut),
      ROW(to_ecef,      "",                  "N",    0, N, VOut),
      ROW(to_ecef,      "/lat_lon",          "L",    0, L, VOut),
      ROW(from_ecef,    "",                  "E",    0, V, NOut),
      ROW(from_ecef,    "/lat_lon",          "E",    0, V, LOut),
      ROW(delta,        "",                  "NN",   0, N, N, Ecef, VOut),
      ROW(delta,        "/ned",              "NN",   0, N, N, Ned, VOut),
      ROW(delta,        "/enu",              "NN",   0, N, N, Enu, VOut),
      ROW(delta,        "/aer",              "NN",   0, N, N, Aer, VOut),
      ROW(delta,        "/body",             "NNA",  0, N, N, A, VOut),
      ROW(delta,        "/lat_lon",          "LL",   0, L, L, Ecef, VOut),
      ROW(delta,        "/lat_lon_ned",      "LL",   0, L, L, Ned, VOut),
      ROW(delta,        "/lat_lon_enu",      "LL",   0, L, L, Enu, VOut),
      ROW(delta,        "/lat_lon_aer",      "LL",   0, L, L, Aer, VOut),
      ROW(delta,        "/lat_lon_body",     "LLA",  0, L, L, A, VOut),
      ROW(displace,     "",                  "ND",   0, N, V, Ecef, NOut),
      ROW(displace,     "/ned",              "ND",   0, N, V, Ned, NOut),
      ROW(displace,     "/enu",              "ND",   0, N, V, Enu, NOut),
      ROW(displace,     "/aer",              "Naad", 0, N, V, Aer, NOut),
      ROW(displace,     "/body",             "NDA",  0, N, V, A, NOut),
      ROW(displace,     "/lat_lon",          "LD",   0, L, V, Ecef, LOut),
      ROW(displace,     "/lat_lon_ned",      "LD",   0, L, V, Ned, LOut),
      ROW(displace,     "/lat_lon_enu",      "LD",   0, L, V, Enu, LOut),
      ROW(displace,     "/lat_lon_aer",      "Laad", 0, L, V, Aer, LOut),
      ROW(displace,     "/lat_lon_body",     "LDA",  0, L, V, A, LOut),
      ROW(geodesic_inverse, "",              "nn",   0, N, N, GeodesicSpan),
      ROW(geodesic_inverse, "/lat_lon",      "ll",   0, L, L, GeodesicSpan),
      ROW(geodesic_direct,  "",              "nas",  8, N, X, X, NOut, XOut),
      ROW(geodesic_direct,  "/lat_lon",      "las",  4, L, X, X, LOut, XOut),
      ROW(to_ned_frame,      "",             "n",    0, N, ROut),
      ROW(from_ned_frame,    "",             "R",    8, R, NOut),
      ROW(to_wander_frame,   "",             "na",   0, N, X, ROut),
      ROW(from_wander_frame, "",             "R",    8, R, NOut, XOut),
      ROW(from_zyx,          "",             "A",    0, A, ROut),
      ROW(to_zyx,            "",             "R",    0, R, AOut),
      ROW(from_xyz,          "",             "A",    0, V, ROut),
      ROW(to_xyz,            "",             "R",    0, R, VOut),
      ROW(transpose,         "",             "R",    0, R, ROut),
      ROW(compose,           "",             "RR",   0, R, R, ROut),
      ROW(rotate,            "",             "RD",   0, R, V, VOut),
      ROW(sphere::distance,       "",        "nn",   0, N, N, XOut),
      ROW(sphere::chord,          "",        "nn",   0, N, N, XOut),
      ROW(sphere::azimuth,        "",        "nn",   0, N, N, XOut),
      ROW(sphere::destination,    "",        "nas",  8, N, X, X, NOut),
      ROW(sphere::blend,          "",        "NNt",  0, N, N, X, NOut),
      ROW(sphere::interpolate,    "",        "NNt",  0, N, N, X, NOut),
      ROW(sphere::intersection,   "",        "nnnn", 8, Circle, Circle, NOut),
      ROW(sphere::intersection,   "/arc",    "nnnn", 8, Arc, Arc, NOut),
      ROW(sphere::cross_track,    "",        "nnn",  0, Circle, N, XOut),
      ROW(sphere::plane_distance, "",        "nnn",  0, Circle, N, XOut),
      ROW(sphere::along_track,    "",        "nnn",  0, Circle, N, XOut),
      ROW(sphere::closest_point,  "",        "nnn",  8, Circle, N, NOut),
      ROW(sphere::closest_point,  "/arc",    "nnn",  8, Arc, N, NOut),
      ROW(sphere::distance,       "/arc",    "nnn",  0, Arc, N, XOut),
      ROW(sphere::lies_on,        "",        "nnnd", 0, Circle, N, X, XOut),
      ROW(sphere::lies_on,        "/arc",    "nnnd", 0, Arc, N, X, XOut),
      ROW(sphere::closest_approach, "",    "navnav", 0, Motion, Motion, sphere::ApproachSpan),
  };
}
// clang-format on

}  // namespace

std::span<const Entry> entries() {
  static const std::vector<Entry> all = list();
  return all;
}

const Entry& entry(std::string_view name) {
  for (const Entry& each : entries()) {
    if (each.name == name) return each;
  }
  throw std::out_of_range("no operation is called " + std::string(name));
}

}  // namespace nvec::catalogue
