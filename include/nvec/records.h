// Positions, vectors and rotations. Each record comes in four forms with the same members:
//
//   LatLon        one value                       members are double
//   LatLonView    input columns, not owned        members are Column
//   LatLonSpan    output columns, not owned       members are OutColumn
//   LatLonBuffer  aligned columns, owned          members are Array
//
// A value or a buffer converts to a view or a span wherever one is expected.
#pragma once

#include <cstddef>
#include <tuple>

#include "nvec/column.h"

namespace nvec {
namespace detail {

/// Calls `visit` on the corresponding cells of some records, in the order of their members.
template <class Visit, class First, class... Rest>
constexpr void for_each_cell(Visit&& visit, First& first, Rest&... rest) {
  if constexpr (requires { first.members(); }) {
    constexpr std::size_t count = std::tuple_size_v<decltype(first.members())>;
    const auto member = [&]<std::size_t I>(std::integral_constant<std::size_t, I>) {
      for_each_cell(visit, std::get<I>(first.members()), std::get<I>(rest.members())...);
    };
    [&]<std::size_t... I>(std::index_sequence<I...>) {
      (member(std::integral_constant<std::size_t, I>{}), ...);
    }
    (std::make_index_sequence<count>{});
  } else {
    visit(first, rest...);
  }
}

template <class To, class From>
constexpr To view_of(From& from) {
  To to;
  for_each_cell([]<class Cell>(Cell& view, auto& cell) { view = Cell(cell); }, to, from);
  return to;
}

template <class To, class Cell>
concept ViewOf = (std::same_as<To, Column> ||
                  std::same_as<To, OutColumn>)&&!std::same_as<To, std::remove_const_t<Cell>> &&
                 std::is_convertible_v<Cell&, To>;

}  // namespace detail

// Gives a record its list of members and its conversions, and leaves it an aggregate.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define NVEC_DETAIL_RECORD(Record, ...)                            \
  constexpr auto members() { return std::tie(__VA_ARGS__); }       \
  constexpr auto members() const { return std::tie(__VA_ARGS__); } \
  template <::nvec::detail::ViewOf<const Cell> To>                 \
  constexpr operator Record<To>() const& {                         \
    return ::nvec::detail::view_of<Record<To>>(*this);             \
  }                                                                \
  template <::nvec::detail::ViewOf<Cell> To>                       \
  constexpr operator Record<To>()& {                               \
    return ::nvec::detail::view_of<Record<To>>(*this);             \
  }
// NOLINTEND(bugprone-macro-parentheses)

/// Owning, aligned columns of a record, all zero at first.
template <template <class> class Record>
struct Buffer : Record<Array> {
  Buffer() = default;
  explicit Buffer(std::size_t rows) { resize(rows); }

  void resize(std::size_t rows) {
    detail::for_each_cell([&](Array& column) { column.resize(rows); }, *this);
  }
  [[nodiscard]] std::size_t size() const {
    std::size_t rows = 0;
    detail::for_each_cell([&](const Array& column) { rows = column.size(); }, *this);
    return rows;
  }
  /// A copy of one row.
  [[nodiscard]] Record<double> get(std::size_t row) const {
    Record<double> value;
    detail::for_each_cell([&](double& to, const Array& from) { to = from[row]; }, value, *this);
    return value;
  }
  void set(std::size_t row, const Record<double>& value) {
    detail::for_each_cell([&](Array& to, double from) { to[row] = from; }, *this, value);
  }
};

/// Geodetic latitude and longitude, and height in metres above the ellipsoid.
/// A height that is left out is 0 in an input, and not written in an output.
template <class Cell>
struct BasicLatLon {
  Cell lat{}, lon{}, height{};
  NVEC_DETAIL_RECORD(BasicLatLon, lat, lon, height)
};
using LatLon = BasicLatLon<double>;
using LatLonView = BasicLatLon<Column>;
using LatLonSpan = BasicLatLon<OutColumn>;
using LatLonBuffer = Buffer<BasicLatLon>;

/// The unit normal to the ellipsoid in frame E, and height in metres above the ellipsoid.
/// A height that is left out is 0 in an input, and not written in an output.
template <class Cell>
struct BasicNVector {
  Cell x{}, y{}, z{}, height{};
  NVEC_DETAIL_RECORD(BasicNVector, x, y, z, height)
};
using NVector = BasicNVector<double>;
using NVectorView = BasicNVector<Column>;
using NVectorSpan = BasicNVector<OutColumn>;
using NVectorBuffer = Buffer<BasicNVector>;

/// One position, in either form.
template <class T>
concept Position = std::same_as<T, LatLon> || std::same_as<T, NVector>;

/// Three components. The function that takes or gives them says in which frame.
template <class Cell>
struct BasicVector3 {
  Cell x{}, y{}, z{};
  NVEC_DETAIL_RECORD(BasicVector3, x, y, z)
};
using Vector3 = BasicVector3<double>;
using Vector3View = BasicVector3<Column>;
using Vector3Span = BasicVector3<OutColumn>;
using Vector3Buffer = Buffer<BasicVector3>;

/// The orientation of a body in north-east-down: turn about z, then the new y, then the new x.
template <class Cell>
struct BasicAttitude {
  Cell yaw{}, pitch{}, roll{};
  NVEC_DETAIL_RECORD(BasicAttitude, yaw, pitch, roll)
};
using Attitude = BasicAttitude<double>;
using AttitudeView = BasicAttitude<Column>;
using AttitudeSpan = BasicAttitude<OutColumn>;
using AttitudeBuffer = Buffer<BasicAttitude>;

/// A rotation matrix R_AB, row by row: `xy` is row x, column y. Its columns are the axes of B,
/// decomposed in A.
template <class Cell>
struct BasicRotation {
  Cell xx{}, xy{}, xz{}, yx{}, yy{}, yz{}, zx{}, zy{}, zz{};
  NVEC_DETAIL_RECORD(BasicRotation, xx, xy, xz, yx, yy, yz, zx, zy, zz)
};
using Rotation = BasicRotation<double>;
using RotationView = BasicRotation<Column>;
using RotationSpan = BasicRotation<OutColumn>;
using RotationBuffer = Buffer<BasicRotation>;

}  // namespace nvec
