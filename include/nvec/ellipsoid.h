// Ellipsoids of revolution.
#pragma once

#include <limits>
#include <span>
#include <stdexcept>
#include <string_view>

namespace nvec {

class Ellipsoid {
 public:
  /// `a` is the equatorial radius in metres and `f` the flattening, negative for a prolate body.
  /// Throws std::invalid_argument unless both are finite, a > 0 and f < 1.
  constexpr Ellipsoid(double a, double f) : a_(a), f_(f) {
    constexpr double largest = std::numeric_limits<double>::max();
    if (!(a > 0 && a <= largest)) {
      throw std::invalid_argument("an ellipsoid's radius must be finite and above 0");
    }
    if (!(f < 1 && f >= -largest)) {
      throw std::invalid_argument("an ellipsoid's flattening must be finite and below 1");
    }
  }

  static constexpr Ellipsoid sphere(double radius) { return {radius, 0}; }
  static constexpr Ellipsoid wgs84() { return {6378137, 1 / 298.257223563}; }
  static constexpr Ellipsoid grs80() { return {6378137, 1 / 298.257222101}; }
  static constexpr Ellipsoid wgs72() { return {6378135, 1 / 298.26}; }

  /// One of named_ellipsoids(). Case, spaces and punctuation do not matter: "WGS 84" is "wgs84".
  /// Throws std::invalid_argument, listing the names, for any other.
  static Ellipsoid named(std::string_view name);

  [[nodiscard]] constexpr double a() const { return a_; }
  [[nodiscard]] constexpr double f() const { return f_; }
  /// The polar radius.
  [[nodiscard]] constexpr double b() const { return a_ * (1 - f_); }
  /// The square of the eccentricity.
  [[nodiscard]] constexpr double e2() const { return f_ * (2 - f_); }
  /// (2a + b) / 3: the radius that the functions in nvec::sphere use.
  [[nodiscard]] constexpr double mean_radius() const { return a_ * (1 - f_ / 3); }

  constexpr bool operator==(const Ellipsoid&) const = default;

 private:
  double a_;
  double f_;
};

struct NamedEllipsoid {
  std::string_view name;
  Ellipsoid ellipsoid;
};

std::span<const NamedEllipsoid> named_ellipsoids();

}  // namespace nvec
