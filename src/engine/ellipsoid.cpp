#include "nvec/ellipsoid.h"

#include <array>
#include <string>

namespace nvec {
namespace {

constexpr Ellipsoid from_radii(double a, double b) { return {a, (a - b) / a}; }

// The survey ellipsoids as the EPSG registry defines them; the Moon and Mars as the IAU does.
constexpr std::array<NamedEllipsoid, 16> table{{
    {"wgs84", Ellipsoid::wgs84()},
    {"grs80", Ellipsoid::grs80()},
    {"wgs72", Ellipsoid::wgs72()},
    {"pz90", {6378136, 1 / 298.257839303}},
    {"grs67", {6378160, 1 / 298.247167427}},
    {"australian1966", {6378160, 1 / 298.25}},
    {"krassovsky1940", {6378245, 1 / 298.3}},
    {"international1924", {6378388, 1 / 297.0}},
    {"clarke1880", {6378249.145, 1 / 293.465}},
    {"clarke1866", from_radii(6378206.4, 6356583.8)},
    {"bessel1841", {6377397.155, 1 / 299.1528128}},
    {"airy1830", {6377563.396, 1 / 299.3249646}},
    {"everest1830", {6377276.345, 1 / 300.8017}},
    {"sphere", Ellipsoid::sphere(6371000)},
    {"moon", Ellipsoid::sphere(1737400)},
    {"mars", from_radii(3396190, 3376200)},
}};

}  // namespace

std::span<const NamedEllipsoid> named_ellipsoids() { return table; }

Ellipsoid Ellipsoid::named(std::string_view name) {
  std::string key;
  for (const char c : name) {
    if (c == ' ' || c == '-' || c == '_' || c == '.') continue;
    key += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  std::string choices;
  for (const NamedEllipsoid& entry : table) {
    if (entry.name == key) return entry.ellipsoid;
    choices.append(choices.empty() ? "" : ", ").append(entry.name);
  }
  throw std::invalid_argument("unknown ellipsoid '" + std::string(name) + "'; choose from " +
                              choices);
}

}  // namespace nvec
