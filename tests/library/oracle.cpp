#include "oracle.h"

namespace nvec::oracle {
namespace {

Axes frame_at(Wide sin_lat, Wide cos_lat, Wide sin_lon, Wide cos_lon) {
  const Vec up{cos_lat * cos_lon, cos_lat * sin_lon, sin_lat};
  const Vec east{-sin_lon, cos_lon, 0};
  return {cross(up, east), east, -1 * up};
}

// The integral of a smooth, even function of period pi, given as a function of sin^2, from its
// discrete cosine transform.
class PeriodicIntegral {
 public:
  template <class Function>
  explicit PeriodicIntegral(Function function) {
    static const auto cosines = [] {
      std::array<std::array<Wide, terms>, terms> table{};
      for (std::size_t k = 0; k < terms; ++k) {
        for (std::size_t j = 0; j < terms; ++j) table[k][j] = std::cos(k * pi * (j + 0.5L) / terms);
      }
      return table;
    }();
    for (std::size_t j = 0; j < terms; ++j) {
      const Wide value = function((1 - cosines[1][j]) / 2);
      for (std::size_t k = 0; k < terms; ++k) c_[k] += value * cosines[k][j] / terms;
    }
  }

  Wide operator()(Wide x) const {
    const Wide twice_cos = 2 * std::cos(2 * x);
    Wide sum = c_[0] * x;
    Wide before = 0;
    Wide sine = std::sin(2 * x);
    for (std::size_t k = 1; k < terms; ++k) {
      sum += c_[k] * sine / k;
      const Wide next = twice_cos * sine - before;
      before = sine;
      sine = next;
    }
    return sum;
  }

 private:
  static constexpr std::size_t terms = 9;
  std::array<Wide, terms> c_{};
};

}  // namespace

Wide in_radians(double angle, const Options& options) {
  return options.angles == AngleUnit::degrees ? std::remainder(angle, 360.0) * (pi / 180) : angle;
}

Axes about_x(Wide radians) {
  const Wide s = std::sin(radians);
  const Wide c = std::cos(radians);
  return {{1, 0, 0}, {0, c, s}, {0, -s, c}};
}

Axes about_y(Wide radians) {
  const Axes m = about_x(radians);
  return {{m.y.y, 0, m.z.y}, {0, 1, 0}, {m.y.z, 0, m.y.y}};
}

Axes about_z(Wide radians) {
  const Axes m = about_x(radians);
  return {{m.y.y, m.y.z, 0}, {m.z.y, m.y.y, 0}, {0, 0, 1}};
}

Axes axes_of(const Rotation& m) {
  return {{m.xx, m.yx, m.zx}, {m.xy, m.yy, m.zy}, {m.xz, m.yz, m.zz}};
}

Axes body_axes(const Attitude& attitude, const Options& options) {
  return about_z(in_radians(attitude.yaw, options)) * about_y(in_radians(attitude.pitch, options)) *
         about_x(in_radians(attitude.roll, options));
}

Vec normal(const LatLon& position, const Options& options) {
  return -1 * north_east_down(position, options).z;
}

Vec normal(const NVector& n_E, const Options& /*options*/) {
  return unit(Vec{n_E.x, n_E.y, n_E.z});
}

Axes north_east_down(const LatLon& position, const Options& options) {
  const Wide lat = in_radians(position.lat, options);
  const Wide lon = in_radians(position.lon, options);
  return frame_at(std::sin(lat), std::fabs(std::cos(lat)), std::sin(lon), std::cos(lon));
}

Axes north_east_down(const NVector& n_E, const Options& /*options*/) {
  const Vec n = normal(n_E);
  const Wide across = std::hypot(n.x, n.y);
  return across == 0 ? frame_at(n.z, 0, 0, 1) : frame_at(n.z, across, n.y / across, n.x / across);
}

Vec ecef(const Vec& n_E, Wide height, const Ellipsoid& ellipsoid) {
  const Wide ratio2 = (1 - Wide{ellipsoid.f()}) * (1 - Wide{ellipsoid.f()});
  const Wide size =
      ellipsoid.a() / std::sqrt(n_E.x * n_E.x + n_E.y * n_E.y + ratio2 * n_E.z * n_E.z);
  return size * Vec{n_E.x, n_E.y, ratio2 * n_E.z} + height * n_E;
}

// On the auxiliary sphere the line is a great circle, which is followed as a vector and then turned
// back about the axis by the longitude that the ellipsoid loses.
GeodesicEnd follow_geodesic(const Axes& R_EN, Wide azimuth, Wide distance,
                            const Ellipsoid& ellipsoid) {
  const Wide ratio = 1 - Wide{ellipsoid.f()};
  const Wide e2 = 1 - ratio * ratio;
  const Vec start = unit(Vec{-R_EN.z.x, -R_EN.z.y, -ratio * R_EN.z.z});
  const Vec way = std::cos(azimuth) * cross(start, R_EN.y) + std::sin(azimuth) * R_EN.y;
  const Wide sin_alpha0 = cross(start, way).z;
  const Wide cos2_alpha0 = start.z * start.z + way.z * way.z;
  const Wide sigma1 = std::atan2(start.z, way.z);

  const auto speed = [&](Wide sin2) { return std::sqrt(1 - e2 * (1 - cos2_alpha0 * sin2)); };
  const PeriodicIntegral travelled(speed);
  const PeriodicIntegral lag([&](Wide sin2) { return e2 / (1 + speed(sin2)); });
  const Wide goal = distance / ellipsoid.a() + travelled(sigma1);
  Wide arc = distance / ellipsoid.a();
  for (int step = 0; step < 4; ++step) {
    const Wide sin = std::sin(sigma1 + arc);
    arc += (goal - travelled(sigma1 + arc)) / speed(sin * sin);
  }

  const Axes back = about_z(-sin_alpha0 * (lag(sigma1 + arc) - lag(sigma1)));
  const Vec end = back * (std::cos(arc) * start + std::sin(arc) * way);
  const Vec onward = back * (std::cos(arc) * way - std::sin(arc) * start);
  const Vec n_E = unit(Vec{end.x, end.y, end.z / ratio});
  // Azimuths carry over, so the direction turns with the normal.
  return {n_E, onward - (dot(onward, n_E) / (1 + dot(end, n_E))) * (end + n_E)};
}

}  // namespace nvec::oracle
